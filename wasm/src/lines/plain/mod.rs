//! `--plain`: the lines that a terminal was left with, its history included.
//!
//! [`escapes`] cuts the text into events. While those only add text, it gathers in [`appended`]. The first one that
//! moves the cursor or erases hands the latest lines to a [`screen`], which plays the terminal's part until the
//! cursor is on a new last row again.

mod appended;
mod cells;
mod escapes;
mod pen;
mod row;
mod screen;

use appended::Appended;
use escapes::{Event, Parser};
use pen::Pen;
use screen::Screen;

use super::{Chain, Outcome, Step, Target, TerminalSize, Warning};

const UNCLOSED_STRING: Warning = Warning {
    kind: "unclosed-escape",
    message: "an escape sequence was never closed, and --plain dropped the rest of its line",
};
const UNCLOSED_ALTERNATE_SCREEN: Warning = Warning {
    kind: "unclosed-escape",
    message: "the alternate screen was never closed, and --plain kept only the last rows on it",
};
const UNCLOSED_CONCEALMENT: Warning = Warning {
    kind: "unclosed-escape",
    message: "text was concealed to the end of the input, and --plain left it out as a terminal does",
};

/// The screen that editors and pagers use, and that a terminal throws away afterwards.
struct AlternateScreen {
    screen: Screen,
    /// Takes the rows that leave it.
    discarded: Outcome,
    has_discarded: bool,
}

impl AlternateScreen {
    fn change(&mut self, action: impl FnOnce(&mut Screen, &mut Chain)) {
        action(&mut self.screen, &mut Chain { steps: &mut [], outcome: &mut self.discarded });
        self.has_discarded |= !self.discarded.text.is_empty();
        self.discarded.text.clear();
    }
}

/// Gives the lines as a terminal finally showed them.
pub struct Plain {
    parser: Parser,
    appended: Appended,
    /// Whether `appended` has the cursor. Otherwise it is empty.
    is_appending: bool,
    /// While appending: a CR that is part of the line end if an LF comes next.
    has_cr: bool,
    screen: Screen,
    alternate: Option<Box<AlternateScreen>>,
    size: Option<TerminalSize>,
    keeps_colours: bool,
    pen: Pen,
    /// While SGR 8 is in force: whether it has hidden any text yet.
    concealing: Option<bool>,
}

/// What `text` alone shows on a terminal. Colours are the only escape sequences that can be kept.
pub fn shown(text: &[u8], keeps_colours: bool) -> Vec<u8> {
    let (mut plain, mut outcome) = (Plain::new(None, keeps_colours), Outcome::default());
    let next = &mut Chain { steps: &mut [], outcome: &mut outcome };
    plain.push(text, 0.0, next);
    plain.finish(next);
    outcome.text.to_vec()
}

impl Step for Plain {
    fn push(&mut self, mut text: &[u8], time: f64, next: &mut Chain) {
        if let Some(size) = next.outcome.resized_to.filter(|&size| self.size != Some(size)) {
            self.resize(size, next);
        }
        while !text.is_empty() {
            if self.is_appending && self.appended.is_at_line_start() {
                self.appended.trim_now_and_then(&mut self.screen, next);
                if !self.has_cr && self.concealing.is_none() && self.parser.is_between_sequences() {
                    let len = self.appended.add_simple_lines(text, !self.keeps_colours, time);
                    text = &text[len..];
                    if len > 0 {
                        continue;
                    }
                }
            }
            // The quick way has refused this line, so it is not tried again before the next.
            while let Some(event) = self.parser.next(&mut text) {
                self.apply(event, time, next);
                if event == Event::Control(b'\n') {
                    break;
                }
            }
        }
    }

    fn for_another_source(&self) -> Option<Box<dyn Step>> {
        Some(Box::new(Self::new(self.size, self.keeps_colours)))
    }

    fn needs_pauses(&self) -> bool {
        true
    }

