//! The inspector, for TypeScript.

use wasm_bindgen::prelude::*;

use super::reader::Reader;
use crate::inspect;

#[wasm_bindgen]
#[derive(Default)]
pub struct Inspector(inspect::Inspector);

#[wasm_bindgen]
impl Inspector {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, reader: &Reader) {
        self.0.push(&reader.0);
    }

    pub fn report(&mut self, reader: &Reader) -> String {
        self.0.report(&reader.0)
    }
}
