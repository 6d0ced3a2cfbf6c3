//! Follows which hypothesis explains each line of a stream: which encoding wrote it, or what garbled it.
//!
//! It is a hidden Markov model whose state is a hypothesis and a language. A line stays in the state of
//! the one before, or pays for a change:
//!
//! - Ending a run costs the logarithm of its length, so a steady stream is hard to leave and a mixed one easy.
//! - A hypothesis that had an earlier run costs the logarithm of its share of the lines.
//! - Any other costs its prior and the price of a newcomer.
//!
//! Hypotheses that give the same text stay alive together: 1250 and ISO 8859-2 do until an `ą` comes. Those
//! that give other text end with the line, so a weak preference cannot add up over many lines.

use crate::model::{self, BIT, Cost, Costs};
use crate::prices::{LANGUAGE_CHANGE, NEWCOMER};

/// A longer run is no harder to leave, so one real line of another kind can always win.
pub const LONGEST_RUN: u64 = 1024;
/// Text that was not priced counts as a line for each so many bytes.
pub const USUAL_LINE_LEN: u64 = 64;
/// A hypothesis that falls this far behind another with the same text is given up.
const HOPELESS: Cost = 24 * BIT;
/// Once every reading of a line has led to the same run, and that is this long, later lines say no more.
const TELLING_RUN: u64 = 3;

/// Its number, in the order of `Tracker::add`.
pub type Hypothesis = usize;

/// A line as one hypothesis explains it. A hypothesis with no reading cannot have written the line.
#[derive(Clone)]
pub struct Reading {
    /// Whose it is.
    pub hypothesis: Hypothesis,
    /// Equal for readings that give the same text.
    pub text: u64,
    /// Of that text, in each language.
    pub costs: Costs,
}

/// The best reading of a line.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Verdict {
    /// Whose it is.
    pub hypothesis: Hypothesis,
    /// The best that gives other text, and how much more it costs.
    pub rival: Option<(Hypothesis, Cost)>,
}

impl Verdict {
    /// How far it is ahead of any other text.
    pub fn margin(&self) -> Cost {
        self.rival.map_or(Cost::MAX, |(_, margin)| margin)
    }
}

/// What the lines so far say of the next one.
#[derive(Clone)]
struct Path {
    /// The hypotheses that have read the whole run alike, the best first, with how far each state lags.
    alive: Vec<(Hypothesis, Costs)>,
    /// How far each language lags.
    languages: Costs,
    run: u64,
    /// How many runs have ended, and the lines of each hypothesis in them.
    run_count: u64,
    earlier: Vec<(Hypothesis, u64)>,
    /// Of all its lines.
    cost: i64,
}

/// Follows one stream.
#[derive(Clone)]
pub struct Tracker {
    priors: Vec<Costs>,
    /// Pairs in which the prior of the first includes that of the second.
    implied: Vec<(Hypothesis, Hypothesis)>,
    language_priors: Costs,
    /// The price of the second hypothesis. Any later one costs `NEWCOMER` if that is less.
    newcomer: Cost,
    path: Path,
}

impl Tracker {
    /// Before the first line.
    pub fn new(language_priors: Costs, newcomer: Cost) -> Self {
        let languages = language_priors.relative();
        let path = Path { alive: Vec::new(), languages, run: 0, run_count: 0, earlier: Vec::new(), cost: 0 };
        Self { priors: Vec::new(), implied: Vec::new(), language_priors, newcomer, path }
    }

    /// Adds a hypothesis, with how unlikely it is for each language.
    pub fn add(&mut self, priors: Costs) -> Hypothesis {
        self.priors.push(priors);
        self.priors.len() - 1
    }

    /// Says that `hypothesis` is `base` and more, so that a run of it has paid for the rarity of both.
    pub fn imply(&mut self, hypothesis: Hypothesis, base: Hypothesis) {
        self.implied.push((hypothesis, base));
    }

    /// The hypotheses that have read the present run alike, the best first.
    pub fn alive(&self) -> impl Iterator<Item = Hypothesis> {
        self.path.alive.iter().map(|(hypothesis, _)| *hypothesis)
    }

    /// Those, and the ones that had an earlier run.
    pub fn known(&self) -> impl Iterator<Item = Hypothesis> {
        self.alive().chain(self.path.earlier.iter().map(|(hypothesis, _)| *hypothesis))
    }

    /// How many lines it has been told of.
    pub fn line_count(&self) -> u64 {
        self.path.line_count()
    }

