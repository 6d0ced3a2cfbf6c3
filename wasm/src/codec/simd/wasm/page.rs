//! From a single-byte page to UTF-8.

use core::arch::wasm32::*;

use super::super::PageTable;
use super::shuffles::ONE_OR_TWO;
use super::{Window, interleave, load, splats8, store, store_squeezed, window};

const BLOCK: usize = 32;
/// A block with no more bytes above ASCII than this has them looked up one by one.
const MOST_ACCENTS: u32 = 4;

/// Stops at a block that has a byte with no character.
///
/// A lookup in 128 entries would take sixteen swizzles, so there are three cheaper ways: for the odd
/// accent among ASCII, for an alphabet whose rows are in Unicode's order, and for anything else.
#[inline(never)]
pub fn page_to_utf8(from: &[u8], to: &mut [u8], page: &PageTable) -> (usize, usize) {
    let [shifts, leads, irregular] = [&page.shifts, &page.leads, &page.irregular].map(|table| load(table, 0));
    let row_bits = std::hint::black_box(u8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128));
    let [x00, x03, x0f, x3f, x80] = splats8([0x00, 0x03, 0x0F, 0x3F, 0x80]);
    let rows = |half: v128| v128_and(u16x8_shr(half, 4), x0f);
    let faults =
        |half: v128| v128_and(u8x16_swizzle(irregular, v128_and(half, x0f)), u8x16_swizzle(row_bits, rows(half)));
    let by_rows = |half: v128, high: u32, to: &mut Window, at: usize| {
        let low = u8x16_add(half, u8x16_swizzle(shifts, rows(half)));
        let lead = v128_or(u8x16_swizzle(leads, rows(half)), v128_and(u16x8_shr(low, 6), x03));
        let [front, back] =
            interleave(v128_bitselect(lead, half, i8x16_lt(half, x00)), v128_or(v128_and(low, x3f), x80));
        let at = at + store_squeezed(to, at, front, &ONE_OR_TWO, high as u8);
        at + store_squeezed(to, at, back, &ONE_OR_TWO, (high >> 8) as u8)
    };
    let (mut read, mut written) = (0, 0);
    while let Some(bytes) = from[read..].first_chunk() {
        let to = window(to, written);
        let [front, back] = [load(bytes, 0), load(bytes, 16)];
        let high = u32::from(u8x16_bitmask(front)) | u32::from(u8x16_bitmask(back)) << 16;
        let len = if high.count_ones() <= MOST_ACCENTS {
            with_few_lookups(bytes, high, to, page)
        } else if v128_any_true(v128_or(faults(front), faults(back))) {
            with_all_lookups(bytes, to, page)
        } else {
            let at = by_rows(front, high, to, 0);
            Some(by_rows(back, high >> 16, to, at))
        };
        let Some(len) = len else { break };
        (read, written) = (read + BLOCK, written + len);
    }
    (read, written)
}

/// Copies the block, and for each bit of `high` puts in that byte's character and copies the rest
/// again behind it. `None` if a byte has no character.
#[inline(always)]
fn with_few_lookups(bytes: &[u8; 2 * BLOCK], mut high: u32, to: &mut Window, page: &PageTable) -> Option<usize> {
    let copy = |read: usize, to: &mut Window, written: usize| {
        store(to, written, load(bytes, read));
        store(to, written + 16, load(bytes, read + 16));
    };
    copy(0, to, 0);
    let mut growth = 0;
    // A block of ASCII looks up its last byte. To ask first would be a coin toss in German or French.
    loop {
        let at = (high | 1 << (BLOCK - 1)).trailing_zeros() as usize;
        // The mask changes nothing, but lets the compiler drop bounds checks.
        let place = at + (growth & 15);
        let len = page.packed[usize::from(bytes[at])].store(to, place);
        copy(at + 1, to, place + len);
        growth += len.checked_sub(1)?;
        high &= high.wrapping_sub(1);
        if high == 0 {
            return Some(BLOCK + growth);
        }
    }
}

/// `None` if a byte has no character.
#[inline(always)]
fn with_all_lookups(bytes: &[u8; 2 * BLOCK], to: &mut Window, page: &PageTable) -> Option<usize> {
    let mut at = 0;
    for eight in bytes[..BLOCK].as_chunks().0 {
        let eight = u64::from_le_bytes(*eight);
        let to: &mut [u8; 28] = to[at..].first_chunk_mut()?;
        at += (0..8).try_fold(0, |at, index| {
            match page.packed[usize::from((eight >> (8 * index)) as u8)].store(to, at) {
                0 => None,
                len => Some(at + len),
            }
        })?;
    }
    Some(at)
}
