//! Mends text that was written in one encoding and read as another.
//!
//! [`Mojibake::examine`] finds the chains that may explain a line, and [`Mojibake::decide`] says what
//! becomes of it. In between the line is held, since an explanation that is found later holds for it too.

use std::collections::VecDeque;

use super::hypotheses::Hypotheses;
use super::prices::{CLEAR, LEAD};
use super::readings::{Reading, Readings};
use super::search::{self, Budget};
use super::stage::{Interest, Line, Stage};
use super::undo::{Chain, Undone};
use super::words::{self, Alphabet};
use super::{Damage, cut, gate};
use crate::detect::More;
use crate::model::Hints;

/// How long lines are held for an explanation.
struct Patience {
    /// So many lines that are not ASCII are held at the start, since they may be garbled with nothing to show for it.
    opening_lines: u32,
    /// For how many bytes those are held, and for how many a later line that is in doubt.
    opening_bytes: u64,
    bytes: u64,
    milliseconds: f64,
}

const STREAM: Patience = Patience { opening_lines: 64, opening_bytes: 8 << 10, bytes: 8 << 10, milliseconds: 1000.0 };
const SAVED: Patience =
    Patience { opening_lines: 2048, opening_bytes: 4 << 20, bytes: 64 << 10, milliseconds: f64::MAX };
/// At most so many lines are held, which keeps memory flat. ASCII lines in a row count as one.
const MOST_HELD: usize = 8192;
/// So many later lines help to decide a line, and as many again that are in doubt.
const CONTEXT_LINES: usize = 8;
/// So many lines that went out unchanged are looked at again when an explanation is found.
const MOST_LEFT: usize = 64;
/// For this many bytes after a garbled line, all lines are weighed.
const MEMORY: u64 = 64 << 10;

enum Held {
    /// With the position up to which it may be held.
    Undecided(Line, Readings, u64),
    /// It only waits its turn.
    Finished(Line),
}

enum Decision {
    Wait,
    Mend(Box<Reading>),
    Leave { is_garbled: bool },
}

/// The stage for mojibake.
pub struct Mojibake {
    patience: &'static Patience,
    hypotheses: Hypotheses,
    budget: Budget,
    /// How many lines that are not ASCII have been looked at, and their characters.
    lines_seen: u32,
    alphabet: Alphabet,
    /// The position of the last line that was found to be garbled, until that is long ago.
    last_garbled: Option<u64>,
    held: VecDeque<Held>,
    /// The last lines that went out unchanged, each with its place and no text. The latest comes first.
    left: VecDeque<(Line, Readings)>,
}

fn undecided(held: &mut VecDeque<Held>) -> impl DoubleEndedIterator<Item = &mut Readings> {
    held.iter_mut().filter_map(|held| if let Held::Undecided(_, readings, _) = held { Some(readings) } else { None })
}

impl Mojibake {
    /// Nobody waits for the output if `hints` say that the input is saved.
    pub fn new(hints: &Hints) -> Self {
        Self {
            patience: if hints.is_saved { &SAVED } else { &STREAM },
            hypotheses: Hypotheses::new(hints),
            budget: if hints.is_skimmed { Budget::spent() } else { Budget::default() },
            lines_seen: if hints.is_skimmed { SAVED.opening_lines } else { 0 },
            alphabet: Alphabet::default(),
            last_garbled: None,
            held: VecDeque::new(),
            left: VecDeque::new(),
        }
    }

