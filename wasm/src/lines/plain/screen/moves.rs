//! Moves from row to row that need no knowledge of where the terminal's top is.

use super::super::row::{LARGEST_KEPT_ROW, Row};
use super::{MOST_ROWS, Place, Screen};
use crate::lines::Chain;

/// No display is this tall, so a longer move only means "as far as it goes".
const LONGEST_MOVE: usize = 2 * MOST_ROWS;

impl Screen {
    pub(super) fn move_to_column(&mut self, column: usize) {
        self.carriage.move_to(column, || self.grid.row().width());
    }

    /// Takes the cursor to another row, and adds empty ones if that lies below the last.
    pub(super) fn go_to(&mut self, place: Place, next: &mut Chain) {
        let (from, row) = (self.grid.place, self.grid.row());
        row.is_left = !row.is_empty();
        let is_too_large = row.size() > LARGEST_KEPT_ROW && !self.grid.is_in_wrapped_line();
        (self.grid.place, self.carriage.has_cr) = (place, false);
        self.layout.note_move(from == place);
        match place {
            Place::Row(index) if index >= self.grid.rows.len() => self.grid.rows.resize_with(index + 1, Row::default),
            Place::Aside(number) if number >= self.grid.aside.len() => {
                self.grid.aside.resize_with(number + 1, Row::default)
            }
            _ => {}
        }
        if is_too_large && from != place {
            self.grid.let_go_of_large_row(from, next);
        }
        self.forget_excess_rows(next);
    }

    /// A pipe has no terminal driver to add a CR, so an LF alone also goes to the left edge.
    pub(super) fn line_feed(&mut self, next: &mut Chain) {
        self.grid.line_end = if self.carriage.has_cr { b"\r\n" } else { b"\n" };
        let (end, time) = (self.grid.line_end, self.grid.time);
        self.grid.row().end_line(end, time);
        if self.carriage.has_just_filled_row() {
            self.grid.part_from_row_below();
        }
        self.keep_loose_rows(next);
        self.move_down(1, next);
        self.carriage.column = 0;
    }

    pub(super) fn move_down(&mut self, count: usize, next: &mut Chain) {
        self.climb.stop();
        if count >= LONGEST_MOVE {
            return self.move_to_row(count, next);
        }
        match self.grid.place {
            Place::Aside(number) if self.is_outside_region(number) => self.move_to_row(number + count, next),
            _ => {
                let index = self.join_rows(next);
                self.go_to(Place::Row(index + count), next);
            }
        }
    }

    pub(super) fn move_up(&mut self, count: usize, next: &mut Chain) {
        if let Place::Aside(number) = self.grid.place {
            return self.move_to_row(number.saturating_sub(count), next);
        }
        if !self.climb.is_going_on() {
            self.put_back_lost_lines();
            self.climb.begin(self.grid.cursor_index());
        }
        let index = self.grid.cursor_index();
        let missing = count.saturating_sub(index);
        // A terminal stops the cursor at its top. If the text may have scrolled, that is not the first row here.
        let is_to_top = if self.grid.has_forgotten {
            self.grid.rows.len() + missing > LONGEST_MOVE
        } else {
            missing > self.layout.rows_above() + 1 && self.grid.used_rows() >= self.layout.height()
        };
        if missing > 0 && is_to_top {
            return self.move_to_row(0, next);
        }
        // A display that is taller than the rows held gets stand-ins for its first rows, so no result is lost.
        let added = if self.grid.has_forgotten { missing } else { missing.min(self.layout.rows_above()) };
        self.add_rows_on_top(added, if self.grid.has_forgotten { Row::forgotten } else { Row::default });
        let target = (index + added).saturating_sub(count);
        // Wide rows may have made the terminal scroll. Once they are redrawn shorter, nothing would show that.
        if self.climb.go_to(target, count, &self.grid) && self.first_number().is_none() {
            self.layout.lose_track();
        }
        self.redrawing.note_move_up();
        self.go_to(Place::Row(target), next);
    }

    /// Ends the climb, and puts back the lines of the log that it has overwritten.
    pub(super) fn settle_climb(&mut self) {
        self.climb.stop();
        self.put_back_lost_lines();
    }

    fn put_back_lost_lines(&mut self) {
        let (lost, index) = self.climb.settle(&self.grid);
        for row in lost {
            self.insert_row(index, row);
            self.grid.drop_spare_row();
        }
    }

    pub(super) fn save_cursor(&mut self) {
        self.grid.saved = Some((self.grid.place, self.carriage.column));
    }

