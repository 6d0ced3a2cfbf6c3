//! Tells the sequences that only mojibake has from those that right text forms by chance.
//!
//! `Ã©` and `â€™` are never meant. But a word may well end in a capital and a sign, as `NESTLÉ®` does,
//! and that too is valid UTF-8. Where a line has too few sequences for a proof, this decides.

use super::doubt_of;
use super::sequences::Sequence;
use crate::codec::Encoding;
use crate::repair::pages::Page;

const MAC_ROMAN: Encoding = Encoding(10000);
/// The continuations of 1252 that do not follow a letter in right text, as quotes, dashes and `®` do.
const NEVER_AFTER_A_LETTER: &str = "±²³¼½¾¢£¤¥¦¨¬¯µ¶¸¹º€ƒ†‡ˆ‰˜";

/// A sequence, and the text on either side of it.
struct Place<'a> {
    before: &'a str,
    garbled: &'a str,
    after: &'a str,
}

impl<'a> Place<'a> {
    fn of(text: &'a str, Sequence { range, .. }: &Sequence) -> Self {
        Self { before: &text[..range.start], garbled: &text[range.clone()], after: &text[range.end..] }
    }

    fn has_stray_sign(&self) -> bool {
        self.garbled.contains(|c: char| c.is_control() || NEVER_AFTER_A_LETTER.contains(c))
    }

    /// Three letters such as `Ôôô` or `тал`.
    fn is_like_a_word(&self) -> bool {
        let mut chars = self.garbled.chars();
        chars.next().is_some_and(char::is_alphabetic) && chars.clone().count() > 1 && chars.all(char::is_lowercase)
    }

    /// No word has two capitals, or a sign, and goes on in lower case.
    fn breaks_a_word(&self) -> bool {
        let is_capitalised = self.garbled.starts_with(char::is_uppercase) && self.garbled.ends_with(char::is_lowercase);
        let is_lowercase = self.garbled.chars().all(|c| c.is_lowercase() && c != 'ƒ');
        !is_capitalised && !is_lowercase && self.after.bytes().take_while(u8::is_ascii_lowercase).count() >= 2
    }

    fn is_beside_text(&self) -> bool {
        let (is_skipped, is_text) = (|c: char| c == ' ' || !c.is_ascii(), |c: char| c.is_ascii_alphanumeric());
        self.before.trim_end_matches(is_skipped).ends_with(is_text)
            || self.after.trim_start_matches(is_skipped).starts_with(is_text)
    }
}

/// Whether a sequence is of the sort that mojibake is made of, and that right text hardly ever forms.
pub fn is_typical(page: Page, text: &str, sequence: &Sequence) -> bool {
    let place = Place::of(text, sequence);
    let Place { before, garbled, after } = place;
    match sequence.char() {
        _ if !sequence.is_intact => is_sure_sign(text, sequence),
        // Right text may have a hole after any small letter.
        _ if garbled.contains(char::REPLACEMENT_CHARACTER) => {
            page.is_western()
                && (garbled.starts_with(|c: char| c.is_uppercase() || "âð".contains(c)) || place.has_stray_sign())
        }
        _ if place.is_like_a_word() => false,
        '\u{2000}'..='\u{2BFF}' | '\u{FB00}'..='\u{FB04}' | '\u{FE00}'.. => true,
        _ if !page.is_common() => false,
        '\u{1E00}'..='\u{1EFF}' | '\u{3000}'..='\u{9FFF}' => true,
        // In Mac Roman the leads are `√` and `¬`, which formulas and faces have. Those stand apart from words.
        '\u{A0}'..='\u{FF}' => page.encoding != MAC_ROMAN || place.is_beside_text(),
        '\u{80}'..='\u{9F}' => page.is_western(),
        '\u{100}'..='\u{17E}' if place.breaks_a_word() => true,
        // A Greek letter as a symbol, where `Î` would be a word by itself.
        'Α'..='ω' if page.is_western() && garbled.ends_with(['©', '”']) && !before.ends_with(char::is_alphabetic) => {
            true
        }
        c => {
            let goes_on_after_quote =
                garbled.ends_with(|c| "“”„‚‘«»‹›".contains(c)) && after.starts_with(char::is_alphabetic);
            let is_known = doubt_of(c) == 0 || matches!(c, '\u{300}'..='\u{328}');
            page.is_western() && is_known && (place.has_stray_sign() || goes_on_after_quote)
        }
    }
}

/// Whether a sequence that has lost a byte is a sign of mojibake all the same.
pub fn is_sure_sign(text: &str, sequence: &Sequence) -> bool {
    let place = Place::of(text, sequence);
    let is_among_lowercase =
        place.before.ends_with(char::is_lowercase) || place.after.starts_with(|c: char| c == ' ' || c.is_lowercase());
    match place.garbled {
        "Â " => true,
        "Ã " => is_among_lowercase && !place.before.ends_with(char::is_uppercase),
        garbled if garbled.starts_with("â€") || garbled.starts_with("ðŸ") => true,
        garbled => garbled.starts_with(['à', 'â', 'ï']) && garbled.contains([' ', '?']) && place.has_stray_sign(),
    }
}

#[cfg(test)]
mod tests {
    use super::super::sequences::find;
    use super::*;

    fn has_typical(page: u16, text: &str) -> bool {
        let page = Page::new(Encoding(page));
        find(page, text, true).iter().any(|sequence| is_typical(page, text, sequence))
    }

    #[test]
    fn these_are_never_meant() {
        for text in ["cafÃ©", "itâ€™s", "PKCÎ³", "ÄŒech", "voilÃ le", "10 Î©"] {
            assert!(has_typical(1252, text), "{text}");
        }
    }

    #[test]
    fn these_are_valid_utf8_by_chance() {
        for (page, text) in [(1252, "CAFÉ®"), (1252, "OLÉ…"), (1252, "IRMÃ  e"), (866, "металл"), (10000, "= √π")]
        {
            assert!(!has_typical(page, text), "{text}");
        }
    }
}
