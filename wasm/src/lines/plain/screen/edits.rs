//! Printing and erasing in the cursor's row.
//!
//! If the terminal's width is known, text wraps as it does there, so every move and edit acts on the terminal's own
//! rows. The new row is marked as going on from the one above, and the grid joins them for the log.
//!
//! Terminals differ on what parts such rows again. Here it is erasing the end of the upper one or the whole of the
//! lower one, or filling the upper one and ending the line there. What line editors do to a long command does not:
//! they move down through it with LF, and erase a last row of one character when they add or take one at the margin.

use super::super::cells::Cells;
use super::super::pen::Pen;
use super::super::row::Row;
use super::carriage::next_piece;
use super::{Place, Screen};
use crate::codec::utf8;
use crate::lines::step::{CUT_LINE, LONGEST_LINE, PIECE_LEN};
use crate::lines::{Chain, TerminalSize};

impl Screen {
    /// The cursor's row, which is about to change.
    pub(super) fn edit(&mut self) -> &mut Cells {
        self.redrawing.note_change(&mut self.grid);
        let (time, margin, width) = (self.grid.time, self.margin(), self.grid.row().width());
        self.climb.note_width(width);
        let row = self.grid.row();
        if std::mem::take(&mut row.is_left) || row.time.is_none() || width == 0 {
            row.time = Some(time);
        }
        row.edit(margin)
    }

    pub(super) fn print(&mut self, mut text: &[u8], pen: &Pen, next: &mut Chain) {
        while !text.is_empty() {
            self.cut_overlong_row(next);
            // Near the limit, text goes in by the character, so that the cut does not depend on how reads split.
            let is_near_limit = self.grid.row().size() > LONGEST_LINE / 4 * 3;
            let piece = utf8::valid_prefix(&text[..utf8::floor_boundary(text, PIECE_LEN)]);
            let piece = if is_near_limit { piece.split_inclusive(|_| true).next().unwrap_or(piece) } else { piece };
            let mut rest = piece;
            while !rest.is_empty() {
                let fitting = self.make_room(rest, next);
                let (column, margin) = (self.carriage.column, self.margin());
                self.carriage.column = self.edit().write(column, fitting, pen, margin);
                rest = &rest[fitting.len()..];
            }
            self.carriage.note_text(piece);
            self.climb.stop();
            text = &text[piece.len().max(1)..];
        }
    }

    pub(super) fn cut_overlong_row(&mut self, next: &mut Chain) {
        if self.grid.row().size() >= LONGEST_LINE {
            self.forget_rows_above_cursor(next);
            let (mut row, time) = (std::mem::take(self.grid.row()), self.grid.time);
            row.end = None;
            row.write_out(b"", time, next);
            self.carriage.column = 0;
            next.warn(CUT_LINE);
        }
    }

    /// The width at which text wraps. With wrapping switched off, a row keeps what the terminal would cut off.
    /// So does a bar below a scroll region, which has no row to wrap to.
    pub(super) fn margin(&self) -> Option<usize> {
        let is_bar = || matches!(self.grid.place, Place::Aside(number) if self.is_outside_region(number));
        self.carriage.columns.filter(|_| !self.carriage.is_wrapping_off && !is_bar())
    }

