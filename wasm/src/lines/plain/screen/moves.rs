//! Moves from row to row that need no knowledge of where the terminal's top is.

use super::super::row::{LARGEST_KEPT_ROW, Row};
use super::{MOST_ROWS, Place, Screen};
use crate::lines::Chain;

/// No display is this tall, so a longer move only means "as far as it goes".
const LONGEST_MOVE: usize = 2 * MOST_ROWS;

impl Screen {
    /// Takes the cursor to another row, and adds empty ones if that lies below the last.
    pub(super) fn go_to(&mut self, place: Place, next: &mut Chain) {
        let (from, row) = (self.place, self.row());
        row.is_left = !row.is_empty();
        let is_too_large = row.size() > LARGEST_KEPT_ROW && !self.is_in_wrapped_line();
        (self.place, self.has_cr) = (place, false);
        self.leave_home();
        match place {
            Place::Row(index) if index >= self.rows.len() => self.rows.resize_with(index + 1, Row::default),
            Place::Aside(number) if number >= self.aside.len() => self.aside.resize_with(number + 1, Row::default),
            _ => {}
        }
        if is_too_large && from != place {
            self.let_go_of_large_row(from, next);
        }
        self.forget_excess_rows(next);
    }

    /// A pipe has no terminal driver to add a CR, so an LF alone also goes to the left edge.
    pub(super) fn line_feed(&mut self, next: &mut Chain) {
        self.line_end = if self.has_cr { b"\r\n" } else { b"\n" };
        let (end, time) = (self.line_end, self.time);
        self.row().end_line(end, time);
        if self.has_just_filled_row() {
            self.part_from_row_below();
        }
        self.keep_loose_rows(next);
        self.move_down(1, next);
        self.column = 0;
    }

    pub(super) fn move_down(&mut self, count: usize, next: &mut Chain) {
        self.climb.stop();
        if count >= LONGEST_MOVE {
            return self.move_to_row(count, next);
        }
        match self.place {
            Place::Aside(number) if self.is_outside_region(number) => self.move_to_row(number + count, next),
            _ => {
                let index = self.join_rows(next);
                self.go_to(Place::Row(index + count), next);
            }
        }
    }

    pub(super) fn move_up(&mut self, count: usize, next: &mut Chain) {
        if let Place::Aside(number) = self.place {
            return self.move_to_row(number.saturating_sub(count), next);
        }
        self.begin_climb();
        let index = self.cursor_index();
        let missing = count.saturating_sub(index);
        // A terminal stops the cursor at its top. If the text may have scrolled, that is not the first row here.
        let is_to_top = if self.has_forgotten {
            self.rows.len() + missing > LONGEST_MOVE
        } else {
            missing > self.layout.rows_above() + 1 && self.used_rows() >= self.layout.height()
        };
        if missing > 0 && is_to_top {
            return self.move_to_row(0, next);
        }
        // A display that is taller than the rows held gets stand-ins for its first rows, so no result is lost.
        let added = if self.has_forgotten { missing } else { missing.min(self.layout.rows_above()) };
        self.add_rows_on_top(added, if self.has_forgotten { Row::forgotten } else { Row::default });
        let target = (index + added).saturating_sub(count);
        self.climb_to(target, count);
        self.note_move_up();
        self.go_to(Place::Row(target), next);
    }

    pub(super) fn save_cursor(&mut self) {
        self.saved = Some((self.place, self.column));
    }

    /// A terminal saves a place on the screen, but programs mean the line that was there, and see to it that
    /// nothing scrolls meanwhile. If that line must have scrolled out of view, the text goes on at the end.
    pub(super) fn restore_cursor(&mut self, next: &mut Chain) {
        self.climb.stop();
        let (place, column) = self.saved.unwrap_or((self.place, 0));
        match place {
            Place::Row(index) if self.rows.len() > index + self.layout.height() => self.go_to_new_row(next),
            Place::Forgotten => self.go_to_new_row(next),
            _ => {
                self.go_to(place, next);
                // A cursor that was waiting to wrap still does.
                if Some(column) == self.columns { self.column = column } else { self.move_to_column(column) }
            }
        }
    }

    fn go_to_new_row(&mut self, next: &mut Chain) {
        let is_last_empty = self.rows.back().is_some_and(Row::is_empty);
        self.go_to(Place::Row(self.rows.len() - usize::from(is_last_empty)), next);
        self.column = 0;
    }

    /// The rows that a terminal would push off its bottom are kept.
    pub(super) fn insert_lines(&mut self, count: usize, next: &mut Chain) {
        self.settle_climb();
        let index = self.join_rows(next);
        self.insert_empty_rows(index, count, next);
    }

    /// Moves the rows from `index` on down, under the cursor.
    pub(super) fn insert_empty_rows(&mut self, index: usize, count: usize, next: &mut Chain) {
        self.start_line_at(index);
        for _ in 0..count.min(MOST_ROWS) {
            self.rows.insert(index, Row::default());
            self.drop_spare_row();
        }
        self.forget_excess_rows(next);
        // With the cursor on the first row there is nothing above it to let go, and the rows must not pile up.
        if self.rows.len() > LONGEST_MOVE {
            self.clear(next);
        }
    }

    /// Makes up for an inserted row, so that the screen does not seem to have scrolled.
    pub(super) fn drop_spare_row(&mut self) {
        let last = Place::Row(self.rows.len() - 1);
        let is_in_use =
            self.cursor_index() + 1 == self.rows.len() || self.saved.is_some_and(|(place, _)| place == last);
        if !is_in_use && self.rows.back().is_some_and(Row::is_empty) {
            self.rows.pop_back();
        }
    }

    pub(super) fn delete_lines(&mut self, count: usize, next: &mut Chain) {
        let (index, len) = (self.join_rows(next), self.rows.len());
        self.rows.drain(index..len.min(index + count));
        self.rows.resize_with(len, Row::default);
        self.start_line_at(index);
    }

    /// The cursor's row, or the last one if the cursor is aside.
    pub(super) fn cursor_index(&self) -> usize {
        if let Place::Row(index) = self.place { index } else { self.rows.len() - 1 }
    }

    pub(super) fn add_rows_on_top(&mut self, count: usize, make: fn() -> Row) {
        (0..count).for_each(|_| self.insert_row(0, make()));
        self.layout.shift_first_row(-(count as isize));
    }

    /// Inserts a row, and keeps the cursors on the rows that they are on.
    pub(super) fn insert_row(&mut self, at: usize, row: Row) {
        self.rows.insert(at, row);
        self.renumber(|index| Some(index + usize::from(index >= at)));
    }

    /// Updates whatever refers to a row by its index. `new_index` gives `None` for a row that is gone.
    pub(super) fn renumber(&mut self, new_index: impl Fn(usize) -> Option<usize>) {
        for place in [Some(&mut self.place), self.saved.as_mut().map(|(place, _)| place)].into_iter().flatten() {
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