    /// What becomes of the first held line.
    fn decide(&mut self, can_wait: bool) -> Decision {
        let mut lines = undecided(&mut self.held);
        let Some(line) = lines.next().filter(|_| self.last_garbled.is_some()) else {
            // No line has been shown to be garbled, so there is nothing to weigh yet.
            return if can_wait { Decision::Wait } else { Decision::Leave { is_garbled: false } };
        };
        let later = lines.enumerate().filter(|(index, it)| *index < CONTEXT_LINES || it.is_in_doubt);
        let later: Vec<_> = later.map(|(_, it)| it).take(2 * CONTEXT_LINES).collect();
        let may_learn_more = can_wait && later.len() < CONTEXT_LINES;
        let earlier = self.left.iter_mut().map(|(_, it)| it).filter(|it| it.is_in_doubt).take(CONTEXT_LINES);
        let verdict = self.hypotheses.weigh(line, later.into_iter().chain(earlier));
        match verdict.repair {
            _ if verdict.margin < CLEAR && may_learn_more => Decision::Wait,
            None => Decision::Leave { is_garbled: line.gains_by(self.hypotheses.chain()) },
            // To choose the wrong one of two repairs is harm, which is worse than a miss.
            Some(_) if verdict.is_rival_a_repair && verdict.margin < LEAD => Decision::Leave { is_garbled: true },
            Some(reading) => Decision::Mend(reading.into()),
        }
    }

    fn is_opening(&self) -> bool {
        self.lines_seen < self.patience.opening_lines
    }

    /// Whether lines get a look although the gate does not flag them.
    fn is_wary(&self) -> bool {
        self.is_opening() || self.last_garbled.is_some()
    }

    /// Mends `line` by the chain of the lines before it, if that takes no weighing.
    fn mend_quickly(&mut self, line: &mut Line) -> Option<()> {
        let undone = self.hypotheses.as_before(&line.text).filter(|_| gate::is_flagged(&line.text))?;
        let text = &undone.text;
        // Any bytes are letters in a legacy page, so those of another page would pass too easily. What was
        // UTF-8 is looked at no more closely than right text is.
        let is_fine = match self.hypotheses.chain().iter().any(|layer| layer.is_legacy()) {
            true => gate::is_plain(text),
            false if gate::is_flagged(text) => {
                search::utf8_chains(text).is_empty() && !self.budget.would_pay(text, line.position)
            }
            false => true,
        };
        is_fine.then(|| {
            self.hypotheses.lengthen_run();
            self.mend(line, self.hypotheses.chain().clone(), undone);
        })
    }

    /// Looks for chains that explain `line`. `None` if there is nothing to decide.
    fn examine(&mut self, line: &Line) -> Option<Readings> {
        let (is_flagged, is_alert) = (gate::is_flagged(&line.text), self.last_garbled.is_some());
        let is_new = self.is_wary() && !self.alphabet.covers(&line.text);
        if !is_flagged && !is_new && is_alert && self.held.is_empty() && !self.hypotheses.could_mend(&line.text) {
            return None;
        }
        let mut readings = Readings::new(&line.text);
        if is_alert {
            self.hypotheses.read(&mut readings);
        }
        if is_flagged || is_new {
            search::explain(&mut self.hypotheses, &mut readings, |text, hints| {
                let has_rare_pair = || (is_new || is_alert || text != line.text) && words::has_rare_pair(text, hints);
                self.budget.pays_for(text, line.position, || words::has_odd_word(text) || has_rare_pair())
            });
        }
        readings.is_in_doubt = readings.best().is_some();
        // The characters of a garbled line would hide those of another.
        if is_new && !(is_flagged && readings.is_in_doubt) {
            self.alphabet.add(&line.text);
        }
        if readings.is_in_doubt && !is_alert {
            let earlier = undecided(&mut self.held).rev().chain(self.left.iter_mut().map(|(_, it)| it));
            let earlier = earlier.filter(|it| it.is_in_doubt).take(CONTEXT_LINES);
            self.last_garbled = self.hypotheses.weigh(&mut readings, earlier).repair.map(|_| line.position);
        }
        Some(readings).filter(|readings| readings.is_in_doubt || self.is_wary())
    }

