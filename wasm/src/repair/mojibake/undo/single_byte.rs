//! UTF-8 that was read as a single-byte page, where the line is not simply valid: some of it is right,
//! or a byte is gone, or there is so little that it may be chance.
//!
//! If the sequences cover all that is not ASCII, they are all replaced. Otherwise each run of them must
//! have clear edges, and must be typical of mojibake or make its word much likelier.

use std::ops::Range;

use super::sequences::{self, Sequence};
use super::{Backing, Undone, doubt_of, is_foreign_letter, is_proof, telltale};
use crate::model::{self, BIT, Cost};
use crate::repair::gate;
use crate::repair::pages::Page;

/// For each byte that is put back. It is a quarter of this where other sequences are whole.
const GUESSED_BYTE: Cost = 8 * BIT;
/// What a run of sequences must gain by itself in a line that also has right characters.
const PART_OF_LINE: Cost = 12 * BIT;
/// For a capital and `’s`, which is more often a possessive than a sequence.
const POSSESSIVE: Cost = 40 * BIT;
/// Typical sequences in 1252 are so rarely meant that they count even if they give an odd word, as in `PKCγ`.
const TELLTALE: Cost = 16 * BIT;
/// Before a space, for any lost byte but a no-break space, which that space most likely was.
const OTHER_THAN_SPACE: Cost = 8 * BIT;
/// For a reading that leaves two spaces in a row.
const DOUBLED_SPACE: Cost = 4 * BIT;
/// How much of the word around a sequence is priced with it.
const CONTEXT_CHARS: usize = 8;
/// A run this long counts even if it touches garbled characters, as where a line was cut off.
const LONG_RUN: usize = 4;

/// What stands at the edge of a right word, also as the controls that Latin-1 has for it.
const EDGES: &str = "«»“”„‘’…–—\u{A0}\u{85}\u{91}\u{92}\u{93}\u{94}";

/// Sequences that follow each other, and the rest of their word.
struct Run<'a> {
    page: Page,
    text: &'a str,
    sequences: &'a [Sequence],
    range: Range<usize>,
    before: &'a str,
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
    // The end of a right word, as in `Beyoncé’s`, can pass for one letter of another script.
    let is_foreign = |it: &Sequence| is_foreign_letter(it.char());
    if all.iter().filter(|it| is_foreign(it)).count() == 1 {
        all.retain(|it| !(is_foreign(it) && is_like_a_word_end(text, it)));
    }
    let is_whole = covered(&all) == high_bytes(text);
    let has_intact = intact(&all) >= 2;
    let (mut mended, mut doubt, mut copied) = (String::new(), 0, 0);
    let mut taken: Vec<&Sequence> = Vec::new();
    let mut runs = all.chunk_by(|a, b| a.range.end == b.range.start).peekable();
    while let Some(sequences) = runs.next() {
        let range = sequences[0].range.start..sequences[sequences.len() - 1].range.end;
        let before = word_end(&text[copied..range.start]);
        let after = word_start(&text[range.end..runs.peek().map_or(text.len(), |next| next[0].range.start)]);
        let run = Run { page, text, sequences, range, before, after };
        if !is_whole && !run.is_bounded() {
            continue;
        }
        let reading = run.likeliest_reading();
        let run_doubt = run.doubt(&reading, has_intact);
        if is_whole || run.stands_alone(&reading, run_doubt) {
            mended.extend([&text[copied..run.range.start], &reading]);
            copied = run.range.end;
            doubt += run_doubt;
            taken.extend(sequences);
        }
    }
    let lost = taken.iter().filter(|sequence| sequence.char() == char::REPLACEMENT_CHARACTER).count();
    let backing = backing(page, text, &taken);
    if backing == Backing::Typical && page.is_western() {
        doubt -= TELLTALE;
    }
    (!taken.is_empty()).then(|| Undone { text: mended + &text[copied..], doubt, lost, backing, is_whole })
}

