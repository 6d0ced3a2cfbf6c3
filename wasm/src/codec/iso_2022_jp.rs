//! ISO-2022-JP (RFC 1468), the 7-bit encoding of Japanese mail and of some older Unix programs.
//!
//! Escape sequences switch among character sets, so what a byte means depends on what came before
//! it. That is why this codec, unlike the others, has a [`Decoder`] and an [`Encoder`] with state.
//!
//! It departs from the web's decoder, which refuses them, in letting controls, spaces and a
//! terminal's escape sequences through in any set. It also reads and writes the extra rows that
//! Windows has in JIS X 0208, such as the circled digits.

use std::sync::LazyLock;

use super::{Decoded, MultiByte, Progress, simd, utf8};
use crate::buffer::Buffer;

const ESC: u8 = 0x1B;
const BEL: u8 = 0x07;

/// The symbols of JIS X 0208 that Windows and the web give other code points than the standard,
/// iconv and Python do: (Windows', the standard's). Both are written, and the standard's is read.
const SYMBOL_VARIANTS: [(char, char); 6] =
    [('～', '〜'), ('∥', '‖'), ('－', '−'), ('￠', '¢'), ('￡', '£'), ('￢', '¬')];

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
enum Set {
    #[default]
    Ascii,
    /// JIS X 0201 Roman: ASCII with `¥` for `\` and `‾` for `~`.
    Roman,
    /// Half-width katakana. RFC 1468 leaves it out, so it is read but never written.
    Katakana,
    /// JIS X 0208, in two bytes a character.
    Kanji,
}

impl Set {
    fn escape_sequence(self) -> &'static [u8] {
        match self {
            Self::Ascii => b"\x1B(B",
            Self::Roman => b"\x1B(J",
            Self::Katakana => b"\x1B(I",
            Self::Kanji => b"\x1B$B",
        }
    }
}

/// Where the text stands in a terminal's escape sequence, whose bytes are ASCII in any set.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
enum Sequence {
    #[default]
    Outside,
    AfterEscape,
    /// After bytes such as `(`, which one more byte must follow.
    Intermediate,
    /// After `ESC [`, as in a colour.
    Parameters,
    /// After `ESC ]`, as in a window title.
    String,
}

impl Sequence {
    fn after(self, byte: u8) -> Self {
        match (self, byte) {
            (_, ESC) => Self::AfterEscape,
            (Self::AfterEscape, b'[') | (Self::Parameters, 0x20..=0x3F) => Self::Parameters,
            (Self::AfterEscape | Self::Intermediate, 0x20..=0x2F) => Self::Intermediate,
            (Self::AfterEscape, b']') => Self::String,
            (Self::String, _) if byte != BEL && byte != b'\n' => Self::String,
            _ => Self::Outside,
        }
    }
}

/// JIS X 0208 is EUC-JP with the top bit of both bytes cleared.
fn euc_jp() -> &'static MultiByte {
    static EUC_JP: LazyLock<&MultiByte> =
        LazyLock::new(|| MultiByte::of(MultiByte::EUC_JP).expect("it is in the table"));
    *EUC_JP
}

/// Copies some of the ASCII before the next escape, and returns its length.
fn copy_ascii(bytes: &[u8], out: &mut Buffer) -> usize {
    // Without a limit, each of the two scans could cross the whole input again for every short run.
    let near = &bytes[..bytes.len().min(256)];
    let len = simd::ascii_len(&near[..simd::len_before(near, ESC)]);
    out.extend(&bytes[..len]);
    len
}

#[derive(Clone, Copy, Default)]
pub(super) struct Decoder {
    set: Set,
    sequence: Sequence,
}

impl Decoder {
    /// Appends the text of `bytes` up to the first fault or unfinished code. Returns the bytes read.
    pub fn decode(&mut self, bytes: &[u8], out: &mut Buffer) -> usize {
        let mut read = 0;
        loop {
            if self.set == Set::Ascii && self.sequence == Sequence::Outside {
                read += copy_ascii(&bytes[read..], out);
            }
            let Progress::Took(len) = self.decode_one(&bytes[read..], usize::MAX, out) else { return read };
            read += len;
        }
    }

