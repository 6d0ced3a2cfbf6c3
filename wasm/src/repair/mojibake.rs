//! Mends text that was written in one encoding and read as another.
//!
//! [`Mojibake::investigate`] looks for chains that may explain a line, and [`Mojibake::decide`] says what
//! becomes of it. In between the line waits, since an explanation that is found later holds for it too.

use std::collections::VecDeque;

use super::case::{Case, Reading};
use super::judge::Judge;
use super::prices::{CLEAR, LEAD};
use super::search::{self, Budget};
use super::stage::{Interest, Line, Stage};
use super::undo::{Chain, Undone};
use super::words::{self, Alphabet};
use super::{Damage, cut, gate};
use crate::detect::More;
use crate::model::Hints;

/// How long lines wait for an explanation.
struct Patience {
    /// So many lines that are not ASCII wait at the start, since they may be garbled with nothing to show for it.
    opening_lines: u32,
    /// For how many bytes those wait, and for how many a later line that is in doubt.
    opening_bytes: u64,
    bytes: u64,
    milliseconds: f64,
}

const STREAM: Patience = Patience { opening_lines: 64, opening_bytes: 8 << 10, bytes: 8 << 10, milliseconds: 1000.0 };
const SAVED: Patience =
    Patience { opening_lines: 2048, opening_bytes: 4 << 20, bytes: 64 << 10, milliseconds: f64::MAX };
/// At most so many lines wait, which keeps memory flat.
const MOST_WAITING: usize = 8192;
/// So many later lines help to decide a line, and as many again that are in doubt.
const CONTEXT_LINES: usize = 8;
/// For this many bytes after a garbled line, all lines are weighed.
const MEMORY: u64 = 64 << 10;

/// A line that has not been decided.
struct Suspect {
    case: Case,
    /// Some chain makes it better.
    is_in_doubt: bool,
    /// The position up to which it may wait.
    deadline: u64,
}

enum Decision {
    Wait,
    Mend(Box<Reading>),
    Leave { is_garbled: bool },
}

/// The stage for mojibake.
pub struct Mojibake {
    patience: &'static Patience,
    judge: Judge,
    budget: Budget,
    /// How many lines that are not ASCII have been looked at, and their characters.
    lines_seen: u32,
    alphabet: Alphabet,
    /// The position of the last line that was found to be garbled, until that is long ago.
    last_garbled: Option<u64>,
    /// The lines that cannot go out yet, each with whether it is one of the `suspects`.
    waiting: VecDeque<(Line, bool)>,
    suspects: VecDeque<Suspect>,
    /// The last few lines that went out in doubt, with their place and no text. They still count as context.
    left: VecDeque<(Line, Case)>,
}

impl Mojibake {
    /// Nobody waits for the output if `hints` say that the input is saved.
    pub fn new(hints: &Hints) -> Self {
        Self {
            patience: if hints.is_saved { &SAVED } else { &STREAM },
            judge: Judge::new(hints),
            budget: Budget::default(),
            lines_seen: 0,
            alphabet: Alphabet::default(),
            last_garbled: None,
            waiting: VecDeque::new(),
            suspects: VecDeque::new(),
            left: VecDeque::new(),
        }
    }

    /// What becomes of the first suspect.
    fn decide(&mut self, can_wait: bool) -> Decision {
        let has_all_context = self.suspects.len() > CONTEXT_LINES;
        let mut suspects = self.suspects.iter_mut();
        let Some(Suspect { case, .. }) = suspects.next().filter(|_| self.last_garbled.is_some()) else {
            // No line has been shown to be garbled, so there is nothing to weigh yet.
            return if can_wait { Decision::Wait } else { Decision::Leave { is_garbled: false } };
        };
        let later = suspects.enumerate().filter(|(index, it)| *index < CONTEXT_LINES || it.is_in_doubt);
        let later = later.map(|(_, it)| &mut it.case).take(2 * CONTEXT_LINES);
        let verdict = self.judge.weigh(case, later.chain(self.left.iter_mut().map(|(_, case)| case)));
        match verdict.repair {
            _ if verdict.margin < CLEAR && can_wait && !has_all_context => Decision::Wait,
            None => Decision::Leave { is_garbled: false },
            // To choose the wrong one of two repairs is harm, which is worse than a miss.
            Some(_) if verdict.is_rival_a_repair && verdict.margin < LEAD => Decision::Leave { is_garbled: true },
            Some(reading) => Decision::Mend(reading.into()),
        }
    }

