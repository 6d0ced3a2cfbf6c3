//! Single-byte pages. Each table is built from a crate's data on first use.

use std::sync::OnceLock;

use super::{Codec, Encoding, utf8};

/// Where a page's characters for the bytes 0x80 to 0xFF come from.
pub(super) enum UpperHalf {
    /// With the bytes whose characters differ from the web's.
    Web(&'static encoding_rs::Encoding, &'static [(u8, char)]),
    /// An ISO page that is a Windows page with C1 controls in place of 0x80 to 0x9F.
    IsoSubset(&'static encoding_rs::Encoding),
    Dos(&'static [char; 128]),
    DosWithGaps(&'static [Option<char>; 128]),
    /// The bytes past the end of the list have no characters.
    Listed(&'static str),
}

impl UpperHalf {
    fn chars(&self) -> [Option<char>; 128] {
        let bytes: [u8; 128] = std::array::from_fn(|index| 0x80 + index as u8);
        let listed = |text: &str| {
            let mut chars = text.chars();
            bytes.map(|_| chars.next().filter(|&c| c != char::REPLACEMENT_CHARACTER))
        };
        match *self {
            Self::Web(web, changes) => {
                let mut chars = listed(&web.decode_without_bom_handling(&bytes).0);
                for &(byte, c) in changes {
                    chars[usize::from(byte) - 0x80] = Some(c);
                }
                chars
            }
            Self::IsoSubset(web) => {
                let mut chars = Self::Web(web, &[]).chars();
                chars[..32].copy_from_slice(&bytes.map(|byte| Some(byte as char))[..32]);
                chars
            }
            Self::Dos(table) => table.map(Some),
            Self::DosWithGaps(table) => *table,
            Self::Listed(text) => listed(text),
        }
    }
}

/// A page as `simd::page_to_utf8` reads it. In a row of sixteen bytes, most pages follow Unicode's
/// order, so one addition gives the characters.
#[cfg_attr(not(target_feature = "simd128"), expect(dead_code))]
pub(super) struct Kernel {
    /// Every byte's `utf8::pack`ed character.
    pub packed: [u32; 256],
    /// By row: what to add to a byte for the low eight bits of its character.
    pub shifts: [u8; 16],
    /// By row: the first of the character's two bytes in UTF-8, short of its last two bits.
    pub leads: [u8; 16],
    /// By column: a bit for each of the rows 8 to 15 in which the byte breaks that rule.
    pub irregular: [u8; 16],
}

impl Kernel {
    fn new(page: &SingleByte) -> Self {
        let packed = std::array::from_fn(|byte| page.char(byte as u8).map_or(0, utf8::pack));
        let (mut shifts, mut leads, mut irregular) = ([0; 16], [0; 16], [0; 16]);
        for row in 8..16 {
            let rules: [_; 16] = std::array::from_fn(|column| {
                let byte = (row * 16 + column) as u8;
                let code = page.char(byte).map(u32::from).filter(|&code| code < 0x800)?;
                Some(((code as u8).wrapping_sub(byte), 0xC0 | (code >> 8 << 2) as u8))
            });
            let followers = |rule: &_| rules.iter().flatten().filter(|other| *other == rule).count();
            let usual = rules.into_iter().flatten().max_by_key(followers).unwrap_or_default();
            (shifts[row], leads[row]) = usual;
            for (bits, rule) in irregular.iter_mut().zip(rules) {
                *bits |= u8::from(rule != Some(usual)) << (row - 8);
            }
        }
        Self { packed, shifts, leads, irregular }
    }
}

pub struct SingleByte {
    high: [Option<char>; 128],
    /// `None` inside if some byte has no character.
    kernel: OnceLock<Option<Box<Kernel>>>,
    /// The byte of each non-ASCII character, or 0.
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
        Self { high, kernel: OnceLock::new(), bytes: OnceLock::new() }
    }

    pub(super) fn kernel(&self) -> Option<&Kernel> {
        self.kernel.get_or_init(|| (!self.high.contains(&None)).then(|| Box::new(Kernel::new(self)))).as_deref()
    }

    pub fn char(&self, byte: u8) -> Option<char> {
        if byte < 0x80 { Some(byte as char) } else { self.high[usize::from(byte) - 0x80] }
    }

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
