//! Which pages the earlier lines of a stream were in, and what that says of the next line.
//!
//! A line stays in the page of the one before, returns to an earlier page, or starts a new one. Every
//! line that a page takes counts, scored or not, so the longer a stream keeps to one page, the more
//! it costs to leave. One stray line does not undo that: going back is nearly free.
//!
//! Many pages read a line alike, so the stream is in a set of them, the leaders. Each line keeps those
//! that read it rightly: 1250 and ISO 8859-2 lead together until an `ą` comes. When none is left, the
//! page has changed.

use super::candidates::{Candidate, Candidates};
use super::costs::{LATE_UTF8, STRANGE_PAGE};
use crate::model::{BIT, Cost};

/// Lines beyond this many add no weight, so one real line in another page can always win.
const MOST_LINES: u64 = 1024;
/// A page that has not been seen for this many lines is half as likely to return.
const MEMORY_LINES: f32 = 32.0;
/// After this many lines in one page, the stream counts as being in that page.
const SETTLING_LINES: u64 = 12;
/// So it does, right after a stray line, if the page has this many lines for each of any other's.
const SETTLED_ODDS: u64 = 16;
/// This many lines in a row make a page more than a guess.
const PROVING_LINES: u64 = 3;
/// With fewer lines than this behind it, a doubtful verdict waits for later ones.
const TELLING_LINES: u64 = 8;

#[derive(Clone, Copy)]
struct Record {
    /// How many lines this page has read rightly.
    agreed: u64,
    /// For how many of those it was a leader.
    led: u64,
    /// How many of those in a row, up to `last`.
    streak: u64,
    /// The number of the latest line that it led.
    last: u64,
}

/// Only lines with a code page's characters count here; ASCII and UTF-8 say nothing of the page.
#[derive(Clone)]
pub struct History {
    records: [Record; Candidate::COUNT],
    leaders: Candidates,
    /// Whether UTF-8 has won a line that a code page could have claimed.
    pub has_utf8: bool,
    lines: u64,
}

impl History {
    /// That of a stream that has just begun.
    pub const EMPTY: Self = Self {
        records: [Record { agreed: 0, led: 0, streak: 0, last: 0 }; _],
        leaders: Candidates::NONE,
        has_utf8: false,
        lines: 0,
    };

    fn record(&self, candidate: Candidate) -> Record {
        self.records[candidate.index()]
    }

    /// Counts `count` lines that all of `agreeing` read rightly.
    pub fn credit(&mut self, agreeing: Candidates, count: u64) {
        let staying = self.leaders & agreeing;
        if staying.is_empty() {
            let most = agreeing.iter().map(|it| self.record(it).led).max();
            self.leaders = agreeing.iter().filter(|&it| Some(self.record(it).led) == most).collect();
        } else {
            // A leader that is ruled out while another stays only seemed to have those lines.
            for candidate in self.leaders.iter().filter(|&it| !staying.has(it)) {
                let record = &mut self.records[candidate.index()];
                record.led -= record.streak;
            }
            self.leaders = staying;
        }
        for candidate in agreeing.iter() {
            let record = &mut self.records[candidate.index()];
            record.agreed += count;
            if self.leaders.has(candidate) {
                record.streak = count + if record.last == self.lines { record.streak } else { 0 };
                (record.led, record.last) = (record.led + count, self.lines + count);
            }
        }
        self.lines += count;
    }

    /// The pages that the stream may be in now.
    pub fn leaders(&self) -> Candidates {
        self.leaders
    }

    /// For how many of the latest lines `candidate` has been a leader.
    pub fn streak(&self, candidate: Candidate) -> u64 {
        if self.leaders.has(candidate) { self.record(candidate).streak } else { 0 }
    }

    /// Whether it has ever been one.
    pub fn has_shown(&self, candidate: Candidate) -> bool {
        self.record(candidate).led > 0
    }

    /// Whether it has been one for at least half of the lines.
    pub fn is_usual(&self, candidate: Candidate) -> bool {
        2 * self.record(candidate).led >= self.lines.max(1)
    }

