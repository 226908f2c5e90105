//! How much precision a stage may use. That depends on the size of the problem, and never on the clock.

use crate::program::Program;
use sdpcert_engine::exact::Symmetric;
use sdpcert_engine::face::BITS_PER_PATH_BIT;
use sdpcert_format::problem::Block;

/// The precision at which a search gives up. The longest floating-point type has a little more.
pub const SEARCH_BITS: u64 = 16_000;
/// A generic optimum has a degree far beyond reach, so its search gives up early: near degree 40.
const OPTIMUM_BITS: f64 = 4_000.0;
/// Gauss-Newton gets to those bits in a few seconds if a product of blocks has this many terms.
/// Larger problems get fewer bits, for the same work: it grows like the bits to this power.
const AFFORDABLE_TERMS: f64 = 5e4;
const COST_EXPONENT: f64 = 2.6;
/// These bits recognise the faces of the problems in the literature, and any size may have them.
const LEAST_BITS: u64 = 400;
/// The multiplications of words that one step of the path may take, beyond double-doubles.
const AFFORDABLE_STEP: f64 = 6e8;

/// The bits of a first round of reductions, so that a hard side does not cost the other its bound.
pub fn modest_bits(program: &Program) -> u64 {
    let terms = |block: Block| match block {
        Block::Psd(size) => (size as f64).powi(3),
        scalars => scalars.size() as f64,
    };
    let terms = program.blocks.iter().map(|block| terms(block.0)).sum();
    let path = affordable_path_bits(&program.a, terms);
    path.saturating_mul(BITS_PER_PATH_BIT).clamp(LEAST_BITS, SEARCH_BITS)
}

/// The digits of an optimal face at which to give up, given the terms in a product of blocks.
pub fn affordable_face_bits(terms: f64) -> u64 {
    let share = (AFFORDABLE_TERMS / terms).min(1.0);
    ((OPTIMUM_BITS * share.powf(COST_EXPONENT.recip())) as u64).max(LEAST_BITS)
}

/// The bits of the type in which a path gives up, which double-doubles always have.
pub fn affordable_path_bits(generators: &[Symmetric], terms: f64) -> u64 {
    let count = generators.len() as f64;
    let entries = generators.iter().map(|g| g.0.len() as f64).sum::<f64>();
    let schur = (count * terms).min(entries * entries);
    let step = count.powi(3) / 6.0 + schur + 12.0 * terms;
    // The next type has twice the bits, and so one word for every 32 of these.
    ((32.0 * (AFFORDABLE_STEP / step).sqrt()) as u64).max(64)
}
