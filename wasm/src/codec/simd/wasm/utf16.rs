//! Between UTF-16 and UTF-8.

use core::arch::wasm32::*;

use super::shuffles::LANES;
use super::units::{UnitReader, UnitWriter, continuations};
use super::{interleave, load, splats8, splats16, store, store_squeezed, window};

/// Stops at a block that has a surrogate.
pub fn utf16_to_utf8(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    if big_endian { narrow::<true>(from, to) } else { narrow::<false>(from, to) }
}

#[inline(never)]
fn narrow<const BIG: bool>(from: &[u8], to: &mut [u8]) -> (usize, usize) {
    let [above_ascii, above_two_bytes, surrogate] = splats16([0xFF80, 0xF800, 0xD800]);
    let writer = UnitWriter::new();
    let (mut read, mut written) = (0, 0);
    for bytes in from.as_chunks::<32>().0 {
        let swap = |units| if BIG { v128_or(u16x8_shl(units, 8), u16x8_shr(units, 8)) } else { units };
        let (first, second) = (swap(load(bytes, 0)), swap(load(bytes, 16)));
        let both = v128_or(first, second);
        if !v128_any_true(v128_and(both, above_ascii)) {
            store(to, written, u8x16_narrow_i16x8(first, second));
            written += 16;
        } else if !v128_any_true(v128_and(both, above_two_bytes)) {
            let to = window(to, written);
            let len = writer.store_up_to_two(to, 0, first);
            written += len + writer.store_up_to_two(to, len, second);
        } else {
            let surrogates = |units| u16x8_eq(v128_and(units, above_two_bytes), surrogate);
            if v128_any_true(v128_or(surrogates(first), surrogates(second))) {
                break;
            }
            for units in [first, second] {
                written += writer.store_up_to_three(window(to, written), units);
            }
        }
        read += 32;
    }
    (read, written)
}

/// Takes valid UTF-8, and stops at a block that has a four-byte character.
pub fn utf8_to_utf16(from: &[u8], to: &mut [u8], big_endian: bool) -> (usize, usize) {
    if big_endian { widen::<true>(from, to) } else { widen::<false>(from, to) }
}

#[inline(never)]
fn widen<const BIG: bool>(from: &[u8], to: &mut [u8]) -> (usize, usize) {
    let [x00, xbf] = splats8([0x00, 0xBF]);
    let reader = UnitReader::new();
    let units = |low, high| if BIG { interleave(high, low) } else { interleave(low, high) };
    let (mut read, mut written) = (0, 0);
    while let Some(bytes) = from[read..].first_chunk() {
        let to = window(to, written);
        let block = load(bytes, 0);
        if u8x16_bitmask(block) == 0 {
            let [front, back] = units(block, x00);
            store(to, 0, front);
            store(to, 16, back);
            written += 32;
        } else if reader.has_four_bytes(block) {
            break;
        } else {
            let ([low, high], is_long) = (reader.halves(bytes), i8x16_lt(block, x00));
            let [front, back] = units(v128_bitselect(low, block, is_long), v128_and(high, is_long));
            let leads = u8x16_bitmask(i8x16_gt(block, xbf));
            let len = store_squeezed(to, 0, front, &LANES, leads as u8);
            written += len + store_squeezed(to, len, back, &LANES, (leads >> 8) as u8);
        }
        read += 16;
    }
    // The character that straddles the last block is already written.
    (read + continuations(&from[read..]), written)
}
