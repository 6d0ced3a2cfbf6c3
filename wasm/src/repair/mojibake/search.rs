//! Proposes chains of misreadings that may explain a line. Whether one does is decided elsewhere.
//!
//! There is no list of pairs. The line is encoded back with each page that may have misread it. Bytes
//! that are UTF-8 show that by their structure, which is cheap to see. Others go to the detector.

use super::undo::{self, Backing, CONTROLS, Undone};
use crate::buffer::Buffer;
use crate::codec::Encoding;
use crate::detect::page::likely_pages;
use crate::model::{self, BIT, Cost, Costs, LanguageBelief};
use crate::repair::pages::{self, Page};
use crate::repair::price::{self, Price};
use crate::repair::{Misreading, gate};

/// Misreadings on top of each other, the last one first.
pub type Chain = Vec<Misreading>;

const MOST_LAYERS: usize = 6;
/// How many readings of one layer are searched for another.
const BEAM: usize = 2;
/// How many of a line's flags are tested for UTF-8.
const TESTED_FLAGS: usize = 4;
/// The detector gets this many characters of a line.
const SAMPLE_CHARS: usize = 48;
/// The detector's second choice is proposed too, if it is this close.
const CLOSE_RIVAL: Cost = 24 * BIT;

/// A chain, and what it makes of the line.
pub struct Proposal {
    /// The misreadings.
    pub chain: Chain,
    /// The line without them.
    pub undone: Undone,
}

/// The chains that consist of misread UTF-8, and perhaps of C1 controls under that.
pub fn utf8_chains(line: &str) -> Vec<Proposal> {
    let mut all = next_layers(&[], line, None);
    let mut newest = 0..all.len();
    while !newest.is_empty() && all[newest.start].chain.len() < MOST_LAYERS {
        if newest.len() > BEAM {
            price::cheapest_first(&mut all[newest.clone()], rough_cost);
        }
        let end = all.len();
        for index in newest.take(BEAM) {
            let Proposal { chain, undone } = &all[index];
            all.extend(next_layers(chain, &undone.text, Some(undone)));
        }
        newest = end..all.len();
    }
    all
}

/// Whether `text`, which has had a layer taken off, clearly has another.
pub fn has_another_layer(text: &str) -> bool {
    let is_clear = |it: &Proposal| it.undone.backing >= Backing::Typical || it.undone.is_whole;
    next_layers(&[], text, None).iter().any(is_clear)
}

fn rough_cost(proposal: &Proposal) -> Cost {
    let rarity = proposal.chain.iter().map(|layer| pages::rarity(layer.read_as)).sum::<Cost>();
    Price::of(&proposal.undone.text).costs.least() + proposal.undone.doubt + rarity
}

/// The pages that may have misread UTF-8 where `text` is flagged, or else where it stops being ASCII.
fn utf8_readers(text: &str) -> impl Iterator<Item = Page> {
    let mut places = gate::flags(text, TESTED_FLAGS);
    if places.is_empty() {
        places.extend(text.find(|c: char| !c.is_ascii()));
    }
    Page::members(places.into_iter().fold(0, |pages, at| pages | undo::utf8_readers_near(text, at)))
}

/// The ways to take one more layer off `text`, which is `outer` with `chain` undone.
fn next_layers(chain: &[Misreading], text: &str, outer: Option<&Undone>) -> Vec<Proposal> {
    let mut pages: Vec<_> = utf8_readers(text).collect();
    // Where one page proves itself with nothing lost, guessing in the others would be a waste of time.
    let is_exact = |page: &Page| page.is_single_byte() && undo::is_proved_exactly(*page, text);
    if pages.iter().any(is_exact) {
        pages.retain(is_exact);
    }
    let layers = pages.iter().map(|page| Misreading { written: Encoding::UTF8, read_as: page.encoding });
    let has_controls = text.contains(|c| matches!(c, '\u{80}'..='\u{9F}'));
    let mut found: Vec<Proposal> = Vec::new();
    for layer in layers.chain(has_controls.then_some(CONTROLS)) {
        let undone = outer.map_or_else(|| undo::undo(&[layer], text), |outer| outer.and_undo(layer));
        found.extend(undone.map(|undone| Proposal { chain: [chain, &[layer]].concat(), undone }));
    }
    // One short sequence in a part of the line cannot overrule a page that accounts for all of it.
    let is_whole = |it: &Proposal| it.undone.is_whole && it.chain.last() != Some(&CONTROLS);
    let has_whole = found.iter().any(|it| is_whole(it) && Page::new(it.chain[chain.len()].read_as).is_common());
    let is_little = |it: &Proposal| text.chars().count() <= it.undone.text.chars().count() + 1;
    found.retain(|it| {
        it.undone.is_whole
            || !has_whole
            || it.undone.backing == Backing::Proof
            || (it.undone.backing == Backing::Typical && !is_little(it))
    });
    found
}

