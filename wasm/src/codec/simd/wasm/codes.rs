//! From UTF-8 to a single-byte or double-byte page.

use core::arch::wasm32::*;

use super::super::CodeTable;
use super::shuffles::BYTES;
use super::units::{UnitReader, continuations};
use super::{load, look_up, splats8, splats16, store, store_squeezed, window};

/// The last lane of a block is kept free for the second byte of a code.
const STEP: usize = 15;

/// Takes valid UTF-8, and stops at a block that has a character which the table lacks.
///
/// No code is longer than its character is in UTF-8. So each code is put in its character's place,
/// and the bytes that are left over are squeezed out. No branch depends on a single character.
#[inline(never)]
pub fn utf8_to_codes(from: &[u8], to: &mut [u8], table: &CodeTable) -> (usize, usize) {
    let [x00, xc0] = splats8([0x00, 0xC0]);
    // No byte of UTF-8 is 0xFF, so a lead in the last lane is left to the next step.
    let least_lead = u8x16_replace_lane::<STEP>(xc0, 0xFF);
    let [low_byte] = splats16([0xFF]);
    let reader = UnitReader::new();
    let (mut read, mut written) = (0, 0);
    while let Some(bytes) = from[read..].first_chunk() {
        let to = window(to, written);
        let block = load(bytes, 0);
        let above_ascii = u8x16_bitmask(block);
        if above_ascii == 0 {
            store(to, 0, block);
            (read, written) = (read + 16, written + 16);
            continue;
        }
        let is_lead = u8x16_ge(block, least_lead);
        // Two leads are never neighbours, so each 16-bit lane has one at most, and eight lookups do.
        let [low, high] = reader.halves(bytes).map(|half| v128_and(half, is_lead));
        let units = v128_bitselect(v128_or(low, u16x8_shr(low, 8)), v128_or(high, u16x8_shl(high, 8)), low_byte);
        let codes = look_up(units, |unit| table.entry(unit));
        let is_missing = v128_and(is_lead, u16x8_eq(codes, x00));
        if reader.has_four_bytes(block) || v128_any_true(is_missing) {
            break;
        }
        // A code whose lead is the second byte of its lane moves up by one.
        let is_second = i16x8_shr(is_lead, 15);
        let moved = u8x16_shuffle::<15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30>(
            x00,
            v128_and(codes, is_second),
        );
        let codes = v128_or(v128_andnot(codes, is_second), moved);
        let placed = v128_or(codes, v128_andnot(block, i8x16_lt(block, x00)));
        let kept = !u8x16_bitmask(u8x16_eq(codes, x00)) | !above_ascii & ((1 << STEP) - 1);
        let len = store_squeezed(to, 0, placed, &BYTES, kept as u8);
        written += len + store_squeezed(to, len, u64x2_shuffle::<1, 1>(placed, placed), &BYTES, (kept >> 8) as u8);
        read += STEP;
    }
    // The character that straddles the last block is already written.
    (read + continuations(&from[read..]), written)
}
