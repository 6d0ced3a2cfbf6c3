//! East Asian pages.

use std::sync::OnceLock;

use super::simd::{CodeTable, PairTable};
use super::web::{self, Page};
use super::{Codec, Decoded, Encoding};
use crate::buffer::Buffer;

/// GB 18030 numbers its four-byte codes. From this one on they are the characters beyond 16 bits, in order.
const FIRST_LONG_NUMBER: u32 = 189_000;
/// Each byte of such a code is a digit of its number: the first byte of the digit's range, and its base.
const DIGITS: [(u8, u32); 4] = [(0x81, 126), (b'0', 10), (0x81, 126), (b'0', 10)];

/// An East Asian page, in which a character above ASCII has one to four bytes, and mostly two.
pub struct MultiByte {
    page: u16,
    chars: &'static Page,
    pairs: OnceLock<PairTable>,
    codes: OnceLock<CodeTable>,
}

impl MultiByte {
    /// EUC-JP, with the three-byte codes of JIS X 0212.
    pub const EUC_JP: Encoding = Encoding(51932);
    /// GB 18030, which extends page 936 to all of Unicode with four-byte codes.
    pub const GB18030: Encoding = Encoding(54936);

    pub(super) fn new(page: u16, chars: &'static Page) -> Self {
        Self { page, chars, pairs: OnceLock::new(), codes: OnceLock::new() }
    }

    /// The page of `encoding`, if that is an East Asian one without shift state.
    pub fn of(encoding: Encoding) -> Option<&'static Self> {
        match encoding.find_codec()? {
            Codec::Multi(page) => Some(page),
            _ => None,
        }
    }

    /// Whether `byte` starts a character of more than one byte.
    #[inline]
    pub fn is_lead(&self, byte: u8) -> bool {
        match Encoding(self.page) {
            Encoding(932) => matches!(byte, 0x81..=0x9F | 0xE0..=0xFC),
            Self::EUC_JP => matches!(byte, 0x8E | 0x8F | 0xA1..=0xFE),
            _ => matches!(byte, 0x81..=0xFE),
        }
    }

    fn single(&self, byte: u8) -> Option<char> {
        if byte.is_ascii() { Some(byte.into()) } else { web::char_of(self.chars.singles[usize::from(byte & 0x7F)]) }
    }

    pub(super) fn pair_table(&self) -> &PairTable {
        self.pairs.get_or_init(|| {
            let mut table = PairTable::new(|byte| self.single(byte));
            self.chars.for_each_pair(|pair, entry| table.enter(pair, entry));
            table
        })
    }

    /// What stands at the start of `bytes`, which must not be empty.
    pub fn first_char(&self, bytes: &[u8]) -> Decoded {
        let found = |c: Option<char>, len, bad| c.map_or(Decoded::Invalid(bad), |c| Decoded::Char(c, len));
        let lead = bytes[0];
        if !self.is_lead(lead) {
            return found(self.single(lead), 1, 1);
        }
        let Some(&trail) = bytes.get(1) else { return Decoded::Incomplete };
        let len = match (Encoding(self.page), lead, trail) {
            (Self::GB18030, _, b'0'..=b'9') => 4,
            (Self::EUC_JP, 0x8F, 0xA1..=0xFE) => 3,
            // An ASCII byte after a broken lead is text in its own right.
            _ => return found(self.chars.pair(lead, trail), 2, if trail < 0x80 { 1 } else { 2 }),
        };
        match bytes.get(..len) {
            Some(&[_, row, cell]) => found(web::JIS_X_0212.pair(row, cell), len, 1),
            Some(code) => found(char_of_four_bytes(code), len, 1),
            None if bytes.get(2).is_some_and(|&third| !self.is_lead(third)) => Decoded::Invalid(1),
            None => Decoded::Incomplete,
        }
    }

    pub(super) fn code_table(&self) -> &CodeTable {
        self.codes.get_or_init(|| self.build_codes())
    }

    fn build_codes(&self) -> CodeTable {
        let mut codes = CodeTable::new();
        let mut offer = |c: Option<char>, code: u16| {
            // Of two codes for one character Windows writes the lower, with these exceptions.
            let is_outranked = |lower: u16| match self.page {
                932 => (0xED40..0xEF00).contains(&lower),
                950 => (0xA2A4..=0xA2CE).contains(&lower),
                _ => false,
            };
            if let Some(c) = c.filter(|&c| codes.code(c).is_none_or(is_outranked)) {
                codes.enter(c, code);
            }
        };
        if Encoding(self.page) != Self::GB18030 {
            (0x80..=0xFF).for_each(|byte| offer(self.single(byte), byte.into()));
        }
        self.chars.for_each_pair(|pair, entry| offer(web::char_of(entry), u16::from_be_bytes(pair)));
        codes
    }

    /// Returns false if the page lacks `c`.
    pub fn push_char(&self, c: char, out: &mut Buffer) -> bool {
        match self.code_table().code(c).unwrap_or(0) {
            _ if c.is_ascii() => out.extend(&[c as u8]),
            0 => return self.push_long_code(c, out).is_some(),
            code @ ..0x100 => out.extend(&[code as u8]),
            code => out.extend(&code.to_be_bytes()),
        }
        true
    }

    fn push_long_code(&self, c: char, out: &mut Buffer) -> Option<()> {
        static SUPPLEMENT: OnceLock<CodeTable> = OnceLock::new();
        match Encoding(self.page) {
            Self::GB18030 => match web::GB18030_ONE_WAY.get(c.into()) {
                Some(code) => out.extend(&code.to_be_bytes()),
                None => out.extend(&four_bytes_of(c)?),
            },
            Self::EUC_JP => {
                let codes = SUPPLEMENT.get_or_init(|| Self::new(self.page, &web::JIS_X_0212).build_codes());
                let [row, cell] = codes.code(c)?.to_be_bytes();
                out.extend(&[0x8F, row, cell]);
            }
            _ => return None,
        }
        Some(())
    }
}

