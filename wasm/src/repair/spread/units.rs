//! UTF-16LE that was read as 8-bit text, which spreads its letters out with a NUL after each.
//!
//! A stand-in for lost bytes may have put the two halves of every later character out of step. So each
//! piece between two stand-ins is tried both ways, and is given up unless one way is clearly text.

use std::ops::Range;

use crate::buffer::Buffer;
use crate::codec::Encoding;
use crate::model::{self, Cost};
use crate::repair::gate;
use crate::repair::pages::Page;
use crate::repair::prices::{LEAD, LOOSE_BYTE, LOST_STRETCH, ODD_LETTER, PART_OF_LINE};
use crate::repair::undo::Undone;
use crate::repair::words::{self, is_half};

/// What was written.
pub const UTF16: Encoding = Encoding(1200);
/// Stands in a line for a byte that was 0x0A or 0x0D.
pub const CUT: &str = "\n";
/// What PowerShell puts before a line that it quotes in an error record.
pub const LABELS: [&str; 2] = [" : ", ": ("];
/// Of a long line, the record's `CategoryInfo` quotes this many characters from each end, with `...` between.
const QUOTED_CHARS: [usize; 2] = [15, 19];

/// Whether `c` is the high byte of a letter of an alphabet other than the first 256 characters.
pub fn is_high_byte(c: char) -> bool {
    matches!(c, '\x01'..='\x06')
}

/// Whether `c` is the high byte of a letter of any alphabet.
pub fn is_high_byte_or_nul(c: char) -> bool {
    c <= '\x06'
}

/// Whether `text` ends with a character and the high byte of an alphabet.
fn ends_with_unit(text: &str) -> bool {
    text.strip_suffix(is_high_byte_or_nul).is_some_and(|rest| !rest.ends_with('\0'))
}

/// Takes back the misreading as `page` in the stretch of `text` that gives the best result. A NUL at its
/// start is the end of the line before, and shows that the stretch starts after it.
pub fn undo(page: Page, text: &str) -> Option<Undone> {
    let (body, is_aligned) = text.strip_prefix('\0').map_or((text, false), |body| (body, true));
    let has_second = body.contains(|c| page.second_code(c).is_some());
    let mut readings = Vec::new();
    for (stretch, takes_second) in stretches(body, is_aligned).iter().flat_map(|it| [(it, false), (it, true)]) {
        let spread = &body[stretch.clone()];
        let reading = (has_second || !takes_second).then(|| match stretch.start {
            0 => read_as(page, takes_second, spread),
            _ => read_shortened(page, takes_second, spread).or_else(|| read_as(page, takes_second, spread)),
        });
        readings.extend(reading.flatten().map(|reading| Undone {
            text: [&body[..stretch.start], &reading.text, &body[stretch.end..]].concat(),
            doubt: reading.doubt + if stretch.len() < body.len() { PART_OF_LINE } else { 0 },
            is_whole: stretch.len() == body.len(),
            ..reading
        }));
    }
    if readings.len() > 1 {
        words::cheapest_first(&mut readings, |reading| words::cost(&reading.text) + reading.doubt);
    }
    readings.into_iter().next()
}

/// Reads a quote that PowerShell has shortened. Its cuts may go through a character.
fn read_shortened(page: Page, takes_second: bool, text: &str) -> Option<Undone> {
    let is_cut = |&(at, _): &(usize, &str)| QUOTED_CHARS.contains(&text[..at].chars().count());
    let (at, dots) = text.match_indices("...").find(is_cut)?;
    let (start, end) = (&text[..at], &text[at + dots.len()..]);
    let read = |text: &str| read_as(page, takes_second, text);
    // In Latin text the half that was cut off is a NUL. Elsewhere the dots stand for that character too.
    let whole_start = || read(&[start, "\0"].concat()).filter(|_| start.chars().nth_back(1) == Some('\0'));
    let start = read(start).or_else(whole_start).or_else(|| read(&start[..start.char_indices().next_back()?.0]))?;
    let end = read(end).or_else(|| read(&end[end.chars().next()?.len_utf8()..]))?;
    Some(Undone {
        text: start.text + dots + &end.text,
        doubt: start.doubt + end.doubt,
        lost: start.lost + end.lost,
        ..end
    })
}

