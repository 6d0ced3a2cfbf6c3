//! Rows that a program addresses by their number on the terminal, scroll regions, and clearing.
//!
//! A number says which line is meant only while nothing has scrolled since the output began or the screen was
//! cleared. That is certain as long as the rows fit in the least height that the terminal can have: 24 rows, or as
//! many as the program has addressed. Until then, a number is simply an index.
//!
//! Afterwards, a guess could overwrite the wrong line. So the cursor goes to a row *aside*, which starts empty and
//! belongs to that number. A status bar is redrawn there without touching the log. If the text flows on from such a
//! row, all earlier rows are written out and the rows aside become the screen, whose numbers are then known again.
//! Rows below a scroll region, such as apt's bar, are always aside.
//!
//! A program that asks where the cursor is mostly wants to come back there, as PowerShell does to erase its progress
//! bar. So if it asks on an empty row, the first number that it uses there is taken for that row's.

use std::ops::Range;

use super::super::row::Row;
use super::{Place, Screen};
use crate::lines::Chain;

/// No terminal is this tall, so a row from here on only means "the last one".
const BOTTOM: usize = 200;

/// What is known of the rows' numbers, which count from 0 here.
pub struct Layout {
    /// The least height that the terminal can have.
    height: usize,
    /// The number of the first row that is held, if it is known. It is negative above the terminal's top.
    first_row: Option<isize>,
    /// `first_row` rests only on the belief that the output began on an empty terminal.
    is_assumed: bool,
    region: Option<Range<usize>>,
    /// The first row that has been below a scroll region.
    footer: usize,
    /// The cursor was last sent to the top row by its number, and has not left it.
    is_home: bool,
    /// Set if the program has asked for the number of the cursor's row: that number, once it has used it.
    asked: Option<Option<usize>>,
}

impl Layout {
    /// For a terminal of at least `height` rows.
    pub fn new(height: usize) -> Self {
        Self { height, first_row: Some(0), is_assumed: true, region: None, footer: BOTTOM, is_home: false, asked: None }
    }

    /// The least height that the terminal can have.
    pub fn height(&self) -> usize {
        self.height
    }

    /// How many rows the terminal is known to have above the first that is held.
    pub fn rows_above(&self) -> usize {
        self.first_row.map_or(0, |first| first.max(0).unsigned_abs())
    }

    /// Says that the first row that is held now lies `count` rows lower.
    pub fn shift_first_row(&mut self, count: isize) {
        self.first_row = self.first_row.map(|first| first.saturating_add(count));
    }

    /// Says that the terminal now has this height, and may have moved its text.
    pub fn resize(&mut self, height: usize) {
        self.height = height;
        self.lose_track();
    }

    /// Says that the cursor has been sent to a row.
    pub fn note_move(&mut self, is_same_row: bool) {
        (self.is_home, self.asked) = (false, self.asked.filter(|_| is_same_row));
    }

    /// Says that the rows' numbers are no longer known.
    pub fn lose_track(&mut self) {
        self.first_row = None;
    }
}

impl Screen {
    /// A program that asks where the cursor is goes on to use the answer, which the log does not have.
    pub(super) fn note_question(&mut self) {
        if self.grid.row().is_empty() {
            self.layout.asked = Some(None);
        }
        if self.layout.is_assumed {
            self.layout.lose_track();
        }
    }

    /// The number of the first row that is held, unless something may have scrolled.
    pub(super) fn first_number(&self) -> Option<isize> {
        let Layout { height, first_row, region, .. } = &self.layout;
        let free_rows =
            |bottom: usize, used: usize| usize::try_from(bottom as isize - (*first_row)? - used as isize).ok();
        let mut spare = free_rows(*height, self.grid.rows.len())?;
        if let Some(region) = region {
            // Programs make room for a footer with empty lines, which do not count as rows of the region.
            spare = spare.min(free_rows(region.end, self.grid.used_rows().max(self.grid.cursor_index() + 1))?);
        }
        first_row.filter(|_| self.grid.rows.iter().map(|row| self.climb.most_wraps(row)).sum::<usize>() <= spare)
    }