    /// Looks for chains that explain `line`, and notes if one does. `None` if the line need not wait.
    fn investigate(&mut self, line: &Line, is_flagged: bool) -> Option<Suspect> {
        let is_opening = self.lines_seen < self.patience.opening_lines;
        let is_new = (is_opening || self.last_garbled.is_some()) && !self.alphabet.covers(&line.text);
        if is_new {
            self.alphabet.add(&line.text);
        }
        self.lines_seen = self.lines_seen.saturating_add(1);
        let is_alert = self.last_garbled.is_some();
        if !is_flagged && !is_new && is_alert && self.waiting.is_empty() && !self.judge.could_mend(&line.text) {
            return None;
        }
        let (mut case, hints) = (Case { text: line.text.clone(), ..Case::default() }, self.judge.hints.clone());
        if is_alert {
            self.judge.read(&mut case);
        }
        if is_flagged || is_new {
            search::explain(&mut self.judge, &mut case, |text| {
                let has_rare_pair = || (is_new || is_alert) && words::has_rare_pair(text, &hints);
                self.budget
                    .pays_for(text, line.position, |has_flag| has_flag && words::has_odd_word(text) || has_rare_pair())
            });
        }
        let is_in_doubt = case.best().is_some();
        if is_in_doubt && !is_alert {
            let others = self.suspects.iter_mut().rev().filter(|it| it.is_in_doubt).map(|it| &mut it.case);
            let others = others.chain(self.left.iter_mut().map(|(_, case)| case)).take(CONTEXT_LINES);
            self.last_garbled = self.judge.weigh(&mut case, others).repair.map(|_| line.position);
        }
        let wait = if is_opening { self.patience.opening_bytes } else { self.patience.bytes };
        let may_wait = is_opening || is_in_doubt || is_alert;
        may_wait.then_some(Suspect { case, is_in_doubt, deadline: line.position + wait })
    }

    /// Hands on the lines that can be decided. `now` is the latest line, or `None` if none may wait.
    fn settle(&mut self, now: Option<(u64, f64)>, mut has_news: bool, out: &mut Vec<Line>) {
        while let Some((line, is_suspect)) = self.waiting.front() {
            let mut decision = None;
            if *is_suspect {
                let can_wait = now.is_some_and(|(position, time)| {
                    position <= self.suspects[0].deadline && time - line.origin.time <= self.patience.milliseconds
                }) && self.waiting.len() < MOST_WAITING;
                match if can_wait && !has_news { Decision::Wait } else { self.decide(can_wait) } {
                    Decision::Wait => return,
                    decided => decision = self.suspects.pop_front().map(|suspect| (suspect, decided)),
                }
                has_news = true;
            }
            let Some((mut line, _)) = self.waiting.pop_front() else { return };
            if let Some((suspect, decision)) = decision {
                self.carry_out(decision, suspect, &mut line, out);
            }
            out.push(line);
        }
    }

    fn carry_out(&mut self, decision: Decision, suspect: Suspect, line: &mut Line, out: &mut Vec<Line>) {
        let Decision::Mend(reading) = decision else {
            self.judge.record(&suspect.case, None);
            let is_garbled = matches!(decision, Decision::Leave { is_garbled: true }) || words::is_garbled(&line.text);
            if is_garbled {
                line.report_unrepaired();
            } else if suspect.is_in_doubt {
                self.left.truncate(CONTEXT_LINES - 1);
                self.left.push_front((line.with_text(String::new()), suspect.case));
            }
            return;
        };
        self.judge.record(&suspect.case, Some(&reading));
        self.budget.refund();
        // It is too late to mend the lines that went out, but not to say so.
        for (mut earlier, mut case) in self.left.drain(..).rev() {
            self.judge.read(&mut case);
            if case.readings.iter().any(|it| it.chain == reading.chain && case.gain(it) > LEAD) {
                earlier.report_unrepaired();
                out.push(earlier);
            }
        }
        self.mend(line, reading.chain, reading.undone);
    }

