//! From a double-byte page to UTF-8.

use core::arch::wasm32::*;

use super::super::PairTable;
use super::units::UnitWriter;
use super::{Window, load, look_up, splats16, store, window};

/// The most ASCII that a step copies after its pairs.
const ASCII_STEP: usize = 32;

/// Stops near a code that the table lacks.
///
/// Real text changes between pairs and ASCII every few words, and a loop for each would spend its
/// time on mispredicted branches. So a step that starts at a pair does both: it converts eight pairs,
/// copies the bytes after them, and then counts how much of each was really there.
#[inline(never)]
pub fn pairs_to_utf8(from: &[u8], to: &mut [u8], table: &PairTable) -> (usize, usize) {
    let [least_long] = splats16([0x800]);
    let writer = UnitWriter::new();
    let (mut read, mut written) = (0, 0);
    while let Some(bytes) = from[read..].first_chunk::<{ 16 + ASCII_STEP }>() {
        let to = window(to, written);
        let blocks = [0, 16, 32].map(|at| load(bytes, at));
        let bits = |index: usize| u64::from(u8x16_bitmask(blocks[index])) << (16 * index);
        let above_ascii = bits(0) | bits(1) | bits(2);
        if above_ascii & 1 == 0 {
            for (index, block) in blocks.into_iter().enumerate() {
                store(to, 16 * index, block);
            }
            let len = (above_ascii | 1 << bytes.len()).trailing_zeros() as usize;
            (read, written) = (read + len, written + len);
            continue;
        }
        // The pairs end at the first even place that holds ASCII.
        let pairs_len = (!above_ascii & 0x5555 | 1 << 16).trailing_zeros() as usize;
        let ascii_len = (above_ascii >> pairs_len | 1 << ASCII_STEP).trailing_zeros() as usize;
        let units = look_up(blocks[0], |pair| table.entry(pair.to_le_bytes()));
        let is_long = |units| u16x8_eq(u16x8_max(units, least_long), units);
        let len = if u8x16_bitmask(is_long(units)).trailing_ones() as usize >= pairs_len {
            writer.store_threes(to, units);
            pairs_len / 2 * 3
        } else if let Some(len) = store_any(to, units, pairs_len / 2) {
            len & 31
        } else {
            break;
        };
        store(to, len, load(bytes, pairs_len));
        store(to, len + 16, load(bytes, pairs_len + 16));
        (read, written) = (read + pairs_len + ascii_len, written + len + ascii_len);
    }
    (read, written)
}

/// Stores the first `count` characters where some are short in UTF-8, as Greek and Cyrillic are.
/// `None` if the table lacked one.
#[inline(always)]
fn store_any(to: &mut Window, units: v128, count: usize) -> Option<usize> {
    let is_used = i16x8_lt(u16x8(0, 1, 2, 3, 4, 5, 6, 7), u16x8_splat(count as u16));
    if v128_any_true(v128_and(u16x8_lt(units, u16x8_splat(0x80)), is_used)) {
        return None;
    }
    // Each unused lane becomes a NUL, which takes one byte.
    Some(UnitWriter::new().store_up_to_three(to, v128_and(units, is_used)) + count - 8)
}
