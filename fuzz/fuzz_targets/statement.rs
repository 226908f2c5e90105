//! The reader and writer of statements.
#![no_main]

use sdpcert_format::print::Text;
use sdpcert_format::read;
use sdpcert_format::theorem::Topic;
use sdpcert_fuzz::{accepted, assert_same};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(statement) = accepted(read::statement(bytes, &[])) {
        assert_same(read::statement(statement.to_string().as_bytes(), &[]), &statement);
    }
    if let Some((operators, _)) = accepted(read::operators(bytes, &[])) {
        match read::operators(Topic::Operators(operators.clone()).to_string().as_bytes(), &[]) {
            Ok((again, _)) => assert_eq!(again, operators),
            Err(error) => assert!(error.cause.is_past_limit(), "{error}"),
        }
    }
    if let Some((proposition, _)) = accepted(read::proposition(bytes, &[])) {
        match read::proposition(Text(&proposition.0).to_string().as_bytes(), &[]) {
            Ok((again, _)) => assert_eq!(again, proposition),
            Err(error) => assert!(error.cause.is_past_limit(), "{error}"),
        }
    }
});