    /// A terminal saves a place on the screen, but programs mean the line that was there, and see to it that
    /// nothing scrolls meanwhile. If that line must have scrolled out of view, the text goes on at the end.
    pub(super) fn restore_cursor(&mut self, next: &mut Chain) {
        self.climb.stop();
        let (place, column) = self.grid.saved.unwrap_or((self.grid.place, 0));
        match place {
            Place::Row(index) if self.grid.rows.len() > index + self.layout.height() => self.go_to_new_row(next),
            Place::Forgotten => self.go_to_new_row(next),
            _ => {
                self.go_to(place, next);
                self.move_to_column(column);
                // A cursor that was waiting to wrap still does.
                if Some(column) == self.carriage.columns {
                    self.carriage.column = column;
                }
            }
        }
    }

    fn go_to_new_row(&mut self, next: &mut Chain) {
        let is_last_empty = self.grid.rows.back().is_some_and(Row::is_empty);
        self.go_to(Place::Row(self.grid.rows.len() - usize::from(is_last_empty)), next);
        self.carriage.column = 0;
    }

    /// The rows that a terminal would push off its bottom are kept.
    pub(super) fn insert_lines(&mut self, count: usize, next: &mut Chain) {
        self.settle_climb();
        let index = self.join_rows(next);
        self.insert_empty_rows(index, count, next);
    }

    /// Moves the rows from `index` on down, under the cursor.
    pub(super) fn insert_empty_rows(&mut self, index: usize, count: usize, next: &mut Chain) {
        self.grid.start_line_at(index);
        for _ in 0..count.min(MOST_ROWS) {
            self.grid.rows.insert(index, Row::default());
            self.grid.drop_spare_row();
        }
        self.forget_excess_rows(next);
        // With the cursor on the first row there is nothing above it to let go, and the rows must not pile up.
        if self.grid.rows.len() > LONGEST_MOVE {
            self.clear(next);
        }
    }

    pub(super) fn delete_lines(&mut self, count: usize, next: &mut Chain) {
        let (index, len) = (self.join_rows(next), self.grid.rows.len());
        self.grid.rows.drain(index..len.min(index + count));
        self.grid.rows.resize_with(len, Row::default);
        self.grid.start_line_at(index);
    }

    pub(super) fn add_rows_on_top(&mut self, count: usize, make: fn() -> Row) {
        (0..count).for_each(|_| self.insert_row(0, make()));
        self.layout.shift_first_row(-(count as isize));
    }

    /// Inserts a row, and keeps the cursors on the rows that they are on.
    pub(super) fn insert_row(&mut self, at: usize, row: Row) {
        self.grid.rows.insert(at, row);
        self.renumber(|index| Some(index + usize::from(index >= at)));
    }

    /// Updates whatever refers to a row by its index. `new_index` gives `None` for a row that is gone.
    pub(super) fn renumber(&mut self, new_index: impl Fn(usize) -> Option<usize>) {
        for place in self.grid.saved.iter_mut().map(|(place, _)| place).chain([&mut self.grid.place]) {
            if let Place::Row(index) = *place {
                *place = new_index(index).map_or(Place::Forgotten, Place::Row);
            }
        }
        self.climb.renumber(new_index);
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::tests::{numbered, shown};

    #[test]
    fn a_display_leaves_its_last_frame() {
        assert_eq!(shown("log\na 0%\nb 0%\n\x1B[2F\x1B[Ja done\nb done\n"), "log\na done\nb done\n");
        assert_eq!(shown("log\n\x1B7a 0%\nb 0%\n\x1B8\x1B[Jdone\n"), "log\ndone\n");
    }

    #[test]
    fn a_display_that_is_erased_leaves_no_blank_lines() {
        assert_eq!(shown("log\na\nb\n\x1B[A\x1B[2K\x1B[A\x1B[2K"), "log\n");
    }

    #[test]
    fn a_result_above_the_rows_held_is_written_as_a_line_of_its_own() {
        let text = shown(&format!("{}\x1B[290Aresult\r\x1B[290Bend\n", numbered(0..300)));
        assert_eq!(text, format!("{}result\n{}end\n", numbered(0..45), numbered(45..300)));
    }

    #[test]
    fn a_move_as_far_up_as_it_goes_erases_no_history() {
        for count in [60, 600] {
            let lines = numbered(0..count);
            assert_eq!(shown(&format!("{lines}\x1B[999A\x1B[Jnew\n")), lines + "new\n");
        }
    }

    #[test]
    fn a_cursor_that_was_saved_screens_ago_overwrites_nothing() {
        let lines = numbered(0..60);
        assert_eq!(shown(&format!("\x1B7{lines}\x1B8new\n")), lines + "new\n");
    }

    #[test]
    fn lines_can_be_inserted_and_deleted() {
        assert_eq!(shown("a\nb\nc\n\x1B[2A\x1B[Lnew\n\x1B[M\n"), "a\nnew\nc\n");
    }
}