    /// How far each language lags behind the likeliest.
    pub fn languages(&self) -> &Costs {
        &self.path.languages
    }

    /// The least that it would cost to end the present run.
    pub fn cost_of_leaving(&self) -> Cost {
        let others = self.path.earlier.iter().filter(|(hypothesis, _)| self.alive().all(|it| it != *hypothesis));
        let returns = others.map(|&(_, lines)| self.cost_of_change(&self.path, lines));
        returns.fold(self.cost_of_change(&self.path, 0), Cost::min)
    }

    /// How much more than that it would cost to end it for a hypothesis that has had no run.
    pub fn surcharge_for_newcomer(&self) -> Cost {
        self.cost_of_change(&self.path, 0) - self.cost_of_leaving()
    }

    /// What it would cost to end the present run for one of `hypothesis`.
    pub fn cost_of_change_to(&self, hypothesis: Hypothesis) -> Cost {
        self.arrivals(&self.path, &[Reading { hypothesis, text: 0, costs: Costs::ZERO }])[0].1
    }

    /// Takes in text that tells only the language.
    pub fn observe(&mut self, costs: &Costs) {
        let costs = costs.relative();
        self.path.languages = self.after_change(&self.path.languages, &Costs::ZERO).sum(&costs).relative();
        for index in 0..self.path.alive.len() {
            let (hypothesis, state) = &self.path.alive[index];
            let next = self.after_change(state, &self.priors[*hypothesis]).sum(&costs);
            // The hypotheses keep their distances, since the text is not theirs.
            self.path.alive[index].1 = next.plus(state.least() - next.least());
        }
    }

    /// Counts lines that were taken for the present run without being priced.
    pub fn lengthen_run(&mut self, lines: u64) {
        self.path.run += lines;
    }

    /// Takes note of a line of some kind that it does not follow, which shows that the stream is mixed.
    pub fn interrupt(&mut self) {
        self.newcomer = self.newcomer.min(NEWCOMER.get());
    }

    /// Chooses among the readings of `line`. Each text that is within `beam` of the best is played forward
    /// through the `later` lines, which are priced only as long as they can still matter.
    #[inline(never)]
    pub fn decide(&self, line: &[Reading], later: &mut dyn Iterator<Item = Vec<Reading>>, beam: Cost) -> Verdict {
        let arrivals = self.arrivals(&self.path, line);
        let mut texts: Vec<(usize, i64)> = Vec::new();
        for (index, (_, cost)) in arrivals.iter().enumerate() {
            let cost = i64::from(*cost);
            match texts.iter_mut().find(|(other, _)| line[*other].text == line[index].text) {
                Some(best) if cost < best.1 => *best = (index, cost),
                Some(_) => {}
                None => texts.push((index, cost)),
            }
        }
        let least = texts.iter().map(|&(_, cost)| cost).min().expect("a line has a reading");
        let is_close = |&at: &usize| texts[at].1 - least <= beam.into();
        let close: Vec<_> = (0..texts.len()).filter(is_close).collect();
        let mut plays: Vec<(usize, Path)> = Vec::new();
        while (plays.len() > 1 || plays.is_empty() && close.len() > 1)
            && let Some(mut later_line) = later.next()
        {
            // No text has been chosen for this line, so no hypothesis ends with it.
            later_line.iter_mut().for_each(|reading| reading.text = 0);
            if plays.is_empty() {
                plays.extend(close.iter().map(|&at| (at, self.path.after(line, &arrivals, texts[at].0))));
            }
            for (_, path) in &mut plays {
                let arrivals = self.arrivals(path, &later_line);
                let best = (0..arrivals.len()).min_by_key(|&index| arrivals[index].1).expect("a line has a reading");
                *path = path.after(&later_line, &arrivals, best);
            }
            // Costs stay comparable with those of the texts that are no longer played.
            let lead = plays.iter().map(|(_, path)| path.cost).min().unwrap_or(0);
            plays.iter().for_each(|(at, path)| texts[*at].1 = least + path.cost - lead);
            plays.retain(|(_, path)| path.cost - lead <= beam.into());
            if plays.iter().all(|(_, path)| path.run >= TELLING_RUN && path.alive[0].0 == plays[0].1.alive[0].0) {
                break;
            }
        }
        let &(best, cost) = texts.iter().min_by_key(|(_, cost)| *cost).expect("a line has a reading");
        let rival = texts.iter().filter(|(index, _)| *index != best).min_by_key(|(_, cost)| *cost);
        Verdict {
            hypothesis: line[best].hypothesis,
            rival: rival.map(|&(index, other)| (line[index].hypothesis, (other - cost) as Cost)),
        }
    }

