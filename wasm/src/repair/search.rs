//! Proposes chains of misreadings that may explain a line. Whether one does is for the tracker to say.
//!
//! There is no list of pairs. The line is encoded back with each page that may have misread it. Bytes
//! that are UTF-8 show that by their structure, which is cheap to see. Others go to the detector.

use super::hypotheses::Hypotheses;
use super::pages::Page;
use super::readings::Readings;
use super::undo::{self, Chain, Undone};
use super::{Misreading, gate, words};
use crate::buffer::Buffer;
use crate::codec::Encoding;
use crate::detect::page;
use crate::model::Hints;

const MOST_LAYERS: usize = 6;
/// How many readings of one layer are searched for another.
const BEAM: usize = 2;
/// How many of a line's flags are tested for UTF-8.
const TESTED_FLAGS: usize = 4;
/// The detector gets this many characters of a line.
const SAMPLE_CHARS: usize = 48;

/// Gives `hypotheses` the chains that may explain `line`. Legacy pages are searched only for a text that `is_worth_it`.
pub fn explain(hypotheses: &mut Hypotheses, line: &mut Readings, is_worth_it: impl FnOnce(&str, &Hints) -> bool) {
    let readings = utf8_readings(&line.text);
    if !readings.is_empty() {
        hypotheses.propose(line, readings.iter().map(|(chain, _)| chain.clone()).collect());
    }
    let best = line.best().cloned();
    // A chain that gives only ASCII has no odd word, however wrong it is.
    let text = best.as_ref().map(|best| &best.undone.text).filter(|text| !text.is_ascii());
    if !is_worth_it(text.unwrap_or(&line.text), &hypotheses.hints) {
        return;
    }
    // A legacy page may have been misread before the UTF-8 of the result was.
    let mut bases = vec![(Chain::new(), line.text.clone())];
    let exact = readings.into_iter().rev().filter(|(_, undone)| undone.doubt == 0);
    for (chain, undone) in best.map(|best| (best.chain, best.undone)).into_iter().chain(exact) {
        let is_utf8 = chain.iter().all(|layer| layer.written == Encoding::UTF8);
        if is_utf8 && bases.len() <= 1 + BEAM && bases.iter().all(|(_, text)| *text != undone.text) {
            bases.push((chain, undone.text));
        }
    }
    let chains = bases.iter().flat_map(|(chain, text)| legacy_chains(chain, text, &hypotheses.hints)).collect();
    hypotheses.propose(line, chains);
}

/// The chains that consist of misread UTF-8, and perhaps of C1 controls under that.
pub fn utf8_chains(line: &str) -> Vec<Chain> {
    utf8_readings(line).into_iter().map(|(chain, _)| chain).collect()
}

/// Those chains, each with its text. The deepest and likeliest come last.
fn utf8_readings(line: &str) -> Vec<(Chain, Undone)> {
    let mut all = Vec::new();
    let mut newest = next_layers(&[], line);
    for _ in 0..MOST_LAYERS {
        if newest.len() > 1 {
            words::cheapest_first(&mut newest, |(_, undone)| words::cost(&undone.text) + undone.doubt);
        }
        let is_first_of_text = |index: &usize| newest[..*index].iter().all(|(_, it)| it.text != newest[*index].1.text);
        let beam = (0..newest.len()).filter(is_first_of_text).take(BEAM);
        let deeper = beam.flat_map(|index| next_layers(&newest[index].0, &newest[index].1.text)).collect();
        all.extend(std::mem::replace(&mut newest, deeper).into_iter().rev());
    }
    all
}

/// The ways to take one more layer off `text`, which has had `chain` taken off.
fn next_layers(chain: &[Misreading], text: &str) -> Vec<(Chain, Undone)> {
    let mut places = gate::flags(text, TESTED_FLAGS);
    places.extend(text.find(|c: char| !c.is_ascii()).filter(|_| places.is_empty()));
    let mut pages: Vec<_> =
        Page::members(places.into_iter().fold(0, |pages, at| pages | undo::utf8_readers_near(text, at))).collect();
    // Where a common page gives all of the text with nothing lost, guessing in the others would be a waste of time.
    let is_exact = |page: &Page| undo::exact_utf8(*page, text).is_some();
    if pages.iter().any(|page| page.is_common() && page.is_single_byte() && is_exact(page)) {
        pages.retain(is_exact);
    }
    let layers = pages.iter().map(|page| Misreading { written: Encoding::UTF8, read_as: page.encoding });
    let has_controls = text.contains(|c| matches!(c, '\u{80}'..='\u{9F}'));
    let undone = |layer| Some(([chain, &[layer]].concat(), undo::undo(&[layer], text)?));
    layers.chain(has_controls.then_some(Misreading::CONTROLS)).filter_map(undone).collect()
}

