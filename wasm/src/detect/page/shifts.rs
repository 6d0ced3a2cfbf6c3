//! Finds ISO-2022-JP, which is all ASCII bytes: escape sequences shift between its character sets.
//!
//! `ESC ( B` proves nothing, since terminals use it as a reset. A stream is taken for ISO-2022-JP only
//! at a shift to kanji that is followed by real characters and a shift back.

use crate::buffer::Buffer;
use crate::codec::{self, Codec, Encoding};
use crate::detect::{More, Pending, Step, window};

/// The shift back must come within this many bytes.
const LONGEST_PROOF: usize = 4096;

/// Whether a stream has shown ISO-2022-JP.
#[derive(Default)]
pub struct Shifts {
    is_proven: bool,
}

impl Shifts {
    /// The bytes after an ESC that call for `check`.
    pub fn marks(&self) -> [u8; 2] {
        if self.is_proven { *b"$(" } else { *b"$$" }
    }

    /// Whether ISO-2022-JP starts at the ESC at the front of `bytes`.
    pub fn check(&mut self, bytes: &[u8], more: More) -> Pending<bool> {
        if !window(bytes, 2, more)?.get(1).is_some_and(|mark| self.marks().contains(mark)) {
            return Ok(false);
        }
        match window(bytes, 3, more)? {
            [_, b'$', b'@' | b'B'] | [_, b'(', b'B' | b'I' | b'J'] if self.is_proven => return Ok(true),
            [_, b'$', b'@' | b'B'] => {}
            _ => return Ok(false),
        }
        let codes = bytes[3..].iter().take(LONGEST_PROOF).take_while(|byte| matches!(byte, b'!'..=b'~')).count();
        let run = window(bytes, 3 + codes + 3, more).map_err(|_| Step::Wait(bytes.len() + 1))?;
        // A line end shifts back too, but then one character is too little proof.
        let is_closed = matches!(run[3 + codes..], [0x1B, b'(', _]) && codes >= 2
            || matches!(run[3 + codes..], [b'\r' | b'\n', ..]) && codes >= 8
            || codes == LONGEST_PROOF;
        self.is_proven =
            is_closed && codec::decode(Codec::Iso2022Jp, &run[..3 + codes], &mut Buffer::default()) == 3 + codes;
        Ok(self.is_proven)
    }
}

/// Takes the rest of a shifted line, up to a byte that ISO-2022-JP cannot have.
pub fn rest_of_line(bytes: &[u8]) -> Option<Step> {
    let end = bytes.iter().position(|&byte| matches!(byte, 0 | b'\n' | 0x80..));
    let len = end.map_or(bytes.len(), |at| at + usize::from(bytes[at] == b'\n'));
    (len > 0).then_some(Step::Run(len, Encoding::ISO_2022_JP, None))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn starts(bytes: &[u8]) -> bool {
        Shifts::default().check(bytes, More::Ended).unwrap()
    }

    #[test]
    fn kanji_between_two_shifts_are_proof() {
        assert!(starts(b"\x1B$BF|K\\\x1B(B"));
    }

    #[test]
    fn a_terminal_reset_or_a_stray_shift_is_not() {
        for bytes in [&b"\x1B(B\x1B[m"[..], b"\x1B$B", b"\x1B$Bab and so on", b"\x1B$Babc\x1B(B", b"\x1B$"] {
            assert!(!starts(bytes));
        }
    }
}
