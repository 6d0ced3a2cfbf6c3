//! Flat tables that convert any character in one lookup: from two bytes to Unicode, and from Unicode to a page.

/// One entry for each pair of bytes, or for each character of the Basic Multilingual Plane.
const ENTRIES: usize = 0x10000;

fn zeroed() -> Box<[u16; ENTRIES]> {
    vec![0; ENTRIES].try_into().expect("the length is as declared")
}

/// A double-byte page's characters, all of which are in the Basic Multilingual Plane.
pub struct PairTable {
    pairs: Box<[u16; ENTRIES]>,
    /// The bytes that are characters by themselves: ASCII, and such as half-width katakana.
    singles: [Option<char>; 256],
}

impl PairTable {
    /// A table with no pairs. `single` gives `None` for a byte that starts one.
    pub fn new(single: impl Fn(u8) -> Option<char>) -> Self {
        Self { pairs: zeroed(), singles: std::array::from_fn(|byte| single(byte as u8)) }
    }

    /// The pair's character, or 0.
    #[inline(always)]
    pub(super) fn entry(&self, pair: [u8; 2]) -> u16 {
        self.pairs[usize::from(u16::from_le_bytes(pair))]
    }

    #[inline(always)]
    pub(super) fn known_pair(&self, pair: [u8; 2]) -> Option<char> {
        char::from_u32(self.entry(pair).into()).filter(|c| !c.is_ascii())
    }

    /// Sets what `entry` gives.
    #[inline(always)]
    pub fn enter(&mut self, pair: [u8; 2], entry: u16) {
        self.pairs[usize::from(u16::from_le_bytes(pair))] = entry;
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
        Self(zeroed())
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
