//! One row of the screen, and what of it has been written out.

use unicode_width::UnicodeWidthStr;

use super::cells::Cells;
use super::pen::Pen;
use crate::codec::utf8;
use crate::lines::Chain;

/// A row that takes more bytes than this is no part of a display, so it is let go as soon as the cursor leaves it.
pub const LARGEST_KEPT_ROW: usize = 16 * 1024;

/// LF or CRLF.
pub type LineEnd = &'static [u8];

/// A row stays as bytes until it is edited, because most never are.
#[derive(Default)]
pub struct Row {
    /// What the row shows, or, once it has cells, what it showed before they last changed.
    text: Vec<u8>,
    cells: Option<Cells>,
    is_written: bool,
    is_changed: bool,
    /// The line end that left this row, if one did.
    pub end: Option<LineEnd>,
    /// If it goes on with the line of the row above, the column at which that one wrapped.
    pub wrapped_at: Option<usize>,
    /// When its present text began to arrive.
    pub time: Option<f64>,
    /// The cursor has left it with text on it, so that the next change is a redraw.
    pub is_left: bool,
    /// The screen's clock at the last redraw.
    pub redrawn_at: Option<f64>,
}

impl Row {
    /// A line that was written from left to right and ended.
    pub fn finished(text: &[u8], end: LineEnd, time: f64) -> Self {
        Self { text: text.to_vec(), end: Some(end), time: Some(time), is_left: !text.is_empty(), ..Self::default() }
    }

    /// Stands for a row that was written out and forgotten. It is written again only if it gets text.
    pub fn forgotten() -> Self {
        Self { is_written: true, ..Self::default() }
    }

    /// Whether it shows nothing.
    pub fn is_empty(&self) -> bool {
        self.cells.as_ref().map_or(self.text.is_empty(), Cells::is_empty)
    }

    /// Whether any state of it has been written out.
    pub fn was_written(&self) -> bool {
        self.is_written
    }

    /// Whether its present state may not have been written out.
    pub fn is_due(&self) -> bool {
        !self.is_written || self.is_changed
    }

    /// About the bytes that it takes up.
    pub fn size(&self) -> usize {
        self.cells.as_ref().map_or(self.text.len(), Cells::size)
    }

    /// The number of columns in use.
    pub fn width(&self) -> usize {
        self.cells.as_ref().map_or_else(|| utf8::valid_prefix(&self.text).width(), Cells::width)
    }

    /// Whether `width` is more than `columns`. For most rows their length settles that.
    pub fn is_wider_than(&self, columns: usize) -> bool {
        (self.cells.is_some() || self.text.len() > columns) && self.width() > columns
    }

    /// How many blank columns lie between its text and the `column` at which it wrapped.
    pub fn blanks_before(&self, column: usize) -> usize {
        self.cells.as_ref().map_or(0, |cells| column.saturating_sub(cells.shown_width()))
    }

    /// Says that a line end has left it.
    pub fn end_line(&mut self, end: LineEnd, time: f64) {
        self.end = Some(end);
        self.time.get_or_insert(time);
    }

    /// The columns, to be changed. `margin` is the width at which text wraps.
    pub fn edit(&mut self, margin: Option<usize>) -> &mut Cells {
        self.is_changed = true;
        self.cells.get_or_insert_with(|| {
            let mut cells = Cells::default();
            cells.write(0, utf8::valid_prefix(&self.text), &Pen::default(), margin);
            cells
        })
    }

    /// What it shows, without a line end.
    pub fn text(&self) -> Vec<u8> {
        let Some(cells) = &self.cells else { return self.text.clone() };
        let mut text = Vec::new();
        cells.render(|piece| text.extend(piece.as_bytes()));
        text
    }

    /// Says that it is written out as part of a longer line. False if it was written just so before.
    pub fn mark_written(&mut self) -> bool {
        let text = self.text();
        let is_news = !self.is_written || text != self.text;
        (self.text, self.is_written, self.is_changed) = (text, true, false);
        is_news
    }

    /// Hands on the row, unless that would repeat what was written before or only say that it is gone.
    /// `default_end` is for a row that has no line end of its own.
    pub fn write_out(&mut self, default_end: LineEnd, time: f64, next: &mut Chain) {
        if !self.is_due() {
            return;
        }
        let time = self.time.unwrap_or(time);
        let was_written = std::mem::replace(&mut self.is_written, true);
        self.is_changed = false;
        match &self.cells {
            Some(cells) if cells.size() > LARGEST_KEPT_ROW => {
                cells.render(|piece| next.push(piece.as_bytes(), time));
                self.text.clear();
            }
            Some(_) => {
                let text = self.text();
                if was_written && (text.is_empty() || text == self.text) {
                    return;
                }
                self.text = text;
            }
            None => {}
        }
        let (len, end) = (self.text.len(), self.end.unwrap_or(default_end));
        // One push for the whole line spares later steps from joining its parts.
        self.text.extend(end);
        next.push(&self.text, time);
        self.text.truncate(len);
    }
}