    /// Takes `line` as `hypothesis` reads it.
    pub fn advance(&mut self, line: &[Reading], hypothesis: Hypothesis) {
        let chosen = line.iter().position(|reading| reading.hypothesis == hypothesis).expect("it has a reading");
        self.path = self.path.after(line, &self.arrivals(&self.path, line), chosen);
    }

    /// `state`, where each language may also have taken over from the best.
    #[inline(never)]
    fn after_change(&self, state: &Costs, priors: &Costs) -> Costs {
        state.min(&self.language_priors.sum(priors).plus(state.least() + LANGUAGE_CHANGE.get()))
    }

    /// For a hypothesis that has had `lines` in earlier runs.
    fn cost_of_change(&self, path: &Path, lines: u64) -> Cost {
        let newcomer = if path.run_count == 0 { self.newcomer } else { self.newcomer.min(NEWCOMER.get()) };
        let as_new = newcomer + model::log2(1 + path.run_count.min(LONGEST_RUN));
        let as_known = path.line_count().checked_div(lines).map_or(Cost::MAX, model::log2);
        if path.run == 0 { 0 } else { model::log2(1 + path.run.min(LONGEST_RUN)) + as_new.min(as_known) }
    }

    /// For each reading, the cost of its states after the line, and the least of those.
    #[inline(never)]
    fn arrivals(&self, path: &Path, line: &[Reading]) -> Vec<(Costs, Cost)> {
        let languages = self.after_change(&path.languages, &Costs::ZERO);
        let as_new = languages.plus(self.cost_of_change(path, 0));
        let is_implied = |base| path.alive.first().is_some_and(|(it, _)| self.implied.contains(&(*it, base)));
        let arrival = |reading: &Reading| {
            let priors = &self.priors[reading.hypothesis];
            let mut state = match path.earlier.iter().find(|(it, _)| *it == reading.hypothesis) {
                // A stream pays for the rarity of a hypothesis once.
                Some(&(_, lines)) => languages.sum(&priors.relative()).plus(self.cost_of_change(path, lines)),
                None if is_implied(reading.hypothesis) => as_new.sum(&priors.relative()),
                None => as_new.sum(priors),
            };
            if let Some((_, staying)) = path.alive.iter().find(|(it, _)| *it == reading.hypothesis) {
                state = state.min(&self.after_change(staying, priors));
            }
            state += &reading.costs;
            (state, state.least())
        };
        line.iter().map(arrival).collect()
    }
}

impl Path {
    fn line_count(&self) -> u64 {
        self.run + self.earlier.iter().map(|(_, lines)| lines).sum::<u64>()
    }