    /// Takes the first character or change of set, if it has no more than `limit` bytes.
    pub fn decode_one(&mut self, bytes: &[u8], limit: usize, out: &mut Buffer) -> Progress {
        let set = match bytes {
            [] | [ESC] | [ESC, b'(' | b'$'] => return Progress::Incomplete,
            [ESC, b'(', b'B', ..] => Set::Ascii,
            [ESC, b'(', b'J', ..] => Set::Roman,
            [ESC, b'(', b'I', ..] => Set::Katakana,
            [ESC, b'$', b'@' | b'B', ..] => Set::Kanji,
            // Some other two-byte set. Its codes are kept as ASCII, since as kanji they would be invented.
            [ESC, b'$', ..] => {
                *self = Self::default();
                return Progress::Invalid(1);
            }
            _ => return self.decode_char(bytes, limit, out),
        };
        if limit < 3 {
            return Progress::PastLimit;
        }
        *self = Self { set, sequence: Sequence::Outside };
        Progress::Took(3)
    }

    fn decode_char(&mut self, bytes: &[u8], limit: usize, out: &mut Buffer) -> Progress {
        let progress = Progress::push(self.first_char(bytes), limit, out);
        if let Progress::Took(_) = progress {
            self.sequence = self.sequence.after(bytes[0]);
            // A line must end in ASCII or Roman. One that was cut short must not garble those after it.
            if bytes[0] == b'\n' && self.set != Set::Roman {
                self.set = Set::Ascii;
            }
        }
        progress
    }

