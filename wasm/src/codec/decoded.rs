//! The results of decoding one character, which every codec shares.

use crate::buffer::Buffer;

/// What stands at the start of some bytes.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Decoded {
    /// A character and its length in bytes.
    Char(char, usize),
    /// This many bytes that are no character.
    Invalid(usize),
    /// The start of a character, or nothing at all.
    Incomplete,
}

impl Decoded {
    pub(super) fn from_scalar(value: u32, len: usize) -> Self {
        char::from_u32(value).map_or(Self::Invalid(len), |c| Self::Char(c, len))
    }
}

/// What came of trying to decode one character.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Progress {
    /// This many bytes were read, and their text, if they have any, was appended.
    Took(usize),
    /// This many bytes are no character. The caller must skip them.
    Invalid(usize),
    /// Nothing was read, because the bytes end inside a character.
    Incomplete,
    /// Nothing was read, because the character ends past the limit.
    PastLimit,
}

impl Progress {
    pub(super) fn push(decoded: Decoded, limit: usize, out: &mut Buffer) -> Self {
        match decoded {
            Decoded::Char(c, len) if len <= limit => {
                out.push_char(c);
                Self::Took(len)
            }
            Decoded::Invalid(len) => Self::Invalid(len),
            Decoded::Char(..) => Self::PastLimit,
            Decoded::Incomplete => Self::Incomplete,
        }
    }
}