    fn pause(&mut self, waited: f64, next: &mut Chain) {
        self.appended.move_lines_to(&mut self.screen, next);
        let is_at_rest = self.screen.pause(waited, next);
        if next.outcome.target == Target::Terminal {
            self.alternate.as_ref().map_or(&self.screen, |alternate| &alternate.screen).grid.draft(usize::MAX, next);
        }
        let (line, time) = self.appended.line();
        if next.outcome.wants_unfinished(line.len()) && (is_at_rest || next.outcome.target == Target::Terminal) {
            next.draft(line, time);
        }
    }

    fn finish(&mut self, next: &mut Chain) {
        if let Some(event) = self.parser.finish() {
            self.apply(event, self.screen.grid.time, next);
        }
        self.appended.move_lines_to(&mut self.screen, next);
        let (line, time) = self.appended.line();
        self.screen.finish(self.alternate.is_some() || !line.is_empty(), next);
        next.push(line, time);
        self.appended.clear();
        if self.concealing == Some(true) {
            next.warn(UNCLOSED_CONCEALMENT);
        }
        // A program that dies on the alternate screen leaves it in view, often with its last words.
        if let Some(mut alternate) = self.alternate.take() {
            alternate.screen.finish(false, next);
            if alternate.has_discarded {
                next.warn(UNCLOSED_ALTERNATE_SCREEN);
            }
        }
    }
}

impl Plain {
    /// `size` is that of the terminal that the program wrote to, if it is known.
    pub fn new(size: Option<TerminalSize>, keeps_colours: bool) -> Self {
        Self {
            parser: Parser::default(),
            appended: Appended::default(),
            is_appending: true,
            has_cr: false,
            screen: Screen::new(size),
            alternate: None,
            size,
            keeps_colours,
            pen: Pen::default(),
            concealing: None,
        }
    }

    fn resize(&mut self, size: TerminalSize, next: &mut Chain) {
        self.size = Some(size);
        self.appended.move_lines_to(&mut self.screen, next);
        self.screen.resize(size, next);
        if let Some(alternate) = &mut self.alternate {
            alternate.change(|screen, discarded| screen.resize(size, discarded));
        }
    }

    fn apply(&mut self, event: Event, time: f64, next: &mut Chain) {
        self.screen.grid.time = time;
        match event {
            Event::HeldText => {
                let text = self.parser.held().to_vec();
                self.apply(Event::Text(&text), time, next);
            }
            Event::Control(space @ (b'\t' | 0x0B | 0x0C)) => self.apply(Event::Text(&[space]), time, next),
            Event::UnclosedString => next.warn(UNCLOSED_STRING),
            Event::Text(_) if self.concealing.is_some() => self.concealing = Some(true),
            Event::Style => {
                let is_concealing = pen::conceals(self.parser.held(), self.concealing.is_some());
                self.concealing = is_concealing.then_some(self.concealing == Some(true));
                if self.keeps_colours {
                    self.stop_appending(next);
                    self.pen.apply(self.parser.held());
                }
            }
            Event::AlternateScreen(true) => {
                self.stop_appending(next);
                self.alternate.get_or_insert_with(|| {
                    let screen = Screen::new(self.size);
                    Box::new(AlternateScreen { screen, discarded: Outcome::default(), has_discarded: false })
                });
            }
            Event::AlternateScreen(false) => self.alternate = None,
            Event::Sequence(b'n', [6, _]) => self.draw(event, time, next),
            Event::Wrapping(_) if self.size.is_none() => {}
            _ if !Screen::heeds(event) => {}
            _ if self.is_appending && self.append(event, time, next) => {}
            _ => self.draw(event, time, next),
        }
    }

