//! Decides cheaply whether text deserves a second look.
//!
//! Garbled text has neighbours that right text lacks: a sign inside a word, two scripts side by side,
//! letters that follow each other in no language. [`oddness`] rates each pair of characters from 0 to
//! 2, and a line is flagged where two pairs in a row add up to 2. Ratings are remembered, for all
//! streams, so a scan is two lookups a character and allocates nothing.
//!
//! A flag is only a suspicion. The gate may flag right text, which costs time but does no harm.

mod class;
mod oddness;

use std::hint::select_unpredictable;
use std::sync::atomic::{AtomicU16, AtomicU32, Ordering::Relaxed};

use crate::codec::utf8;

/// How many bytes are sorted at a time.
const BLOCK: usize = 64;
/// What two pairs in a row must add up to.
const FLAG: u8 = 2;
/// Bytes below this are the high halves of UTF-16 in Latin, Greek, Cyrillic, Hebrew and Arabic.
const FIRST_PLAIN_BYTE: u8 = 7;

/// The code of the representative of the character that `bytes` start with.
#[inline(always)]
fn first_code(bytes: [u8; 4]) -> u32 {
    static KNOWN: [AtomicU16; 0x10000] = [const { AtomicU16::new(0) }; 0x10000];
    #[cold]
    fn learn(slot: &AtomicU16, code: u32) -> u16 {
        // A surrogate stands for every character beyond the first plane.
        slot.store(class::representative(char::from_u32(code).unwrap_or('😀')) as u16, Relaxed);
        slot.load(Relaxed)
    }
    // There is no branch on the length, since text mixes all lengths.
    let [lead, second, third, _] = bytes.map(u32::from);
    let of_two = (lead & 0x1F) << 6 | second & 0x3F;
    let long = select_unpredictable(lead < 0xF0, (of_two << 6 | third & 0x3F) & 0xFFFF, 0xD800);
    let code = select_unpredictable(lead < 0x80, lead, select_unpredictable(lead < 0xE0, of_two, long));
    let slot = &KNOWN[code as usize];
    u32::from(Some(slot.load(Relaxed)).filter(|&known| known != 0).unwrap_or_else(|| learn(slot, code)))
}

#[inline(always)]
fn rating(first: u32, second: u32) -> u8 {
    /// The top of a pair's hash chooses a slot. That holds the rest of the hash, and then the rating plus one.
    static KNOWN: [AtomicU32; 0x10000] = [const { AtomicU32::new(0) }; 0x10000];
    #[cold]
    fn learn(slot: &AtomicU32, tag: u32, pair: [u32; 2]) -> u8 {
        let [first, second] = pair.map(|code| char::from_u32(code).unwrap_or_default());
        let rating = oddness::oddness(first, second);
        slot.store(tag | u32::from(rating + 1), Relaxed);
        rating
    }
    // The factor is odd, so no two pairs have the same hash.
    let hash = (first << 16 | second).wrapping_mul(0x9E37_79B1);
    let (slot, tag) = (&KNOWN[hash as usize >> 16], hash << 2);
    match slot.load(Relaxed) ^ tag {
        known @ 1..=3 => known as u8 - 1,
        _ => learn(slot, tag, [first, second]),
    }
}

/// One bit for each byte of `block` that is not ASCII, that leads a character, and that is a low control.
#[inline(always)]
fn masks(block: &[u8; BLOCK + 4]) -> [u64; 3] {
    let mut masks = [0; 3];
    #[cfg(target_feature = "simd128")]
    for at in (0..BLOCK).step_by(16) {
        use core::arch::wasm32::*;
        let bytes = crate::codec::load(block, at);
        let low = u8x16_lt(bytes, u8x16_splat(FIRST_PLAIN_BYTE));
        for (mask, tops) in masks.iter_mut().zip([bytes, v128_and(bytes, u8x16_add(bytes, bytes)), low]) {
            *mask |= u64::from(u8x16_bitmask(tops)) << at;
        }
    }
    #[cfg(not(target_feature = "simd128"))]
    for (at, &byte) in block[..BLOCK].iter().enumerate() {
        for (mask, is_set) in masks.iter_mut().zip([byte >= 0x80, byte >= 0xC0, byte < FIRST_PLAIN_BYTE]) {
            *mask |= u64::from(is_set) << at;
        }
    }
    masks
}

