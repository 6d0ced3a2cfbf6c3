//! A terminal whose size may not be known.
//!
//! Unless its width is known it has no right edge, so a row is a line of the log. It has no bottom edge, so it grows
//! as text comes. The last [`MOST_ROWS`] rows stay within the cursor's reach. Where a real terminal's size would decide
//! what is overwritten, it rather keeps a line too many than loses one.
//!
//! A row is written at the latest when it leaves the cursor's reach. A pause in the input also lets out the rows that
//! have come to rest. A pipe gets them for good, and again if they change. A file gets them as a draft.
//!
//! The state is in five parts, none of which knows the screen. [`edits`], [`moves`] and [`positions`] play the control
//! functions on them.

mod carriage;
mod climb;
mod edits;
mod grid;
mod moves;
mod positions;
mod redrawing;

use carriage::Carriage;
use climb::Climb;
use grid::{Grid, Place};
use positions::Layout;
use redrawing::Redrawing;

use super::cells::{TAB_STOP, WIDEST_TERMINAL};
use super::escapes::Event;
use super::pen::Pen;
use super::row::LineEnd;
use crate::lines::{Chain, Target, TerminalSize};

/// How many rows the cursor can go back to.
pub const MOST_ROWS: usize = 256;

/// Hardly any terminal is smaller, so what fits in this has neither wrapped nor scrolled.
const SMALLEST_TERMINAL: TerminalSize = TerminalSize { rows: 24, columns: 80 };

/// The rows that may still change, and the cursor.
pub struct Screen {
    pub grid: Grid,
    carriage: Carriage,
    layout: Layout,
    climb: Climb,
    redrawing: Redrawing,
}

impl Screen {
    /// `size` is that of the real terminal, if it is known.
    pub fn new(size: Option<TerminalSize>) -> Self {
        Self {
            grid: Grid::new(),
            carriage: Carriage::new(size.map(|size| size.columns)),
            layout: Layout::new(size.unwrap_or(SMALLEST_TERMINAL).rows),
            climb: Climb::new(size.is_some()),
            redrawing: Redrawing::default(),
        }
    }

    /// Whether `apply` has anything to do for this event.
    pub fn heeds(event: Event) -> bool {
        match event {
            Event::Text(_) | Event::Wrapping(_) => true,
            Event::Control(control) => b"\x08\n\r".contains(&control),
            Event::Escape(name) => b"78DEMc".contains(&name),
            Event::Sequence(name, _) => b"@ABCDEFGHIJKLMPSTXZ`abdefjkrsu".contains(&name),
            _ => false,
        }
    }

    /// Does what a terminal would. Rows that get out of reach go to `next`.
    pub fn apply(&mut self, event: Event, pen: &Pen, next: &mut Chain) {
        if self.carriage.steps_back_for(event) {
            self.move_to_column(self.carriage.column);
        }
        if let Some(blanks) = self.carriage.blanks_ended_by(event) {
            self.end_line_at_sign(blanks, next);
        }
        match event {
            Event::Text(text) => self.print(text, pen, next),
            Event::Wrapping(wraps) => self.carriage.is_wrapping_off = !wraps,
            Event::Control(b'\r') => self.carriage.go_to_edge(),
            Event::Control(b'\n') | Event::Escape(b'E') => self.line_feed(next),
            Event::Control(0x08) => self.move_to_column(self.carriage.column.saturating_sub(1)),
            Event::Escape(b'7') => self.save_cursor(),
            Event::Escape(b'8') => self.restore_cursor(next),
            Event::Escape(b'D') => self.move_down(1, next),
            Event::Escape(b'M') => self.reverse_line_feed(next),
            Event::Escape(b'c') => self.reset(next),
            Event::Sequence(name, parameters) => self.apply_sequence(name, parameters, pen, next),
            _ => {}
        }
        self.carriage.has_cr &= event == Event::Control(b'\r');
    }

    fn apply_sequence(&mut self, name: u8, [first, second]: [usize; 2], pen: &Pen, next: &mut Chain) {
        let (column, count) = (self.carriage.column, first.max(1));
        match (name, first) {
            (b'A' | b'k' | b'F', _) => self.move_up(count, next),
            (b'B' | b'e' | b'E', _) => self.move_down(count, next),
            (b'C' | b'a', _) => self.move_to_column(column + count),
            (b'D' | b'j', _) => self.move_to_column(column.saturating_sub(count)),
            (b'G' | b'`', _) => self.move_to_column(count - 1),
            (b'I', _) if self.carriage.is_past_margin() => {}
            (b'I', _) => self.move_to_column((column / TAB_STOP + count) * TAB_STOP),
            (b'Z', _) => self.move_to_column(column.div_ceil(TAB_STOP).saturating_sub(count) * TAB_STOP),
            (b'd', _) => self.move_to_row(count - 1, next),
            (b'H' | b'f', _) => {
                self.move_to_row(count - 1, next);
                self.move_to_column(second.max(1) - 1);
            }
            (b'n', _) => self.note_question(),
            (b's', _) => self.save_cursor(),
            (b'u', _) => self.restore_cursor(next),
            (b'r', _) => self.set_region(count - 1, second, next),
            (b'J', 0) => self.erase_below(next),
            (b'J', 1) => self.erase_above(next),
            (b'J', 2) => self.clear(next),
            (b'K', 0) => self.erase_from(column),
            (b'K', 1) => self.edit().erase(0..column + 1),
            (b'K', 2) => {
                self.grid.part_from_row_above();
                self.grid.part_from_row_below();
                self.edit().erase(0..usize::MAX);
            }
            (b'X', _) => self.edit().erase(column..column + count),
            (b'P', _) => self.edit().shift(column, count, 0),
            (b'@', _) => self.insert_blanks(count),
            (b'L', _) => self.insert_lines(count, next),
            (b'M', _) => self.delete_lines(count, next),
            (b'S', _) => self.scroll_up(count, next),
            (b'T', _) => self.scroll_down(count, next),
            (b'b', _) => {
                let once = String::from_iter(self.carriage.last_char);
                let repeated = once.repeat(count.min(WIDEST_TERMINAL.saturating_sub(column) / once.len().max(1)));
                self.print(repeated.as_bytes(), pen, next);
            }
            _ => {}
        }
        if matches!(name, b'E' | b'F' | b'L' | b'M') {
            self.carriage.column = 0;
        }
        self.cut_overlong_row(next);
    }

