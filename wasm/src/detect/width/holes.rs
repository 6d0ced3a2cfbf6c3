//! Runs of NUL bytes, which log rotation and crashes leave in text files.
//!
//! A hole is as much a run of 16-bit NULs as of 8-bit ones, so it is no evidence of any width. It goes
//! out as NUL characters in the width of the text around it.

use super::{More, Pending, Step};

/// Fewer NULs in a row can be part of UTF-32 text.
pub const SHORTEST: usize = 8;
/// A hole is held up to this length, in case it is only the padding at the start of binary data.
const LONGEST_HELD: usize = 64 * 1024;

/// A hole at the front of the input.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Hole {
    /// This many NULs, and then something else or nothing.
    Whole(usize),
    /// This many NULs, and more of them to follow.
    Part(usize),
}

/// How many NULs `bytes` start with.
pub fn leading_nuls(bytes: &[u8]) -> usize {
    let blocks = 16 * bytes.as_chunks::<16>().0.iter().take_while(|block| **block == [0; 16]).count();
    blocks + bytes[blocks..].iter().take_while(|&&byte| byte == 0).count()
}

/// Where the first hole starts.
pub fn first(bytes: &[u8]) -> Option<usize> {
    memchr::memmem::find(bytes, &[0; SHORTEST])
}

/// The hole that `bytes` start with, if any.
pub fn leading(bytes: &[u8], more: More) -> Pending<Option<Hole>> {
    match leading_nuls(&bytes[..bytes.len().min(LONGEST_HELD + SHORTEST)]) {
        len if len == LONGEST_HELD + SHORTEST => Ok(Some(Hole::Part(LONGEST_HELD))),
        len if len == bytes.len() && more == More::Coming => Err(Step::Wait(len + 1)),
        ..SHORTEST => Ok(None),
        len => Ok(Some(Hole::Whole(len))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nuls_inside_utf32_are_no_hole() {
        assert_eq!(leading(b"\0\0\0a", More::Coming), Ok(None));
    }

    #[test]
    fn a_long_hole_goes_in_parts_and_leaves_a_last_one_that_is_still_a_hole() {
        let bytes = vec![0; LONGEST_HELD + SHORTEST];
        assert_eq!(leading(&bytes, More::Coming), Ok(Some(Hole::Part(LONGEST_HELD))));
        assert_eq!(leading(&bytes[LONGEST_HELD..], More::Ended), Ok(Some(Hole::Whole(SHORTEST))));
    }
}