    fn cursor_number(&self) -> Option<usize> {
        match self.grid.place {
            Place::Aside(number) => Some(number),
            _ => usize::try_from(self.first_number()? + self.grid.cursor_index() as isize).ok(),
        }
    }

    pub(super) fn is_outside_region(&self, number: usize) -> bool {
        number < BOTTOM && self.layout.region.as_ref().is_some_and(|region| !region.contains(&number))
    }

    pub(super) fn move_to_row(&mut self, number: usize, next: &mut Chain) {
        self.settle_climb();
        let number = number.min(BOTTOM);
        if number < BOTTOM {
            self.layout.height = self.layout.height.max(number + 1);
        }
        let is_aside = number >= self.layout.region.as_ref().map_or(BOTTOM, |region| region.end)
            || self.grid.aside.get(number).is_some_and(|row| !row.is_empty());
        let place = match self.first_number() {
            Some(first) if !is_aside && (first <= number as isize || !self.grid.has_forgotten) => {
                let index = number as isize - first;
                self.add_rows_on_top(index.min(0).unsigned_abs(), Row::default);
                Place::Row(index.max(0).unsigned_abs())
            }
            None if !is_aside && self.layout.asked.as_mut().is_some_and(|own| *own.get_or_insert(number) == number) => {
                return self.go_to(self.grid.place, next);
            }
            _ => Place::Aside(number),
        };
        if matches!(place, Place::Row(index) if index < self.grid.cursor_index()) {
            self.redrawing.note_move_up();
        }
        self.go_to(place, next);
        self.layout.is_home = number == 0;
    }

    /// `end` is 0 for the terminal's last row.
    pub(super) fn set_region(&mut self, start: usize, end: usize, next: &mut Chain) {
        let end = if end == 0 { BOTTOM } else { end.min(BOTTOM) };
        if start + 1 >= end {
            return;
        }
        let layout = &mut self.layout;
        layout.footer = layout.footer.min(end);
        if end < BOTTOM {
            layout.height = layout.height.max(end);
        }
        layout.region = (start > 0 || end < BOTTOM).then_some(start..if end < BOTTOM { end } else { layout.height });
        // Setting a region also sends the cursor home. That is seldom meant, so it must not overwrite the log.
        if layout.is_assumed {
            self.go_to(Place::Aside(0), next)
        } else {
            self.move_to_row(0, next)
        }
        self.carriage.column = 0;
    }

    /// If the cursor is aside, makes the rows aside the screen. Returns the cursor's index.
    pub(super) fn join_rows(&mut self, next: &mut Chain) -> usize {
        if let Place::Aside(cursor) = self.grid.place {
            let is_joining = |number: usize, row: &Row| number == cursor || (!row.is_empty() && self.is_loose(number));
            let numbers: Vec<usize> =
                (0..self.grid.aside.len()).filter(|&at| is_joining(at, &self.grid.aside[at])).collect();
            self.turn_page(numbers[0], next);
            self.grid.rows.clear();
            for &number in &numbers {
                if number < BOTTOM {
                    self.grid.rows.resize_with(number - numbers[0], Row::default);
                }
                if number == cursor {
                    self.grid.place = Place::Row(self.grid.rows.len());
                }
                self.grid.rows.push_back(std::mem::take(&mut self.grid.aside[number]));
            }
        }
        self.grid.cursor_index()
    }

    /// Whether a row aside is loose: it lies in the scroll region, and so scrolls with the text.
    fn is_loose(&self, number: usize) -> bool {
        self.layout.region.as_ref().is_none_or(|region| region.contains(&number))
    }

    pub(super) fn has_loose_rows(&self) -> bool {
        self.grid.aside.iter().enumerate().any(|(number, row)| !row.is_empty() && self.is_loose(number))
    }

