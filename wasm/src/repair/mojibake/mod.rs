//! Mends text that was written in one encoding and read as another.
//!
//! For a suspect line, [`search`] proposes chains of misreadings, [`undo`] takes each back, and
//! [`evidence`] weighs the results together with the recent lines, for a [`ruling`]. A line that is still in doubt waits
//! for the next few, which may settle it. A chain that wins becomes a [`habit`], which mends the lines
//! that follow without a search.

mod cut;
mod evidence;
mod habit;
mod notation;
mod reading;
mod ruling;
mod search;
mod suspicion;
mod undo;

use std::collections::VecDeque;

use super::stage::{Interest, Line, Stage};
use super::{Damage, gate};
use crate::codec::Encoding;
use crate::detect::More;
use crate::model::Hints;
use evidence::Evidence;
use habit::{Habit, Quick};
use ruling::{Doubt, Offer, Setting};
use search::{Chain, Proposal};
use suspicion::Budget;
use undo::{Backing, Undone};

/// The first lines that are not ASCII get a closer look than the gate gives.
const OPENING_LINES: u32 = 8;
/// The very first may be garbled with nothing to show for it, so this many wait for the next.
const EARLY_LINES: u32 = 2;
/// A line in doubt waits for at most this many bytes, and in a steady trickle this many milliseconds.
const LONGEST_WAIT: u64 = 8 * 1024;
const LONGEST_DELAY: f64 = 1000.0;
/// Evidence and habits are forgotten after this many bytes without use.
const MEMORY: u64 = 64 * 1024;
const MOST_HABITS: usize = 4;
/// After this many mended lines in a row, later ones would add nothing, and no line waits for them.
const SETTLED_STREAK: u32 = 8;
/// A row of mended lines ends after this many bytes without one.
const STREAK_GAP: u64 = 2 * 1024;

/// A line that has to be ruled on.
#[derive(Clone, Copy)]
struct Case {
    /// Its number in the evidence.
    number: u64,
    /// False if it is a witness only because of the lines around it, so that nothing waits for its sake.
    is_of_note: bool,
}

/// A line that cannot go out yet.
struct Waiting {
    line: Line,
    /// `None` once it is ruled on.
    case: Option<Case>,
}

/// The stage for mojibake.
pub struct Mojibake {
    hints: Hints,
    /// It starts at the first mended line, and looks only at those that are mended or flagged.
    is_second: bool,
    evidence: Evidence,
    last_weighed: u64,
    /// The latest first.
    habits: Vec<Habit>,
    /// How many lines in a row have been mended, not counting those that a habit would not change.
    streak: u32,
    opening_lines: u32,
    budget: Budget,
    waiting: VecDeque<Waiting>,
}

impl Mojibake {
    /// `hints` make the locale's own pages and language likelier.
    pub fn new(hints: &Hints) -> Self {
        Self {
            hints: hints.clone(),
            is_second: false,
            evidence: Evidence::new(hints),
            last_weighed: 0,
            habits: Vec::new(),
            streak: 0,
            opening_lines: OPENING_LINES,
            budget: Budget::default(),
            waiting: VecDeque::new(),
        }
    }

    /// A second stage, for what the first has mended. Under a misreading of UTF-8 may lie one of a legacy
    /// page, which takes evidence of its own. So one repair does what two in a row would.
    pub fn for_mended_lines(hints: &Hints) -> Self {
        Self { is_second: true, ..Self::new(hints) }
    }

    /// Whether a line that is not ASCII needs a look although the gate does not flag it.
    fn is_alert(&self) -> bool {
        self.is_holding() || self.opening_lines > 0 || !self.habits.is_empty()
    }

    /// Mends `line` if a habit fits. Otherwise it may become a witness.
    fn examine(&mut self, line: &mut Line) -> Option<Case> {
        let mut is_unsure = false;
        for index in 0..self.habits.len() {
            match self.habits[index].try_on(&line.text, self.streak > 0, &self.evidence.language) {
                // Lines in doubt need this one as a witness.
                Quick::Mended(_) if !self.waiting.is_empty() => is_unsure = true,
                Quick::Mended(undone) => {
                    self.mend(line, index, undone);
                    return None;
                }
                Quick::Same if self.opening_lines == 0 && !gate::is_flagged(&line.text) => return None,
                Quick::Unsure => is_unsure = true,
                Quick::Same | Quick::Unfit => {}
            }
        }
        let is_opening = self.opening_lines > 0;
        self.opening_lines -= u32::from(is_opening);
        let text = &*line.text;
        let survey = gate::survey(text);
        let proposals = if survey.flags > 0 || is_opening { search::utf8_chains(text) } else { Vec::new() };
        let is_backed = |it: &Proposal| it.undone.backing >= Backing::Typical;
        let is_solved =
            |it: &Proposal| is_backed(it) && it.undone.is_whole && gate::flags_besides_losses(&it.undone.text) == 0;
        let is_new_to_habit = is_unsure && self.habits[0].finds_new(text);
        let looks_closely = is_opening || !self.waiting.is_empty();
        let is_suspect = || match looks_closely {
            true => suspicion::is_odd_at_all(text, survey),
            false => suspicion::has_surprising_flag(text),
        };
        let is_very_odd = is_new_to_habit || suspicion::is_very_odd(text, survey);
        let searches = !proposals.iter().any(is_solved)
            && self.budget.spend(line.position, is_very_odd, || is_new_to_habit || is_suspect());
        let is_of_note = searches || is_unsure || proposals.iter().any(is_backed);
        if !is_of_note && !self.is_early() && self.waiting.is_empty() {
            Self::leave(&mut self.streak, line, false);
            return None;
        }
        Some(Case { number: self.add_witness(line, proposals, searches), is_of_note })
    }

