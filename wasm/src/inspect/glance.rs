//! Knows the commonest file of a tree without a reader: sound UTF-8 in Latin letters.
//!
//! For a small file, starting the detector and the repair costs more than reading it from disk.

use super::marks::{LineEnds, Marks};
use crate::codec::{Encoding, utf8};
use crate::text::Origin;
use crate::{detect, repair};

/// The line ends of a whole file, if nothing in it calls for a closer look.
pub fn glance(bytes: &[u8]) -> Option<LineEnds> {
    // After the controls come the first bytes of all but Latin letters, punctuation and common signs.
    let is_unusual = |byte: u8| (byte < 9) | (14..32).contains(&byte) | (byte >= 0xC6) & (byte != 0xE2);
    // Without a way out, the loop is vectorised.
    let is_plain = !bytes.iter().fold(false, |found, &byte| found | is_unusual(byte))
        && bytes.contains(&b'\n')
        && utf8::valid_prefix(bytes).len() == bytes.len()
        && !detect::has_signature(bytes)
        && repair::looks_sound(bytes);
    let mut marks = is_plain.then(Marks::default)?;
    marks.push(Origin { offset: 0, time: 0.0, encoding: Encoding::UTF8, rival: None }, bytes);
    (marks.question_runs.count == 0).then(|| marks.line_ends())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sound_text_is_known_at_a_glance() {
        assert_eq!(glance("Größe\r\ngeändert\n".as_bytes()), Some(LineEnds { lf: 1, crlf: 1, ..Default::default() }));
    }

    #[test]
    fn whatever_a_report_would_mention_needs_a_reader() {
        for text in
            ["GrÃ¶ÃŸe\n", "\u{FEFF}Größe\n", "???\n", "%PDF-1.4\n", "#< CLIXML\n", "a\0\n", "\x1B$B\n", "\u{61C}\n"]
        {
            assert_eq!(glance(text.as_bytes()), None, "{text}");
        }
    }
}
