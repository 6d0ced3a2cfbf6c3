//! A single-byte page in the form that the kernel for decoding it reads.

use super::packed::Packed;

/// In a row of sixteen bytes most pages follow Unicode's order, so one addition gives the characters.
#[cfg_attr(not(target_feature = "simd128"), expect(dead_code))]
pub struct PageTable {
    /// Every byte's character in UTF-8.
    pub(super) packed: [Packed; 256],
    /// By row: what to add to a byte for the low eight bits of its character.
    pub(super) shifts: [u8; 16],
    /// By row: the first of the character's two bytes in UTF-8, short of its last two bits.
    pub(super) leads: [u8; 16],
    /// By column: a bit for each of the rows 8 to 15 in which the byte breaks that rule.
    pub(super) irregular: [u8; 16],
}

impl PageTable {
    /// `char_of` must leave ASCII as it is, and give no other byte an ASCII character.
    pub fn new(char_of: impl Fn(u8) -> Option<char>) -> Self {
        let packed = std::array::from_fn(|byte| char_of(byte as u8).map_or(Packed::NONE, Packed::utf8));
        let (mut shifts, mut leads, mut irregular) = ([0; 16], [0; 16], [0; 16]);
        for row in 8..16 {
            let rules: [_; 16] = std::array::from_fn(|column| {
                let byte = (row * 16 + column) as u8;
                let code = char_of(byte).map(u32::from).filter(|&code| code < 0x800)?;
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
