//! UTF-8 that was read as a single-byte page, where the line is not simply valid: some of it is right,
//! or a byte is gone.
//!
//! If the sequences cover all that is not ASCII, they are all replaced. Otherwise each run of them must
//! have clear edges, and must make its word likelier.

use std::ops::Range;

use super::Undone;
use super::sequences::{self, Sequence};
use crate::model::Cost;
use crate::repair::pages::Page;
use crate::repair::prices::{LEAD, LOOSE_BYTE, PART_OF_LINE};
use crate::repair::{gate, words};

/// How much of the word around a sequence is priced with it.
const CONTEXT_CHARS: usize = 8;
/// A run this long counts even if it touches garbled characters, as where a line was cut off.
const LONG_RUN: usize = 4;
/// What stands at the edge of a right word, also as the controls that Latin-1 has for it.
const EDGES: &str = "«»“”„‘’…–—\u{A0}\u{85}\u{91}\u{92}\u{93}\u{94}";

/// Sequences that follow each other, and the rest of their word.
struct Run<'a> {
    sequences: &'a [Sequence],
    before: &'a str,
    garbled: &'a str,
    after: &'a str,
}

/// Takes back a misreading of UTF-8 as `page`.
pub fn undo(page: Page, text: &str) -> Option<Undone> {
    let covered = |all: &[Sequence]| all.iter().map(|it| high_bytes(&text[it.range.clone()])).sum::<usize>();
    let mut all = sequences::find(page, text, page.is_western());
    // Right text in another page is full of leads, and each would be taken for the rest of a sequence.
    if !page.is_western() && (high_bytes(text) / 3..high_bytes(text)).contains(&covered(&all)) {
        all = sequences::find(page, text, true);
    }
    let is_whole = covered(&all) == high_bytes(text);
    // Beside whole sequences, one that lacks a byte is no surprise.
    let guess = if intact(&all) >= 2 { LOOSE_BYTE / 4 } else { LOOSE_BYTE };
    let mut undone = Undone { text: String::new(), doubt: if is_whole { 0 } else { PART_OF_LINE }, lost: 0, is_whole };
    let mut copied = 0;
    let mut runs = all.chunk_by(|a, b| a.range.end == b.range.start).peekable();
    while let Some(sequences) = runs.next() {
        let Range { start, end } = sequences[0].range.start..sequences[sequences.len() - 1].range.end;
        let after = word_start(&text[end..runs.peek().map_or(text.len(), |next| next[0].range.start)]);
        let run = Run { sequences, before: word_end(&text[copied..start]), garbled: &text[start..end], after };
        let Some(reading) = (is_whole || run.is_bounded(page)).then(|| run.likeliest_reading()) else { continue };
        let doubt = (sequences.len() - intact(sequences)) as Cost * guess;
        if is_whole || run.cost(run.garbled) > run.cost(&reading) + doubt + LEAD {
            undone.text.extend([&text[copied..start], &reading]);
            undone.doubt += doubt;
            undone.lost += reading.matches(char::REPLACEMENT_CHARACTER).count();
            copied = end;
        }
    }
    undone.text += &text[copied..];
    (copied > 0).then_some(undone)
}

impl Run<'_> {
    /// Whether it has clear edges in a partly garbled line. A word is garbled as a whole, so no other
    /// character of the page may be in it but a quote or a dash.
    fn is_bounded(&self, page: Page) -> bool {
        let is_of_page = |c: char| !c.is_ascii() && page.byte(c).is_some() && !EDGES.contains(c);
        let is_touched = self.before.ends_with(is_of_page) || self.after.starts_with(is_of_page);
        (!is_touched || intact(self.sequences) >= LONG_RUN)
            && (page.is_western() || (intact(self.sequences) > 0 && gate::is_flagged(&self.with(self.garbled))))
    }

    fn with(&self, middle: &str) -> String {
        [self.before, middle, self.after].concat()
    }

    fn cost(&self, middle: &str) -> Cost {
        words::cost(&self.with(middle))
    }

    fn likeliest_reading(&self) -> String {
        let spelled = |&(c, has_space): &(char, bool)| [c, ' '].into_iter().take(1 + usize::from(has_space));
        let mut text = String::from(self.before);
        for (index, sequence) in self.sequences.iter().enumerate() {
            let cost_of = |reading: &&(char, bool)| {
                let following = self.sequences[index + 1..].iter().map(Sequence::char).chain(self.after.chars());
                let word = word_end(&text).chars().chain(spelled(reading)).chain(following.take(CONTEXT_CHARS));
                // A space after a lead most likely was a no-break space.
                let is_other_byte = reading.1 && reading.0.len_utf8() == 2 && reading.0 as u8 & 0x3F != 0x20;
                words::cost(&word.collect::<String>()) + if is_other_byte { LOOSE_BYTE } else { 0 }
            };
            let best = match &sequence.readings[..] {
                [only] => Some(only),
                all => all.iter().min_by_key(cost_of),
            };
            text.extend(best.into_iter().flat_map(spelled));
        }
        text.split_off(self.before.len())
    }
}

fn intact(sequences: &[Sequence]) -> usize {
    sequences.iter().filter(|sequence| sequence.is_intact).count()
}

fn high_bytes(text: &str) -> usize {
    text.bytes().filter(|byte| !byte.is_ascii()).count()
}

fn word_start(text: &str) -> &str {
    &text[..text.chars().take(CONTEXT_CHARS).take_while(|&c| c > ' ').map(char::len_utf8).sum()]
}

fn word_end(text: &str) -> &str {
    let word = text.chars().rev().take(CONTEXT_CHARS).take_while(|&c| c > ' ');
    &text[text.len() - word.map(char::len_utf8).sum::<usize>()..]
}

#[cfg(test)]
mod tests {
    use super::super::tests::undone;

    fn from_1252(text: &str) -> Option<String> {
        undone(65001, 1252, text)
    }

    #[test]
    fn a_dropped_byte_and_a_no_break_space_are_put_back() {
        assert_eq!(from_1252("â€œyesâ€ and dÃ©jÃ  vu").unwrap(), "“yes” and déjà vu");
    }

    #[test]
    fn the_space_of_a_no_break_space_is_kept_only_before_a_word() {
        assert_eq!(from_1252("lÃ . 'cittÃ ', voilÃ le (lÃ ) 5Â km").unwrap(), "là. 'città', voilà le (là) 5\u{A0}km");
    }

    #[test]
    fn a_byte_that_a_decoder_replaced_is_not_guessed() {
        assert_eq!(from_1252("â€œyesâ€? or â€œnoâ€\u{FFFD}").unwrap(), "“yes\u{FFFD} or “no\u{FFFD}");
    }

    #[test]
    fn two_encoded_surrogates_are_one_character() {
        assert_eq!(from_1252("í\u{A0}½í¸€ í ½í¸€").unwrap(), "😀 😀");
    }

    #[test]
    fn a_garbled_word_among_right_ones_is_undone() {
        assert_eq!(from_1252("Größe von cafÃ©.txt").unwrap(), "Größe von café.txt");
    }

    #[test]
    fn the_end_of_a_right_word_is_no_ideograph() {
        assert_eq!(from_1252("Beyoncé’s cafÃ©").unwrap(), "Beyoncé’s café");
    }

    #[test]
    fn a_few_valid_bytes_inside_a_garbled_word_are_not() {
        assert_eq!(from_1252("itã¢â‚¬â„¢s"), None);
    }
}
