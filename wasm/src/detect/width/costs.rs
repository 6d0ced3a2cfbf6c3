//! The prices in the choice of a width that the language model does not give.

use crate::model::{BIT, Cost};

/// For the first byte of a character whose rest has not been looked at.
pub const CUT_CHARACTER: Cost = 8 * BIT;
/// A byte of a hash or a password, which are text too.
pub const ANY_ASCII: Cost = 13 * BIT / 2;
/// Any other character in such text.
pub const ANY_CHARACTER: Cost = 17 * BIT;
/// A control byte in 8-bit text.
pub const CONTROL_BYTE: Cost = 14 * BIT;
/// A 16-bit unit in a stream that is known to be wide, however strange its character.
pub const ANY_UNIT: Cost = 33 * BIT / 2;
/// The same for a character beyond 16 bits.
pub const ANY_LONG_CHARACTER: Cost = 20 * BIT;
/// A wide NUL, on top of its price as a separator. Two NUL bytes must not be cheaper as one character.
pub const WIDE_NUL: Cost = 6 * BIT;
/// A lone surrogate, or a code point that Unicode has not assigned.
pub const NO_CHARACTER: Cost = 36 * BIT;
/// Each byte that is left over at the very end of wide text.
pub const LEFTOVER_BYTE: Cost = 20 * BIT;
/// A reading that is this much less likely than the other kind needs no further look.
pub const ABSURD: Cost = 30 * BIT;
/// What the characters of real wide text stay below, and 8-bit text read as wide does not.
pub const COMMON_CHARACTER: Cost = 15 * BIT;
/// Nothing but a strong case may turn what is also clean UTF-8 into something else.
pub const CLEAN_UTF8_AS_WIDE: Cost = 8 * BIT;
/// For a change to 8-bit text.
pub const TO_NARROW: Cost = 8 * BIT;
/// For a change to UTF-16LE, which is what Windows programs write.
pub const TO_UTF16LE: Cost = 6 * BIT;
/// For a change to UTF-16BE or UTF-32.
pub const TO_OTHER_WIDE: Cost = 9 * BIT;

/// The model prices the end of a word, but not which character ends it.
pub fn separator(c: char) -> Cost {
    match c {
        '\r' => BIT,
        '\n' | '\t' => 4 * BIT,
        '\x1B' => 6 * BIT,
        '\0' => 7 * BIT,
        '\x01'..' ' => CONTROL_BYTE,
        _ => 0,
    }
}