    /// The path that goes on with the reading at `chosen`.
    #[inline(never)]
    fn after(&self, line: &[Reading], arrivals: &[(Costs, Cost)], chosen: usize) -> Self {
        let is_alive = |index: usize| self.alive.iter().any(|(it, _)| *it == line[index].hypothesis);
        let (stays, cost) = (is_alive(chosen), arrivals[chosen].1);
        let agrees = |&index: &usize| {
            index != chosen
                && line[index].text == line[chosen].text
                && arrivals[index].1 - cost < HOPELESS
                && (!stays || is_alive(index))
        };
        let alive: Vec<_> = ([chosen].into_iter().chain((0..line.len()).filter(agrees)))
            .map(|index| (line[index].hypothesis, arrivals[index].0.plus(-cost)))
            .collect();
        let languages = alive.iter().fold(alive[0].1, |least, (_, state)| least.min(state));
        let mut next =
            Self { alive, languages, earlier: self.earlier.clone(), cost: self.cost + i64::from(cost), ..*self };
        if let Some(&(ended, _)) = self.alive.first().filter(|_| !stays) {
            match next.earlier.iter_mut().find(|(it, _)| *it == ended) {
                Some((_, lines)) => *lines += self.run,
                None => next.earlier.push((ended, self.run)),
            }
            (next.run, next.run_count) = (0, self.run_count + 1);
        }
        next.run += 1;
        next
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line in which each hypothesis gives the text of this letter, at this many bits.
    fn line(readings: &[(char, Cost)]) -> Vec<Reading> {
        let reading = |(hypothesis, &(text, bits)): (usize, &(char, Cost))| Reading {
            hypothesis,
            text: text.into(),
            costs: Costs::ZERO.plus(bits * BIT),
        };
        readings.iter().enumerate().map(reading).collect()
    }

    /// A line that only `hypothesis` explains well.
    fn clearly(hypothesis: Hypothesis) -> Vec<Reading> {
        line(&[0, 1, 2].map(|it| ((b'a' + it as u8) as char, if it == hypothesis { 0 } else { 99 })))
    }

    fn after(runs: &[(Hypothesis, usize)]) -> Tracker {
        let mut tracker = Tracker::new(Costs::ZERO, 12 * BIT);
        for _ in 0..3 {
            tracker.add(Costs::ZERO);
        }
        for &(hypothesis, count) in runs {
            (0..count).for_each(|_| tracker.advance(&clearly(hypothesis), hypothesis));
        }
        tracker
    }

    fn choice(tracker: &Tracker, line: &[Reading], later: &[Vec<Reading>]) -> Hypothesis {
        tracker.decide(line, &mut later.iter().cloned(), 30 * BIT).hypothesis
    }

    #[test]
    fn leaving_a_run_costs_more_as_it_grows_but_never_without_bound() {
        let costs = [1, 30, 500, 2000, 3000].map(|count| after(&[(0, count)]).cost_of_leaving());
        assert!(costs[..4].is_sorted_by(|a, b| a < b));
        assert_eq!(costs[3], costs[4]);
    }

    #[test]
    fn one_stray_line_does_not_unseat_the_usual_hypothesis() {
        assert!(after(&[(0, 500), (1, 1)]).cost_of_leaving() <= BIT);
    }

    #[test]
    fn a_stream_that_keeps_changing_follows_weak_evidence_and_a_steady_one_does_not() {
        let weak = line(&[('a', 6), ('b', 0), ('c', 99)]);
        assert_eq!(choice(&after(&[(1, 3), (0, 3)].repeat(20)), &weak, &[]), 1);
        assert_eq!(choice(&after(&[(0, 120)]), &weak, &[]), 0);
    }

    #[test]
    fn a_newcomer_pays_more_only_in_a_stream_that_has_changed() {
        assert_eq!(after(&[(0, 120)]).surcharge_for_newcomer(), 0);
        assert!(after(&[(1, 3), (0, 3)].repeat(100)).surcharge_for_newcomer() > 8 * BIT);
    }

    #[test]
    fn a_run_has_paid_for_the_hypothesis_that_it_implies() {
        let mut tracker = after(&[(0, 1)]);
        let rare = tracker.add(Costs::ZERO.plus(20 * BIT));
        let before = tracker.cost_of_change_to(rare);
        tracker.imply(0, rare);
        assert_eq!(before - tracker.cost_of_change_to(rare), 20 * BIT);
    }

    #[test]
    fn later_lines_settle_a_doubtful_first_one() {
        let doubtful = line(&[('a', 0), ('b', 5), ('c', 99)]);
        assert_eq!([&[][..], &[clearly(1)]].map(|later| choice(&after(&[]), &doubtful, later)), [0, 1]);
    }

    #[test]
    fn a_weak_later_line_does_not_hide_a_clear_one_behind_it() {
        let later = [line(&[('a', 0), ('b', 2), ('c', 0)]), clearly(1)];
        let first = line(&[('a', 3), ('a', 3), ('c', 0)]);
        assert_eq!(choice(&after(&[]), &first, &later), 0);
    }

    #[test]
    fn a_weak_preference_does_not_add_up_once_a_line_has_gone_out() {
        let (mut tracker, weak) = (after(&[(0, 1)]), line(&[('a', 3), ('b', 0), ('c', 99)]));
        for _ in 0..100 {
            assert_eq!(choice(&tracker, &weak, &[]), 0);
            tracker.advance(&weak, 0);
        }
    }

    #[test]
    fn hypotheses_that_read_a_run_alike_are_told_apart_for_free() {
        let mut tracker = after(&[]);
        (0..100).for_each(|_| tracker.advance(&line(&[('a', 0), ('a', 0), ('c', 99)]), 0));
        let verdict = tracker.decide(&line(&[('a', 2), ('b', 0), ('c', 99)]), &mut std::iter::empty(), 0);
        assert_eq!(verdict, Verdict { hypothesis: 1, rival: Some((0, 2 * BIT)) });
    }
}
