//! Puts chains of misreadings on the tracker.
//!
//! Each chain is a hypothesis, with a prior from its pages, and so is the empty chain: "the line is right".
//! The tracker adds what earlier lines have shown, so one odd accent is too little for a repair, but the
//! same accent among garbled lines is enough.

use super::prices::{CLEAR, NEWCOMER};
use super::readings::{Heard, Reading, Readings};
use super::undo::{self, Chain, Undone};
use super::words::{self, Alphabet, TextCosts};
use super::{gate, pages};
use crate::model::{Cost, Costs, Hints};
use crate::tracker::{self, Hypothesis, Tracker};

/// So many chains are tried on a line, and one search adds at most so many.
const MOST_CHAINS: usize = 24;
const MOST_NEW_CHAINS: usize = 8;
/// So many lines in a row are weighed before a chain mends others without that.
const PROVING_LINES: u64 = 4;
/// The hypothesis that a line is right.
const AS_IS: Hypothesis = 0;

/// The likeliest reading of a line.
pub struct Verdict {
    /// `None` if that is the line as it is.
    pub repair: Option<Reading>,
    /// How far it is ahead of the best that gives other text.
    pub margin: Cost,
    /// Whether that other text is another repair, and not this one with a layer more or less.
    pub is_rival_a_repair: bool,
}

/// The chain that read the last lines.
#[derive(Default)]
struct Run {
    hypothesis: Hypothesis,
    chain: Chain,
    lines: u64,
    /// Two pages may agree on all lines so far and differ on the next, so a new character is weighed.
    weighed: Alphabet,
}

/// The chains of one stream, and what its lines have shown of them.
pub struct Hypotheses {
    /// What the locale says.
    pub hints: Hints,
    tracker: Tracker,
    /// The empty one comes first, and then those that were of use last.
    chains: Vec<(Hypothesis, Chain)>,
    newest: Hypothesis,
    run: Run,
}

impl Hypotheses {
    /// `hints` make the locale's own pages and language likelier.
    pub fn new(hints: &Hints) -> Self {
        // Whoever saved the text, a console may have written it or read it. So only the locale counts.
        let hints = Hints { language: hints.language.clone(), pages: hints.pages.clone(), ..Hints::default() };
        let mut tracker = Tracker::new(hints.language_priors(), NEWCOMER);
        let newest = tracker.add(Costs::ZERO);
        Self { hints, tracker, chains: vec![(AS_IS, Chain::new())], newest, run: Run::default() }
    }

    /// Whether the tracker has taken so many hypotheses that it is time for a new one, to keep memory flat.
    pub fn is_full(&self) -> bool {
        self.newest > 16 * MOST_CHAINS
    }

    /// The chain that mended the last line, or an empty one.
    pub fn chain(&self) -> &Chain {
        &self.run.chain
    }

    /// Whether a chain that has mended a line would change `text`.
    pub fn could_mend(&self, text: &str) -> bool {
        let mut proven = self.chains[1..].iter().filter(|(it, _)| self.tracker.known().any(|known| known == *it));
        proven.any(|(_, chain)| undo::undo(chain, text).is_some_and(|undone| undone.text != text))
    }

    /// Gives `line` the readings that it lacks.
    pub fn read(&self, line: &mut Readings) {
        let untried = std::mem::replace(&mut line.untried, self.newest + 1);
        self.chains
            .iter()
            .filter(|(it, _)| *it >= untried)
            .for_each(|(hypothesis, chain)| line.read(*hypothesis, chain));
    }

