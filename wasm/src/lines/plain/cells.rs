//! The columns of one row, for rows on which the cursor moves.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::pen::Pen;
use crate::lines::step::{PIECE_LEN, hold};

/// The columns from one tab stop to the next.
pub const TAB_STOP: usize = 8;
/// The cursor cannot be sent further than this past the text, and edits shift no more than this.
pub const WIDEST_TERMINAL: usize = 1024;
/// Marks after this many bytes on one character start a column of their own.
const LONGEST_CLUSTER: usize = 128;

/// The low bits are a character, an index into `clusters` above `FIRST_CLUSTER`, or one of the markers.
/// The high bits are 0 for the default pen, or one more than an index into `pens`.
type Cell = u32;
const PEN_SHIFT: u32 = 21;
const GLYPH: Cell = (1 << PEN_SHIFT) - 1;
const MOST_PENS: usize = (Cell::MAX >> PEN_SHIFT) as usize;
const BLANK: Cell = b' ' as Cell;
/// A column that a tab skipped.
const SKIPPED: Cell = b'\t' as Cell;
/// The second column of a wide character.
const WIDE_TAIL: Cell = 0;
const FIRST_CLUSTER: Cell = 0x11_0000;

/// What each column of a row shows. It knows wide and combining characters.
#[derive(Default)]
pub struct Cells {
    cells: Vec<Cell>,
    /// Characters with combining marks, some of which may have been overwritten.
    clusters: Vec<String>,
    /// How many clusters were in use when the others were last thrown away.
    live_clusters: usize,
    pens: Vec<Pen>,
    /// Something was overwritten or erased, so spaces at the end are only there to cover it.
    is_redrawn: bool,
}

fn is_space(cell: Cell) -> bool {
    matches!(cell & GLYPH, BLANK | SKIPPED)
}

/// Where a tab takes the cursor in a row of `columns`. It never wraps.
pub fn tab_stop_after(column: usize, columns: usize) -> usize {
    (column + 1).next_multiple_of(TAB_STOP).min(columns.saturating_sub(1)).max(column)
}

impl Cells {
    /// The number of columns in use.
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// About the bytes that the row takes up.
    pub fn size(&self) -> usize {
        self.cells.len() * size_of::<Cell>() + self.clusters.len() * LONGEST_CLUSTER
    }