/// How much of `text` is ASCII without the control characters that show UTF-16.
pub fn plain_len(text: &[u8]) -> usize {
    clean_len(&text[..crate::codec::ascii_len(text)])
}

/// Calls `visit` with the offset and the rating of each character that is odd after the one before it,
/// and whether that raises a flag. Returns the offset at which `visit` said to stop, or else the length.
#[inline(always)]
fn scan(text: &[u8], mut visit: impl FnMut(usize, u8, bool) -> bool) -> usize {
    let (mut previous, mut after_odd, mut was_high) = (0, 0, 0);
    for start in (0..text.len()).step_by(BLOCK) {
        let mut padded = [b' '; BLOCK + 4];
        let block = text[start..].first_chunk().unwrap_or_else(|| {
            padded[..text.len() - start].copy_from_slice(&text[start..]);
            &padded
        });
        let [high, leads, low] = masks(block);
        let after_high = high << 1 | std::mem::replace(&mut was_high, high >> 63);
        // Two ASCII characters are never odd, so only the others and what follows them are rated.
        let mut rated = leads | low | (after_high & !high);
        while rated != 0 {
            let index = rated.trailing_zeros() as usize % BLOCK;
            rated &= rated - 1;
            let at = start + index;
            let before = text.get(at.wrapping_sub(1)).map_or(b' ', |byte| *byte);
            let current = first_code([block[index], block[index + 1], block[index + 2], block[index + 3]]);
            let rating = rating(select_unpredictable(before < 0x80, before.into(), previous), current);
            previous = current;
            if rating > 0 && at < text.len() {
                let is_next = after_odd > 0 && text[after_odd..at].iter().all(|&byte| utf8::is_continuation(byte));
                if visit(at, rating, rating + u8::from(is_next) >= FLAG) {
                    return at;
                }
                after_odd = at + 1;
            }
        }
    }
    text.len()
}

/// How much of `text`, which is valid UTF-8, comes before the first flag.
#[inline(never)]
pub fn clean_len(text: &[u8]) -> usize {
    scan(text, |_, _, is_flag| is_flag)
}

/// Whether `text` has a flag anywhere.
pub fn is_flagged(text: &str) -> bool {
    clean_len(text.as_bytes()) < text.len()
}

/// Whether no pair in `text` is even unusual.
pub fn is_plain(text: &str) -> bool {
    scan(text.as_bytes(), |_, _, _| true) == text.len()
}

/// How many flags `text` has besides those at U+FFFD, which no repair can take away.
pub fn count_flags(text: &str) -> usize {
    flags(text, usize::MAX).into_iter().filter(|&at| !text[at..].starts_with(char::REPLACEMENT_CHARACTER)).count()
}

/// The offsets of the first `most` characters that raise a flag.
#[inline(never)]
pub fn flags(text: &str, most: usize) -> Vec<usize> {
    let mut offsets = Vec::new();
    scan(text.as_bytes(), |at, _, is_flag| {
        offsets.extend(is_flag.then_some(at));
        offsets.len() == most
    });
    offsets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn garbled_text_is_flagged() {
        let garbled = [
            "cafÃ©",
            "itâ€™s",
            "Gr├Â├ƒe",
            "Verf³gbar",
            "Íå óäàëîñü",
            "ìÑ πñá½«ß∞",
            "鏂囦欢",
            "縺薙ｓ縺ｫ",
            "it\u{92}s",
            "a\0b\0",
            "caf\u{FFFD}",
        ];
        for text in garbled {
            assert!(is_flagged(text), "{text}");
        }
    }

    #[test]
    fn right_text_is_not() {
        let right = [
            "Die Größe ist ungültig.",
            "« L’été\u{A0}» — déjà…",
            "Не удалось открыть «файл».",
            "├───docs │ 25 °C, 3 m²",
            "找不到指定的文件。",
            "設定ファイルを開けませんでした。",
            "done 😀",
        ];
        for text in right {
            assert!(!is_flagged(text), "{text}");
        }
    }

    #[test]
    fn a_flag_is_found_wherever_it_stands_in_a_block() {
        for (garbled, offset) in [("\0", 0), ("x÷", 1), ("g„l", 4)] {
            for len in 0..2 * BLOCK {
                let text = [&" ".repeat(len), garbled].concat();
                assert_eq!(clean_len(text.as_bytes()), len + offset);
            }
        }
    }
}
