//! Which rows have come to rest, so that a log can have them before they leave the cursor's reach.
//!
//! A row counts as being redrawn for two seconds after the cursor last came back to change it. Many programs print
//! their log by overwriting the top of a display and drawing that again further down. Such a line need not wait:
//! it is further from the bottom than the cursor has been going.

use std::ops::Range;

use super::super::row::Row;
use super::grid::{Grid, Place};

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
    /// Says that the cursor has gone up.
    pub fn note_move_up(&mut self) {
        self.last_at = Some(self.clock);
    }

    /// Says that the cursor's row is about to change.
    pub fn note_change(&mut self, grid: &mut Grid) {
        let (Place::Row(index), last) = (grid.place, grid.rows.len() - 1) else { return };
        let row = &mut grid.rows[index];
        if row.is_left || row.redrawn_at.is_some() {
            (row.redrawn_at, self.last_at) = (Some(self.clock), Some(self.clock));
            self.reach = self.reach.max(last - index);
        }
    }

    fn is_recent(&self, moment: Option<f64>) -> bool {
        moment.is_some_and(|moment| self.clock - moment < DISPLAY_LIFE)
    }

    /// How many of the rows in use lie above the first line that is being redrawn, after `waited` more.
    pub fn resting_rows(&mut self, waited: f64, grid: &Grid) -> usize {
        let (rows, used, cursor) = (&grid.rows, grid.used_rows(), grid.cursor_index());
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
        let is_waiting =
            |line: &Range<usize>| rows.range(line.clone()).any(Row::is_due) && line.clone().any(is_redrawn);
        grid.lines(used).find(is_waiting).map_or(used, |line| line.start)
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
