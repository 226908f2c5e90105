//! Ctrl-C and SIGTERM end the program at once, unless it has a draft on the disk.

/// Does some short work to its end. A signal that comes meanwhile ends the program after it.
#[cfg(unix)]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::{flag, low_level};
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock, Mutex, PoisonError};

    /// Whether a signal may end the program now, and the signal that has come, or 0.
    type Flags = (Arc<AtomicBool>, Arc<AtomicUsize>);
    static FLAGS: LazyLock<Mutex<Flags>> = LazyLock::new(|| {
        let (is_idle, pending) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for signal in [SIGINT, SIGTERM] {
            // If this fails, the signal keeps its usual effect.
            flag::register_usize(signal, Arc::clone(&pending), signal as usize)
                .and_then(|_| flag::register_conditional_default(signal, Arc::clone(&is_idle)))
                .ok();
        }
        Mutex::new((is_idle, pending))
    });

    // One thread at a time has a draft, so none is left when that thread ends the program.
    let flags = FLAGS.lock().unwrap_or_else(PoisonError::into_inner);
    let (is_idle, pending) = &*flags;
    is_idle.store(false, SeqCst);
    let result = (pending.load(SeqCst) == 0).then(work);
    is_idle.store(true, SeqCst);
    match (result, pending.load(SeqCst) as i32) {
        (Some(result), 0) => result,
        (_, signal) => {
            low_level::emulate_default_handler(signal).ok();
            std::process::abort()
        }
    }
}

/// Without Unix signals, just does the work.
#[cfg(not(unix))]
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use signal_hook::consts::{SIGINT, SIGTERM};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    /// The test runs itself in another process, which the signal ends.
    #[test]
    fn a_signal_ends_the_program_only_after_the_work() {
        const VARIABLE: &str = "SDPCERT_TEST_SIGNAL";
        if let Ok(signal) = std::env::var(VARIABLE) {
            uninterrupted(|| {
                signal_hook::low_level::raise(signal.parse().unwrap()).unwrap();
                eprint!("finished");
            });
            return eprint!(", and went on");
        }
        for signal in [SIGINT, SIGTERM] {
            let mut this = Command::new(std::env::current_exe().unwrap());
            this.args(["a_signal_ends_the_program_only_after_the_work", "--nocapture"]);
            let run = this.env(VARIABLE, signal.to_string()).output().unwrap();
            assert_eq!((run.status.signal(), &run.stderr[..]), (Some(signal), &b"finished"[..]));
        }
    }
}
