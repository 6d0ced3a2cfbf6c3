//! Kernels that measure a run of bytes, and may copy it as they go.

use core::arch::wasm32::*;

use super::{load, splats8, store};

/// The length of the run before the first byte whose top bit `stops` sets.
#[inline(always)]
fn run_len(bytes: &[u8], mut stops: impl FnMut(usize, v128) -> v128) -> usize {
    let mut len = 0;
    while len + 16 <= bytes.len() {
        let found = u8x16_bitmask(stops(len, load(bytes, len)));
        if found != 0 {
            return len + found.trailing_zeros() as usize;
        }
        len += 16;
    }
    len
}

#[inline(always)]
pub fn ascii_len(bytes: &[u8]) -> usize {
    run_len(bytes, |_, block| block)
}

#[inline(always)]
pub fn len_before(bytes: &[u8], stop: u8) -> usize {
    let [stop] = splats8([stop]);
    run_len(bytes, |_, block| u8x16_eq(block, stop))
}

#[inline(always)]
pub fn copy_printable(from: &[u8], to: &mut [u8]) -> usize {
    let [last_control, delete, c1_lead] = splats8([0x1F, 0x7F, 0xC2]);
    run_len(from, |at, block| {
        store(to, at, block);
        v128_or(u8x16_le(block, last_control), v128_or(u8x16_eq(block, delete), u8x16_eq(block, c1_lead)))
    })
}

/// A length up to which `bytes` is valid UTF-8, save that it may end inside a character. It stops
/// near a fault, a four-byte character or a BOM.
#[inline(never)]
pub fn valid_utf8_len(bytes: &[u8]) -> usize {
    let [x9f, xbb, xc0, xe0, xed, xef, xfe] = splats8([0x9F, 0xBB, 0xC0, 0xE0, 0xED, 0xEF, 0xFE]);
    let faults = |earlier: v128, last: v128, block: v128| {
        let must_continue = v128_or(u8x16_ge(last, xc0), u8x16_ge(earlier, xe0));
        let misplaced = v128_xor(must_continue, i8x16_lt(block, xc0));
        let is_high = i8x16_gt(block, x9f);
        let overlong = v128_or(u8x16_eq(v128_and(last, xfe), xc0), v128_andnot(u8x16_eq(last, xe0), is_high));
        let surrogate = v128_and(u8x16_eq(last, xed), is_high);
        let bom = v128_and(u8x16_eq(last, xef), u8x16_eq(block, xbb));
        v128_or(v128_or(v128_or(misplaced, overlong), v128_or(surrogate, bom)), u8x16_sub_sat(last, xef))
    };
    // The loop checks each byte against the two before it. The first two have none, so they get zeros.
    let Some(start) = bytes.first_chunk::<16>().map(|start| load(start, 0)) else { return 0 };
    if u16x8_extract_lane::<0>(faults(u64x2_shl(start, 16), u64x2_shl(start, 8), start)) != 0 {
        return 0;
    }
    let mut len = 0;
    while let Some(blocks) = bytes[len..].first_chunk::<34>() {
        let [front, back] = [load(blocks, 0), load(blocks, 18)];
        if u8x16_bitmask(v128_or(v128_or(front, back), load(blocks, 2))) != 0 {
            let front = faults(front, load(blocks, 1), load(blocks, 2));
            if v128_any_true(v128_or(front, faults(load(blocks, 16), load(blocks, 17), back))) {
                break;
            }
        }
        len += 32;
    }
    len
}
