//! When rows are written out.
//!
//! A row is written at the latest when it leaves the cursor's reach. So that a log can be followed as it grows, a
//! pause in the input also writes the rows above the first one that is still being redrawn. They stay on the screen,
//! and one that changes after all is written again: a frame may be repeated, but a result is never lost.
//!
//! A row counts as being redrawn for two seconds after the cursor last came back to change it. Many programs print
//! their log by overwriting the top of a display and drawing that again further down. Such a line need not wait:
//! it is further from the bottom than the cursor has been going.

use std::collections::VecDeque;

use super::super::line;
use super::super::row::{LineEnd, Row};
use super::{MOST_ROWS, Place, Screen};
use crate::lines::holding::LONGEST_DRAFT;
use crate::lines::{Chain, Target};

/// A display that has not changed for this many milliseconds is taken to be finished.
const DISPLAY_LIFE: f64 = 2000.0;

/// How lately, and how far up, rows have been redrawn.
#[derive(Default)]
pub struct Redrawing {
    /// The time spent waiting for input, in milliseconds. A recording that is read at full speed takes none.
    clock: f64,
    last_at: Option<f64>,
    /// The furthest from the last row that the present display has been redrawn.
    reach: usize,
}

impl Redrawing {
    fn is_recent(&self, moment: Option<f64>) -> bool {
        moment.is_some_and(|moment| self.clock - moment < DISPLAY_LIFE)
    }

    /// How many of the first `used` rows lie above the first line that is being redrawn, after `waited` more.
    fn resting_rows(&mut self, waited: f64, rows: &VecDeque<Row>, used: usize, cursor: usize) -> usize {
        self.clock += waited;
        let is_active = self.is_recent(self.last_at);
        if !is_active {
            self.reach = 0;
        }
        let is_redrawn = |index: usize| {
            // A row that changed after it was written is part of a display, however far up it lies.
            let is_in_display = rows[index].was_written() || rows.len() - 1 - index <= self.reach;
            (is_active && index >= cursor) || (is_in_display && self.is_recent(rows[index].redrawn_at))
        };
        let mut line = 0..0;
        while line.end < used {
            line = line::rows_from(rows, line.end, used);
            if rows.range(line.clone()).any(Row::is_due) && line.clone().any(is_redrawn) {
                return line.start;
            }
        }
        used
    }
}

impl Screen {
    pub(super) fn note_move_up(&mut self) {
        self.redrawing.last_at = Some(self.redrawing.clock);
    }

    /// The cursor's row is about to change.
    pub(super) fn note_change(&mut self) {
        let Place::Row(index) = self.place else { return };
        let (distance, row) = (self.rows.len() - 1 - index, &mut self.rows[index]);
        if row.is_left || row.redrawn_at.is_some() {
            let redrawing = &mut self.redrawing;
            (row.redrawn_at, redrawing.last_at) = (Some(redrawing.clock), Some(redrawing.clock));
            redrawing.reach = redrawing.reach.max(distance);
        }
    }

    /// Hands on the lines above those that are being redrawn, and says whether that is all of them.
    /// `waited` is the time since the last pause.
    pub fn pause(&mut self, waited: f64, next: &mut Chain) -> bool {
        let is_for_file = next.outcome.target == Target::File;
        // To settle a climb now would be to do so on less evidence than a recording gives.
        if !is_for_file {
            self.settle_climb();
        }
        let (cursor, used) = (self.cursor_index(), self.used_rows());
        let resting = self.redrawing.resting_rows(waited, &self.rows, used, cursor);
        let is_unfinished = resting == used && used > cursor && self.rows[used - 1].end.is_none();
        let finished = if is_unfinished { line::first_row(&self.rows, used - 1) } else { resting };
        next.outcome.wants_another_pause |= resting < used;
        match is_for_file {
            true if resting == used && next.outcome.is_stalled => self.draft(usize::MAX, next),
            true => self.draft(finished, next),
            false => self.write_out_first(finished, self.line_end, next),
        }
        resting == used
    }

    /// Gives drafts of the lines in the first `count` rows that are still to be written. The rows aside come last.
    pub fn draft(&self, count: usize, next: &mut Chain) {
        let (used, cursor) = (self.used_rows(), self.cursor_index());
        let mut line = 0..0;
        while line.end < used.min(count) {
            line = line::rows_from(&self.rows, line.end, used);
            let rows = self.rows.range(line.clone());
            if rows.clone().any(Row::is_due) && rows.map(Row::size).sum::<usize>() <= 4 * LONGEST_DRAFT {
                let default_end = if line.end < used || line.end <= cursor { self.line_end } else { b"" };
                let end = self.rows[line.end - 1].end.unwrap_or(default_end);
                let time = self.rows[line.start].time.unwrap_or(self.time);
                next.draft(&[&line::text(&self.rows, line.clone()), end].concat(), time);
            }
        }
        for row in self.aside.iter().filter(|row| count > used && !row.is_empty() && row.size() <= LONGEST_DRAFT) {
            next.draft(&row.text(), row.time.unwrap_or(self.time));
        }
    }

    /// Writes out all rows. With `is_followed`, more text comes after them, so the last one needs a line end.
    pub fn finish(&mut self, is_followed: bool, next: &mut Chain) {
        let has_aside = self.aside.iter().any(|row| !row.is_empty());
        self.write_out_rows(is_followed || has_aside, next);
        self.write_out_aside(is_followed, next);
    }