    /// False if the event needs the screen.
    fn append(&mut self, event: Event, time: f64, next: &mut Chain) -> bool {
        match event {
            Event::Text(text) if !self.has_cr || self.appended.line().0.is_empty() => {
                self.has_cr = false;
                self.appended.add(text, time, &mut self.screen, next);
            }
            Event::Control(b'\r') => self.has_cr = true,
            Event::Control(b'\n') => {
                let end: &[u8] = if std::mem::take(&mut self.has_cr) { b"\r\n" } else { b"\n" };
                self.appended.end_line(end, time, &mut self.screen, next);
            }
            // Erasing to the right of the text changes nothing, and grep does it after every match.
            Event::Sequence(b'K', [0, _]) if !self.has_cr => {}
            _ => return false,
        }
        true
    }

    fn stop_appending(&mut self, next: &mut Chain) {
        if !std::mem::take(&mut self.is_appending) {
            return;
        }
        self.appended.move_lines_to(&mut self.screen, next);
        let (line, time) = self.appended.line();
        let now = std::mem::replace(&mut self.screen.grid.time, time);
        self.screen.apply(Event::Text(line), &self.pen, next);
        self.screen.grid.time = now;
        self.appended.clear();
        if std::mem::take(&mut self.has_cr) {
            self.screen.apply(Event::Control(b'\r'), &self.pen, next);
        }
    }

    fn draw(&mut self, event: Event, time: f64, next: &mut Chain) {
        self.stop_appending(next);
        if event == Event::Escape(b'c') {
            (self.alternate, self.pen, self.concealing) = (None, Pen::default(), None);
        }
        if let Some(alternate) = &mut self.alternate {
            alternate.screen.grid.time = time;
            return alternate.change(|screen, discarded| screen.apply(event, &self.pen, discarded));
        }
        self.screen.apply(event, &self.pen, next);
        self.is_appending = event == Event::Control(b'\n') && self.pen.is_default() && self.screen.is_on_new_row();
    }
}

#[cfg(test)]
mod tests {
    use super::super::step::Trial;
    use super::*;

    pub fn plain() -> Trial {
        Trial::new(vec![Box::new(Plain::new(None, false))])
    }

    /// Also checks that it makes no difference if each character comes by itself.
    pub fn shown(text: &str) -> String {
        let mut trial = plain();
        let in_pieces: String = text.split_inclusive(|_| true).map(|piece| trial.push(piece)).collect();
        let whole = plain().push_and_finish(text);
        assert_eq!(whole, in_pieces + &trial.push_and_finish(""));
        whole
    }

    pub fn numbered(numbers: std::ops::Range<usize>) -> String {
        numbers.map(|number| format!("line {number}\n")).collect()
    }

    #[test]
    fn concealed_text_is_left_out() {
        assert_eq!(shown("a\x1B[8mnote\x1B[0mb\n\x1B[1;08mc\n\x1B[31md\x1B[28me\n"), "ab\n\ne\n");
        assert_eq!(shown("\x1B[38;5;8ma\x1B[48;2;8;8;8mb\x1B[38:5:8mc\x1B[8;0md\n"), "abcd\n");
    }

    #[test]
    fn concealment_that_never_ends_is_reported() {
        let mut trial = plain();
        assert_eq!(trial.push_and_finish("a\x1B[8mb\n"), "a\n");
        assert_eq!(trial.outcome.warnings, [UNCLOSED_CONCEALMENT]);
    }

    #[test]
    fn the_alternate_screen_is_left_out() {
        assert_eq!(shown("a\nb\x1B[?1049h\x1B[2J\x1B[Hpager\n\x1B[?1049lc\n"), "a\nbc\n");
    }

    #[test]
    fn an_alternate_screen_that_is_never_left_keeps_its_last_rows() {
        assert_eq!(shown("a\x1B[?1049h\x1B[Hpanic\n"), "a\npanic\n");
        let mut trial = plain();
        assert_eq!(trial.push_and_finish("\x1B[?1049hfirst\x1B[2J\x1B[Hsecond"), "second");
        assert_eq!(trial.outcome.warnings, [UNCLOSED_ALTERNATE_SCREEN]);
    }
}
