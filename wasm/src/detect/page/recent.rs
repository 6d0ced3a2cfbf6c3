//! The last stretch of text that went by unpriced. It is priced only when a line needs judging, so that
//! ASCII and Unicode streams never pay for the model.

use super::readings::ascii_evidence;
use crate::model::{self, Costs};

const KEPT: usize = 256;

/// Up to `KEPT` bytes of UTF-8.
#[derive(Default)]
pub struct Recent(Vec<u8>);

impl Recent {
    /// Adds decoded text.
    pub fn push(&mut self, text: &[u8]) {
        self.0.extend(&text[text.len().saturating_sub(KEPT)..]);
        self.0.drain(..self.0.len().saturating_sub(KEPT));
    }

    /// The ASCII that the line at hand began with.
    pub fn line_start(&self) -> &[u8] {
        &self.0[self.0.iter().rposition(|byte| matches!(byte, 0 | b'\n' | 0x80..)).map_or(0, |at| at + 1)..]
    }

    /// Forgets all but `line_start`, and returns what the rest says of the language.
    pub fn take_evidence(&mut self) -> Option<Costs> {
        let end = Some(self.0.len() - self.line_start().len()).filter(|&end| end > 0)?;
        let mut costs = ascii_evidence(&self.0[..end]);
        let text = String::from_utf8_lossy(&self.0[..end]);
        // The first word may have been cut.
        for word in model::words(&text).filter(|word| !word.is_ascii() && !word.contains('\u{FFFD}')) {
            model::with_word_costs(word.chars(), |word| costs += word);
        }
        self.0.drain(..end);
        Some(costs)
    }

    /// Forgets it all.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}