    /// Hands on the lines that can be decided. `now` is the position and the time of the latest line, or
    /// `None` if no line may stay. Without `has_news`, the first has been weighed with all that is known.
    fn settle(&mut self, now: Option<(u64, f64)>, mut has_news: bool, out: &mut Vec<Line>) {
        while let Some(first) = self.held.front() {
            let mut decision = Decision::Wait;
            if let Held::Undecided(line, _, deadline) = first {
                let is_early = |(at, time)| at <= *deadline && time - line.origin.time <= self.patience.milliseconds;
                let can_wait = now.is_some_and(is_early) && self.held.len() < MOST_HELD;
                if has_news || !can_wait {
                    (decision, has_news) = (self.decide(can_wait), true);
                }
                if let Decision::Wait = decision {
                    return;
                }
            }
            let line = match (self.held.pop_front().expect("there is a first"), decision) {
                (Held::Finished(line), _) => line,
                (Held::Undecided(line, readings, _), Decision::Mend(by)) => self.take(line, &readings, *by, out),
                (Held::Undecided(line, readings, _), left) => {
                    self.leave(line, readings, matches!(left, Decision::Leave { is_garbled: true }))
                }
            };
            out.push(line);
        }
    }

    fn leave(&mut self, mut line: Line, readings: Readings, is_garbled: bool) -> Line {
        self.hypotheses.record(&readings, None);
        if is_garbled || words::is_garbled(&line.text) {
            line.report_unrepaired();
        } else {
            self.left.truncate(MOST_LEFT - 1);
            self.left.push_front((line.with_text(String::new()), readings));
        }
        line
    }

    fn take(&mut self, mut line: Line, readings: &Readings, repair: Reading, out: &mut Vec<Line>) -> Line {
        if repair.chain != *self.hypotheses.chain() {
            self.budget.refund();
        }
        self.hypotheses.record(readings, Some(&repair));
        // It is too late to mend the lines that went out, but not to say so.
        for (mut earlier, mut readings) in self.left.drain(..).rev() {
            self.hypotheses.read(&mut readings);
            if readings.gains_by(&repair.chain) {
                earlier.report_unrepaired();
                out.push(earlier);
            }
        }
        self.mend(&mut line, repair.chain, repair.undone);
        line
    }

    fn mend(&mut self, line: &mut Line, chain: Chain, Undone { mut text, lost, .. }: Undone) {
        self.last_garbled = self.last_garbled.max(Some(line.position));
        // A BOM that was garbled twice shows only now.
        text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
        line.mend(text, Damage::Mojibake(chain), lost);
    }
}

impl Stage for Mojibake {
    fn push(&mut self, mut line: Line, out: &mut Vec<Line>) {
        let (position, time, is_ascii) = (line.position, line.origin.time, line.text.is_ascii());
        if self.held.is_empty() {
            self.last_garbled.take_if(|last| position > *last + MEMORY);
        }
        let mut readings = None;
        if !is_ascii && (self.is_wary() || gate::is_flagged(&line.text)) {
            if self.hypotheses.is_full() {
                self.settle(None, true, out);
                self.left.clear();
                self.hypotheses = Hypotheses::new(&self.hypotheses.hints);
            }
            if !self.held.is_empty() || self.last_garbled.is_none() || self.mend_quickly(&mut line).is_none() {
                readings = self.examine(&line);
                if readings.is_none() && words::is_garbled(&line.text) {
                    line.report_unrepaired();
                }
            }
        }
        let deadline = position + if self.is_opening() { self.patience.opening_bytes } else { self.patience.bytes };
        let has_news = readings.is_some();
        self.lines_seen += u32::from(!is_ascii && self.is_opening());
        match (readings, self.held.back_mut()) {
            (Some(readings), _) => self.held.push_back(Held::Undecided(line, readings, deadline)),
            (None, None) => return out.push(line),
            (None, Some(Held::Finished(last))) if is_ascii && last.goes_on_with(&line) => last.text += &line.text,
            (None, _) => self.held.push_back(Held::Finished(line)),
        }
        self.settle(Some((position, time)), has_news, out);
    }

    fn release(&mut self, _: More, out: &mut Vec<Line>) {
        self.settle(None, true, out);
    }

    fn is_holding(&self) -> bool {
        !self.held.is_empty()
    }

    fn interest(&self) -> Interest {
        match () {
            _ if self.is_holding() => Interest::Every,
            _ if self.is_wary() => Interest::NonAscii,
            _ => Interest::Flagged,
        }
    }

    fn ready_len(&self, part: &str, _: bool) -> usize {
        cut::ready_len(part, self.hypotheses.chain().first().copied())
    }
}