fn char_of_four_bytes(code: &[u8]) -> Option<char> {
    let number = code.iter().zip(DIGITS).try_fold(0, |number, (byte, (zero, base))| {
        Some(u32::from(byte.checked_sub(zero)?)).filter(|&digit| digit < base).map(|digit| number * base + digit)
    })?;
    match number.checked_sub(FIRST_LONG_NUMBER) {
        Some(index) => char::from_u32(0x10000 + index),
        None => web::char_of(web::GB18030_CHARS.get(number)?),
    }
}

fn four_bytes_of(c: char) -> Option<[u8; 4]> {
    let mut number = match u32::from(c).checked_sub(0x10000) {
        Some(index) => FIRST_LONG_NUMBER + index,
        None => web::GB18030_NUMBERS.get(c.into())?.into(),
    };
    let mut code = [0; 4];
    for (byte, (zero, base)) in code.iter_mut().zip(DIGITS).rev() {
        (*byte, number) = (zero + (number % base) as u8, number / base);
    }
    Some(code)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(number: u16) -> &'static MultiByte {
        MultiByte::of(Encoding(number)).unwrap()
    }

    fn code(number: u16, c: char) -> Option<Vec<u8>> {
        let mut out = Buffer::default();
        page(number).push_char(c, &mut out).then(|| out.to_vec())
    }

    #[test]
    fn a_broken_lead_does_not_swallow_the_ascii_after_it() {
        assert_eq!(page(932).first_char(b"\x82\n"), Decoded::Invalid(1));
        assert_eq!(page(932).first_char(b"\x95\\"), Decoded::Char('表', 2));
        assert_eq!(page(932).first_char(b"\x95"), Decoded::Incomplete);
    }

    #[test]
    fn codes_that_users_define_are_private_use_as_in_windows() {
        assert_eq!(page(949).first_char(b"\xC9\xA2"), Decoded::Char('\u{E001}', 2));
    }

    #[test]
    fn of_two_codes_for_a_character_windows_choice_is_written() {
        assert_eq!(page(932).first_char(b"\xEE\xEF"), Decoded::Char('ⅰ', 2));
        assert_eq!(code(932, 'ⅰ').unwrap(), b"\xFA\x40");
    }

    #[test]
    fn only_gb18030_and_euc_jp_have_longer_codes() {
        assert_eq!(code(54936, '😀').unwrap(), b"\x94\x39\xFC\x36");
        assert_eq!(code(51932, 'é').unwrap(), b"\x8F\xAB\xB1");
        assert_eq!(code(936, '😀'), None);
    }
}