    fn mend(&mut self, line: &mut Line, chain: Chain, Undone { mut text, lost, .. }: Undone) {
        self.last_garbled = self.last_garbled.max(Some(line.position));
        // A BOM that was garbled twice shows only now.
        text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
        line.mend(text, Damage::Mojibake(chain), lost);
    }

    /// Mends `line` if that takes no weighing. Otherwise it may become a suspect.
    fn examine(&mut self, line: &mut Line, out: &mut Vec<Line>) -> Option<Suspect> {
        if self.waiting.is_empty() {
            self.last_garbled.take_if(|last| line.position > *last + MEMORY);
        }
        let is_flagged = gate::is_flagged(&line.text);
        if !is_flagged && self.lines_seen >= self.patience.opening_lines && self.last_garbled.is_none() {
            return None;
        }
        if self.judge.is_full() {
            self.settle(None, true, out);
            self.left.clear();
            self.judge = Judge::new(&self.judge.hints);
        }
        // Any bytes are letters in a legacy page, so those of another page would pass too easily. What was
        // UTF-8 is looked at no more closely than right text is.
        let is_legacy = self.judge.chain().iter().any(|layer| layer.is_legacy());
        let is_fine = |text: &str| match is_legacy {
            true => is_flagged && gate::is_plain(text),
            false => {
                let is_odd = || !search::utf8_chains(text).is_empty() || self.budget.would_pay(text, line.position);
                is_flagged && !(gate::is_flagged(text) && is_odd())
            }
        };
        if let Some(undone) = self.waiting.is_empty().then(|| self.judge.mend_quickly(&line.text, is_fine)).flatten() {
            self.mend(line, self.judge.chain().clone(), undone);
            return None;
        }
        let suspect = self.investigate(line, is_flagged);
        if suspect.is_none() && words::is_garbled(&line.text) {
            line.report_unrepaired();
        }
        suspect
    }
}

impl Stage for Mojibake {
    fn push(&mut self, mut line: Line, out: &mut Vec<Line>) {
        let is_ascii = line.text.is_ascii();
        let suspect = if is_ascii { None } else { self.examine(&mut line, out) };
        if suspect.is_none() && self.waiting.is_empty() {
            return out.push(line);
        }
        let (now, is_suspect) = ((line.position, line.origin.time), suspect.is_some());
        self.suspects.extend(suspect);
        self.waiting.push_back((line, is_suspect));
        self.settle(Some(now), is_suspect, out);
    }

    fn release(&mut self, _: More, out: &mut Vec<Line>) {
        self.settle(None, true, out);
    }

    fn is_holding(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn interest(&self) -> Interest {
        match () {
            _ if self.is_holding() => Interest::Every,
            _ if self.lines_seen < self.patience.opening_lines || self.last_garbled.is_some() => Interest::NonAscii,
            _ => Interest::Flagged,
        }
    }

    fn ready_len(&self, part: &str, _: bool) -> usize {
        cut::ready_len(part, self.judge.chain().first().copied())
    }
}

#[cfg(test)]
mod tests {
    use crate::repair::{Damage, repaired};

    #[test]
    fn a_line_with_too_little_to_show_is_settled_by_those_after_it() {
        let first = "Linux 25 ░C\n";
        assert_eq!(repaired(first).0, first);
        let log = [first, "Ba\u{AD}lant² ba■ar²yla kapat²ld².\n"].concat();
        assert_eq!(repaired(&log).0, "Linux 25 °C\nBağlantı başarıyla kapatıldı.\n");
    }

    #[test]
    fn a_lone_sign_is_mended_after_lines_that_were() {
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