    /// The number of rows, less the empty ones at the end that no line feed has left for good.
    pub(super) fn used_rows(&self) -> usize {
        let cursor = self.cursor_index();
        let is_used = |&(index, row): &(usize, &Row)| {
            !row.is_empty() || row.wrapped_at.is_some() || (index < cursor && row.end.is_some())
        };
        self.rows.iter().enumerate().rfind(is_used).map_or(0, |(index, _)| index + 1)
    }

    pub(super) fn write_out_rows(&mut self, is_followed: bool, next: &mut Chain) {
        self.settle_climb();
        let (used, cursor) = (self.used_rows(), self.cursor_index());
        self.write_out_first(used, if !is_followed && used > cursor { b"" } else { self.line_end }, next);
    }

    /// Writes out the first `count` rows. `last_end` is for the last line, if it has no line end of its own.
    fn write_out_first(&mut self, count: usize, last_end: LineEnd, next: &mut Chain) {
        let mut line = 0..0;
        while line.end < count {
            line = line::rows_from(&self.rows, line.end, count);
            let end = if line.end == count { last_end } else { self.line_end };
            line::write_out(&mut self.rows, line.clone(), end, self.time, next);
        }
    }

    /// Also empties them.
    pub(super) fn write_out_aside(&mut self, is_followed: bool, next: &mut Chain) {
        let mut rows = self.aside.iter_mut().map(std::mem::take).filter(|row| !row.is_empty()).peekable();
        while let Some(mut row) = rows.next() {
            row.write_out(if is_followed || rows.peek().is_some() { self.line_end } else { b"" }, self.time, next);
        }
    }

    /// Says that lines which never were rows are about to be written, from the cursor's new row on.
    pub fn scroll_away(&mut self, next: &mut Chain) {
        self.forget_rows_above_cursor(next);
        self.renumber(|_| None);
        self.place = Place::Row(0);
    }

    /// Writes out the rows above the cursor for good.
    pub(super) fn forget_rows_above_cursor(&mut self, next: &mut Chain) {
        self.settle_climb();
        self.forget_rows(self.cursor_index(), next);
    }

    pub(super) fn forget_excess_rows(&mut self, next: &mut Chain) {
        while self.rows.len() > MOST_ROWS && self.cursor_index() > 0 {
            if self.climb.is_at_first_row() && !self.climb.is_settled() {
                self.settle_climb();
            }
            // A line goes whole, unless the cursor is still in it.
            let (len, cursor) = (line::rows_from(&self.rows, 0, self.rows.len()).len(), self.cursor_index());
            self.forget_rows(if len <= cursor { len } else { cursor.div_ceil(2) }, next);
        }
    }

    /// Holding many such rows would take too much memory. The rows above it are written first, to keep the order.
    pub(super) fn let_go_of_large_row(&mut self, place: Place, next: &mut Chain) {
        let (above, mut row) = match place {
            Place::Row(index) => (index, std::mem::replace(&mut self.rows[index], Row::forgotten())),
            Place::Aside(number) => {
                (line::first_row(&self.rows, self.rows.len() - 1), std::mem::take(&mut self.aside[number]))
            }
            Place::Forgotten => return,
        };
        self.write_out_first(above, self.line_end, next);
        row.write_out(self.line_end, self.time, next);
    }

    fn forget_rows(&mut self, count: usize, next: &mut Chain) {
        self.write_out_first(count, self.line_end, next);
        self.rows.drain(..count);
        self.start_line_at(0);
        self.renumber(|index| index.checked_sub(count));
        self.layout.lose_track();
        self.has_forgotten = true;
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::tests::plain;
    use super::DISPLAY_LIFE;

    #[test]
    fn a_pause_writes_the_finished_lines() {
        let mut trial = plain();
        assert_eq!(trial.push_and_pause("one\n\n10%"), "one\n\n");
        assert_eq!(trial.push_and_pause("\r50%"), "");
        assert!(!trial.outcome.wants_another_pause);
        assert_eq!(trial.push_and_pause("\rdone\n"), "done\n");
    }

    #[test]
    fn a_written_row_that_changes_is_written_again_once_it_rests() {
        let mut trial = plain();
        assert_eq!(trial.push_and_pause("a 0%\nb 0%\nc 0%\n"), "a 0%\nb 0%\nc 0%\n");
        for share in 1..9 {
            assert_eq!(trial.push_and_pause(&format!("\x1B[3Aa {share}%\nb 0%\nc {share}%\n")), "");
        }
        assert!(trial.outcome.wants_another_pause);
        assert_eq!(trial.pause(DISPLAY_LIFE), "a 8%\nc 8%\n");
        assert_eq!(trial.push_and_finish(""), "");
    }

    #[test]
    fn lines_that_are_printed_above_a_display_do_not_wait() {
        let mut trial = plain();
        assert_eq!(trial.push_and_pause("bar\nbar\n\x1B[2A\x1B[Jone\nbar\nbar\n"), "one\n");
        assert_eq!(trial.push_and_pause("\x1B[2A\x1B[Jtwo\nbar\nbar\n"), "two\n");
        assert_eq!(trial.push_and_finish("\x1B[2A\x1B[J"), "");
    }

    #[test]
    fn a_display_that_grows_is_not_written_for_each_new_row() {
        let (mut trial, mut written) = (plain(), String::new());
        for rows in 1..20 {
            let frame: String = (0..rows).map(|row| format!("row {row} of {rows}\n")).collect();
            written += &trial.push_and_pause(&format!("{}{frame}", "\x1B[A".repeat(rows - 1)));
        }
        assert_eq!(written, "row 0 of 1\n");
    }
}
