//! The reader of SMT-LIB, and the text of the statements that it makes.
#![no_main]

use sdpcert_format::print::Text;
use sdpcert_format::read::{self, smt};
use sdpcert_fuzz::accepted;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // As in a dialogue, which goes on after a refusal.
    let mut script = smt::Script::default();
    for command in smt::Commands::new(bytes.iter().copied()).filter_map(accepted) {
        if let Some(smt::Effect::Check(assumptions)) = accepted(script.execute(&command))
            && let Some(query) = accepted(script.query(&assumptions))
        {
            match read::proposition(Text(&query.statement).to_string().as_bytes(), &[]) {
                Ok((again, _)) => assert_eq!(again.0, query.statement),
                Err(error) => assert!(error.cause.is_past_limit(), "{error}"),
            }
        }
    }
    accepted(read::proposition(bytes, &[]));
});