    /// Whether the stream has shown too little for any line to be called right.
    fn is_early(&self) -> bool {
        self.habits.is_empty() && self.opening_lines + EARLY_LINES >= OPENING_LINES
    }

    fn add_witness(&mut self, line: &Line, proposals: Vec<Proposal>, searches: bool) -> u64 {
        if self.habits.is_empty() && line.position > self.last_weighed + LONGEST_WAIT && self.waiting.is_empty() {
            self.evidence.clear();
        }
        self.last_weighed = line.position;
        let number = self.evidence.add_line(&line.text);
        let mut chains: Vec<Chain> = self.habits.iter().map(|habit| habit.chain.clone()).collect();
        if searches {
            chains.extend(search::doubled_layers(&line.text));
            let context = self.evidence.newest_context();
            let layers = search::legacy_layers(&line.text, &self.hints, &self.evidence.language, &context);
            chains.extend(layers.into_iter().map(|layer| vec![layer]));
        }
        for Proposal { chain, undone } in proposals {
            self.evidence.propose(chain, Some(undone));
        }
        for chain in chains {
            self.evidence.propose(chain, None);
        }
        self.evidence.prune();
        number
    }

    /// Mends the waiting line at `index` if the evidence is enough. Otherwise says what doubt remains.
    fn try_to_mend(&mut self, index: usize, number: u64, can_wait: bool) -> Option<Doubt> {
        let setting = Setting { follows_mended: self.streak > 0, can_wait };
        let Offer { chain, reading, .. } = match self.evidence.rule(number, setting) {
            Ok(winner) => winner,
            Err(doubt) => return Some(doubt),
        };
        let (undone, costs) = (reading.undone.clone(), reading.price.costs);
        let habit = self.habits.iter().position(|habit| habit.chain == *chain).unwrap_or_else(|| {
            self.habits.truncate(MOST_HABITS - 1);
            self.habits.push(Habit::new(chain.clone()));
            self.habits.len() - 1
        });
        let mut line = self.waiting.remove(index)?.line;
        self.habits[habit].confirm(&line.text);
        self.evidence.record(&self.habits[habit].chain, costs);
        self.budget.refund();
        self.mend(&mut line, habit, undone);
        self.waiting.insert(index, Waiting { line, case: None });
        None
    }

    fn mend(&mut self, line: &mut Line, habit: usize, undone: Undone) {
        self.habits[..=habit].rotate_right(1);
        self.habits[0].last_used = self.habits[0].last_used.max(line.position + line.text.len() as u64);
        self.streak = self.streak.saturating_add(1);
        let mut text = undone.text;
        // A BOM that was garbled twice shows only now.
        text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
        line.mend(text, Damage::Mojibake(self.habits[0].chain.clone()), undone.lost);
    }

    fn leave(streak: &mut u32, line: &mut Line, is_tie: bool) {
        *streak = 0;
        let is_garbled = || (is_tie && gate::survey(&line.text).flags > 1) || suspicion::is_garbled(&line.text);
        if !line.damage.contains(&Damage::Unrepaired) && is_garbled() {
            line.damage.push(Damage::Unrepaired);
        }
    }

    /// Rules on the waiting lines, and gives up those that began before `deadline` or have no hope.
    fn settle_waiting(&mut self, deadline: u64) {
        // The latest line comes first, since it brought whatever evidence is new.
        let mut doubts = Vec::new();
        for index in (0..self.waiting.len()).rev() {
            let Some(case) = self.waiting[index].case else { continue };
            let can_wait = self.waiting[index].line.position >= deadline
                && self.streak < SETTLED_STREAK
                && !self.evidence.is_oldest(case.number);
            let doubt = self.try_to_mend(index, case.number, can_wait && case.is_of_note);
            doubts.extend(doubt.map(|doubt| (index, can_wait, case.is_of_note, doubt)));
        }
        // Behind a line in doubt, a theory that is yet to come may have something to say on any other.
        let mut has_hope = self.is_early();
        for (index, can_wait, is_of_note, doubt) in doubts.into_iter().rev() {
            let waiting = &mut self.waiting[index];
            has_hope |= can_wait && is_of_note && doubt != Doubt::None;
            if !(can_wait && has_hope) {
                waiting.case = None;
                Self::leave(&mut self.streak, &mut waiting.line, doubt == Doubt::Tie);
            }
        }
    }