    fn first_char(&self, bytes: &[u8]) -> Decoded {
        let is_shifted = self.sequence == Sequence::Outside && bytes[0].is_ascii_graphic();
        match (if is_shifted { self.set } else { Set::Ascii }, bytes) {
            (_, [0x80..=0xFF, ..]) | (Set::Katakana, [0x60..=0x7F, ..]) => Decoded::Invalid(1),
            (Set::Roman, [b'\\', ..]) => Decoded::Char('¥', 1),
            (Set::Roman, [b'~', ..]) => Decoded::Char('‾', 1),
            (Set::Ascii | Set::Roman, _) => Decoded::Char(bytes[0].into(), 1),
            (Set::Katakana, _) => Decoded::from_scalar(u32::from('｡') + u32::from(bytes[0] - 0x21), 1),
            (Set::Kanji, &[row, cell @ 0x21..=0x7E, ..]) => match euc_jp().first_char(&[row | 0x80, cell | 0x80]) {
                Decoded::Char(c, len) => {
                    let variant = SYMBOL_VARIANTS.iter().find(|(windows, _)| *windows == c);
                    Decoded::Char(variant.map_or(c, |(_, standard)| *standard), len)
                }
                fault => fault,
            },
            (Set::Kanji, [_]) => Decoded::Incomplete,
            (Set::Kanji, _) => Decoded::Invalid(1),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Encoder {
    set: Set,
    /// The last two characters, as far as it takes to see the start of an escape sequence.
    recent: [u8; 2],
}

impl Encoder {
    /// Appends UTF-8 `text` up to the first character that the encoding lacks, and returns the bytes read.
    /// If it stops early, the output is back in ASCII, so that the caller can write an escape.
    pub fn encode(&mut self, text: &[u8], out: &mut Buffer) -> usize {
        let mut read = 0;
        while read < text.len()
            && let Decoded::Char(c, len) = utf8::first_char(&text[read..])
        {
            let Some((set, code)) = self.code_of(c) else {
                self.finish(out);
                break;
            };
            self.shift(set, out);
            out.extend(&code.to_be_bytes()[usize::from(set != Set::Kanji)..]);
            self.recent = [self.recent[1], if set == Set::Ascii { code as u8 } else { 0 }];
            read += len;
            if set == Set::Ascii && !self.recent.contains(&ESC) {
                read += copy_ascii(&text[read..], out);
            }
        }
        read
    }

    fn code_of(&self, c: char) -> Option<(Set, u16)> {
        match (self.recent, c) {
            // Text that spells a change of set would change the meaning of all that follows.
            ([_, ESC], '$') | ([ESC, b'('], 'J' | 'I') => None,
            (_, '\0'..='\x7F') => Some((Set::Ascii, c as u16)),
            (_, '¥') => Some((Set::Roman, b'\\'.into())),
            (_, '‾') => Some((Set::Roman, b'~'.into())),
            _ => {
                let variant = SYMBOL_VARIANTS.iter().find(|(_, standard)| *standard == c);
                let code = euc_jp().code_table().code(variant.map_or(c, |(windows, _)| *windows))?;
                // The codes below this are EUC-JP's half-width katakana.
                (code >= 0xA1A1).then_some((Set::Kanji, code & 0x7F7F))
            }
        }
    }

    fn shift(&mut self, set: Set, out: &mut Buffer) {
        if std::mem::replace(&mut self.set, set) != set {
            out.extend(set.escape_sequence());
        }
    }

    pub fn is_shifted(&self) -> bool {
        self.set != Set::Ascii
    }

    pub fn finish(&mut self, out: &mut Buffer) {
        self.shift(Set::Ascii, out);
        self.recent = [0; 2];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text, with `!` for each fault.
    fn decoded(mut bytes: &[u8]) -> String {
        let (mut decoder, mut out) = (Decoder::default(), Buffer::default());
        loop {
            bytes = &bytes[decoder.decode(bytes, &mut out)..];
            let Progress::Invalid(len) = decoder.decode_one(bytes, usize::MAX, &mut out) else { break };
            out.extend(b"!");
            bytes = &bytes[len..];
        }
        String::from_utf8(out.to_vec()).unwrap()
    }

    /// The output up to the first character that cannot be written.
    fn encoded(text: &str) -> String {
        let (mut encoder, mut out) = (Encoder::default(), Buffer::default());
        if encoder.encode(text.as_bytes(), &mut out) == text.len() {
            encoder.finish(&mut out);
        }
        String::from_utf8(out.to_vec()).unwrap()
    }

    #[test]
    fn each_escape_sequence_selects_its_set() {
        assert_eq!(decoded(b"\\\x1B$BF|\x1B$@K\\\x1B(J\\~a\x1B(I12\x1B(B\\"), "\\日本¥‾aｱｲ\\");
    }

    #[test]
    fn a_terminals_sequences_pass_through_in_any_set() {
        assert_eq!(decoded(b"\x1B$BF|\x1B[1;31mK\\ \x1B]0;ab\x07F|"), "日\x1B[1;31m本 \x1B]0;ab\x07日");
        assert_eq!(decoded(b"\x1B(J\x1B[2~~\x1B(0~"), "\x1B[2~‾\x1B(0‾");
    }

    #[test]
    fn a_line_cut_short_does_not_garble_the_next() {
        assert_eq!(decoded(b"\x1B$BF|K\nnext"), "日!\nnext");
    }

    #[test]
    fn an_unknown_set_and_an_eighth_bit_are_faults() {
        assert_eq!(decoded(b"\x1B$BF|\x1B$AVP\x1B(B\xE9"), "日!$AVP!");
    }

    #[test]
    fn output_is_in_ascii_at_each_line_end_and_at_the_end() {
        assert_eq!(encoded("日\r\n¥本"), "\x1B$BF|\x1B(B\r\n\x1B(J\\\x1B$BK\\\x1B(B");
    }

    #[test]
    fn output_is_in_ascii_before_a_character_that_it_lacks() {
        assert_eq!(encoded("日ｱ"), "\x1B$BF|\x1B(B");
        assert_eq!(encoded("日é"), "\x1B$BF|\x1B(B");
    }

    #[test]
    fn text_cannot_spell_a_change_of_set() {
        assert_eq!(encoded("\x1B[m\x1B$B"), "\x1B[m\x1B");
        assert_eq!(encoded("\x1B(J"), "\x1B(");
    }

    #[test]
    fn both_forms_of_a_symbol_are_written_and_the_standards_is_read() {
        for (windows, standard) in SYMBOL_VARIANTS {
            assert_eq!(decoded(encoded(&format!("{windows}{standard}")).as_bytes()), format!("{standard}{standard}"));
        }
    }
}
