//! East Asian pages: encoding_rs's data, corrected to what Windows does, cached in flat tables.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use encoding_rs::{self as web, DecoderResult, EncoderResult};

use super::simd::{CodeTable, PairTable};
use super::{Codec, Decoded, Encoding, utf8};
use crate::buffer::Buffer;

/// Two-byte codes that Windows maps to consecutive characters where the web's tables differ.
fn windows_ranges(page: u16) -> &'static [(RangeInclusive<u16>, char)] {
    match page {
        936 => &[
            (0xA2E3..=0xA2E3, '\u{E76C}'),
            (0xA3A0..=0xA3A0, '\u{E5E5}'),
            (0xA6D9..=0xA6DF, '\u{E78D}'),
            (0xA6EC..=0xA6ED, '\u{E794}'),
            (0xA6F3..=0xA6F3, '\u{E796}'),
            (0xA8BC..=0xA8BC, '\u{E7C7}'),
            (0xA8BF..=0xA8BF, '\u{E7C8}'),
            (0xA989..=0xA995, '\u{E7E7}'),
            (0xFE50..=0xFEA0, '\u{E815}'),
        ],
        949 => &[(0xC9A1..=0xC9FE, '\u{E000}'), (0xFEA1..=0xFEFE, '\u{E05E}')],
        950 => &[
            (0x8140..=0x8DFE, '\u{EEB8}'),
            (0x8E40..=0xA0FE, '\u{E311}'),
            (0xC6A1..=0xC8FE, '\u{F6B1}'),
            (0xF9FE..=0xF9FE, '\u{2593}'),
            (0xFA40..=0xFEFE, '\u{E000}'),
        ],
        _ => &[],
    }
}

/// An East Asian page, in which a character above ASCII has one to four bytes, and mostly two.
pub struct MultiByte {
    page: u16,
    web: &'static web::Encoding,
    pairs: OnceLock<PairTable>,
    codes: OnceLock<CodeTable>,
}

impl MultiByte {
    /// EUC-JP, with the three-byte codes of JIS X 0212.
    pub const EUC_JP: Encoding = Encoding(51932);
    /// GB 18030, which extends page 936 to all of Unicode with four-byte codes.
    pub const GB18030: Encoding = Encoding(54936);

    pub(super) fn new(page: u16, web: &'static web::Encoding) -> Self {
        Self { page, web, pairs: OnceLock::new(), codes: OnceLock::new() }
    }