    /// Whether `render` would give nothing.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() || (self.is_redrawn && self.cells.iter().all(|&cell| is_space(cell)))
    }

    /// The number of columns that `render` covers.
    pub fn shown_width(&self) -> usize {
        self.cells.iter().rposition(|&cell| !self.is_redrawn || !is_space(cell)).map_or(0, |at| at + 1)
    }

    /// Writes `text` from `column` on, and returns the column after it. Tabs stop short of `margin`.
    pub fn write(&mut self, mut column: usize, text: &str, pen: &Pen, margin: Option<usize>) -> usize {
        let pen = self.pen_bits(pen);
        for c in text.chars() {
            column = match self.cells.get(column..) {
                Some([old, rest @ ..])
                    if matches!(c, ' '..='~') && *old != WIDE_TAIL && rest.first() != Some(&WIDE_TAIL) =>
                {
                    (self.cells[column], self.is_redrawn) = (Cell::from(c) | pen, true);
                    column + 1
                }
                Some([]) if matches!(c, ' '..='~') => {
                    hold(&mut self.cells, &[Cell::from(c) | pen]);
                    column + 1
                }
                _ if c == '\t' => self.tab(column, margin),
                _ => self.write_any(column, c, pen),
            };
        }
        column
    }

    fn tab(&mut self, column: usize, margin: Option<usize>) -> usize {
        let stop = tab_stop_after(column, margin.unwrap_or(usize::MAX));
        // At the margin it takes no room, but in the log it must still part the words around it.
        if stop == column && column == self.cells.len() {
            self.combine(column, '\t');
        }
        self.extend_to(stop, SKIPPED);
        stop
    }

    fn write_any(&mut self, column: usize, c: char, pen: Cell) -> usize {
        let width = c.width().unwrap_or(1).min(2);
        if width == 0 && self.combine(column, c) {
            return column;
        }
        let end = column + width.max(1);
        self.blank(column..end);
        self.extend_to(end, BLANK);
        self.cells[end - 1] = WIDE_TAIL;
        self.cells[column] = Cell::from(c) | pen;
        end
    }

    /// A row with more pens than a cell can tell apart shows the rest without colour.
    fn pen_bits(&mut self, pen: &Pen) -> Cell {
        if pen.is_default() {
            return 0;
        }
        let known = self.pens.iter().rposition(|known| known == pen);
        if known.is_none() && self.pens.len() < MOST_PENS {
            self.pens.push(pen.clone());
            return (self.pens.len() as Cell) << PEN_SHIFT;
        }
        known.map_or(0, |index| (index as Cell + 1) << PEN_SHIFT)
    }

    fn extend_to(&mut self, len: usize, cell: Cell) {
        while self.cells.len() < len {
            hold(&mut self.cells, &[cell]);
        }
    }

    /// Adds a mark to the character before `column`. False if there is none that can take it.
    fn combine(&mut self, column: usize, mark: char) -> bool {
        let before = self.cells.get(..column).unwrap_or_default();
        let Some(column) = before.iter().rposition(|&cell| cell != WIDE_TAIL).filter(|&at| before[at] != SKIPPED)
        else {
            return false;
        };
        if let Some(base) = char::from_u32(self.cells[column] & GLYPH) {
            if self.clusters.len() > 2 * self.live_clusters + self.cells.len() / 16 + 16 {
                self.drop_overwritten_clusters();
            }
            self.cells[column] = self.cells[column] & !GLYPH | (FIRST_CLUSTER + self.clusters.len() as Cell);
            self.clusters.push(base.into());
        }
        let cluster = &mut self.clusters[((self.cells[column] & GLYPH) - FIRST_CLUSTER) as usize];
        let has_room = cluster.len() < LONGEST_CLUSTER;
        cluster.extend(has_room.then_some(mark));
        has_room
    }

    fn drop_overwritten_clusters(&mut self) {
        let mut old = std::mem::take(&mut self.clusters);
        for cell in &mut self.cells {
            if let Some(index) = (*cell & GLYPH).checked_sub(FIRST_CLUSTER) {
                *cell = *cell & !GLYPH | (FIRST_CLUSTER + self.clusters.len() as Cell);
                self.clusters.push(std::mem::take(&mut old[index as usize]));
            }
        }
        self.live_clusters = self.clusters.len();
    }

    /// Blanks a wide character that lies across the left edge of `column`.
    fn split_at(&mut self, column: usize) {
        if self.cells.get(column) == Some(&WIDE_TAIL) {
            self.cells[column - 1..=column].fill(BLANK);
        }
    }

    fn blank(&mut self, columns: Range<usize>) {
        if columns.start >= self.cells.len() {
            return;
        }
        self.is_redrawn = true;
        self.split_at(columns.start);
        self.split_at(columns.end);
        if columns.end >= self.cells.len() {
            self.cells.truncate(columns.start);
        } else {
            self.cells[columns.start.max(columns.end.saturating_sub(WIDEST_TERMINAL))..columns.end].fill(BLANK);
        }
    }

    /// Blanks these columns, and any wide character that lies partly in them.
    pub fn erase(&mut self, columns: Range<usize>) {
        self.blank(columns);
        if self.cells.is_empty() {
            self.clusters.clear();
            self.pens.clear();
            self.live_clusters = 0;
        }
    }

    /// At `column`: deletes `deleted` columns, then inserts `inserted` blank ones.
    pub fn shift(&mut self, column: usize, deleted: usize, inserted: usize) {
        if (1..=WIDEST_TERMINAL).contains(&self.cells.len().saturating_sub(column)) {
            let end = column.saturating_add(deleted).min(self.cells.len());
            self.is_redrawn = true;
            self.split_at(column);
            self.split_at(end);
            self.cells.splice(column..end, std::iter::repeat_n(BLANK, inserted.min(WIDEST_TERMINAL)));
        }
    }

    /// Hands `emit` what the row shows, a bounded piece at a time. It leaves the default pen in force.
    pub fn render(&self, mut emit: impl FnMut(&str)) {
        let (len, has_glyph) = (self.shown_width(), !self.cells.iter().all(|&cell| is_space(cell)));
        let (mut text, mut pen) = (String::new(), 0);
        for stop in self.cells[..len].chunks(TAB_STOP) {
            let skipped = stop.iter().rev().take_while(|&&cell| cell == SKIPPED && stop.len() == TAB_STOP).count();
            for &cell in stop[..stop.len() - skipped].iter().filter(|&&cell| cell != WIDE_TAIL) {
                // A row of spaces gets no colours, so that later steps see that it is blank.
                if cell >> PEN_SHIFT != pen && has_glyph {
                    self.change_pen(&mut pen, cell >> PEN_SHIFT, &mut text);
                }
                match cell & GLYPH {
                    SKIPPED => text.push(' '),
                    index @ FIRST_CLUSTER.. => text.push_str(&self.clusters[(index - FIRST_CLUSTER) as usize]),
                    c => text.extend(char::from_u32(c)),
                }
            }
            text.extend((skipped > 0).then_some('\t'));
            if text.len() > PIECE_LEN {
                emit(&text);
                text.clear();
            }
        }
        self.change_pen(&mut pen, 0, &mut text);
        emit(&text);
    }

    fn change_pen(&self, pen: &mut Cell, new: Cell, text: &mut String) {
        if std::mem::replace(pen, new) != 0 {
            text.push_str("\x1B[0m");
        }
        if let Some(index) = new.checked_sub(1) {
            text.push_str(&self.pens[index as usize].sequence());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::{plain, shown};

    #[test]
    fn half_a_wide_character_is_blanked() {
        assert_eq!(shown("日本語\ra\x1B[2Cb"), "a  b語");
    }

    #[test]
    fn overwritten_marks_take_no_room() {
        let frames: String = (0..50_000).map(|frame| format!("\re\u{301}e\u{301}e\u{301}e\u{301} {frame}")).collect();
        let mut trial = plain();
        assert_eq!(trial.push_and_finish(&frames), "e\u{301}e\u{301}e\u{301}e\u{301} 49999");
        assert_eq!(trial.outcome.warnings, []);
    }

    #[test]
    fn no_mark_is_left_out() {
        let text = format!("a\t\u{301}b{}", "\u{301}".repeat(500));
        assert_eq!(shown(&format!("\x1B[G{text}")), text);
    }

    #[test]
    fn each_column_keeps_the_colour_that_it_was_last_written_in() {
        assert_eq!(
            super::super::shown(b"\x1B[31mred\r\x1B[32mb\n\x1B[m", true),
            b"\x1B[32mb\x1B[0m\x1B[31med\x1B[0m\n"
        );
    }
}
