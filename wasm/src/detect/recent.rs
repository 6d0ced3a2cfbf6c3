//! The last stretch of decoded text. It is scored only when a line needs judging, so that ASCII and
//! Unicode streams never pay for the model.

const KEPT: usize = 256;

/// Up to `KEPT` bytes each of the two kinds of text that tell the language.
#[derive(Default)]
pub struct Recent {
    /// Ends with the last non-ASCII character, which says most about the language.
    telling: Vec<u8>,
    /// The ASCII since then.
    ascii: Vec<u8>,
}

fn append(tail: &mut Vec<u8>, bytes: &[u8]) {
    tail.extend(&bytes[bytes.len().saturating_sub(KEPT)..]);
    tail.drain(..tail.len().saturating_sub(KEPT));
}

impl Recent {
    /// Adds decoded text.
    pub fn push(&mut self, text: &[u8]) {
        // An OR over a fixed block compiles to SIMD, and `is_ascii` does not.
        let is_ascii = |block: &&[u8; 128]| block.iter().fold(0, |all, byte| all | byte) < 0x80;
        let ascii_blocks = 128 * text.as_rchunks().1.iter().rev().take_while(is_ascii).count();
        let last = text[..text.len() - ascii_blocks].iter().rposition(|byte| !byte.is_ascii());
        let (telling, ascii) = text.split_at(last.map_or(0, |at| at + 1));
        if !telling.is_empty() {
            append(&mut self.telling, &self.ascii);
            append(&mut self.telling, telling);
            self.ascii.clear();
        }
        append(&mut self.ascii, ascii);
    }

    /// The ASCII that the line at hand began with.
    pub fn line_start(&self) -> &[u8] {
        &self.ascii[memchr::memrchr2(b'\n', 0, &self.ascii).map_or(0, |at| at + 1)..]
    }

    /// Takes all but `line_start`: the text around the last non-ASCII character, and later ASCII.
    pub fn take(&mut self) -> [String; 2] {
        let end = self.ascii.len() - self.line_start().len();
        let mut later: Vec<u8> = self.ascii.drain(..end).collect();
        let mut telling = std::mem::take(&mut self.telling);
        if !telling.is_empty() && end < KEPT {
            telling.extend(later.drain(..memchr::memchr(b'\n', &later).unwrap_or(0)));
        }
        [telling, later].map(|text| String::from_utf8_lossy(&text).into_owned())
    }
}