    /// Takes up the best of `chains` as hypotheses, if they do `line` any good.
    pub fn propose(&mut self, line: &mut Readings, chains: Vec<Chain>) {
        self.read(line);
        let known = line.all.len();
        for chain in chains.iter().filter(|chain| self.chains.iter().all(|(_, other)| other != *chain)) {
            line.read(AS_IS, chain);
        }
        let mut new = line.all.split_off(known);
        // A line that looks right at first sight may have wrong letters, but none that should be signs.
        let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).count();
        let fewest_letters = if gate::is_flagged(&line.text) { 0 } else { letters(&line.text) };
        new.retain(|it| line.gain(it) > 0 && (!it.is_legacy || letters(&it.undone.text) >= fewest_letters));
        // The layers that the stream has shown are paid for.
        let prior = |chain: &Chain| pages::prior(chain.strip_prefix(&self.run.chain[..]).unwrap_or(chain), &self.hints);
        words::cheapest_first(&mut new, |reading| prior(&reading.chain).sum(&reading.price.costs()).least());
        for mut reading in new {
            // A dozen pairs of pages may give the same text. Later lines can bring back the right one.
            let alike = line.all[known..].iter().filter(|other| other.hash == reading.hash).count();
            if alike < 3 && line.all.len() < known + MOST_NEW_CHAINS {
                self.newest = self.tracker.add(prior(&reading.chain));
                reading.hypothesis = self.newest;
                let bases = self.chains.iter().filter(|(_, chain)| reading.chain.starts_with(chain));
                bases.for_each(|(base, _)| self.tracker.imply(self.newest, *base));
                self.chains.push((self.newest, reading.chain.clone()));
                line.all.push(reading);
            }
        }
        line.untried = self.newest + 1;
        words::cheapest_first(&mut self.chains[1..], |(hypothesis, _)| {
            let is_of_use = line.all.iter().any(|it| it.hypothesis == *hypothesis && line.gain(it) > 0);
            Cost::from(!is_of_use) + 2 * Cost::from(*hypothesis != self.run.hypothesis)
        });
        self.chains.truncate(MOST_CHAINS);
    }

    /// Weighs the readings of `line` in the light of the lines `near` it.
    pub fn weigh<'a>(&self, line: &mut Readings, near: impl Iterator<Item = &'a mut Readings>) -> Verdict {
        self.read(line);
        let mut heard = Heard::default();
        heard.add(&line.text);
        let mut context = near.filter_map(|other| {
            self.read(other);
            other.as_context(&mut heard)
        });
        let verdict = self.tracker.decide(&line.for_tracker(TextCosts::costs), &mut context, 2 * CLEAR);
        let repair = |by| line.all.iter().find(|it| it.hypothesis == by && it.hash != line.all[0].hash);
        let (best, rival) = (repair(verdict.hypothesis), verdict.rival.and_then(|(rival, _)| repair(rival)));
        let is_apart = |(a, b): (&Reading, &Reading)| a.chain.iter().zip(&b.chain).any(|(a, b)| a != b);
        Verdict {
            repair: best.cloned(),
            margin: verdict.margin(),
            is_rival_a_repair: best.zip(rival.filter(|rival| line.gain(rival) > 0)).is_some_and(is_apart),
        }
    }

    /// Notes that `line` went out with this `repair`, or as it was.
    pub fn record(&mut self, line: &Readings, repair: Option<&Reading>) {
        let Some(chosen) = repair.or(line.all.first()) else { return self.record_right_line() };
        // A line that the chain would not change is no end of its run.
        let is_in_run = line.all.iter().any(|it| it.hypothesis == self.run.hypothesis && it.hash == chosen.hash);
        if !is_in_run || (repair.is_some() && chosen.hypothesis != self.run.hypothesis) {
            self.run = Run { hypothesis: chosen.hypothesis, chain: chosen.chain.clone(), ..Run::default() };
        }
        self.run.lines += 1;
        self.run.weighed.add(&chosen.undone.text);
        self.tracker.advance(&line.for_tracker(TextCosts::costs), self.run.hypothesis);
    }

    /// Notes that a line went out as it was, without being weighed.
    fn record_right_line(&mut self) {
        if self.run.hypothesis == AS_IS && self.tracker.line_count() > 0 {
            return self.tracker.lengthen_run(1);
        }
        self.run = Run::default();
        self.tracker.advance(&[tracker::Reading { hypothesis: AS_IS, text: 0, costs: Costs::ZERO }], AS_IS);
    }

    /// What the chain of the last lines makes of `text`, if it has proved itself and gives no new character.
    /// Most text is garbled in one way throughout, and weighing takes fifty times as long.
    pub fn as_before(&self, text: &str) -> Option<Undone> {
        let Run { chain, lines, weighed, .. } = &self.run;
        let undone = (*lines >= PROVING_LINES && !chain.is_empty()).then(|| undo::undo(chain, text))??;
        (undone.is_whole && undone.text != text && weighed.covers(&undone.text)).then_some(undone)
    }

    /// Notes that a line was mended as before. The chains that never won would now only take time.
    pub fn lengthen_run(&mut self) {
        self.chains.retain(|(it, _)| *it == AS_IS || self.tracker.known().any(|known| known == *it));
        self.tracker.lengthen_run(1);
    }

    /// Mends `text` at once, by a known chain or one of `chains`, if any is likelier than the text as it is.
    pub fn mend_alone(&mut self, text: &str, chains: impl FnOnce() -> Vec<Chain>) -> Option<Undone> {
        if self.is_full() {
            *self = Self::new(&self.hints);
        }
        if let Some(undone) = self.as_before(text).filter(|undone| !gate::is_flagged(&undone.text)) {
            self.lengthen_run();
            return Some(undone);
        }
        let mut line = Readings::new(text);
        self.propose(&mut line, chains());
        let repair = self.weigh(&mut line, std::iter::empty()).repair;
        self.record(&line, repair.as_ref());
        repair.map(|reading| reading.undone)
    }
}