impl Run<'_> {
    /// Whether it has clear edges in a partly garbled line: no character of the same page touches it,
    /// other than a quote or a dash.
    fn is_bounded(&self) -> bool {
        let is_garbled = |c: char| !c.is_ascii() && self.page.byte(c).is_some() && !EDGES.contains(c);
        let is_touched = self.before.ends_with(is_garbled) || self.after.starts_with(is_garbled);
        let word = &self.text[self.range.start - self.before.len()..self.range.end + self.after.len()];
        match intact(self.sequences) {
            count if is_touched && count < LONG_RUN => false,
            0 => self.is_telltale(),
            _ if self.page.is_western() => true,
            _ => gate::is_flagged(word) && self.sequences.iter().all(|it| model::is_familiar(it.char())),
        }
    }

    fn is_telltale(&self) -> bool {
        self.page.is_western() && self.sequences.iter().all(|it| telltale::is_typical(self.page, self.text, it))
    }

    /// Whether `reading` is believed although the line also has right characters.
    fn stands_alone(&self, reading: &str, doubt: Cost) -> bool {
        // A word is garbled as a whole, so a right letter in it speaks against the run.
        let has_right_letter = self.before.chars().chain(self.after.chars()).any(|c| c.is_lowercase() && !c.is_ascii());
        let needed = match () {
            _ if has_right_letter => 3 * PART_OF_LINE,
            _ if self.is_telltale() => PART_OF_LINE - TELLTALE,
            _ => PART_OF_LINE,
        };
        let cost_with = |middle: &str| cost(&[self.before, middle, self.after].concat());
        cost_with(&self.text[self.range.clone()]) > cost_with(reading) + doubt + needed
    }

    /// The price of what `reading` assumes. `has_intact` says that the line has several whole sequences.
    fn doubt(&self, reading: &str, has_intact: bool) -> Cost {
        let guesses = self.sequences.iter().filter(|it| !it.is_intact && !telltale::is_sure_sign(self.text, it));
        let garbled = &self.text[self.range.clone()];
        let is_possessive = garbled.chars().count() == 2 && garbled.ends_with('’') && self.after == "s" && !has_intact;
        guesses.count() as Cost * if has_intact { GUESSED_BYTE / 4 } else { GUESSED_BYTE }
            + reading.chars().map(doubt_of).sum::<Cost>()
            + if is_possessive { POSSESSIVE } else { 0 }
    }

    fn likeliest_reading(&self) -> String {
        let spelled = |&(c, has_space): &(char, bool)| [c, ' '].into_iter().take(1 + usize::from(has_space));
        let mut text = String::from(self.before);
        for (index, sequence) in self.sequences.iter().enumerate() {
            let later = &self.sequences[index + 1..];
            let cost_of = |reading: &&(char, bool)| {
                let following = later.iter().map(Sequence::char).chain(self.after.chars()).take(CONTEXT_CHARS);
                let word: String = word_end(&text).chars().chain(spelled(reading)).chain(following).collect();
                let (c, has_space) = **reading;
                let is_doubled = has_space && later.is_empty() && self.after.is_empty();
                // After a lead of another layer, what the model thinks of the word means nothing.
                let other = if text.ends_with('â') { 4 * OTHER_THAN_SPACE } else { OTHER_THAN_SPACE };
                let ends_with_a0 = c as u8 & 0x3F == 0x20;
                cost(&word)
                    + if is_doubled { DOUBLED_SPACE } else { 0 }
                    + if has_space && !ends_with_a0 { other } else { 0 }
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

fn backing(page: Page, text: &str, taken: &[&Sequence]) -> Backing {
    let intact = || taken.iter().filter(|sequence| sequence.is_intact);
    let is_typical = |sequence: &&Sequence| telltale::is_typical(page, text, sequence);
    match () {
        _ if is_proof(intact().map(|sequence| sequence.char())) => Backing::Proof,
        _ if taken.iter().all(is_typical) || (intact().count() >= 2 && intact().all(is_typical)) => Backing::Typical,
        _ => Backing::Slight,
    }
}

fn is_like_a_word_end(text: &str, sequence: &Sequence) -> bool {
    text[..sequence.range.start].ends_with(|c: char| c.is_ascii_lowercase())
        && text[sequence.range.clone()].chars().skip(1).all(|c| c.is_ascii() || EDGES.contains(c))
}

fn intact(sequences: &[Sequence]) -> usize {
    sequences.iter().filter(|sequence| sequence.is_intact).count()
}

fn high_bytes(text: &str) -> usize {
    text.bytes().filter(|byte| !byte.is_ascii()).count()
}

fn cost(text: &str) -> Cost {
    model::text_costs(text).least()
}

fn word_start(text: &str) -> &str {
    let word = text.chars().take(CONTEXT_CHARS).take_while(|&c| !model::is_separator(c));
    &text[..word.map(char::len_utf8).sum()]
}

fn word_end(text: &str) -> &str {
    let word = text.chars().rev().take(CONTEXT_CHARS).take_while(|&c| !model::is_separator(c));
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