    /// Whether the cursor is on a new last row, with nothing pending that later lines could affect.
    pub fn is_on_new_row(&self) -> bool {
        let is_new = self.grid.rows.back().is_some_and(|row| row.time.is_none() && !row.was_written());
        is_new && self.grid.is_on_last_row() && !self.has_loose_rows() && self.climb.is_settled()
    }

    /// Puts a whole line on the new row that the cursor is on, and goes to the next.
    pub fn add_finished(&mut self, text: &[u8], end: LineEnd, time: f64, next: &mut Chain) {
        self.grid.line_end = end;
        self.grid.insert_wrapped(text, end, time, self.margin());
        self.grid.place = Place::Row(self.grid.rows.len() - 1);
        self.climb.stop();
        self.forget_excess_rows(next);
    }

    /// Hands on the lines above those that are being redrawn, and says whether that is all of them.
    /// `waited` is the time since the last pause.
    pub fn pause(&mut self, waited: f64, next: &mut Chain) -> bool {
        let is_for_file = next.outcome.target == Target::File;
        // The next frame may be only half drawn. A file must end as the recording would, so its climb is judged later.
        if !is_for_file {
            self.settle_climb();
        }
        let (cursor, used) = (self.grid.cursor_index(), self.grid.used_rows());
        let resting = self.redrawing.resting_rows(waited, &self.grid);
        let is_unfinished = resting == used && used > cursor && self.grid.rows[used - 1].end.is_none();
        let finished = if is_unfinished { self.grid.last_line_start(used) } else { resting };
        next.outcome.wants_another_pause |= resting < used;
        match is_for_file {
            true if resting == used && next.outcome.is_stalled => self.grid.draft(usize::MAX, next),
            true => self.grid.draft(finished, next),
            false => self.grid.write_out_first(finished, self.grid.line_end, next),
        }
        resting == used
    }

    /// Writes out all rows. With `is_followed`, more text comes after them, so the last one needs a line end.
    pub fn finish(&mut self, is_followed: bool, next: &mut Chain) {
        let has_aside = self.grid.aside.iter().any(|row| !row.is_empty());
        self.write_out_rows(is_followed || has_aside, next);
        self.grid.write_out_aside(is_followed, next);
    }

    fn write_out_rows(&mut self, is_followed: bool, next: &mut Chain) {
        self.settle_climb();
        let (used, cursor) = (self.grid.used_rows(), self.grid.cursor_index());
        self.grid.write_out_first(used, if !is_followed && used > cursor { b"" } else { self.grid.line_end }, next);
    }

    /// Writes out all rows, because appended lines that come after them are about to be written.
    pub fn scroll_away(&mut self, next: &mut Chain) {
        self.forget_rows_above_cursor(next);
        self.renumber(|_| None);
        self.grid.place = Place::Row(0);
    }

    /// Writes out the rows above the cursor for good.
    fn forget_rows_above_cursor(&mut self, next: &mut Chain) {
        self.settle_climb();
        self.forget_rows(self.grid.cursor_index(), next);
    }

    fn forget_excess_rows(&mut self, next: &mut Chain) {
        while self.grid.rows.len() > MOST_ROWS && self.grid.cursor_index() > 0 {
            if self.climb.is_at_first_row() && !self.climb.is_settled() {
                self.settle_climb();
            }
            // A wrapped line is let go whole, unless the cursor is still in it.
            let (len, cursor) = (self.grid.line_from(0, self.grid.rows.len()).end, self.grid.cursor_index());
            self.forget_rows(if len <= cursor { len } else { cursor.div_ceil(2) }, next);
        }
    }

    fn forget_rows(&mut self, count: usize, next: &mut Chain) {
        self.grid.write_out_first(count, self.grid.line_end, next);
        self.grid.rows.drain(..count);
        self.grid.start_line_at(0);
        self.renumber(|index| index.checked_sub(count));
        self.layout.lose_track();
        self.grid.has_forgotten = true;
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::shown;

    #[test]
    fn each_row_keeps_its_own_line_end() {
        assert_eq!(shown("a\r\nb\nc\r\n\x1B[3Ax\x1B[By\x1B[3E"), "x\r\nby\nc\r\n");
        assert_eq!(shown("a\r\nb\x1B[Ec"), "a\r\nb\r\nc");
    }

    #[test]
    fn a_cr_that_only_returns_is_no_part_of_the_line_end() {
        assert_eq!(shown("a\nend\r\x1B[0K\nb\r\x1B[K\r\n"), "a\n\n\r\n");
    }

    #[test]
    fn a_character_can_be_repeated() {
        assert_eq!(shown("[=\x1B[4b]"), "[=====]");
    }
}