/// The parts of `body` that may be the spread one. PowerShell quotes a line inside its error records.
fn stretches(body: &str, is_aligned: bool) -> Vec<Range<usize>> {
    let first_high = body.find(is_high_byte_or_nul).unwrap_or(0);
    let first_unit = body[..first_high].char_indices().next_back().map(|(at, _)| at);
    let labels = LABELS.map(|label| body[..first_high].rfind(label).map(|at| at + label.len()));
    let mut starts: Vec<_> =
        labels.into_iter().chain([first_unit]).flatten().filter(|&at| at > 0 && !is_aligned).collect();
    starts.push(0);
    if is_aligned && body.ends_with('\0') {
        return vec![0..body.len(); 1];
    }
    let last_unit = body.rfind(is_high_byte_or_nul).map(|at| at + 1);
    let ends = [last_unit, body.rfind(":String)"), Some(body.len())].into_iter().flatten();
    let is_plain = |text: &str| !text.contains(CUT) && !text.contains(is_half) && !gate::is_flagged(text);
    let is_whole = |range: &Range<usize>| {
        range.start < range.end && is_plain(&body[range.end..]) && is_plain(&body[..range.start])
    };
    let mut all: Vec<_> = ends.flat_map(|end| starts.iter().map(move |&start| start..end)).filter(is_whole).collect();
    words::cheapest_first(&mut all, |range| -(range.len() as Cost));
    all.dedup();
    all
}

/// `None` if `page` lacks a character of `text`, or the bytes cannot be UTF-16. `takes_second` chooses
/// the less usual code of each character that has two.
fn read_as(page: Page, takes_second: bool, text: &str) -> Option<Undone> {
    // Where a page puts `?` for what it cannot read, only one among alphabetic characters is real.
    let marks_loss = page.is_double_byte() || page.encoding == Encoding::ASCII;
    let is_real =
        |at: usize| text[at + 1..].starts_with(is_high_byte_or_nul) && (at == 0 || ends_with_unit(&text[..at]));
    let mut reading = Undone::whole(String::new());
    let (mut bytes, mut is_first) = (Buffer::default(), true);
    for (at, c) in text.char_indices() {
        if page.is_stand_in(c) || (c == '?' && marks_loss && !is_real(at)) {
            reading.push_piece(&bytes, is_first, false)?;
            // A lone NUL ends one lost character, so this stand-in is in the next.
            reading.push_lost(!is_first && matches!(bytes[..], [0]));
            bytes.clear();
            is_first = false;
        } else if let Some(second) = page.second_code(c).filter(|_| takes_second) {
            bytes.extend(&second);
        } else if !page.unread_char(c, &mut bytes) {
            return None;
        } else if page.encoding == Encoding::UTF8 && !c.is_ascii() {
            // The bytes of UTF-16 are seldom valid UTF-8.
            reading.doubt += 3 * LOOSE_BYTE / 2;
        }
    }
    reading.push_piece(&bytes, is_first, true).map(|()| reading)
}

impl Undone {
    fn push_lost(&mut self, is_apart: bool) {
        if is_apart || !self.text.ends_with(char::REPLACEMENT_CHARACTER) {
            self.text.push(char::REPLACEMENT_CHARACTER);
            self.lost += 1;
        }
    }

