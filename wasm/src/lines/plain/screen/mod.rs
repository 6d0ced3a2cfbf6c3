//! A terminal whose size may not be known.
//!
//! Unless its width is known it has no right edge, so a row is a line of the log. It has no bottom edge, so it grows
//! as text comes. The last [`MOST_ROWS`] rows stay within the cursor's reach. Where a real terminal's size would decide
//! what is overwritten, it rather keeps a line too many than loses one:
//!
//! - [`moves`] follows the cursor from row to row.
//! - [`positions`] places rows that are addressed by number, and knows scroll regions and clearing.
//! - [`margin`] wraps lines if the width is known.
//! - [`wrapping`], if it is not, saves lines from a program that counts the rows over which its own lines wrapped.
//! - [`release`] decides when a row is written out.

mod margin;
mod moves;
mod positions;
mod release;
mod wrapping;

use std::collections::VecDeque;

use super::cells::{Cells, TAB_STOP, WIDEST_TERMINAL};
use super::escapes::Event;
use super::pen::Pen;
use super::row::{LineEnd, Row};
use crate::codec::utf8;
use crate::lines::holding::{CUT_LINE, LONGEST_LINE, PIECE_LEN};
use crate::lines::{Chain, TerminalSize};

/// How many rows the cursor can go back to.
pub const MOST_ROWS: usize = 256;

/// Hardly any terminal is smaller, so what fits in this has neither wrapped nor scrolled.
const SMALLEST_TERMINAL: TerminalSize = TerminalSize { rows: 24, columns: 80 };

/// Where the cursor is.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// An index into `rows`.
    Row(usize),
    /// An index into `aside`.
    Aside(usize),
    /// A row that has been let go. Only a saved cursor can be there.
    Forgotten,
}

/// The rows that may still change, and the cursor.
pub struct Screen {
    /// When the present event arrived. The caller keeps it current.
    pub time: f64,
    /// Never empty.
    rows: VecDeque<Row>,
    /// Rows above the first have been let go.
    has_forgotten: bool,
    /// Rows that have no known place among the others, by their number on the terminal.
    aside: Vec<Row>,
    place: Place,
    column: usize,
    /// The terminal's width, if it is known.
    columns: Option<usize>,
    /// The program has not switched wrapping off.
    wraps: bool,
    saved: Option<(Place, usize)>,
    /// The last event was a CR, which is part of the line end if an LF comes next.
    has_cr: bool,
    /// That CR came just after the last column was filled.
    is_cr_from_margin: bool,
    /// The last line end, for rows that the cursor left in another way.
    line_end: LineEnd,
    last_char: Option<char>,
    /// How many blanks have followed the sign by which fish shows that output lacked its last line end.
    blanks_after_sign: Option<usize>,
    layout: positions::Layout,
    climb: wrapping::Climb,
    redrawing: release::Redrawing,
}

