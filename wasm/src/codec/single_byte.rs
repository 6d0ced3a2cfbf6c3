//! Single-byte pages.

use std::sync::OnceLock;

use super::simd::{CodeTable, PageTable};
use super::{Codec, Encoding, web};

/// Where a page's characters for the bytes 0x80 to 0xFF come from.
pub(super) enum UpperHalf {
    /// With the bytes whose characters differ from the web's.
    Web(&'static [u16; 128], &'static [(u8, char)]),
    /// An ISO page that is a Windows page with C1 controls in place of 0x80 to 0x9F.
    IsoSubset(&'static [u16; 128]),
    Dos(&'static [char; 128]),
    DosWithGaps(&'static [Option<char>; 128]),
    /// The bytes past the end of the list have no characters.
    Listed(&'static str),
}

impl UpperHalf {
    fn chars(&self) -> [Option<char>; 128] {
        match *self {
            Self::Web(table, changes) => {
                let mut chars = table.map(web::char_of);
                for &(byte, c) in changes {
                    chars[usize::from(byte) - 0x80] = Some(c);
                }
                chars
            }
            Self::IsoSubset(table) => {
                std::array::from_fn(|index| web::char_of(if index < 32 { 0x80 + index as u16 } else { table[index] }))
            }
            Self::Dos(table) => table.map(Some),
            Self::DosWithGaps(table) => *table,
            Self::Listed(text) => {
                let mut chars = text.chars();
                std::array::from_fn(|_| chars.next())
            }
        }
    }
}

/// A page with one byte for each character, and ASCII in its lower half.
pub struct SingleByte {
    high: [Option<char>; 128],
    page_table: OnceLock<Box<PageTable>>,
    code_table: OnceLock<CodeTable>,
    /// The byte of each non-ASCII character, or 0. Repair asks many pages, so this is smaller than a `CodeTable`.
    bytes: OnceLock<Vec<u8>>,
}

impl SingleByte {
    /// The page of `encoding`, if that is a single-byte one.
    pub fn of(encoding: Encoding) -> Option<&'static Self> {
        match encoding.find_codec()? {
            Codec::Single(page) => Some(page),
            _ => None,
        }
    }

    pub(super) fn new(half: &UpperHalf, first_private_use: Option<char>) -> Self {
        let mut high = half.chars();
        if let Some(first) = first_private_use {
            for (gap, c) in high.iter_mut().filter(|c| c.is_none()).zip(first..) {
                *gap = Some(c);
            }
        }
        Self { high, page_table: OnceLock::new(), code_table: OnceLock::new(), bytes: OnceLock::new() }
    }

    pub(super) fn page_table(&self) -> &PageTable {
        self.page_table.get_or_init(|| Box::new(PageTable::new(|byte| self.char(byte))))
    }

    pub(super) fn code_table(&self) -> &CodeTable {
        self.code_table.get_or_init(|| {
            let mut table = CodeTable::new();
            for byte in 0x80..=0xFF {
                if let Some(c) = self.char(byte) {
                    table.enter(c, byte.into());
                }
            }
            table
        })
    }

    /// The character of `byte`, if the page gives it one.
    pub fn char(&self, byte: u8) -> Option<char> {
        if byte < 0x80 { Some(byte as char) } else { self.high[usize::from(byte) - 0x80] }
    }

    /// The byte of `c`, if the page has it.
    pub fn byte(&self, c: char) -> Option<u8> {
        if c.is_ascii() {
            return Some(c as u8);
        }
        let bytes = self.bytes.get_or_init(|| {
            let highest = self.high.iter().flatten().max().map_or(0, |&c| c as usize);
            let mut bytes = vec![0; highest + 1];
            for byte in 0x80..=0xFF {
                if let Some(c) = self.char(byte) {
                    bytes[c as usize] = byte;
                }
            }
            bytes
        });
        bytes.get(c as usize).copied().filter(|&byte| byte != 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(number: u16) -> &'static SingleByte {
        SingleByte::of(Encoding(number)).unwrap()
    }

    #[test]
    fn a_gap_is_private_use_in_a_windows_page_and_a_fault_in_an_iso_page() {
        assert_eq!([0xAA, 0xD2].map(|byte| page(1253).char(byte)), [Some('\u{F8F9}'), Some('\u{F8FA}')]);
        assert_eq!(page(28597).char(0xD2), None);
    }

    #[test]
    fn latin1_has_controls_where_1252_has_signs() {
        assert_eq!([28591, 1252].map(|number| page(number).char(0x80)), [Some('\u{80}'), Some('€')]);
    }

    #[test]
    fn every_byte_of_every_page_comes_back() {
        for page in Encoding::all().filter_map(SingleByte::of) {
            for (byte, c) in (0x80..=0xFF).filter_map(|byte| Some((byte, page.char(byte)?))) {
                assert_eq!((page.byte(c), page.code_table().code(c)), (Some(byte), Some(byte.into())));
            }
        }
    }
}