/// The misreadings of a legacy page that the detector finds likely for `line`.
pub fn legacy_layers(line: &str, hints: &model::Hints, language: &LanguageBelief, context: &Costs) -> Vec<Misreading> {
    let mut language = language.clone();
    language.observe_costs(*context, true);
    let sample = sample(line);
    let mut verdicts: Vec<(Buffer, Vec<Encoding>)> = Vec::new();
    let mut layers = Vec::new();
    for page in Page::all_for(&sample) {
        let Some(bytes) = unread_sample(page, &sample) else { continue };
        let known = verdicts.iter().position(|(other, _)| other[..] == bytes[..]).unwrap_or_else(|| {
            let pages = likely_pages(&bytes, hints, &language.current);
            let close = pages.iter().take(3).filter(|(_, cost)| cost - pages[0].1 < CLOSE_RIVAL);
            verdicts.push((bytes, close.map(|(page, _)| *page).collect()));
            verdicts.len() - 1
        });
        let others = verdicts[known].1.iter().filter(|&&written| written != page.encoding && written != Encoding::UTF8);
        layers.extend(others.map(|&written| Misreading { written, read_as: page.encoding }));
    }
    layers
}

/// The misreadings between common pages that leave no flag on `line` when they are taken back twice, as
/// after two trips through a console. Halfway back such a line is as garbled as ever, so the detector is no help.
pub fn doubled_layers(line: &str) -> Vec<Chain> {
    let sample = sample(line);
    let pages =
        || Page::all().filter(|page| page.is_common() && page.is_single_byte() && page.encoding != Encoding::LATIN1);
    let mut chains = Vec::new();
    for read_as in pages().filter(|_| gate::flags(&sample, 2).len() == 2) {
        for written in pages() {
            let twice = |c: char| written.char(read_as.byte(written.char(read_as.byte(c)?)?)?);
            if sample.chars().map(twice).collect::<Option<String>>().is_some_and(|text| !gate::is_flagged(&text)) {
                chains.push(vec![Misreading { written: written.encoding, read_as: read_as.encoding }; 2]);
            }
        }
    }
    chains
}

/// The words of `line` that are not ASCII, from the first flagged one on.
fn sample(line: &str) -> String {
    let is_long = line.len() > 4 * SAMPLE_CHARS;
    let flag = gate::flags(line, 1).pop().filter(|_| is_long).unwrap_or(0);
    let start = line[..flag].rfind(model::is_separator).unwrap_or(0);
    price::accented_words(&line[start..]).flat_map(|word| word.chars().chain([' '])).take(SAMPLE_CHARS).collect()
}

/// The bytes behind `sample`, without its words that have lost some. A common page may also pass over
/// words that it cannot have given, if they look right.
fn unread_sample(page: Page, sample: &str) -> Option<Buffer> {
    let (mut bytes, mut word_bytes) = (Buffer::default(), Buffer::default());
    let mut has_flag = false;
    let mut has_kept = false;
    for word in sample.split_inclusive(' ') {
        word_bytes.clear();
        let intact = word.split(|c| page.is_stand_in(c)).next().unwrap_or(word);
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
    (!bytes.is_ascii() && (has_flag || !has_kept)).then_some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Hints;

    #[test]
    fn layers_of_utf8_are_found_one_under_another() {
        let found = utf8_chains("GrÃƒÂ¶ÃƒÅ¸e");
        assert!(found.iter().any(|it| it.undone.text == "Größe" && it.chain.len() == 2));
    }

    #[test]
    fn the_detector_names_the_page_that_was_written() {
        let hints = Hints::default();
        let layers = legacy_layers("Íå óäàëîñü îòêðûòü", &hints, &LanguageBelief::new(&hints), &Costs::ZERO);
        assert!(layers.contains(&Misreading { written: Encoding(1251), read_as: Encoding(1252) }));
    }
}