    /// Before a line feed that may scroll: rows aside would move up with the text, so they enter the log.
    pub(super) fn keep_loose_rows(&mut self, next: &mut Chain) {
        if self.grid.is_on_last_row() && self.has_loose_rows() && self.first_number().is_none() {
            for number in 0..self.grid.aside.len() {
                if !self.grid.aside[number].is_empty() && self.is_loose(number) {
                    let row = std::mem::take(&mut self.grid.aside[number]);
                    self.insert_row(self.grid.last_line_start(self.grid.rows.len()), row);
                    self.layout.lose_track();
                }
            }
            self.forget_excess_rows(next);
        }
    }

    /// Writes out all rows, and starts again with an empty one that has this number.
    fn turn_page(&mut self, number: usize, next: &mut Chain) {
        self.write_out_rows(true, next);
        self.renumber(|_| None);
        (self.grid.rows, self.grid.place, self.grid.has_forgotten) = ([Row::default()].into(), Place::Row(0), false);
        (self.layout.first_row, self.layout.is_assumed) = (Some(number as isize), false);
    }

    /// What a clear takes off the screen stays in the log.
    pub(super) fn clear(&mut self, next: &mut Chain) {
        let number = self.cursor_number().unwrap_or(BOTTOM).min(self.layout.height.saturating_sub(1));
        let saved = self.grid.saved.filter(|(place, _)| *place == self.grid.place);
        self.turn_page(number, next);
        self.grid.write_out_aside(true, next);
        // The column is kept on a terminal, but would only indent the next line of the log.
        self.carriage.column = 0;
        self.grid.saved = saved.map(|_| (self.grid.place, 0)).or(self.grid.saved);
    }

    pub(super) fn reset(&mut self, next: &mut Chain) {
        self.clear(next);
        self.layout = Layout { is_assumed: false, ..Layout::new(self.layout.height) };
        (self.grid.saved, self.carriage.is_wrapping_off) = (None, false);
    }

    pub(super) fn erase_below(&mut self, next: &mut Chain) {
        // This is how `clear` works on the Linux console and in GNU screen.
        if self.layout.is_home && self.carriage.column == 0 {
            self.clear(next);
            self.layout.is_home = true;
            return;
        }
        let column = self.carriage.column;
        self.edit().erase(column..usize::MAX);
        if column == 0 {
            self.grid.part_from_row_above();
        }
        let first_aside = match self.grid.place {
            Place::Aside(number) => number + 1,
            _ => self.layout.footer,
        };
        self.grid.aside.truncate(first_aside);
        if let Place::Row(index) = self.grid.place {
            for row in self.grid.rows.range_mut(index + 1..).filter(|row| !row.is_empty()) {
                row.edit(None).erase(0..usize::MAX);
            }
            self.grid.rows.range_mut(index + 1..).for_each(|row| row.wrapped_at = None);
            self.grid.rows.range_mut(index..).for_each(|row| row.end = None);
        }
    }

    /// As with a clear, the rows above stay in the log.
    pub(super) fn erase_above(&mut self, next: &mut Chain) {
        if matches!(self.grid.place, Place::Row(1..)) {
            self.grid.part_from_row_above();
            self.forget_rows_above_cursor(next);
        }
        let column = self.carriage.column;
        self.edit().erase(0..column + 1);
    }

    /// At the top of the terminal or of the region, this pushes the rows down instead of moving up.
    pub(super) fn reverse_line_feed(&mut self, next: &mut Chain) {
        if self.cursor_number() == Some(self.layout.region.as_ref().map_or(0, |region| region.start)) {
            self.insert_lines(1, next);
        } else {
            self.move_up(1, next);
        }
    }

    /// The text moves up under the cursor, which is as if the cursor moved down and all numbers changed.
    pub(super) fn scroll_up(&mut self, count: usize, next: &mut Chain) {
        self.climb.stop();
        let count = count.min(self.layout.height);
        let index = self.join_rows(next);
        self.go_to(Place::Row(index + count), next);
        match self.layout.region {
            Some(_) => self.layout.lose_track(),
            None => self.layout.shift_first_row(-(count as isize)),
        }
    }