/// `chain` with each misreading of a legacy page that may have given `text`.
fn legacy_chains(chain: &[Misreading], text: &str, hints: &Hints) -> Vec<Chain> {
    let sample = sample(text);
    let mut verdicts: Vec<(Buffer, Vec<Encoding>)> = Vec::new();
    let mut chains = Vec::new();
    for read_as in Page::all_for(&sample) {
        let Some(bytes) = unread_sample(read_as, &sample) else { continue };
        let known = verdicts.iter().position(|(other, _)| other[..] == bytes[..]).unwrap_or_else(|| {
            let likely = page::likely_pages(&bytes, hints, &hints.language_priors())
                .into_iter()
                .take(4)
                .map(|it| it.0)
                .collect();
            verdicts.push((bytes, likely));
            verdicts.len() - 1
        });
        let layer = |written| Misreading { written, read_as: read_as.encoding };
        // Any two ASCII bytes are some character of UTF-16, so there the structure of UTF-8 shows nothing.
        let utf8 = read_as.is_wide().then_some(&Encoding::UTF8);
        let others = utf8.into_iter().chain(&verdicts[known].1).filter(|&&written| written != read_as.encoding);
        chains.extend(others.map(|&written| [chain, &[layer(written)]].concat()));
        // After two trips through a console, the text halfway back is as garbled as ever. The detector is no help.
        let is_of_consoles = |page: &Page| page.is_common() && page.is_single_byte();
        for written in Page::all().filter(|page| is_of_consoles(page) && is_of_consoles(&read_as)) {
            let twice = |c: char| written.char(read_as.byte(written.char(read_as.byte(c)?)?)?);
            let text = sample.chars().map(twice).collect::<Option<String>>();
            if text.is_some_and(|text| !gate::is_flagged(&text) && gate::count_flags(&sample) > 1) {
                chains.push([chain, &[layer(written.encoding); 2]].concat());
            }
        }
    }
    chains
}

/// The words of `line` that are not ASCII, from the first flagged one on.
fn sample(line: &str) -> String {
    let is_long = line.len() > 4 * SAMPLE_CHARS;
    let flag = gate::flags(line, 1).pop().filter(|_| is_long).unwrap_or(0);
    let start = line[..flag].rfind(' ').unwrap_or(0);
    let words = line[start..].split(|c| c <= ' ' || c == '/').filter(|word| !word.is_ascii());
    words.flat_map(|word| word.chars().chain([' '])).take(SAMPLE_CHARS).collect()
}

/// The bytes behind `sample`, without those that are lost or in doubt. A common page may also pass over
/// words that it cannot have given, if they look right.
fn unread_sample(page: Page, sample: &str) -> Option<Buffer> {
    let (mut bytes, mut word_bytes) = (Buffer::default(), Buffer::default());
    let (mut has_flag, mut has_kept) = (false, false);
    for word in sample.split_inclusive(' ') {
        word_bytes.clear();
        let intact = word.split(|c| page.is_stand_in(c) || page.second_code(c).is_some()).next().unwrap_or(word);
        if page.unread(intact, &mut word_bytes) {
            bytes.extend(&word_bytes);
            bytes.extend(if intact.len() < word.len() { b" " } else { b"" });
            has_flag |= gate::is_flagged(word);
        } else if page.is_common() && page.is_single_byte() && !gate::is_flagged(word) {
            has_kept = true;
        } else {
            return None;
        }
    }
    ((page.is_wide() || !bytes.is_ascii()) && (has_flag || !has_kept)).then_some(bytes)
}

/// Rations the searches for a legacy page, each of which takes as long as copying a megabyte. Right text
/// with foreign names in it is flagged again and again, and gets fewer searches the more it has wasted.
#[derive(Clone, Default)]
pub struct Budget {
    wasted: u64,
    /// The flags of the odd lines in a row since the last search, and the position of the last of those.
    flags: u64,
    last_position: u64,
}

impl Budget {
    /// So many searches are free. Each megabyte of text earns another, and so does each flag in a row.
    const FREE_SEARCHES: u64 = 12;
    /// Odd lines are in a row if at most this many bytes lie between their starts.
    const ROW_GAP: u64 = 384;

    /// With no free search left, so that only a row of flags gets one.
    pub fn spent() -> Self {
        Self { wasted: Self::FREE_SEARCHES, ..Self::default() }
    }

    /// Pays for a search of `text`, if there is credit and it `is_odd`.
    pub fn pays_for(&mut self, text: &str, position: u64, is_odd: impl FnOnce() -> bool) -> bool {
        let flags = gate::count_flags(text) as u64;
        self.flags = flags + if position <= self.last_position + Self::ROW_GAP { self.flags } else { 0 };
        self.last_position = position;
        let pays = self.wasted < Self::FREE_SEARCHES + (position >> 20) + self.flags / 2 && is_odd();
        if pays {
            (self.wasted, self.flags) = (self.wasted + 1, 0);
        }
        pays
    }

    /// Whether a flagged `text` would get a search.
    pub fn would_pay(&self, text: &str, position: u64) -> bool {
        self.clone().pays_for(text, position, || words::has_odd_word(text))
    }

    /// Gives back the price of a search that found something.
    pub fn refund(&mut self) {
        self.wasted = self.wasted.saturating_sub(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_of_utf8_are_found_one_under_another() {
        let (chain, undone) = utf8_readings("GrÃƒÂ¶ÃƒÅ¸e").pop().unwrap();
        assert_eq!((chain.len(), &*undone.text), (2, "Größe"));
    }

    #[test]
    fn the_detector_names_the_page_that_was_written() {
        let chains = legacy_chains(&[], "Íå óäàëîñü îòêðûòü", &Hints::default());
        assert!(chains.contains(&vec![Misreading { written: Encoding(1251), read_as: Encoding(1252) }]));
    }

    #[test]
    fn searches_run_out_and_are_earned_again_and_a_very_odd_line_gets_one_sooner() {
        let mut budget = Budget::default();
        assert_eq!((0..50).filter(|line| budget.pays_for("q÷", line * 1000, || true)).count(), 12);
        assert!(budget.pays_for("╧Ёю÷хЁ▀ър ф╗юё╗Є", 60_000, || true));
        assert!(budget.pays_for("q÷", 2 << 20, || true));
    }
}
