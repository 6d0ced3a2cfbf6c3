//! The kernels in WASM SIMD, and the few operations that they share.

mod codes;
mod page;
mod pairs;
mod scan;
mod shuffles;
mod units;
mod utf16;

use core::arch::wasm32::*;
use std::hint::black_box;

pub use codes::utf8_to_codes;
pub use page::page_to_utf8;
pub use pairs::pairs_to_utf8;
pub use scan::{ascii_len, copy_printable, len_before, valid_utf8_len};
use shuffles::Shuffles;
pub use utf16::{utf8_to_utf16, utf16_to_utf8};

/// Room for all that one block can become.
type Window = [u8; super::OVERSHOOT];

#[inline(always)]
fn window(to: &mut [u8], at: usize) -> &mut Window {
    to[at..].first_chunk_mut().expect("the caller leaves room")
}

/// The sixteen bytes from `at` on.
#[inline(always)]
pub fn load(from: &[u8], at: usize) -> v128 {
    let block = &from[at..at + 16];
    // SAFETY: `block` is 16 readable bytes, and v128_load needs no alignment.
    unsafe { v128_load(block.as_ptr().cast()) }
}

#[inline(always)]
fn store(to: &mut [u8], at: usize, vector: v128) {
    let block = &mut to[at..at + 16];
    // SAFETY: `block` is 16 writable bytes, and v128_store needs no alignment.
    unsafe { v128_store(block.as_mut_ptr().cast(), vector) }
}

/// Stores the bytes of `vector` that `key` selects, and returns their count.
#[inline(always)]
fn store_squeezed(to: &mut Window, at: usize, vector: v128, table: &Shuffles, key: u8) -> usize {
    store(to, at, u8x16_swizzle(vector, load(&table.order[usize::from(key)], 0)));
    table.least + table.per_bit * key.count_ones() as usize
}

/// Each 16-bit lane's `entry`.
#[inline(always)]
fn look_up(keys: v128, entry: impl Fn(u16) -> u16) -> v128 {
    let [front, back] = [u64x2_extract_lane::<0>(keys), u64x2_extract_lane::<1>(keys)];
    let at = |half: u64, lane: u32| entry((half >> (16 * lane)) as u16);
    u16x8(at(front, 0), at(front, 1), at(front, 2), at(front, 3), at(back, 0), at(back, 1), at(back, 2), at(back, 3))
}

/// Constants for a loop. V8 would build a literal vector anew on every pass, in four instructions;
/// one that it cannot see through stays in a register.
#[inline(always)]
pub fn splats8<const N: usize>(values: [u8; N]) -> [v128; N] {
    black_box(values.map(|value| u8x16_splat(value)))
}

/// As `splats8`, for 16-bit lanes.
#[inline(always)]
pub fn splats16<const N: usize>(values: [u16; N]) -> [v128; N] {
    black_box(values.map(|value| u16x8_splat(value)))
}

/// The bytes of `first` and `second` in turn, as two vectors.
#[inline(always)]
fn interleave(first: v128, second: v128) -> [v128; 2] {
    [
        u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(first, second),
        u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(first, second),
    ]
}