    /// Appends the characters of `bytes`, which have a stand-in on each side but the first and the last.
    fn push_piece(&mut self, bytes: &[u8], is_first: bool, is_last: bool) -> Option<()> {
        let skip = match (is_first, is_last) {
            (true, true) => bytes.len().is_multiple_of(2).then_some(0)?,
            (true, false) => 0,
            // The end of the line shows the step, unless the lost byte was part of the line end.
            (false, true) if bytes.len() < 6 || likelier_skip(bytes) != 1 - bytes.len() % 2 => bytes.len() % 2,
            (false, _) => likelier_skip(bytes),
        };
        let (units, rest) = bytes[skip..].as_chunks::<2>();
        // A cut through the high byte of a character is far rarer than a line end that was none.
        (!is_first || units.iter().all(|&[_, high]| high != b'\n')).then_some(())?;
        self.doubt += (skip + rest.len()) as Cost * LOOSE_BYTE;
        for (index, c) in char::decode_utf16(units.iter().map(|unit| u16::from_le_bytes(*unit))).enumerate() {
            let following =
                units[index + 1..].iter().map_while(|unit| char::from_u32(u16::from_le_bytes(*unit).into()));
            let c = c.ok().and_then(|c| if c as u8 == b'\n' { self.uncut(c, following) } else { Some(c) });
            match c.filter(|&c| is_first || c.is_ascii() || model::is_in_a_language(c)) {
                Some(c) => self.text.push(c),
                None => {
                    self.doubt += 2 * LOOSE_BYTE;
                    self.push_lost(false);
                }
            }
        }
        Some(())
    }

    /// Which character a cut went through: `c`, whose low byte is 0x0A, or the one with 0x0D. The wrong
    /// guess may turn "not" (不) into "on" (上), so in doubt it is neither.
    fn uncut(&self, c: char, following: impl Iterator<Item = char> + Clone) -> Option<char> {
        const CONTEXT: usize = 24;
        let other = char::from_u32(u32::from(c) + 3)?;
        let cost = |c: char| {
            let before = &self.text[self.text.ceil_char_boundary(self.text.len().saturating_sub(CONTEXT))..];
            words::cost(&before.chars().chain([c]).chain(following.clone().take(CONTEXT)).collect::<String>())
        };
        match cost(other) - cost(c) {
            LEAD.. => Some(c),
            margin if margin <= -LEAD => Some(other),
            _ => None,
        }
    }
}

/// How many bytes at the start of a piece belong to a lost character: none, one, or all if neither
/// way is clearly text.
fn likelier_skip(bytes: &[u8]) -> usize {
    let cost = |skip: usize| {
        let (units, rest) = bytes[skip.min(bytes.len())..].as_chunks::<2>();
        let price = |unit: &[u8; 2]| match char::from_u32(u16::from_le_bytes(*unit).into()) {
            Some(c) if c.is_ascii() && !is_half(c) => ODD_LETTER,
            Some(c) if model::is_in_a_language(c) => model::char_cost(' ', c),
            _ => 2 * LOOSE_BYTE + LOST_STRETCH,
        };
        units.iter().map(price).sum::<Cost>() + (skip + rest.len()) as Cost * LOOSE_BYTE
    };
    let (even, odd, neither) = (cost(0), cost(1), bytes.len() as Cost * LOOSE_BYTE);
    match () {
        _ if even + LEAD <= odd.min(neither) => 0,
        _ if odd + LEAD <= even.min(neither) => 1,
        _ => bytes.len(),
    }
}

#[cfg(test)]
mod tests {
    use super::likelier_skip;
    use crate::repair::undo::tests::undone;

    #[test]
    fn an_accent_that_was_lost_stays_lost() {
        assert_eq!(undone(1200, 65001, "g\0e\0p\0r\0\u{FFFD}\0f\0t\0").unwrap(), "gepr\u{FFFD}ft");
        assert_eq!(undone(1200, 20127, "g\0e\0p\0r\0?\0f\0t\0").unwrap(), "gepr?ft");
    }

    #[test]
    fn a_piece_that_could_be_read_either_way_is_given_up() {
        assert_eq!(likelier_skip(b"0W0f0D0"), 1);
        assert_eq!(likelier_skip(b"zq"), 2);
    }
}
