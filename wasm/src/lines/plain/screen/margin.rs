//! The right margin of a terminal whose width is known.
//!
//! Text wraps as it does there, so every move and edit acts on the terminal's own rows. After the last column is
//! filled the cursor waits beyond it, and only the next character takes it to a new row. That row is marked as going
//! on from the one above, and [`line`] joins them for the log.
//!
//! Terminals differ on what parts such rows again. Here it is erasing the end of the upper one or the whole of the
//! lower one, or filling the upper one and ending the line there. What line editors do to a long command does not:
//! they move down through it with LF, and erase a last row of one character when they add or take one at the margin.

use unicode_width::UnicodeWidthChar;

use super::super::cells::tab_stop_after;
use super::super::escapes::Event;
use super::super::line;
use super::super::row::{LineEnd, Row};
use super::{Place, Screen};
use crate::codec::utf8;
use crate::lines::{Chain, TerminalSize};

/// Hardly any shell runs in fewer columns.
const NARROWEST_WINDOW: usize = 30;

/// The next piece of `text` that stays in one row, and the column after it. `None` if it must wrap first.
fn next_piece(text: &str, column: usize, columns: usize) -> Option<(&str, usize)> {
    let ascii_len = text.bytes().take(columns.saturating_sub(column)).take_while(|byte| matches!(byte, b' '..=b'~'));
    let (len, end) = match (ascii_len.count(), text.chars().next()?) {
        (0, '\t') => (1, tab_stop_after(column, columns)),
        (0, c) => (c.len_utf8(), column + c.width().unwrap_or(1).min(2)),
        (len, _) => (len, column + len),
    };
    (end <= columns.max(column) || column == 0).then(|| (&text[..len], end))
}

impl Screen {
    /// The width at which text wraps. With wrapping switched off, a row keeps what the terminal would cut off.
    /// So does a bar below a scroll region, which has no row to wrap to.
    pub(super) fn margin(&self) -> Option<usize> {
        let is_bar = || matches!(self.place, Place::Aside(number) if self.is_outside_region(number));
        self.columns.filter(|_| self.wraps && !is_bar())
    }

    pub(super) fn is_past_margin(&self) -> bool {
        self.columns.is_some_and(|columns| self.column >= columns)
    }

    /// Most moves and edits take a cursor that waits to wrap as being in the last column.
    pub(super) fn step_back_from_margin(&mut self, event: Event) {
        let steps_back = match event {
            Event::Control(control) => control == 0x08,
            Event::Escape(name) => b"DM".contains(&name),
            Event::Sequence(name, _) => !b"IJKSTbs".contains(&name),
            _ => false,
        };
        if steps_back && self.is_past_margin() {
            self.move_to_column(self.column);
        }
    }

