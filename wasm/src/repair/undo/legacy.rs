//! Text in a legacy page that was read as another, or as UTF-16.

use super::{Undone, is_private};
use crate::buffer::Buffer;
use crate::codec::{self, Codec, Decoded, utf8};
use crate::model::Cost;
use crate::repair::pages::Page;
use crate::repair::prices::{LEAD, LEGACY_CHAR, LOOSE_BYTE, PART_OF_LINE};
use crate::repair::{Misreading, gate, words};

/// Takes back `layer`. Words that its page cannot have given are kept, such as a tick that a CI system put in front.
pub fn undo(layer: Misreading, text: &str) -> Option<Undone> {
    if layer == Misreading::CONTROLS {
        return undo_controls(text);
    }
    let mut undoing = Undoing {
        page: Page::new(layer.read_as),
        written: layer.written.codec(),
        bytes: Buffer::default(),
        out: Buffer::default(),
        lost: 0,
    };
    undoing.bytes.room(text.len());
    let (page, written) = (undoing.page, Page::new(layer.written));
    let is_whole = undoing.push(text).is_some();
    if !is_whole {
        (undoing.out, undoing.lost) = Default::default();
        let is_foreign = |c: char| page.byte(c).is_none() && !page.is_stand_in(c);
        for word in text.split_inclusive(|c| c <= ' ') {
            match page.is_single_byte() && word.contains(is_foreign) && !gate::is_flagged(word) {
                true => undoing.out.extend(word.as_bytes()),
                false => undoing.push(word)?,
            }
        }
    }
    let mended = utf8::valid_prefix(&undoing.out);
    let chars = mended.chars().filter(|c| !c.is_ascii()).count();
    let changed = mended
        .chars()
        .filter(|&c| !c.is_ascii() && page.byte(c).is_none_or(|byte| written.byte(c) != Some(byte)))
        .count();
    let changed = if !page.is_single_byte() { 2 * text.chars().filter(|c| !c.is_ascii()).count() } else { changed };
    // Each loss takes a neighbouring byte with it, and so leaves less to pay for.
    let doubt =
        changed as Cost * LEGACY_CHAR + undoing.lost as Cost * LOOSE_BYTE + if is_whole { 0 } else { 2 * PART_OF_LINE };
    let is_control = |c: char| page.is_wide() && words::is_half(c) && !matches!(c, '\x08' | '\x0C');
    // Where most is lost, what is left is mostly chance.
    let is_text = 4 * undoing.lost <= chars && !mended.contains(|c| is_junk(c) || is_control(c));
    is_text.then(|| Undone { text: mended.into(), doubt, lost: undoing.lost, is_whole })
}

fn is_junk(c: char) -> bool {
    matches!(c, '\u{80}'..='\u{9F}') || is_private(c)
}

fn undo_controls(text: &str) -> Option<Undone> {
    let page = Page::new(Misreading::CONTROLS.written);
    // On a terminal this control starts an escape sequence.
    let has_escape = text.split('\u{9B}').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let meant = |c: char| if c.is_control() { page.char(c as u8).filter(|&c| !is_junk(c)) } else { Some(c) };
    let mended = text.chars().map(meant).collect::<Option<String>>().filter(|_| !has_escape)?;
    Some(Undone::whole(mended))
}

fn cost_in(written: Codec, bytes: &[u8]) -> Cost {
    words::cost(&codec::decode_lossy(written, bytes).collect::<String>())
}

/// Whether `bytes` read better in `written` without the first.
fn starts_with_trail(written: Codec, bytes: &[u8]) -> bool {
    const PRICED_BYTES: usize = 12;
    let run = bytes.iter().take(PRICED_BYTES).take_while(|&&byte| byte >= b'@').count();
    // The line end shows up a character that is cut short where the run ends.
    let end: &[u8] = if run < PRICED_BYTES && run < bytes.len() { b"\n" } else { b"" };
    let cost = |skip: usize| cost_in(written, &[&bytes[skip..run], end].concat());
    run > 0 && !bytes[..run].is_ascii() && cost(1) + LEAD < cost(0)
}

/// Puts `second` in place of the two bytes at `at`, if that reads better in `written`.
fn choose_code(written: Codec, bytes: &mut [u8], at: usize, second: [u8; 2]) {
    /// An even number, which keeps the pairs of an East Asian page in step.
    const CONTEXT_BYTES: usize = 16;
    let word_start = bytes[..at].iter().rposition(|&byte| byte < b'@').map_or(0, |before| before + 1);
    let start = word_start + (at - word_start).saturating_sub(CONTEXT_BYTES) / 2 * 2;
    let cost =
        |code: &[u8]| cost_in(written, &[&bytes[start..at], code, &bytes[at + 2..bytes.len().min(at + 6)]].concat());
    if cost(&second) < cost(&bytes[at..at + 2]) {
        bytes[at..at + 2].copy_from_slice(&second);
    }
}

struct Undoing {
    page: Page,
    written: Codec,
    bytes: Buffer,
    out: Buffer,
    lost: usize,
}

