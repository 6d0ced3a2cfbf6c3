//! Decides cheaply whether text deserves a second look.
//!
//! Garbled text has neighbours that right text lacks: a sign inside a word, two scripts side by side,
//! letters that follow each other in no language. [`oddness`] rates each pair of characters from 0 to
//! 2, and a line is flagged where two pairs in a row add up to 2. The ratings are kept in a table that
//! fills as pairs turn up, so a scan is a lookup or two a character and allocates nothing.
//!
//! A flag is only a suspicion. The gate may flag right text, which costs time but does no harm.

mod class;
mod oddness;

use std::sync::atomic::{AtomicU8, AtomicU16, Ordering::Relaxed};

use class::ID_COUNT;

/// What two pairs in a row must add up to.
const FLAG: u8 = 2;
/// Bytes below this are the high halves of UTF-16 in Latin, Greek, Cyrillic, Hebrew and Arabic.
const FIRST_PLAIN_BYTE: u8 = 7;

/// The row and column of `code` in the table of pairs.
#[inline(always)]
fn id(code: usize) -> usize {
    static IDS: [AtomicU16; 0x10000] = [const { AtomicU16::new(0) }; 0x10000];
    #[cold]
    fn learn(slot: &AtomicU16, code: usize) -> u16 {
        let id = class::id(char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER));
        slot.store(id, Relaxed);
        id
    }
    let slot = &IDS[code & 0xFFFF];
    usize::from(match slot.load(Relaxed) {
        0 => learn(slot, code),
        id => id,
    })
}

#[inline(always)]
fn rating(first: usize, second: usize) -> u8 {
    /// Each rating plus one. The table is shared by all streams, and its untouched rows take no memory.
    static RATINGS: [AtomicU8; ID_COUNT * ID_COUNT] = [const { AtomicU8::new(0) }; ID_COUNT * ID_COUNT];
    #[cold]
    fn learn(slot: &AtomicU8, first: usize, second: usize) -> u8 {
        let rating = oddness::oddness(class::member(first), class::member(second));
        slot.store(rating + 1, Relaxed);
        rating
    }
    let slot = &RATINGS[(first * ID_COUNT + second) % RATINGS.len()];
    match slot.load(Relaxed) {
        0 => learn(slot, first, second),
        known => known - 1,
    }
}

/// The id of the first character of valid UTF-8, and its length.
#[inline(always)]
fn first_id(text: &[u8]) -> (usize, usize) {
    let bits = |byte: u8| usize::from(byte & 0x3F);
    match *text {
        [lead @ ..0x80, ..] => (lead.into(), 1),
        [lead @ ..0xE0, last, ..] => (id(bits(lead) << 6 | bits(last)), 2),
        [lead @ ..0xF0, middle, last, ..] => (id(bits(lead & 0xF) << 12 | bits(middle) << 6 | bits(last)), 3),
        _ => (class::ASTRAL_ID, text.len().min(4)),
    }
}

fn is_plain(byte: u8) -> bool {
    (FIRST_PLAIN_BYTE..0x80).contains(&byte)
}

/// How much of `text` is ASCII without the control characters that show UTF-16.
#[inline]
pub fn plain_len(text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    let (words, rest) = text.as_chunks();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        // A byte that is too low borrows, which sets its top bit like that of one that is too high.
        let unplain = (word.wrapping_sub(ONES * u64::from(FIRST_PLAIN_BYTE)) | word) & (ONES * 0x80);
        if unplain != 0 {
            return index * 8 + unplain.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8 + rest.iter().take_while(|&&byte| is_plain(byte)).count()
}

/// Calls `visit` with the offset and the rating of each character that is odd after the one before it,
/// and whether that raises a flag. Returns the offset at which `visit` said to stop, or else the length.
#[inline(always)]
fn scan(text: &[u8], mut visit: impl FnMut(usize, u8, bool) -> bool) -> usize {
    let mut at = 0;
    loop {
        at += plain_len(&text[at..]);
        let mut previous = usize::from(at.checked_sub(1).map_or(b' ', |before| text[before]));
        let mut last_rating = 0;
        loop {
            if at == text.len() {
                return at;
            }
            let (current, len) = first_id(&text[at..]);
            let rating = rating(previous, current);
            if rating > 0 && visit(at, rating, rating + last_rating >= FLAG) {
                return at;
            }
            at += len;
            // One ASCII character is mostly the space between two words. After two, skipping pays.
            if (previous | current) < 0x80 {
                break;
            }
            (previous, last_rating) = (current, rating);
        }
    }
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

/// How odd a text is as a whole.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    /// The sum of the ratings of its pairs.
    pub oddness: usize,
    /// How many flags it has.
    pub flags: usize,
}

/// Rates all of `text`.
pub fn survey(text: &str) -> Survey {
    let mut survey = Survey::default();
    scan(text.as_bytes(), |_, rating, is_flag| {
        survey.oddness += usize::from(rating);
        survey.flags += usize::from(is_flag);
        false
    });
    survey
}

/// Calls `visit` with the offset of each character that raises a flag, until it says to stop.
#[inline(never)]
fn visit_flags(text: &str, visit: &mut dyn FnMut(usize) -> bool) {
    scan(text.as_bytes(), |at, _, is_flag| is_flag && visit(at));
}

/// How many flags `text` has, not counting those for U+FFFD, which no repair can take away.
pub fn flags_besides_losses(text: &str) -> usize {
    let mut flags = 0;
    visit_flags(text, &mut |at| {
        flags += usize::from(!text[at..].starts_with(char::REPLACEMENT_CHARACTER));
        false
    });
    flags
}

/// The offsets of the first `most` characters that raise a flag.
pub fn flags(text: &str, most: usize) -> Vec<usize> {
    let mut offsets = Vec::new();
    visit_flags(text, &mut |at| {
        offsets.push(at);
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
    fn plain_text_ends_at_the_same_byte_wherever_it_stands() {
        for stop in [0, 4, 6, 0x80, 0xFF] {
            for len in 0..20 {
                assert_eq!(plain_len(&[&b"\x07\x7F".repeat(10)[..len], &[stop], b"and more text"].concat()), len);
            }
        }
    }
}
