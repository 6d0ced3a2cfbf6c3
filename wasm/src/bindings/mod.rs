//! What TypeScript can call. Encodings cross as code page numbers, and findings as JSON.

mod inspector;
mod reader;
mod writer;

use wasm_bindgen::prelude::*;

use crate::codec::{Encoding, OnError};

fn encoding(page: u16) -> Encoding {
    Encoding::from_number(page).expect_throw("no codec for this code page")
}

fn on_error(name: &str) -> OnError {
    match name {
        "replace" => OnError::Replace,
        "drop" => OnError::Drop,
        "strict" => OnError::Strict,
        _ => OnError::Escape,
    }
}

/// The module's memory, which input is read into and output is written from.
#[wasm_bindgen]
pub fn memory_of_module() -> JsValue {
    wasm_bindgen::memory()
}