impl Screen {
    /// `size` is that of the real terminal, if it is known.
    pub fn new(size: Option<TerminalSize>) -> Self {
        Self {
            time: 0.0,
            rows: [Row::default()].into(),
            has_forgotten: false,
            aside: Vec::new(),
            place: Place::Row(0),
            column: 0,
            columns: size.map(|size| size.columns),
            wraps: true,
            saved: None,
            has_cr: false,
            is_cr_from_margin: false,
            line_end: b"\n",
            last_char: None,
            blanks_after_sign: None,
            layout: positions::Layout::new(size.unwrap_or(SMALLEST_TERMINAL).rows),
            climb: wrapping::Climb::new(size.is_some()),
            redrawing: release::Redrawing::default(),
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
        self.step_back_from_margin(event);
        if let Some(blanks) = self.blanks_after_sign.take_if(|_| !matches!(event, Event::Text(_)))
            && event == Event::Control(b'\r')
        {
            self.end_line_at_sign(blanks, next);
        }
        match event {
            Event::Text(text) => self.print(text, pen, next),
            Event::Wrapping(wraps) => self.wraps = wraps,
            Event::Control(b'\r') => {
                self.is_cr_from_margin = self.has_just_filled_row();
                (self.column, self.has_cr) = (0, true);
            }
            Event::Control(b'\n') | Event::Escape(b'E') => self.line_feed(next),
            Event::Control(0x08) => self.move_to_column(self.column.saturating_sub(1)),
            Event::Escape(b'7') => self.save_cursor(),
            Event::Escape(b'8') => self.restore_cursor(next),
            Event::Escape(b'D') => self.move_down(1, next),
            Event::Escape(b'M') => self.reverse_line_feed(next),
            Event::Escape(b'c') => self.reset(next),
            Event::Sequence(name, parameters) => self.apply_sequence(name, parameters, pen, next),
            _ => {}
        }
        self.has_cr &= event == Event::Control(b'\r');
    }

    fn apply_sequence(&mut self, name: u8, [first, second]: [usize; 2], pen: &Pen, next: &mut Chain) {
        let (column, count) = (self.column, first.max(1));
        match (name, first) {
            (b'A' | b'k' | b'F', _) => self.move_up(count, next),
            (b'B' | b'e' | b'E', _) => self.move_down(count, next),
            (b'C' | b'a', _) => self.move_to_column(column + count),
            (b'D' | b'j', _) => self.move_to_column(column.saturating_sub(count)),
            (b'G' | b'`', _) => self.move_to_column(count - 1),
            (b'I', _) if self.is_past_margin() => {}
            (b'I', _) => self.move_to_column((column / TAB_STOP + count) * TAB_STOP),
            (b'Z', _) => self.move_to_column(column.div_ceil(TAB_STOP).saturating_sub(count) * TAB_STOP),
            (b'd', _) => self.move_to_row(count - 1, next),
            (b'H' | b'f', _) => {
                self.move_to_row(count - 1, next);
                self.move_to_column(second.max(1) - 1);
            }
            (b's', _) => self.save_cursor(),
            (b'u', _) => self.restore_cursor(next),
            (b'r', _) => self.set_region(count - 1, second, next),
            (b'J', 0) => self.erase_below(next),
            (b'J', 1) => self.erase_above(next),
            (b'J', 2) => self.clear(next),
            (b'K', 0) => self.erase_from(column),
            (b'K', 1) => self.edit().erase(0..column + 1),
            (b'K', 2) => {
                self.part_from_row_above();
                self.part_from_row_below();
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
                let once = String::from_iter(self.last_char);
                let repeated = once.repeat(count.min(WIDEST_TERMINAL.saturating_sub(column) / once.len().max(1)));
                self.print(repeated.as_bytes(), pen, next);
            }
            _ => {}
        }
        if matches!(name, b'E' | b'F' | b'L' | b'M') {
            self.column = 0;
        }
        self.cut_overlong_row(next);
    }

    /// Whether the cursor is on a new last row, with nothing pending that later lines could affect.
    pub fn is_on_new_row(&self) -> bool {
        let is_new = self.rows.back().is_some_and(|row| row.time.is_none() && !row.was_written());
        is_new && self.place == Place::Row(self.rows.len() - 1) && !self.has_loose_rows() && self.climb.is_settled()
    }

    /// Puts a whole line on the new row that the cursor is on, and goes to the next.
    pub fn add_finished(&mut self, text: &[u8], end: LineEnd, time: f64, next: &mut Chain) {
        self.line_end = end;
        self.insert_wrapped(text, end, time);
        self.place = Place::Row(self.rows.len() - 1);
        self.climb.stop();
        self.forget_excess_rows(next);
    }

    fn has_just_filled_row(&self) -> bool {
        self.is_past_margin() || (self.has_cr && self.is_cr_from_margin)
    }

    fn row(&mut self) -> &mut Row {
        match self.place {
            Place::Row(index) => &mut self.rows[index],
            Place::Aside(number) => &mut self.aside[number],
            Place::Forgotten => unreachable!("the cursor's own row is never let go"),
        }
    }

    /// The cursor's row, which is about to change.
    fn edit(&mut self) -> &mut Cells {
        self.note_change();
        let (time, margin, width) = (self.time, self.margin(), self.row().width());
        self.climb.note_width(width);
        let row = self.row();
        if std::mem::take(&mut row.is_left) || row.time.is_none() || width == 0 {
            row.time = Some(time);
        }
        row.edit(margin)
    }

    fn move_to_column(&mut self, column: usize) {
        let column = self.columns.map_or(column, |columns| column.min(columns.saturating_sub(1)));
        self.column =
            if column > WIDEST_TERMINAL { column.min(self.row().width().max(WIDEST_TERMINAL)) } else { column };
    }

    fn print(&mut self, mut text: &[u8], pen: &Pen, next: &mut Chain) {
        while !text.is_empty() {
            self.cut_overlong_row(next);
            // Near the limit, text goes in by the character, so that the cut does not depend on how reads split.
            let is_near_limit = self.row().size() > LONGEST_LINE / 4 * 3;
            let piece = utf8::valid_prefix(&text[..utf8::floor_boundary(text, PIECE_LEN)]);
            let piece = if is_near_limit { piece.split_inclusive(|_| true).next().unwrap_or(piece) } else { piece };
            let mut rest = piece;
            while !rest.is_empty() {
                let fitting = self.make_room(rest, next);
                let (column, margin) = (self.column, self.margin());
                self.column = self.edit().write(column, fitting, pen, margin);
                rest = &rest[fitting.len()..];
            }
            (self.last_char, self.has_cr) = (piece.chars().next_back(), false);
            let word = piece.trim_end_matches(' ');
            let earlier =
                if word.is_empty() { self.blanks_after_sign } else { word.ends_with(['⏎', '¶']).then_some(0) };
            self.blanks_after_sign = earlier.map(|blanks| blanks.saturating_add(piece.len() - word.len()));
            self.climb.stop();
            text = &text[piece.len().max(1)..];
        }
    }

    fn cut_overlong_row(&mut self, next: &mut Chain) {
        if self.row().size() >= LONGEST_LINE {
            self.forget_rows_above_cursor(next);
            let (mut row, time) = (std::mem::take(self.row()), self.time);
            row.end = None;
            row.write_out(b"", time, next);
            self.column = 0;
            next.warn(CUT_LINE);
        }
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