impl Undoing {
    /// Appends what `text` was, going from one stand-in for lost bytes to the next.
    fn push(&mut self, mut text: &str) -> Option<()> {
        let mut last_gap: Option<(char, bool)> = None;
        loop {
            let gap = self.find_stand_in(text);
            self.unread(&text[..gap.map_or(text.len(), |(at, _)| at)])?;
            let skips = last_gap.is_some_and(|(stand_in, was_inside)| self.has_lost_lead(stand_in, was_inside));
            let bytes = &self.bytes[usize::from(skips).min(self.bytes.len())..];
            let rest = &bytes[codec::decode(self.written, bytes, &mut self.out)..];
            let Some((at, stand_in)) = gap else { return rest.is_empty().then_some(()) };
            (codec::decode_char(self.written, rest) == Decoded::Incomplete).then_some(())?;
            last_gap = Some((stand_in, !rest.is_empty() || (skips && self.bytes.is_empty())));
            if !self.out.ends_with("\u{FFFD}".as_bytes()) {
                self.out.push_char(char::REPLACEMENT_CHARACTER);
                self.lost += 1;
            }
            text = &text[at + stand_in.len_utf8()..];
        }
    }

    /// Whether `self.bytes`, which follow `stand_in`, start with the second half of a lost character.
    /// `was_inside` says that the stand-in came after a first half.
    fn has_lost_lead(&self, stand_in: char, was_inside: bool) -> bool {
        match self.written {
            Codec::Multi(_) if self.page.is_single_byte() => !was_inside,
            // Windows gives one stand-in for two bytes. Other decoders give U+FFFD for one or for two.
            Codec::Multi(_) if was_inside || stand_in == char::REPLACEMENT_CHARACTER => {
                starts_with_trail(self.written, &self.bytes)
            }
            _ => false,
        }
    }

    /// Puts the bytes behind `text` into `self.bytes`. Of two codes for a character it takes the one that
    /// makes the better word.
    fn unread(&mut self, text: &str) -> Option<()> {
        self.bytes.clear();
        let mut choices = Vec::new();
        let mut copied = 0;
        for (at, c) in text.char_indices().take_while(|_| self.page.is_double_byte()) {
            if let Some(second) = self.page.second_code(c) {
                self.page.unread(&text[copied..at], &mut self.bytes).then_some(())?;
                choices.push((self.bytes.len(), second));
                copied = at;
            }
        }
        self.page.unread(&text[copied..], &mut self.bytes).then_some(())?;
        if !choices.is_empty() {
            let mut bytes = self.bytes.to_vec();
            choices.into_iter().for_each(|(at, second)| choose_code(self.written, &mut bytes, at, second));
            self.bytes.clear();
            self.bytes.extend(&bytes);
        }
        Some(())
    }

    fn find_stand_in(&self, text: &str) -> Option<(usize, char)> {
        // A real question mark does not stand between a garbled character and a letter.
        let is_misplaced = |at: usize| {
            self.page.is_double_byte()
                && text[..at].ends_with(|c: char| !c.is_ascii())
                && text[at + 1..].starts_with(|c: char| !c.is_ascii() || c.is_ascii_alphanumeric())
        };
        text.char_indices().find(|&(at, c)| self.page.is_stand_in(c) || (c == '?' && is_misplaced(at)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::undone;

    #[test]
    fn any_page_is_undone_from_any_other() {
        assert_eq!(undone(1251, 1252, "Íå óäàëîñü").unwrap(), "Не удалось");
        assert_eq!(undone(936, 1252, "ÎÄ¼þ").unwrap(), "文件");
        assert_eq!(undone(932, 936, "僼傽僀儖").unwrap(), "ファイル");
    }

    #[test]
    fn text_that_was_read_as_utf16_comes_back_with_its_line_ends() {
        assert_eq!(undone(65001, 1200, "桔\u{2065}湥\u{2E64}\u{A0D}").unwrap(), "The end.\r\n");
    }

    #[test]
    fn of_two_codes_for_a_character_the_one_that_gives_a_word_is_taken() {
        assert_eq!(undone(1252, 932, "l匤ea").unwrap(), "línea");
    }

    #[test]
    fn a_lost_byte_takes_the_other_half_of_its_character_with_it() {
        assert_eq!(undone(932, 1252, "ƒtƒ@ƒCƒ‹\u{FFFD}B").unwrap(), "ファイル\u{FFFD}");
    }

    #[test]
    fn a_word_that_the_page_cannot_have_given_is_kept() {
        assert_eq!(undone(1251, 1252, "✓ Ãîòîâî").unwrap(), "✓ Готово");
    }

    #[test]
    fn a_control_is_punctuation_unless_it_starts_an_escape_sequence() {
        assert_eq!(undone(1252, 28591, "“it\u{92}s”").unwrap(), "“it’s”");
        assert_eq!(undone(1252, 28591, "\u{9B}1mbold"), None);
    }
}