    /// Without a known top there is nowhere to insert the new rows, and what is then written on them goes aside.
    pub(super) fn scroll_down(&mut self, count: usize, next: &mut Chain) {
        self.settle_climb();
        let top = self.layout.region.as_ref().map_or(0, |region| region.start) as isize;
        if let Some(first) = self.first_number() {
            let index = (top - first).max(0).unsigned_abs().min(self.grid.rows.len());
            self.insert_empty_rows(index, count.min(self.layout.height), next);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::tests::{numbered, shown};

    #[test]
    fn before_anything_has_scrolled_a_number_is_a_line() {
        assert_eq!(shown("one\ntwo\n\x1B[2;2HW\x1B[5;1Hfive\n"), "one\ntWo\n\n\nfive\n");
    }

    #[test]
    fn afterwards_a_number_overwrites_no_line_but_its_own() {
        let lines = numbered(0..40);
        let frames = "\x1B[5;1Ha 0%\x1B[6;1Hb 0%\x1B[5;3H50%\x1B[6;3H100%\nend\x1B[5;3H100%";
        assert_eq!(shown(&format!("{lines}{frames}")), lines + "a 100%\nb 100%\nend");
    }

    #[test]
    fn lines_that_wrap_may_have_made_the_terminal_scroll() {
        let lines = format!("{}{}\n", numbered(0..20), "#".repeat(400));
        assert_eq!(shown(&format!("{lines}\x1B[Hstatus")), lines + "status");
    }

    #[test]
    fn a_program_that_asked_for_the_position_overwrites_nothing() {
        assert_eq!(shown("log\n\x1B[6n\x1B[1;1H10%\x1B[1;1H   \x1B[1;1Hend\n"), "log\nend\n");
    }

    #[test]
    fn a_program_comes_back_to_the_row_whose_number_it_asked_for() {
        let bar = |row: usize| format!("\x1B[6n[bar]\x1B[{row};1H\x1B[6n     \x1B[{row};1Hline\n");
        assert_eq!(shown(&[bar(1), bar(2), bar(2)].concat()), "line\nline\nline\n");
        assert_eq!(shown("\x1B[6nlog\n\x1B[Hstatus"), "log\nstatus");
        assert_eq!(shown("log\x1B[6n\x1B[Hstatus"), "log\nstatus");
    }

    #[test]
    fn a_row_aside_enters_the_log_when_it_scrolls() {
        let lines = numbered(0..40);
        let text = shown(&format!("{lines}\x1B7\x1B[9;1Hfirst\x1B8a\n\x1B7\x1B[9;1Hsecond\x1B8b\n"));
        assert_eq!(text, lines + "first\na\nsecond\nb\n");
    }

    #[test]
    fn a_bar_below_a_scroll_region_stays_out_of_the_lines() {
        let region = |end: usize| format!("\n\x1B7\x1B[0;{end}r\x1B8\x1B[1A");
        let lines = numbered(0..60);
        let with_bars = lines.replace(' ', " \x1B7\x1B[30;0fProgress\x1B8");
        assert_eq!(shown(&format!("{}{with_bars}{}\x1B[J", region(29), region(30))), lines);
        assert_eq!(shown(&format!("{}{with_bars}", region(29))), lines + "Progress");
    }

    #[test]
    fn no_way_of_clearing_loses_a_line() {
        for clear in ["\x1B[H\x1B[2J\x1B[3J", "\x1B[2J\x1B[H", "\x1B[2J", "\x1B[H\x1B[J", "\x1Bc", "\x1B[r"] {
            for lines in [numbered(0..3), numbered(0..40), numbered(0..400)] {
                assert_eq!(shown(&format!("{lines}open{clear}new\n")), lines + "open\nnew\n", "{clear:?}");
            }
        }
    }

    #[test]
    fn a_probe_of_the_size_leaves_no_trace() {
        assert_eq!(shown("a\x1B7\x1B[999;999H\x1B[6n\x1B8b\n"), "ab\n");
    }
}
