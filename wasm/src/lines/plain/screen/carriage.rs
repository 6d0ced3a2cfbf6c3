//! The cursor's column, and the right margin if the terminal's width is known.
//!
//! After the last column is filled the cursor waits beyond it, and only the next character takes it to a new row.

use unicode_width::UnicodeWidthChar;

use super::super::cells::{WIDEST_TERMINAL, tab_stop_after};
use super::super::escapes::Event;

/// Hardly any shell runs in fewer columns.
const NARROWEST_WINDOW: usize = 30;

/// Where in its row the next character goes, and what came just before.
#[derive(Default)]
pub struct Carriage {
    pub column: usize,
    /// The terminal's width, if it is known.
    pub columns: Option<usize>,
    /// The program has switched wrapping off.
    pub is_wrapping_off: bool,
    /// The last event was a CR, which is part of the line end if an LF comes next.
    pub has_cr: bool,
    /// That CR came just after the last column was filled.
    is_cr_from_margin: bool,
    pub last_char: Option<char>,
    /// How many blanks have followed the sign by which fish shows that output lacked its last line end.
    blanks_after_sign: Option<usize>,
}

/// The next piece of `text` that stays in one row, and the column after it. `None` if it must wrap first.
pub fn next_piece(text: &str, column: usize, columns: usize) -> Option<(&str, usize)> {
    let ascii_len = text.bytes().take(columns.saturating_sub(column)).take_while(|byte| matches!(byte, b' '..=b'~'));
    let (len, end) = match (ascii_len.count(), text.chars().next()?) {
        (0, '\t') => (1, tab_stop_after(column, columns)),
        (0, c) => (c.len_utf8(), column + c.width().unwrap_or(1).min(2)),
        (len, _) => (len, column + len),
    };
    (end <= columns.max(column) || column == 0).then(|| (&text[..len], end))
}

impl Carriage {
    /// At the left edge of a terminal of this width.
    pub fn new(columns: Option<usize>) -> Self {
        Self { columns, ..Self::default() }
    }

    /// Whether the cursor waits to wrap.
    pub fn is_past_margin(&self) -> bool {
        self.columns.is_some_and(|columns| self.column >= columns)
    }

    /// The same, or that it did so until a CR that has just come.
    pub fn has_just_filled_row(&self) -> bool {
        self.is_past_margin() || (self.has_cr && self.is_cr_from_margin)
    }

    /// A CR.
    pub fn go_to_edge(&mut self) {
        self.is_cr_from_margin = self.has_just_filled_row();
        (self.column, self.has_cr) = (0, true);
    }

    /// `row_width` is asked only for a column that no terminal has.
    pub fn move_to(&mut self, column: usize, row_width: impl FnOnce() -> usize) {
        let column = self.columns.map_or(column, |columns| column.min(columns.saturating_sub(1)));
        self.column = if column > WIDEST_TERMINAL { column.min(row_width().max(WIDEST_TERMINAL)) } else { column };
    }

    /// Most moves and edits take a cursor that waits to wrap as being in the last column.
    pub fn steps_back_for(&self, event: Event) -> bool {
        let steps_back = match event {
            Event::Control(control) => control == 0x08,
            Event::Escape(name) => b"DM".contains(&name),
            Event::Sequence(name, _) => !b"IJKSTbns".contains(&name),
            _ => false,
        };
        steps_back && self.is_past_margin()
    }

    /// Says that `text` has been printed.
    pub fn note_text(&mut self, text: &str) {
        (self.last_char, self.has_cr) = (text.chars().next_back(), false);
        let word = text.trim_end_matches(' ');
        let earlier = if word.is_empty() { self.blanks_after_sign } else { word.ends_with(['⏎', '¶']).then_some(0) };
        self.blanks_after_sign = earlier.map(|blanks| blanks.saturating_add(text.len() - word.len()));
    }

    /// The number of blanks, if this event is the CR after fish's sign and a row of blanks.
    pub fn blanks_ended_by(&mut self, event: Event) -> Option<usize> {
        let blanks = self.blanks_after_sign.take_if(|_| !matches!(event, Event::Text(_)))?;
        (event == Event::Control(b'\r') && blanks + 3 >= self.columns.unwrap_or(NARROWEST_WINDOW)).then_some(blanks)
    }
}
