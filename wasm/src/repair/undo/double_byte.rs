//! UTF-8 that was read as an East Asian page, such as `鏂囦欢` for `文件`.
//!
//! Such a page reads bytes in pairs, whatever characters they belong to. For a pair that it lacks, the
//! decoder puts a stand-in, which may swallow the end of one character and the start of the next, or
//! the ASCII byte that follows. UTF-8 shows where its characters start, so all the others come back.

use std::ops::Range;

use super::{Undone, is_private};
use crate::buffer::Buffer;
use crate::codec::{Decoded, utf8};
use crate::model::Cost;
use crate::repair::pages::Page;
use crate::repair::prices::{LOOSE_BYTE, PART_OF_LINE};

/// Stands among the bytes where a stand-in was. UTF-8 never has it.
const GAP: u8 = 0xFF;
/// A quick test looks at this many characters.
const GLANCE_CHARS: usize = 6;
/// Among right text, a run needs this many characters of three or four bytes. Those of two bytes do not
/// count, because a fifth of all common ideographs are one.
const PROVING_CHARS: usize = 2;

/// What one run of characters that are not ASCII turned out to hold.
#[derive(Default, Clone, Copy)]
struct Counts {
    /// Whole characters of three or four bytes.
    long: usize,
    /// Whole characters, and broken ones that a stand-in explains.
    signs: usize,
    lost: usize,
    /// Losses with no stand-in to say so.
    unmarked: usize,
}

/// Takes back a misreading of UTF-8 as `page`.
pub fn undo(page: Page, text: &str) -> Option<Undone> {
    let (mut bytes, mut mended) = (Buffer::default(), String::with_capacity(text.len()));
    let mut found = Vec::new();
    let mut copied = 0;
    for run in runs(text) {
        mended.push_str(&text[copied..run.start]);
        let start = mended.len();
        let counts = decode_run(page, &text[run.clone()], &mut bytes, &mut mended);
        found.push((counts.filter(|counts| 4 * counts.unmarked <= counts.long + 2), run.clone(), start..mended.len()));
        copied = run.end;
    }
    mended.push_str(&text[copied..]);
    let is_whole = found.iter().all(|(counts, ..)| counts.is_some());
    let mut undone = Undone { text: mended, doubt: if is_whole { 0 } else { PART_OF_LINE }, lost: 0, is_whole };
    let mut signs = 0;
    for (counts, run, in_mended) in found.into_iter().rev() {
        match counts.filter(|counts| is_whole || (counts.long >= PROVING_CHARS && counts.unmarked == 0)) {
            Some(counts) => {
                signs += counts.signs;
                undone.lost += counts.lost;
                undone.doubt += counts.unmarked as Cost * 2 * LOOSE_BYTE;
            }
            None => undone.text.replace_range(in_mended, &text[run]),
        }
    }
    (signs > 0).then_some(undone)
}

/// Whether the run at the offset `at` starts like UTF-8 that `page` misread.
pub fn is_around(page: Page, text: &str, at: usize) -> bool {
    let start = text[..at].rfind(|c: char| c.is_ascii() && c != '?').map_or(0, |before| before + 1);
    let mut bytes = Buffer::default();
    let glance = text[start..].chars().take(GLANCE_CHARS).take_while(|&c| !c.is_ascii() && !page.is_stand_in(c));
    glance.into_iter().all(|c| page.unread_char(c, &mut bytes) && utf8::is_valid_so_far(&bytes))
}

/// The runs of characters that are not ASCII, with the question marks in and around them.
fn runs(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_inside = |byte: &u8| !byte.is_ascii() || *byte == b'?';
    let mut end = 0;
    let all = std::iter::from_fn(move || {
        let start = end + text.as_bytes()[end..].iter().position(is_inside)?;
        end = start + text.as_bytes()[start..].iter().take_while(|byte| is_inside(byte)).count();
        Some(start..end)
    });
    all.filter(|run| !text[run.clone()].is_ascii())
}

/// Appends what `run` was. `None` if the page lacks one of its characters.
fn decode_run(page: Page, run: &str, bytes: &mut Buffer, out: &mut String) -> Option<Counts> {
    bytes.clear();
    for c in run.chars() {
        if page.is_stand_in(c) {
            bytes.extend(&[GAP]);
        } else if let Some(code @ [0xA2 | 0xED | 0xEE, _]) = page.second_code(c) {
            // The character's other code starts with a byte that UTF-8 never has.
            bytes.extend(&code);
        } else if !page.unread_char(c, bytes) || bytes.ends_with(&[GAP]) {
            return None;
        }
    }
    let mut counts = Counts::default();
    let mut rest = &bytes[..];
    while !rest.is_empty() {
        let is_gap = rest[0] == b'?' && rest.get(1).is_some_and(|&next| utf8::is_continuation(next));
        if let (Decoded::Char(c, len), false) = (utf8::first_char(rest), is_gap) {
            out.push(c);
            counts.signs += usize::from(len > 1 && !is_private(c));
            counts.long += usize::from(len > 2 && !is_private(c));
            rest = &rest[len..];
            continue;
        }
        rest = &rest[broken_len(rest, &mut counts)..];
        if !out.ends_with(char::REPLACEMENT_CHARACTER) {
            out.push(char::REPLACEMENT_CHARACTER);
            counts.lost += 1;
        }
    }
    Some(counts)
}

/// The length of the start of a character, a stand-in, and the end of another. Any may be missing.
fn broken_len(bytes: &[u8], counts: &mut Counts) -> usize {
    let start_len = match utf8::first_char(bytes) {
        _ if utf8::sequence_len(bytes[0]) < 2 => 0,
        Decoded::Invalid(len) => len,
        _ => bytes.len(),
    };
    let has_gap = matches!(bytes.get(start_len), Some(&GAP | b'?'));
    let end = &bytes[start_len + usize::from(has_gap)..];
    let end_len = end.iter().take(3).take_while(|&&byte| utf8::is_continuation(byte)).count();
    counts.signs += usize::from(has_gap && start_len + end_len > 0);
    counts.unmarked += usize::from(!has_gap);
    (start_len + usize::from(has_gap) + end_len).max(1)
}

#[cfg(test)]
mod tests {
    use super::super::tests::undone;

    #[test]
    fn a_stand_in_may_have_swallowed_an_ascii_byte() {
        assert_eq!(undone(65001, 936, "鎴愬姛鍟?[0m").unwrap(), "成功\u{FFFD}[0m");
    }

    #[test]
    fn two_characters_that_share_a_stand_in_are_one_stretch() {
        assert_eq!(undone(65001, 932, "繧ｷ繧ｹ繝・Β繧・").unwrap(), "シス\u{FFFD}");
    }

    #[test]
    fn a_real_question_mark_stays() {
        assert_eq!(undone(65001, 936, "鏂囦欢? Why?").unwrap(), "文件? Why?");
    }

    #[test]
    fn right_text_beside_a_garbled_run_is_kept() {
        assert_eq!(undone(65001, 936, "错误信息: 浠诲姟瀹屾垚").unwrap(), "错误信息: 任务完成");
    }

    #[test]
    fn a_middle_dot_alone_is_no_sign_of_loss() {
        assert_eq!(undone(65001, 932, "・ item"), None);
    }
}
