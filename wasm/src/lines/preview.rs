//! The last step before a terminal.
//!
//! Earlier steps hold a line until they know its fate, but a person must see a prompt or a progress bar before
//! that. So at each pause those steps give drafts of what they hold, and this one shows them under the finished
//! text. If the finished text goes on as the draft did, only the rest is written. Otherwise the draft is erased,
//! so that the screen ends up with the lines of the log and no others.

use unicode_width::UnicodeWidthChar;

use super::{Chain, Step, TerminalSize};
use crate::codec::utf8;
use crate::text;

/// Shows drafts on a terminal, and takes them back.
pub struct Preview {
    size: TerminalSize,
    /// The draft that is on the screen. It starts at the left edge.
    shown: Vec<u8>,
    /// How much of its first line has since come as finished text.
    confirmed: usize,
}

impl Preview {
    /// The size says where lines wrap, and how many can be reached for erasing.
    pub fn new(size: TerminalSize) -> Self {
        Self { size, shown: Vec::new(), confirmed: 0 }
    }

    /// How far down a line takes the cursor. Its only escape sequences are colours.
    fn descent(&self, line: &[u8]) -> usize {
        let (mut rows, mut column, mut is_in_colour) = (0, 0, false);
        for c in utf8::valid_prefix(line).chars() {
            let width = match c {
                _ if is_in_colour || c == '\x1B' => {
                    is_in_colour = c != 'm';
                    0
                }
                '\t' => (8 - column % 8).min(self.size.columns.saturating_sub(column + 1)),
                _ => c.width().unwrap_or(0),
            };
            if c == '\n' || column + width > self.size.columns {
                (rows, column) = (rows + 1, 0);
            }
            column += width;
        }
        rows
    }

    /// Makes the screen show `text` in place of the draft.
    fn replace_shown(&self, text: &[u8], next: &mut Chain) {
        if let Some(rest) = text.strip_prefix(&self.shown[..]) {
            return next.push(rest, 0.0);
        }
        let rows: usize = text::lines(&self.shown).map(|line| self.descent(line)).sum();
        // Some terminals save the whole screen to their history when it is erased from the top left corner.
        let erasing = "\r\x1B[K".to_owned() + &"\x1B[A\x1B[K".repeat(rows);
        next.push(erasing.as_bytes(), 0.0);
        next.push(text, 0.0);
    }
}

impl Step for Preview {
    fn push(&mut self, text: &[u8], time: f64, next: &mut Chain) {
        if self.shown.is_empty() {
            return next.push(text, time);
        }
        for line in text::lines(text) {
            if !self.shown[self.confirmed..].starts_with(line) {
                self.replace_shown(&[&self.shown[..self.confirmed], line].concat(), next);
                (self.shown, self.confirmed) = (Vec::new(), 0);
            } else if line.ends_with(b"\n") {
                self.shown.drain(..std::mem::take(&mut self.confirmed) + line.len());
            } else {
                self.confirmed += line.len();
            }
        }
    }

    fn pause(&mut self, _waited: f64, next: &mut Chain) {
        let draft = std::mem::take(&mut next.outcome.draft);
        let drafts: Vec<&[u8]> = text::lines(&draft).collect();
        // What scrolls off the top cannot be erased, so only the last lines are shown.
        let mut rows = 0;
        let first = drafts.iter().rposition(|line| {
            rows += self.descent(line);
            rows >= self.size.rows
        });
        let text = [&self.shown[..self.confirmed], &drafts[first.map_or(0, |at| at + 1)..].concat()].concat();
        self.replace_shown(&text, next);
        self.shown = text;
    }

    fn finish(&mut self, next: &mut Chain) {
        self.pause(0.0, next);
        (self.shown, self.confirmed) = (Vec::new(), 0);
    }
}

#[cfg(test)]
mod tests {
    use super::super::filter::tests::Contains;
    use super::super::step::Trial;
    use super::super::{Steps, Target};
    use super::*;

    fn terminal(is_plain: bool) -> Trial {
        let mut steps = Steps { shown_on: Some(TerminalSize { rows: 3, columns: 10 }), ..Steps::default() };
        if is_plain {
            steps.add("plain", "");
        }
        steps.add_filter(Box::new(Contains("error")), None);
        let mut trial = Trial::new(steps.into_list());
        trial.outcome.target = Target::Terminal;
        trial
    }

    #[test]
    fn a_prompt_shows_at_a_pause_and_is_not_repeated() {
        for mut trial in [terminal(false), terminal(true)] {
            assert_eq!(trial.push_and_pause("Name? "), "Name? ");
            assert_eq!(trial.push_and_pause("Age? "), "Age? ");
            assert_eq!(trial.push_and_finish("error\n"), "error\n");
        }
    }

    #[test]
    fn the_start_of_a_line_that_fails_the_test_is_erased_with_the_rows_that_it_wrapped_to() {
        for mut trial in [terminal(false), terminal(true)] {
            assert_eq!(trial.push_and_pause("Compiling th"), "Compiling th");
            assert_eq!(trial.push_and_finish("is\nerror\n"), "\r\x1B[K\x1B[A\x1B[Kerror\n");
        }
    }

    #[test]
    fn a_draft_taller_than_the_screen_is_not_shown() {
        assert_eq!(terminal(true).push_and_pause(&"x".repeat(31)), "");
    }
}
