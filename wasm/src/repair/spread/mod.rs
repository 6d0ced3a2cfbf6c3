//! Mends UTF-16LE that was read as 8-bit text, which spreads its letters out with a NUL after each.
//!
//! PowerShell does this to a program such as `wsl`. It also cuts the text at each CR and LF byte, and
//! ends each piece with a line end of its own. The NUL that belongs to a CR or LF so starts the next
//! piece, and `a CR LF b CR LF` becomes five lines:
//!
//! ```text
//! a␀    ␀    ␀b␀    ␀    ␀
//! ```
//!
//! A piece that does not start with a NUL shows that the cut went through a character such as `č`
//! (0D 01), or that ordinary text follows. This module puts the pieces together, and the tracker chooses
//! the page that misread them.

pub mod units;

use super::hypotheses::Hypotheses;
use super::pages::Page;
use super::stage::{Interest, Line, Stage};
use super::undo::Undone;
use super::words::is_half;
use super::{Damage, Misreading, gate};
use crate::codec::Encoding;
use crate::detect::More;
use crate::model::Hints;
use units::{CUT, LABELS, UTF16, is_high_byte, is_high_byte_or_nul};

/// So many characters in a row must have the high byte of an alphabet, if nothing else shows UTF-16.
const PROVING_UNITS: usize = 4;
/// A line is put together from at most this many pieces.
const MOST_PIECES: usize = 16;
/// Or from this many, if none has a NUL.
const MOST_UNPROVEN_PIECES: usize = 3;
/// After this many bytes of other text, a NUL at the start of a line is no longer the half of a line end.
const MEMORY: u64 = 4 * 1024;

/// The stage for spread UTF-16.
pub struct Spread {
    hypotheses: Hypotheses,
    /// The pieces of a line whose end is not certain yet.
    pieces: Vec<Line>,
    /// The first line of the stream has come.
    has_started: bool,
    /// The first piece started with the NUL of a line end.
    is_aligned: bool,
    /// The position of the last piece that was mended.
    last_mended: Option<u64>,
    /// A line end has gone out, and if it was a CRLF, its second half is still to come.
    expects_lf: bool,
    /// Rises with each CRLF and falls with each LF. Below zero, an empty piece is a blank line.
    crlf_lead: i8,
}

impl Spread {
    /// `hints` make the locale's own pages and language likelier.
    pub fn new(hints: &Hints) -> Self {
        Self {
            hypotheses: Hypotheses::new(hints),
            pieces: Vec::new(),
            has_started: false,
            is_aligned: false,
            last_mended: None,
            expects_lf: false,
            crlf_lead: 0,
        }
    }

    /// Mends the held pieces as one line. `next_line` is the one after them, if it starts with a NUL.
    fn close(&mut self, next_line: Option<&Line>, out: &mut Vec<Line>) {
        let next = next_line.map(|line| &line.body_and_end().0[1..]);
        let is_doubled = next_line.is_some_and(|line| matches!(line.body_and_end(), ("\0", "\n" | "\r\n")));
        let mut pieces = std::mem::take(&mut self.pieces);
        let Some(last) = pieces.last() else { return };
        let mut text = pieces.iter().map(|piece| piece.body_and_end().0).collect::<Vec<_>>().join(CUT);
        let mut end = last.body_and_end().1;
        // Text that was not cut still has its CR.
        let is_uncut = !end.is_empty() && text.ends_with("\r\0");
        text.truncate(text.len() - 2 * usize::from(is_uncut));
        let body = &text[usize::from(self.is_aligned).min(text.len())..];
        let goes_on = self.is_recent(&pieces[0]) && (self.is_aligned || next.is_some());
        let is_certain = goes_on
            || pieces[0].damage.contains(&Damage::VisibleBom)
            || (is_all_alphabetic(body) && (is_uncut || (next.is_some() && body.len() > 2)))
            || (next.is_some() && is_uncut)
            // A short word of ASCII is some ideographs by chance.
            || (is_doubled && !body.starts_with('\0') && (body.len() >= 8 || body.contains(|c| !matches!(c, ' '..='~'))));
        // The next line also starts with a NUL after `git log -z`. Fields of one letter with a NUL after
        // each look just like a word, but not like several.
        let is_possible = is_alphabetic(body)
            && (next.is_some() || body.contains(" \0") || LABELS.iter().any(|label| body.contains(label)));
        // Data with separators in it is in step only here and there, and gives ideographs elsewhere.
        let is_out_of_step =
            |c: char| c >= '\u{700}' && !matches!(c, '\u{2000}'..='\u{20FF}' | '\u{FFFD}') && !body.contains(c);
        let undone = (is_certain || is_possible).then(|| self.read(&text, body)).flatten();
        let Some(undone) = undone.filter(|undone| is_certain || !undone.text.contains(is_out_of_step)) else {
            if goes_on && !body.is_ascii() {
                pieces[0].report_unrepaired();
            }
            return out.append(&mut pieces);
        };
        if is_uncut {
            end = "\r\n";
        } else if undone.is_whole {
            // Not so in an error record, whose lines and line ends are PowerShell's.
            end = self.line_end(end, body.is_empty(), next);
        }
        self.expects_lf = !is_uncut && self.crlf_lead >= 0;
        self.last_mended = Some(last.position + last.text.len() as u64);
        let Undone { text, lost, .. } = undone;
        let text = text + end;
        let mut line = pieces.swap_remove(0);
        if text.is_empty() {
            line.text.clear();
        } else {
            line.mend(text, Damage::SpreadUtf16, lost);
        }
        out.push(line);
    }

