//! The inspector and the findings of repair, for TypeScript.

use wasm_bindgen::prelude::*;

use super::reader::Reader;
use crate::inspect;

/// What the reader's repair has found and done so far, as JSON.
#[wasm_bindgen]
pub fn repair_summary(reader: &Reader) -> String {
    inspect::repair_summary(&reader.0)
}

/// The counts of LF, CRLF, CR CR LF and CR, and 1 for ASCII. Empty if the file needs a reader.
#[wasm_bindgen]
pub fn glance(bytes: &[u8]) -> Vec<u32> {
    let counts = inspect::glance(bytes).map(|ends| [ends.lf, ends.crlf, ends.crcrlf, ends.cr, bytes.is_ascii().into()]);
    counts.into_iter().flatten().map(|count| count as u32).collect()
}

/// Follows one reader, and reports on its input.
#[wasm_bindgen]
#[derive(Default)]
pub struct Inspector(inspect::Inspector);

#[wasm_bindgen]
impl Inspector {
    /// With nothing seen.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the result of the reader's last read.
    pub fn push(&mut self, reader: &Reader) {
        self.0.push(&reader.0);
    }

    /// Ends the inspection, and gives the findings as JSON.
    pub fn report(&mut self, reader: &Reader) -> String {
        self.0.report(&reader.0)
    }
}
