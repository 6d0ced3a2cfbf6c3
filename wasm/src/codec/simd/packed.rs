//! Characters held ready to be stored, so that a loop needs no branch on their lengths.

/// Up to three bytes of UTF-8, with their count in the top byte. `NONE` stands for no character.
#[derive(Clone, Copy)]
pub struct Packed(u32);

impl Packed {
    pub const NONE: Self = Self(0);

    /// `c` must be in the Basic Multilingual Plane.
    pub fn utf8(c: char) -> Self {
        let mut bytes = [0; 4];
        bytes[3] = c.encode_utf8(&mut bytes[..3]).len() as u8;
        Self(u32::from_le_bytes(bytes))
    }

    /// Stores the bytes, and litter up to the fourth. Returns their count.
    #[inline(always)]
    pub fn store(self, to: &mut [u8], at: usize) -> usize {
        to[at..at + 4].copy_from_slice(&self.0.to_le_bytes());
        // The mask changes nothing, but lets the compiler drop bounds checks.
        (self.0 >> 24) as usize & 3
    }
}