    /// The page of `encoding`, if that is an East Asian one without shift state.
    pub fn of(encoding: Encoding) -> Option<&'static Self> {
        match encoding.find_codec()? {
            Codec::Multi(page) => Some(page),
            _ => None,
        }
    }

    fn is_lead(&self, byte: u8) -> bool {
        match Encoding(self.page) {
            Encoding(932) => matches!(byte, 0x81..=0x9F | 0xE0..=0xFC),
            Self::EUC_JP => matches!(byte, 0x8E | 0x8F | 0xA1..=0xFE),
            _ => matches!(byte, 0x81..=0xFE),
        }
    }

    fn is_trail(&self, byte: u8) -> bool {
        match self.page {
            950 => matches!(byte, 0x40..=0x7E | 0xA1..=0xFE),
            _ => matches!(byte, 0x40..=0x7E | 0x80..=0xFE),
        }
    }

    fn web_char(&self, bytes: &[u8]) -> Option<char> {
        let mut text = [0; 16];
        let mut decoder = self.web.new_decoder_without_bom_handling();
        let (result, ..) = decoder.decode_to_utf8_without_replacement(bytes, &mut text, true);
        match utf8::first_char(&text) {
            Decoded::Char(c, _) if result == DecoderResult::InputEmpty => Some(c),
            _ => None,
        }
    }

    fn single(&self, byte: u8) -> Option<char> {
        match (self.page, byte) {
            (932, 0xA0) => Some('\u{F8F0}'),
            (932, 0xFD..) => char::from_u32(0xF8F1 + u32::from(byte - 0xFD)),
            (936, 0xFF) => Some('\u{F8F5}'),
            (949, 0xFF) => Some('\u{F8F7}'),
            (950, 0xFF) => Some('\u{F8F8}'),
            (949 | 950, 0x80) => Some('\u{80}'),
            _ => self.web_char(&[byte]),
        }
    }

    fn pair(&self, lead: u8, trail: u8) -> Option<char> {
        let code = u16::from_be_bytes([lead, trail]);
        if !self.is_trail(trail) || (self.page == 950 && (0xA3C0..=0xA3E0).contains(&code)) {
            return None;
        }
        let mut ranges = windows_ranges(self.page).iter();
        let Some((codes, first)) = ranges.find(|(codes, _)| codes.contains(&code)) else {
            return self.web_char(&[lead, trail]);
        };
        let trails_below = |end: u8| (0..end).filter(|&byte| self.is_trail(byte)).count() as u32;
        let rank = |[lead, trail]: [u8; 2]| u32::from(lead) * trails_below(0xFF) + trails_below(trail);
        char::from_u32(*first as u32 + rank([lead, trail]) - rank(codes.start().to_be_bytes()))
    }

    pub(super) fn pair_table(&self) -> &PairTable {
        self.pairs.get_or_init(|| PairTable::new(|byte| (!self.is_lead(byte)).then(|| self.single(byte))?))
    }

    fn cached_pair(&self, lead: u8, trail: u8) -> Option<char> {
        self.pair_table().pair_or_enter([lead, trail], || self.pair(lead, trail))
    }

    /// What stands at the start of `bytes`, which must not be empty.
    pub fn first_char(&self, bytes: &[u8]) -> Decoded {
        let found = |c: Option<char>, len, bad| c.map_or(Decoded::Invalid(bad), |c| Decoded::Char(c, len));
        let lead = bytes[0];
        if lead < 0x80 {
            return Decoded::Char(lead as char, 1);
        }
        if !self.is_lead(lead) {
            return found(self.pair_table().single(lead), 1, 1);
        }
        let Some(&trail) = bytes.get(1) else { return Decoded::Incomplete };
        let len = match (Encoding(self.page), lead, trail) {
            (Self::GB18030, _, b'0'..=b'9') => 4,
            (Self::EUC_JP, 0x8F, 0xA1..=0xFE) => 3,
            // An ASCII byte after a broken lead is text in its own right.
            _ => return found(self.cached_pair(lead, trail), 2, if trail < 0x80 { 1 } else { 2 }),
        };
        match bytes.get(..len) {
            Some(code) => found(self.web_char(code), len, 1),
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
        for lead in 0x80..=0xFF {
            if self.is_lead(lead) {
                for trail in 0x40..=0xFE {
                    offer(self.pair(lead, trail), u16::from_be_bytes([lead, trail]));
                }
            } else if Encoding(self.page) != Self::GB18030 {
                offer(self.single(lead), lead.into());
            }
        }
        codes
    }

    /// Returns false if the page lacks `c`.
    pub fn push_char(&self, c: char, out: &mut Buffer) -> bool {
        match self.code_table().code(c).unwrap_or(0) {
            _ if c.is_ascii() => out.extend(&[c as u8]),
            0 => return self.push_long_code(c, out),
            code @ ..0x100 => out.extend(&[code as u8]),
            code => out.extend(&code.to_be_bytes()),
        }
        true
    }

    fn push_long_code(&self, c: char, out: &mut Buffer) -> bool {
        match Encoding(self.page) {
            Self::GB18030 => {
                let (result, _, len) = self.web.new_encoder().encode_from_utf8_without_replacement(
                    c.encode_utf8(&mut [0; 4]),
                    out.room(16),
                    true,
                );
                out.commit(len);
                result == EncoderResult::InputEmpty
            }
            Self::EUC_JP => {
                // encoding_rs reads JIS X 0212 but never writes it.
                static SUPPLEMENT: OnceLock<Vec<(char, [u8; 3])>> = OnceLock::new();
                let known = SUPPLEMENT.get_or_init(|| {
                    let codes = (0xA1..=0xFE).flat_map(|row| (0xA1..=0xFE).map(move |cell| [0x8F, row, cell]));
                    let mut known: Vec<_> = codes.filter_map(|code| Some((self.web_char(&code)?, code))).collect();
                    known.sort_unstable();
                    known
                });
                known.binary_search_by_key(&c, |(c, _)| *c).map(|at| out.extend(&known[at].1)).is_ok()
            }
            _ => false,
        }
    }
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