    /// The start of `text`, which is not empty, that can be written at the cursor. The cursor first wraps if it must.
    pub(super) fn make_room<'a>(&mut self, text: &'a str, next: &mut Chain) -> &'a str {
        let Some(columns) = self.margin() else { return text };
        if let Some((piece, _)) = next_piece(text, self.column, columns) {
            return piece;
        }
        let column = std::mem::take(&mut self.column);
        // A wide character that does not fit leaves the last column blank.
        if self.row().width() > column {
            self.edit().erase(column..usize::MAX);
        }
        self.keep_loose_rows(next);
        let below = self.join_rows(next) + 1;
        if below == self.rows.len() {
            self.rows.push_back(Row::default());
        }
        self.rows[below].wrapped_at = Some(column);
        self.go_to(Place::Row(below), next);
        self.make_room(text, next)
    }

    /// Puts a finished line above the last row. Its rows keep their bytes, so it comes out as it went in.
    pub(super) fn insert_wrapped(&mut self, text: &[u8], end: LineEnd, time: f64) {
        let (mut start, mut wrapped_at) = (0, None);
        let margin = self.margin();
        let mut insert = |text: &[u8], end: Option<LineEnd>, wrapped_at: Option<usize>| {
            let mut row = Row::finished(text, b"", time);
            (row.end, row.wrapped_at) = (end, wrapped_at);
            self.rows.insert(self.rows.len() - 1, row);
        };
        if let Some(columns) = margin.filter(|&columns| text.len() > columns || text.contains(&b'\t')) {
            let (whole, mut at, mut column) = (utf8::valid_prefix(text), 0, 0);
            while at < whole.len() {
                if let Some((piece, after)) = next_piece(&whole[at..], column, columns) {
                    (at, column) = (at + piece.len(), after);
                } else {
                    insert(&text[start..at], None, wrapped_at);
                    (start, wrapped_at, column) = (at, Some(column), 0);
                }
            }
        }
        insert(&text[start..], Some(end), wrapped_at);
    }

    /// After its sign, fish writes a row of blanks and a CR. They wrap only if the output left the cursor in mid-row,
    /// and so the prompt gets a row of its own either way.
    pub(super) fn end_line_at_sign(&mut self, blanks: usize, next: &mut Chain) {
        let (column, index) = (self.column, self.cursor_index());
        if blanks + 3 < self.columns.unwrap_or(NARROWEST_WINDOW) {
            return;
        }
        if self.columns.is_none() && column > blanks + 1 {
            self.edit().erase(column - blanks..usize::MAX);
            self.line_feed(next);
        } else if let Some(end) = self.row().wrapped_at.take().filter(|_| index > 0) {
            self.rows[index - 1].edit(self.columns).erase((end + column).saturating_sub(blanks)..usize::MAX);
        }
    }

    /// Makes the row at `index` the start of a line.
    pub(super) fn start_line_at(&mut self, index: usize) {
        if let Some(row) = self.rows.get_mut(index) {
            row.wrapped_at = None;
        }
    }

    /// Makes the cursor's row the start of its line.
    pub(super) fn part_from_row_above(&mut self) {
        self.row().wrapped_at = None;
    }

    /// Makes the cursor's row the end of its line.
    pub(super) fn part_from_row_below(&mut self) {
        if let Place::Row(index) = self.place {
            self.start_line_at(index + 1);
        }
    }

    pub(super) fn is_in_wrapped_line(&self) -> bool {
        let Place::Row(index) = self.place else { return false };
        self.rows.range(index..).take(2).any(|row| row.wrapped_at.is_some())
    }

    /// Erases from `column` to the end of the cursor's row.
    pub(super) fn erase_from(&mut self, column: usize) {
        let row = self.row();
        if column == 0 && row.wrapped_at.is_some() && utf8::valid_prefix(&row.text()).chars().nth(1).is_some() {
            self.part_from_row_above();
        }
        if !self.is_past_margin() {
            self.part_from_row_below();
        }
        self.edit().erase(column..usize::MAX);
    }

    /// What the blanks push past the margin is gone.
    pub(super) fn insert_blanks(&mut self, count: usize) {
        let (column, margin) = (self.column, self.margin());
        let cells = self.edit();
        cells.shift(column, 0, count);
        cells.erase(margin.unwrap_or(usize::MAX)..usize::MAX);
    }

    /// Some terminals wrap their lines anew at a change of width and some do not, so the program's next move up
    /// could mean any row. What is on the screen is therefore put out of its reach, save a last row that still fits.
    pub fn resize(&mut self, size: TerminalSize, next: &mut Chain) {
        if self.columns != Some(size.columns) {
            let last = self.rows.len() - 1;
            let is_on_last_line = self.place == Place::Row(last) && line::first_row(&self.rows, last) == last;
            if !is_on_last_line || self.is_past_margin() || self.row().is_wider_than(size.columns) {
                self.clear(next);
            }
            self.forget_rows_above_cursor(next);
        }
        self.columns = Some(size.columns);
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