    fn hand_on(&mut self, out: &mut Vec<Line>) {
        while let Some(ready) = self.waiting.pop_front_if(|waiting| waiting.case.is_none()) {
            out.push(ready.line);
        }
    }
}

impl Stage for Mojibake {
    fn push(&mut self, mut line: Line, out: &mut Vec<Line>) {
        let position = line.position;
        let is_mended = line.damage.iter().any(|found| matches!(found, Damage::Mojibake(_)));
        let has_begun = self.opening_lines < OPENING_LINES;
        let is_eligible =
            !line.text.is_ascii() && (!self.is_second || is_mended || (has_begun && gate::is_flagged(&line.text)));
        if is_eligible {
            self.habits.retain(|habit| position <= habit.last_used + MEMORY);
            if self.habits.iter().all(|habit| position > habit.last_used + STREAK_GAP) {
                self.streak = 0;
            }
        }
        let is_wanted = is_eligible && (self.is_alert() || gate::is_flagged(&line.text));
        let case = is_wanted.then(|| self.examine(&mut line)).flatten();
        if case.is_none() && self.waiting.is_empty() {
            return out.push(line);
        }
        let is_overdue =
            self.waiting.front().is_some_and(|first| line.origin.time > first.line.origin.time + LONGEST_DELAY);
        let deadline = if is_overdue { u64::MAX } else { position.saturating_sub(LONGEST_WAIT) };
        self.waiting.push_back(Waiting { line, case });
        if case.is_some() || self.waiting[0].line.position < deadline {
            self.settle_waiting(deadline);
        }
        self.hand_on(out);
    }

    fn release(&mut self, _: More, out: &mut Vec<Line>) {
        self.settle_waiting(u64::MAX);
        self.hand_on(out);
    }

    fn is_holding(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn interest(&self) -> Interest {
        match () {
            _ if self.is_holding() => Interest::Every,
            _ if self.is_alert() && !self.is_second => Interest::NonAscii,
            _ => Interest::Flagged,
        }
    }

    fn ready_len(&self, part: &str, _: bool) -> usize {
        let habit = self.habits.first().filter(|habit| habit.chain[0].written == Encoding::UTF8);
        if self.is_second { part.len() } else { cut::ready_len(part, habit.map(|habit| habit.page)) }
    }
}

#[cfg(test)]
mod tests {
    use crate::repair::{Damage, repaired};

    #[test]
    fn a_line_with_too_little_to_show_is_settled_by_those_after_it() {
        let first = "Linux iþin\n";
        assert_eq!(repaired(first).0, first);
        let log = [first, "Ba\u{AD}lant² ba■ar²yla kapat²ld².\n"].concat();
        assert_eq!(repaired(&log).0, "Linux için\nBağlantı başarıyla kapatıldı.\n");
    }

    #[test]
    fn a_lone_sign_is_mended_after_lines_that_were() {
        assert_eq!(repaired("25 ░C\n").0, "25 ░C\n");
        assert_eq!(repaired("Gr÷▀e ung³ltig\nm÷glich f³r\n25 ░C\n").0, "Größe ungültig\nmöglich für\n25 °C\n");
    }

    #[test]
    fn right_lines_among_garbled_ones_stay() {
        let right = "Die Größe ist gültig.\n├───docs\nФайл не найден\n";
        assert_eq!(repaired(&["Íå óäàëîñü îòêðûòü\n", right].concat()).0, ["Не удалось открыть\n", right].concat());
    }

    #[test]
    fn accents_of_a_language_that_the_model_lacks_never_add_up_to_a_repair() {
        let kurdish = "Pel nehat dîtin\nPakêt hatin sazkirin\nBîr têrê nake\nGirêdan têk çû\nNavê bikarhêner çewt e\n";
        assert_eq!(repaired(kurdish), (kurdish.into(), vec![]));
    }

    #[test]
    fn right_text_with_holes_in_it_stays() {
        for line in [
            "Отсутс\u{FFFD}распределение \u{FFFD}указанным\n",
            "\u{FFFD}設版本: 2\n",
            "d\u{FFFD}\u{FFFD}à \u{FFFD}té\u{FFFD}\u{FFFD}\n",
        ] {
            assert_eq!(repaired(line).0, line);
        }
    }

    #[test]
    fn a_garbled_line_that_nothing_explains_is_left_and_reported() {
        let line = "itã¢â‚¬â„¢s done\n";
        assert_eq!(repaired(line), (line.into(), vec![Damage::Unrepaired]));
    }
}