    /// Whether it is the stream's page, or was until a stray line or two. Its rarity and its odd words
    /// are then no longer held against it.
    pub fn has_proved(&self, candidate: Candidate) -> bool {
        let Record { led, last, .. } = self.record(candidate);
        let was_settled = led >= SETTLED_ODDS * (self.lines - led).max(1) && self.lines - last < PROVING_LINES;
        was_settled || self.streak(candidate) >= PROVING_LINES
    }

    /// Whether the stream has shown enough, of `candidate` too, that later lines would add little.
    pub fn is_sure_of(&self, candidate: Candidate) -> bool {
        self.lines >= TELLING_LINES && self.has_shown(candidate)
    }

    /// Whether the stream is in this page now, and has been for long or nearly always.
    pub fn is_settled_on(&self, candidate: Candidate) -> bool {
        let (streak, led) = (self.streak(candidate), self.record(candidate).led);
        streak >= SETTLING_LINES || (streak > 0 && led >= SETTLED_ODDS * (self.lines - led).max(1))
    }

    /// The price of the next line being in this page.
    pub fn cost(&self, candidate: Candidate) -> Cost {
        if self.lines == 0 || (candidate == Candidate::UTF8 && self.has_utf8) {
            return 0;
        }
        let Record { agreed, led, last, .. } = self.record(candidate);
        let all = self.lines.min(MOST_LINES) as f32;
        let freshness = MEMORY_LINES / (MEMORY_LINES + (self.lines - last) as f32);
        let stays = if self.leaders.has(candidate) { 0.5 } else { 0.0 };
        let returns = 0.5 * freshness * led.min(MOST_LINES) as f32 / all;
        let is_new = 0.25 / (1.0 + all);
        // An ISO page that reads most lines rightly is more likely the true one, lost by a bad verdict, than a second.
        let may_be_lost = 2 * agreed >= self.lines && !candidate.is_windows_page();
        let is_stranger = led == 0 && !may_be_lost && (self.leaders & candidate.partners()).is_empty();
        match (-(stays + returns + is_new).log2() * BIT as f32) as Cost {
            cost if candidate == Candidate::UTF8 => cost.min(LATE_UTF8),
            cost if is_stranger => cost + STRANGE_PAGE.min(self.lines.min(MOST_LINES) as Cost * BIT),
            cost => cost,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::Encoding;

    fn page(number: u16) -> Candidate {
        Candidate::of(Encoding(number)).unwrap()
    }

    fn after(runs: &[(u16, u64)]) -> History {
        let mut history = History::EMPTY;
        runs.iter().for_each(|&(number, count)| history.credit([page(number)].into_iter().collect(), count));
        history
    }

    #[test]
    fn leaving_a_page_costs_more_as_lines_add_up_but_never_without_bound() {
        let costs = [1, 30, 500, 5000, 5_000_000].map(|count| after(&[(1252, count)]).cost(page(850)));
        assert!(costs[..4].is_sorted_by(|a, b| a < b));
        assert_eq!(costs[3], costs[4]);
    }

    #[test]
    fn one_stray_line_does_not_unseat_the_page() {
        assert!(after(&[(866, 500), (1251, 1)]).cost(page(866)) <= BIT);
        assert!(after(&[(866, 500), (1251, 1), (866, 1)]).is_settled_on(page(866)));
    }

    #[test]
    fn a_page_that_was_ruled_out_gains_nothing_by_reading_later_lines_alike() {
        let both = [page(1252), page(1250)].into_iter().collect();
        let mut history = History::EMPTY;
        history.credit(both, 100);
        assert_eq!(history.cost(page(1250)), history.cost(page(1252)));
        history.credit([page(1252)].into_iter().collect(), 1);
        history.credit(both, 100);
        assert_eq!(history.cost(page(1250)), history.cost(page(852)));
    }

    #[test]
    fn a_log_that_keeps_changing_is_not_settled() {
        assert!(!after(&[(1252, 4), (850, 3)].repeat(50)).is_settled_on(page(850)));
    }

    #[test]
    fn lines_count_the_same_one_by_one_as_together() {
        let (together, apart) = (after(&[(850, 3), (1252, 40)]), after(&[&[(850, 3)], &[(1252, 1); 40][..]].concat()));
        assert!(
            Candidate::all().all(|it| (together.cost(it), together.streak(it)) == (apart.cost(it), apart.streak(it)))
        );
    }
}
