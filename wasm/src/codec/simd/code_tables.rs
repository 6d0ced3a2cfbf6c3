//! Flat tables that convert any character in one lookup: from two bytes to Unicode, and from Unicode to a page.

use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

/// One entry for each pair of bytes, or for each character of the Basic Multilingual Plane.
const ENTRIES: usize = 0x10000;

fn filled<T>(entry: impl Fn() -> T) -> Box<[T; ENTRIES]> {
    let entries: Box<[T]> = (0..ENTRIES).map(|_| entry()).collect();
    entries.try_into().unwrap_or_else(|_| unreachable!("the length is as declared"))
}

/// A double-byte page's characters, all of which are in the Basic Multilingual Plane. Pairs are
/// entered as they are met, because entering them all would take longer than most inputs do.
pub struct PairTable {
    /// Atomic only so that a static can hold them.
    pairs: Box<[AtomicU16; ENTRIES]>,
    /// The bytes that are characters by themselves: ASCII, and such as half-width katakana.
    singles: [Option<char>; 256],
}

impl PairTable {
    /// No pair gives ASCII, so these two entries are free to have other meanings.
    const UNKNOWN: u16 = 0;
    const NO_CHAR: u16 = 1;

    /// `single` gives `None` for a byte that starts a pair.
    pub fn new(single: impl Fn(u8) -> Option<char>) -> Self {
        Self {
            pairs: filled(|| AtomicU16::new(Self::UNKNOWN)),
            singles: std::array::from_fn(|byte| single(byte as u8)),
        }
    }

    #[inline(always)]
    fn slot(&self, pair: [u8; 2]) -> &AtomicU16 {
        &self.pairs[usize::from(u16::from_le_bytes(pair))]
    }

    /// The pair's character, or a value in the range of ASCII if the table has none.
    #[inline(always)]
    pub(super) fn entry(&self, pair: [u8; 2]) -> u16 {
        self.slot(pair).load(Relaxed)
    }

    #[inline(always)]
    pub(super) fn known_pair(&self, pair: [u8; 2]) -> Option<char> {
        char::from_u32(self.entry(pair).into()).filter(|c| !c.is_ascii())
    }

    /// The pair's character. `find` is asked only the first time.
    #[inline]
    pub fn pair_or_enter(&self, pair: [u8; 2], find: impl FnOnce() -> Option<char>) -> Option<char> {
        if self.entry(pair) == Self::UNKNOWN {
            self.slot(pair).store(find().map_or(Self::NO_CHAR, |c| c as u16), Relaxed);
        }
        self.known_pair(pair)
    }

    /// The character that `byte` is by itself, if any.
    #[inline(always)]
    pub fn single(&self, byte: u8) -> Option<char> {
        self.singles[usize::from(byte)]
    }
}

/// A page's one- or two-byte code for each character above ASCII.
pub struct CodeTable(Box<[u16; ENTRIES]>);

impl CodeTable {
    /// A table with no codes.
    pub fn new() -> Self {
        Self(filled(|| 0))
    }

    /// The code's bytes as they lie in little-endian memory, or 0.
    #[inline(always)]
    pub(super) fn entry(&self, unit: u16) -> u16 {
        self.0[usize::from(unit)]
    }

    /// A two-byte code has its first byte on top.
    #[inline(always)]
    pub fn code(&self, c: char) -> Option<u16> {
        let entry = self.entry(u16::try_from(c).ok()?);
        (entry != 0).then_some(swapped_if_pair(entry))
    }

    /// `c` must be in the Basic Multilingual Plane, and neither byte of a pair may be zero.
    pub fn enter(&mut self, c: char, code: u16) {
        self.0[c as usize] = swapped_if_pair(code);
    }
}

#[inline(always)]
fn swapped_if_pair(code: u16) -> u16 {
    if code > 0xFF { code.swap_bytes() } else { code }
}
