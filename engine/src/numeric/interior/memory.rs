//! Refuses work that would not fit in memory or in the longest type, before it starts.

use crate::numeric::Layout;
use crate::numeric::float::precision::MOST_PATH_BITS;
use crate::undecided::Undecided;

/// Assumed where the system does not say how much memory it has.
const DEFAULT_BYTES: u64 = 16 << 30;
/// Less than this is taken to be there, which saves asking the system.
const TRIFLING_BYTES: u64 = 64 << 20;

/// Fails unless an interior-point method may start, in doubles.
pub fn afford_start(layout: &Layout) -> Result<(), Undecided> {
    afford_layout(layout, 1)
}

/// Fails unless it may go on from a type of `bits` to the next.
pub fn afford_next(layout: &Layout, bits: u64, most_bits: u64) -> Result<(), Undecided> {
    if bits >= most_bits.min(MOST_PATH_BITS) {
        return Err(Undecided::NotRecognised { bits });
    }
    afford_layout(layout, 2 * bits.div_ceil(64))
}

/// Fails unless path following would fit, with so many words in a number.
fn afford_layout(layout: &Layout, words: u64) -> Result<(), Undecided> {
    afford(layout.schur_entries(), &layout.blocks, words)
}

/// Fails if the Schur complement alone would not fit, in doubles.
pub fn afford_schur(layout: &Layout) -> Result<(), Undecided> {
    afford(layout.schur_entries(), &[], 1)
}

/// Fails unless a sparse matrix with so many entries would fit, and its factor.
pub fn afford_entries(entries: usize) -> Result<(), Undecided> {
    afford(entries as u64, &[], 1)
}

fn afford(schur_entries: u64, blocks: &[Vec<usize>], words: u64) -> Result<(), Undecided> {
    // The copies that are alive at once, of the Schur complement and of each block.
    const SCHUR_COPIES: u64 = 4;
    const BLOCK_COPIES: u64 = 40;
    let square = |block: &Vec<usize>| (block.len() as u64).saturating_pow(2);
    let blocks =
        blocks.iter().map(square).fold(0, u64::saturating_add).saturating_mul(BLOCK_COPIES);
    let numbers = schur_entries.saturating_mul(SCHUR_COPIES).saturating_add(blocks);
    let needed = numbers.saturating_mul(8 * words);
    if needed < TRIFLING_BYTES {
        return Ok(());
    }
    let available = available();
    if needed <= available { Ok(()) } else { Err(Undecided::TooLarge { needed, available }) }
}

/// The least of the machine's memory, the control group's limit and the process's own limit.
fn available() -> u64 {
    let number_after = |path: &str, label: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    let machine = number_after("/proc/meminfo", "MemTotal:").map_or(DEFAULT_BYTES, |kib| kib << 10);
    let limits = [
        number_after("/sys/fs/cgroup/memory.max", ""),
        number_after("/proc/self/limits", "Max address space"),
    ];
    limits.into_iter().flatten().fold(machine, u64::min)
}