    /// What `text` was. `body` is the same without the NUL of the line end before it.
    fn read(&mut self, text: &str, body: &str) -> Option<Undone> {
        // All pages read ASCII alike.
        let is_known = body.is_ascii() && !self.hypotheses.chain().is_empty();
        let pages =
            Page::all_for(body).filter(|page| !page.is_wide()).map(|page| page.encoding).chain([Encoding::UTF8]);
        let pages = pages.filter(|_| !body.is_ascii()).chain((body.is_ascii() && !is_known).then_some(Encoding::ASCII));
        match body {
            "" => Some(Undone::whole(String::new())),
            _ => self
                .hypotheses
                .mend_alone(text, || pages.map(|read_as| vec![Misreading { written: UTF16, read_as }]).collect()),
        }
    }

    /// The line end that the program wrote, where PowerShell wrote `end` and then the piece `next`.
    fn line_end<'a>(&mut self, end: &'a str, is_empty: bool, next: Option<&str>) -> &'a str {
        match next {
            // This one is PowerShell's own, after the last NUL.
            None if is_empty => "",
            Some(next) if !is_empty => {
                self.crlf_lead = (self.crlf_lead + if next.is_empty() { 1 } else { -4 }).clamp(-8, 4);
                if next.is_empty() && self.crlf_lead >= 0 { end } else { "\n" }
            }
            _ if self.crlf_lead < 0 && !end.is_empty() => "\n",
            _ => end,
        }
    }

    /// Whether `line` comes soon after one that was spread.
    fn is_recent(&self, line: &Line) -> bool {
        self.last_mended.is_some_and(|last| line.position <= last + MEMORY)
    }

    /// Whether `body` is the rest of a character that the held pieces were cut in.
    fn goes_on(&self, body: &str) -> bool {
        let Some(last) = self.pieces.last().filter(|_| self.pieces.len() < MOST_PIECES) else { return false };
        if self.pieces.len() >= MOST_UNPROVEN_PIECES && !self.pieces.iter().any(|it| it.text.contains('\0')) {
            return body.contains(is_half);
        }
        let (held, end) = last.body_and_end();
        let starts_with_high_byte = body.starts_with(is_high_byte);
        let is_latin = is_alphabetic(held) && held.len() > 8 && !gate::is_flagged(&body.replace('\0', ""));
        !end.is_empty()
            && (starts_with_high_byte || !(is_ordinary(body) || (is_latin && body.chars().nth(1) == Some('\0'))))
    }
}

/// Whether several characters in a row are each followed by the high byte of Latin or Cyrillic. The
/// other high bytes are also what Hive, FIX and IRC put between their fields.
fn is_alphabetic(text: &str) -> bool {
    let (mut runs, mut previous) = ([0; 2], '\0');
    text.chars().enumerate().any(|(index, c)| {
        let is_unit = !is_high_byte_or_nul(std::mem::replace(&mut previous, c)) && matches!(c, '\0' | '\x04');
        runs[index % 2] = if is_unit { runs[index % 2] + 1 } else { 0 };
        runs[index % 2] >= PROVING_UNITS
    })
}

/// Whether every character of `text` is followed by the high byte of an alphabet.
fn is_all_alphabetic(text: &str) -> bool {
    text.ends_with(is_high_byte_or_nul)
        && text.chars().skip(1).step_by(2).all(is_high_byte_or_nul)
        && !text.contains("\0\0")
}

/// Whether `body` looks like a line of text, and not like a piece of one in UTF-16.
fn is_ordinary(body: &str) -> bool {
    body.is_empty() || (body.contains(' ') && !body.contains(is_half) && !gate::is_flagged(body))
}

impl Stage for Spread {
    fn push(&mut self, mut line: Line, out: &mut Vec<Line>) {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        let body = line.body_and_end().0;
        // A run of NULs is what a crash or a rotated log leaves.
        let after_nul = body.strip_prefix('\0').filter(|rest| line.is_start && !rest.starts_with("\0\0"));
        if after_nul.is_none() && self.goes_on(body) {
            return self.pieces.push(line);
        }
        self.close(after_nul.map(|_| &line), out);
        let is_recent = self.is_recent(&line);
        match after_nul {
            Some("") if is_recent && std::mem::take(&mut self.expects_lf) => {
                line.text.clear();
                out.push(line);
            }
            Some(rest) if is_recent || is_alphabetic(rest) => {
                self.is_aligned = true;
                self.pieces.push(line);
            }
            // A first line in Chinese or Japanese may have nothing to show for it until the next one comes.
            _ if body.bytes().min().is_some_and(|byte| is_high_byte_or_nul(byte.into()))
                || (is_first && !is_ordinary(body)) =>
            {
                self.is_aligned = false;
                self.pieces.push(line);
            }
            _ => out.push(line),
        }
    }

    fn release(&mut self, more: More, out: &mut Vec<Line>) {
        if more == More::Ended || self.is_holding() {
            self.close(None, out);
        }
    }

    /// An empty piece is a blank line or nothing at all, and only what follows can tell.
    fn is_holding(&self) -> bool {
        self.pieces.iter().any(|piece| piece.body_and_end().0 != "\0")
    }

    fn interest(&self) -> Interest {
        if self.pieces.is_empty() && self.has_started { Interest::Flagged } else { Interest::Every }
    }

    fn ready_len(&self, part: &str, _: bool) -> usize {
        // A character is whole after its NUL, the first two prove nothing, and a CR may be half of a line end.
        let whole_len = |part: &str| part.rfind(is_high_byte_or_nul).filter(|&at| at > 4).map_or(0, |at| at + 1);
        let tail = &part[part.floor_char_boundary(part.len().saturating_sub(8))..];
        if tail.contains(is_high_byte_or_nul) { whole_len(part.trim_end_matches("\r\0")) } else { part.len() }
    }
}
