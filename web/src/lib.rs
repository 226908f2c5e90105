//! Hands the files of the web page to the checker. `page/worker.js` is the other end.
//!
//! An instance of the module serves one check. The script writes into vectors that live here, so no
//! pointer from outside is ever followed.

#![cfg(target_arch = "wasm32")]

use sdpcert_check::command::{Held, run_in_memory};
use std::cell::RefCell;

thread_local! {
    /// The certificate's name and content, and then the problem's if there is one.
    static INPUTS: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
}

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Tells that the stage with this index begins.
    safe fn begin(stage: u32);
    /// Tells the result, which is JSON in UTF-8.
    safe fn finish(start: *const u8, length: usize);
}

/// Makes room for the next input, and says where to write it.
#[unsafe(no_mangle)]
pub extern "C" fn input(length: usize) -> *mut u8 {
    INPUTS.with_borrow_mut(|inputs| inputs.push_mut(vec![0; length]).as_mut_ptr())
}

/// Checks the inputs.
#[unsafe(no_mangle)]
pub extern "C" fn check() {
    let inputs = INPUTS.take();
    let mut files = inputs
        .as_chunks()
        .0
        .iter()
        .map(|[name, bytes]| Held { name: str::from_utf8(name).unwrap_or_default(), bytes });
    if let Some(certificate) = files.next() {
        let result = run_in_memory(certificate, files.next(), &|stage| begin(stage as u32));
        let text = result.to_string();
        finish(text.as_ptr(), text.len());
    }
}
