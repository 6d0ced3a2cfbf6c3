//! Lines that a move up reaches only because nothing wraps here.
//!
//! A program whose display has a line that wraps moves up by more rows than it has lines. On this screen that takes
//! the cursor past the display and into the log, of which each frame would overwrite one more line.
//!
//! So when the cursor climbs over a row that may have wrapped, the rows above it that were never redrawn are
//! remembered. Once the next frame is drawn, each is looked for in it. A row of the display is still there, perhaps
//! changed, with the same first word. Any other was a line of the log, and is put back above the frame.

use super::super::row::Row;
use super::Screen;
use crate::codec::utf8;

/// The cursor's last run of moves up.
pub struct Climb {
    /// Wider rows may have wrapped.
    columns: usize,
    /// Nothing has been written, and the cursor has not gone down, since it began.
    is_going_on: bool,
    has_passed_wide_row: bool,
    /// The rows at which it began and ended.
    start: usize,
    top: usize,
    /// The rows of the frame that the climb before it began, and how far that one went.
    last_top: Option<usize>,
    last_height: usize,
    /// Copies of the rows that may belong to the log, lowest first.
    suspects: Vec<Row>,
}

/// Without colours, which a screen for a terminal keeps.
fn first_word(text: &[u8]) -> Option<&str> {
    let mut parts = utf8::valid_prefix(text).split('\x1B');
    let first = parts.next();
    let uncoloured = first.into_iter().chain(parts.filter_map(|part| Some(part.split_once('m')?.1)));
    uncoloured
        .flat_map(|part| part.split(|c: char| !c.is_alphanumeric()))
        .find(|word| word.contains(char::is_alphabetic))
}

impl Climb {
    /// For a terminal of at least `columns` columns.
    pub fn new(columns: usize) -> Self {
        Self {
            columns,
            is_going_on: false,
            has_passed_wide_row: false,
            start: 0,
            top: 0,
            last_top: None,
            last_height: 0,
            suspects: Vec::new(),
        }
    }

    /// Says that the next move up begins another climb.
    pub fn stop(&mut self) {
        self.is_going_on = false;
    }

    /// Whether no row is waiting to be looked for.
    pub fn is_settled(&self) -> bool {
        self.suspects.is_empty()
    }

    /// Whether the cursor reached the first row, which must then not be let go before the climb is settled.
    pub fn is_at_first_row(&self) -> bool {
        self.top == 0
    }

    /// See [`Screen::renumber`].
    pub fn renumber(&mut self, new_index: impl Fn(usize) -> Option<usize>) {
        match (new_index(self.start), new_index(self.top)) {
            (Some(start), Some(top)) => (self.start, self.top) = (start, top),
            _ => (self.start, self.top) = (0, 0),
        }
        self.last_top = self.last_top.and_then(new_index);
    }
}

impl Screen {
    pub(super) fn begin_climb(&mut self) {
        if !self.climb.is_going_on {
            self.settle_climb();
            let (index, climb) = (self.cursor_index(), &mut self.climb);
            (climb.last_top, climb.last_height) = (Some(climb.top), climb.start.saturating_sub(climb.top));
            (climb.start, climb.top, climb.is_going_on, climb.has_passed_wide_row) = (index, index, true, false);
        }
    }

    pub(super) fn climb_to(&mut self, target: usize) {
        let climb = &mut self.climb;
        for index in (target..climb.top).rev() {
            let (row, below) = (&self.rows[index], &self.rows[index + 1]);
            climb.has_passed_wide_row = climb.has_passed_wide_row || below.widest() > climb.columns;
            let is_in_last_frame = climb.last_top.is_some_and(|top| index >= top)
                && climb.start.saturating_sub(index) <= climb.last_height;
            if climb.has_passed_wide_row && !is_in_last_frame && row.redrawn_at.is_none() && row.is_due() {
                let end = row.end.unwrap_or(self.line_end);
                climb.suspects.push(Row::finished(&row.text(), end, row.time.unwrap_or(self.time)));
            }
        }
        climb.top = target;
    }

    /// Puts back the lines of the log that the last frame has overwritten.
    pub(super) fn settle_climb(&mut self) {
        self.climb.stop();
        if self.climb.is_settled() {
            return;
        }
        let top = self.climb.top;
        let frame: Vec<Vec<u8>> = self.rows.range(top..).map(Row::text).collect();
        // A frame that ends higher than the climb began is a sign of wrapping, so a mere likeness is not trusted.
        let is_shorter = self.cursor_index() < self.climb.start && self.used_rows() < self.climb.start;
        for suspect in std::mem::take(&mut self.climb.suspects) {
            let text = suspect.text();
            let word = first_word(&text);
            if word.is_some() && !frame.iter().any(|row| *row == text || (!is_shorter && first_word(row) == word)) {
                self.insert_row(top, suspect);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::tests::shown;

    #[test]
    fn a_bar_that_wraps_does_not_eat_its_way_up_the_log() {
        let bar = |share: usize| format!("Fetching {} {share}%\n", "#".repeat(100));
        let log = "one\nFetching two\nthree\n";
        for erase in ["\x1B[2A\x1B[J", "\x1B[2K\x1B[A\x1B[2K\x1B[A\x1B[2K"] {
            let frames = (0..5).map(bar).collect::<Vec<_>>().join(erase);
            assert_eq!(shown(&format!("{log}{frames}")), format!("{log}{}", bar(4)));
            assert_eq!(shown(&format!("{log}{frames}{erase}done\n")), format!("{log}done\n"));
        }
    }

    #[test]
    fn wide_rows_that_do_not_wrap_are_simply_redrawn() {
        let frame =
            |state: &str| format!("[+] Pulling\n{:150}\n{:150}\n", format!("web {state}"), format!("db {state}"));
        assert_eq!(shown(&format!("{}\x1B[3A{}", frame("waits"), frame("done"))), "[+] Pulling\nweb done\ndb done\n");
    }
}