    /// The start of `text`, which is not empty, that can be written at the cursor. The cursor first wraps if it must.
    fn make_room<'a>(&mut self, text: &'a str, next: &mut Chain) -> &'a str {
        let Some(columns) = self.margin() else { return text };
        if let Some((piece, _)) = next_piece(text, self.carriage.column, columns) {
            return piece;
        }
        let column = std::mem::take(&mut self.carriage.column);
        // A wide character that does not fit leaves the last column blank.
        if self.grid.row().width() > column {
            self.edit().erase(column..usize::MAX);
        }
        self.keep_loose_rows(next);
        let below = self.join_rows(next) + 1;
        if below == self.grid.rows.len() {
            self.grid.rows.push_back(Row::default());
        }
        self.grid.rows[below].wrapped_at = Some(column);
        self.go_to(Place::Row(below), next);
        self.make_room(text, next)
    }

    /// After its sign, fish writes a row of blanks and a CR. They wrap only if the output left the cursor in mid-row,
    /// and so the prompt gets a row of its own either way.
    pub(super) fn end_line_at_sign(&mut self, blanks: usize, next: &mut Chain) {
        let (column, index) = (self.carriage.column, self.grid.cursor_index());
        if self.carriage.columns.is_none() && column > blanks + 1 {
            self.edit().erase(column - blanks..usize::MAX);
            self.line_feed(next);
        } else if let Some(end) = self.grid.row().wrapped_at.take().filter(|_| index > 0) {
            self.grid.rows[index - 1]
                .edit(self.carriage.columns)
                .erase((end + column).saturating_sub(blanks)..usize::MAX);
        }
    }

    /// Erases from `column` to the end of the cursor's row.
    pub(super) fn erase_from(&mut self, column: usize) {
        let row = self.grid.row();
        if column == 0 && row.wrapped_at.is_some() && utf8::valid_prefix(&row.text()).chars().nth(1).is_some() {
            self.grid.part_from_row_above();
        }
        if !self.carriage.is_past_margin() {
            self.grid.part_from_row_below();
        }
        self.edit().erase(column..usize::MAX);
    }

    /// What the blanks push past the margin is gone.
    pub(super) fn insert_blanks(&mut self, count: usize) {
        let (column, margin) = (self.carriage.column, self.margin());
        let cells = self.edit();
        cells.shift(column, 0, count);
        cells.erase(margin.unwrap_or(usize::MAX)..usize::MAX);
    }

    /// Some terminals wrap their lines anew at a change of width and some do not, so the program's next move up
    /// could mean any row. What is on the screen is therefore put out of its reach, save a last row that still fits.
    pub fn resize(&mut self, size: TerminalSize, next: &mut Chain) {
        if self.carriage.columns != Some(size.columns) {
            let is_on_last_line = self.grid.is_on_last_row() && !self.grid.is_in_wrapped_line();
            if !is_on_last_line || self.carriage.is_past_margin() || self.grid.row().is_wider_than(size.columns) {
                self.clear(next);
            }
            self.forget_rows_above_cursor(next);
        }
        self.carriage.columns = Some(size.columns);
        self.layout.resize(size.rows);
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::Plain;
    use crate::lines::TerminalSize;
    use crate::lines::step::Trial;

    fn narrow() -> Trial {
        Trial::new(vec![Box::new(Plain::new(Some(TerminalSize { rows: 24, columns: 10 }), false))])
    }

    fn shown(text: &str) -> String {
        narrow().push_and_finish(text)
    }

    #[test]
    fn moves_and_edits_act_on_the_terminals_row() {
        assert_eq!(shown("0123456789ABCDE\rabc\x1B[K\n"), "0123456789abc\n");
        assert_eq!(shown("log\n0123456789ABCDE\n\x1B[2A\x1B[2P\x1B[B\x1B[@\n"), "log\n23456789   ABCDE\n");
        assert_eq!(shown("0123456789AB\x1B[A\r\x1B[@#\x1B[99C!\x1B[B\n"), "#01234567!AB\n");
    }

    #[test]
    fn a_full_row_wraps_only_at_the_next_character() {
        assert_eq!(shown("0123456789\rx\n0123456789\x1B[m\x08y\n"), "x123456789\n01234567y9\n");
        assert_eq!(shown("0123456789\x1B7\r\x1B8\x1B[KA\rB\n"), "0123456789B\n");
    }

    #[test]
    fn a_wide_character_that_does_not_fit_leaves_no_gap_in_the_log() {
        assert_eq!(shown("012345678日本\r語\n"), "012345678語本\n");
    }

    #[test]
    fn what_line_editors_do_at_the_margin_keeps_the_line_whole() {
        for margin in [" \r", " \r\x1B[K", " \rx\r\x1B[K", " \r\x1B[A\n"] {
            assert_eq!(shown(&format!("012345678 {margin}AB\n")), "012345678 AB\n", "{margin:?}");
        }
    }

    #[test]
    fn the_prompt_of_fish_starts_a_line_after_output_that_lacks_its_end() {
        let session =
            |output: &str, columns: usize| format!("{output}\x1B[2m⏎\x1B[m{:1$}\r⏎ \r\x1B[K> \n", "", columns - 1);
        for (output, line) in
            [("", ""), ("foo", "foo⏎\n"), ("012345678", "012345678⏎\n"), ("0123456789", "0123456789\n")]
        {
            assert_eq!(shown(&session(output, 10)), format!("{line}>\n"));
        }
        assert_eq!(super::super::super::tests::shown(&(session("", 80) + &session("foo", 80))), ">\nfoo⏎\n>\n");
    }

    #[test]
    fn lines_that_are_drawn_over_a_wrapped_one_are_not_joined() {
        assert_eq!(shown("0123456789AB\n\x1B[2Aa\x1B[K\nb\x1B[K\n"), "a\nb\n");
        assert_eq!(shown("0123456789AB\n\x1B[2Aabcdefghij\r\nkl\n"), "abcdefghij\r\nkl\n");
        assert_eq!(shown("0123456789AB\r\x1B[Kc\n"), "0123456789\nc\n");
    }

    #[test]
    fn a_line_that_is_only_printed_comes_out_unchanged() {
        for line in ["a\tb\tc\t\td  日本語e\u{301}          ".repeat(9), "word ".repeat(3000)] {
            let mut trial = narrow();
            assert_eq!(trial.push_and_pause(&format!("{line}\r\n")) + &trial.push_and_finish(""), line + "\r\n");
        }
        let line = "012345678\t9 日本語  ".to_owned() + &"word  ".repeat(30_000) + "\n";
        assert_eq!(shown(&format!("\x1B[G{line}")), line);
    }

    #[test]
    fn a_wrapped_line_is_written_whole_and_again_only_if_it_changes() {
        let mut trial = narrow();
        assert_eq!(trial.push_and_pause("\x1B[G0123456789AB"), "");
        assert_eq!(trial.push_and_pause("\n"), "0123456789AB\n");
        assert_eq!(trial.push("\x1B[2A\x1B[J0123456789AB\n") + &trial.pause(3000.0), "");
        assert_eq!(trial.push_and_finish("\x1B[Ax\n"), "0123456789xB\n");
    }

    #[test]
    fn a_bar_that_wraps_takes_no_line_of_the_log() {
        let bar = format!("{}\n\x1B[3A\x1B[J", "#".repeat(25));
        assert_eq!(shown(&format!("job 0\njob 1\n{bar}job 2\n{bar}job 3\n")), "job 0\njob 1\njob 2\njob 3\n");
    }

    #[test]
    fn with_wrapping_off_a_long_line_is_one_row() {
        assert_eq!(shown("log\n\x1B[?7l0123456789AB\n\x1B[?7h\x1B[Ax\n"), "log\nx123456789AB\n");
    }

    #[test]
    fn after_a_resize_the_new_width_holds_and_no_earlier_line_is_overwritten() {
        let mut trial = narrow();
        let before = trial.push("log\n0123456789AB\x08");
        trial.outcome.resized_to = Some(TerminalSize { rows: 24, columns: 5 });
        assert_eq!(before + &trial.push_and_finish("\r\x1B[2A\x1B[J0123456\rx\n"), "log\n0123456789AB\n01234x6\n");
    }
}
