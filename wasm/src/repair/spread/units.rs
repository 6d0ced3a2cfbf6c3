//! Reads one line of spread UTF-16: finds the stretch that is spread and the page that misread it.
//!
//! A stand-in for lost bytes may have put the two halves of every later character out of step. So each
//! piece between two stand-ins is tried both ways, and is given up unless one way is clearly text.

use std::ops::Range;

use crate::buffer::Buffer;
use crate::codec::{Codec, Encoding};
use crate::model::{self, BIT, Cost, Hints, LanguageBelief};
use crate::repair::gate;
use crate::repair::pages::{self, PROVING_LINES, Page};
use crate::repair::price::{LOST_STRETCH, Price, cheapest_first};

/// Stands in a line for a byte that was 0x0A or 0x0D.
pub const CUT: &str = "\n";

/// What PowerShell puts before a line that it quotes in an error record.
const LABELS: [&str; 2] = [" : ", ": ("];
/// So many characters in a row must have the high byte of an alphabet, if nothing else shows UTF-16.
const PROVING_UNITS: usize = 4;
/// What it costs to explain nothing of a byte.
const UNREAD_BYTE: Cost = 8 * BIT;
/// How far one way to read a piece must be ahead of the other.
const LEAD: Cost = 5 * BIT;
/// The same for a cut, where the wrong guess may turn "not" (不) into "on" (上).
const CUT_LEAD: Cost = 6 * BIT;
/// For a page other than the one that read the earlier lines.
const PAGE_CHANGE: Cost = 10 * BIT;
/// For each character that the bytes of UTF-16 would have made as UTF-8, which they seldom do.
const VALID_BY_CHANCE: Cost = 12 * BIT;
/// For a stretch that is not the whole line.
const PART_OF_LINE: Cost = 8 * BIT;

/// Whether `c` is the high byte of a letter of an alphabet other than the first 256 characters.
pub fn is_high_byte(c: char) -> bool {
    matches!(c, '\x01'..='\x06')
}

/// Whether `c` is the high byte of a letter of any alphabet.
pub fn is_high_byte_or_nul(c: char) -> bool {
    c <= '\x06'
}

/// Whether `c` is a control that text does not have, but half of a character may be.
pub fn is_half(c: char) -> bool {
    c < ' ' && !matches!(c, '\t' | '\x1B' | '\r')
}

/// Whether `text` starts with a character and a NUL.
pub fn starts_spread(text: &str) -> bool {
    text.chars().nth(1) == Some('\0')
}

/// Whether `text` ends with a character and the high byte of an alphabet.
fn ends_with_unit(text: &str) -> bool {
    text.strip_suffix(is_high_byte_or_nul).is_some_and(|rest| !rest.ends_with('\0'))
}

/// Whether several characters in a row are each followed by the high byte of Latin or Cyrillic. The
/// other high bytes are also what Hive, FIX and IRC put between their fields.
pub fn is_alphabetic(text: &str) -> bool {
    let (mut runs, mut previous) = ([0; 2], '\0');
    text.chars().enumerate().any(|(index, c)| {
        let is_unit = !is_high_byte_or_nul(std::mem::replace(&mut previous, c)) && matches!(c, '\0' | '\x04');
        runs[index % 2] = if is_unit { runs[index % 2] + 1 } else { 0 };
        runs[index % 2] >= PROVING_UNITS
    })
}

/// Whether every character of `text` is followed by the high byte of an alphabet.
pub fn is_all_alphabetic(text: &str) -> bool {
    text.ends_with(is_high_byte_or_nul)
        && text.chars().skip(1).step_by(2).all(is_high_byte_or_nul)
        && !text.contains("\0\0")
}

/// What speaks for spread UTF-16, besides the line itself.
#[derive(Clone, Copy, PartialEq)]
pub enum Proof {
    /// Nothing.
    None,
    /// The next line starts with a NUL, as it also does in the output of `git log -z`.
    NextLine,
    /// Its line end is doubled, or it goes on from spread lines.
    Enough,
}

/// One way to read a line.
struct Reading {
    text: String,
    lost: usize,
    /// The price of what it leaves unread.
    doubt: Cost,
}

/// The page that read the last line, and what it has been weighed on.
struct Incumbent {
    page: Page,
    chars: String,
    lines: u32,
}

impl Incumbent {
    /// Whether `body` has nothing on which another page might differ for the first time.
    fn knows(&self, body: &str) -> bool {
        match self.page.is_single_byte() {
            true => body.chars().all(|c| c.is_ascii() || self.chars.contains(c)),
            false => self.lines >= PROVING_LINES || body.is_ascii(),
        }
    }
}

/// Reads lines, and remembers the page.
pub struct Units {
    language: LanguageBelief,
    own_pages: Vec<u16>,
    /// ASCII until a line has shown more. That page takes `?` for a loss.
    incumbent: Incumbent,
}

impl Units {
    /// `hints` make the locale's own pages and language likelier.
    pub fn new(hints: &Hints) -> Self {
        let incumbent = Incumbent { page: Page::new(Encoding::ASCII), chars: String::new(), lines: 0 };
        Self { language: LanguageBelief::new(hints), own_pages: hints.pages.clone(), incumbent }
    }

    /// The text of `body` and how many stretches of it were lost, or `None` if it is not spread UTF-16.
    /// `is_aligned` says that it starts with a character.
    pub fn read(&mut self, body: &str, is_aligned: bool, proof: Proof) -> Option<(String, usize)> {
        let text = if is_aligned { body } else { without_bom(body) };
        let proof = if text.len() < body.len() { Proof::Enough } else { proof };
        let is_possible = match proof {
            Proof::Enough => true,
            Proof::NextLine => is_alphabetic(text),
            // Fields of one letter with a NUL after each look just like a word, but not like several.
            Proof::None => is_alphabetic(text) && (text.contains(" \0") || LABELS.iter().any(|it| text.contains(it))),
        };
        let reading =
            is_possible.then(|| self.read_quickly(text, is_aligned).or_else(|| self.weigh(text, is_aligned)))??;
        // Data with separators in it is in step only here and there, and gives ideographs elsewhere.
        let is_out_of_step =
            |c: char| c >= '\u{700}' && !matches!(c, '\u{2000}'..='\u{20FF}' | '\u{FFFD}') && !body.contains(c);
        (proof == Proof::Enough || !reading.text.contains(is_out_of_step)).then_some((reading.text, reading.lost))
    }

    /// For a line that is spread from end to end, and that the last page turns into text with nothing odd.
    fn read_quickly(&self, body: &str, is_aligned: bool) -> Option<Reading> {
        let page = self.incumbent.page;
        let is_spread =
            body.is_empty() || is_all_alphabetic(body) || (is_aligned && (body.contains(is_half) || !body.is_ascii()));
        let has_choice = !self.incumbent.knows(body) || body.contains(|c| page.twin(c).is_some());
        let reading = (is_spread && !has_choice).then(|| read_as(page, false, body, &self.language))??;
        (gate::flags_besides_losses(&reading.text) == 0).then_some(reading)
    }

    /// The reading that the model likes best, of all pages and stretches, if that is better than `body` itself.
    fn weigh(&mut self, body: &str, is_aligned: bool) -> Option<Reading> {
        let prior = |page: &Page| match page.encoding {
            encoding if encoding == self.incumbent.page.encoding => -PAGE_CHANGE,
            encoding if encoding == Encoding::UTF8 || self.own_pages.contains(&encoding.0) => -BIT,
            encoding => pages::rarity(encoding),
        };
        let mut pages = vec![self.incumbent.page];
        // All pages read ASCII alike.
        if !body.is_ascii() {
            let narrow = Page::all_for(body).filter(|page| !matches!(page.codec, Codec::Wide(_)));
            pages = narrow.chain([Page::new(Encoding::UTF8)]).collect();
            cheapest_first(&mut pages, prior);
        }
        let has_twins = |page: Page| body.contains(|c| page.twin(c).is_some());
        let ways: Vec<_> = pages
            .iter()
            .flat_map(|&page| [(page, false), (page, true)].into_iter().take(1 + usize::from(has_twins(page))))
            .collect();
        let mut tried: Vec<String> = Vec::new();
        let mut best: Option<(Cost, Page, Reading)> = None;
        for stretch in stretches(body, is_aligned) {
            for &(page, takes_twins) in &ways {
                let Some(mut reading) = read_as(page, takes_twins, &body[stretch.clone()], &self.language) else {
                    continue;
                };
                reading.text = [&body[..stretch.start], &reading.text, &body[stretch.end..]].concat();
                if tried.contains(&reading.text) {
                    continue;
                }
                let part = if stretch.len() < body.len() { PART_OF_LINE } else { 0 };
                let cost = self.cost(&reading.text) + reading.doubt + prior(&page) + part;
                tried.push(reading.text.clone());
                if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                    best = Some((cost, page, reading));
                }
            }
        }
        let (_, page, reading) = best.filter(|(cost, ..)| *cost < self.cost(body))?;
        self.language.observe(&reading.text);
        self.remember(page, body);
        Some(reading)
    }

    fn remember(&mut self, page: Page, body: &str) {
        if page.encoding != self.incumbent.page.encoding {
            self.incumbent = Incumbent { page, chars: String::new(), lines: 0 };
        }
        let Incumbent { chars, lines, .. } = &mut self.incumbent;
        *lines = lines.saturating_add(1);
        for c in body.chars().filter(|&c| !c.is_ascii() && page.byte(c).is_some()) {
            chars.extend((!chars.contains(c)).then_some(c));
        }
    }

    fn cost(&self, text: &str) -> Cost {
        let halves = text.chars().filter(|&c| is_half(c)).count() as Cost;
        self.language.cost(&Price::of_words(model::words(text)).costs) + halves * 3 * UNREAD_BYTE
    }
}

/// `text` without a BOM that was read as two characters.
fn without_bom(text: &str) -> &str {
    let after = |page: Page| text.strip_prefix(page.char(0xFF)?)?.strip_prefix(page.char(0xFE)?);
    let rest =
        text.strip_prefix("\u{FFFD}\u{FFFD}").or_else(|| Page::all().filter(|page| page.is_common()).find_map(after));
    rest.filter(|rest| starts_spread(rest)).unwrap_or(text)
}

/// The parts of `body` that may be the spread one. PowerShell quotes a line inside its error records.
fn stretches(body: &str, is_aligned: bool) -> Vec<Range<usize>> {
    let first_high = body.find(is_high_byte_or_nul).unwrap_or(0);
    let first_unit = body[..first_high].char_indices().next_back().map(|(at, _)| at);
    let labels = LABELS.map(|label| body[..first_high].rfind(label).map(|at| at + label.len()));
    let mut starts: Vec<_> =
        labels.into_iter().chain([first_unit]).flatten().filter(|&at| at > 0 && !is_aligned).collect();
    starts.push(0);
    let last_unit = body.rfind(is_high_byte_or_nul).map(|at| at + 1);
    let ends = [last_unit, body.rfind(":String)"), Some(body.len())].into_iter().flatten();
    let is_plain = |text: &str| !text.contains(CUT) && !text.contains(is_half) && !gate::is_flagged(text);
    let is_whole = |range: &Range<usize>| {
        range.start < range.end && is_plain(&body[range.end..]) && is_plain(&body[..range.start])
    };
    let mut all: Vec<_> = ends.flat_map(|end| starts.iter().map(move |&start| start..end)).filter(is_whole).collect();
    cheapest_first(&mut all, |range| -(range.len() as Cost));
    all.dedup();
    all
}

/// `None` if `page` lacks a character of `text`, or the bytes cannot be UTF-16. `takes_twins` chooses
/// the less usual code of each character that has two.
fn read_as(page: Page, takes_twins: bool, text: &str, language: &LanguageBelief) -> Option<Reading> {
    // Where a page puts `?` for what it cannot read, only one among alphabetic characters is real.
    let marks_loss = page.is_double_byte() || page.encoding == Encoding::ASCII;
    let is_real =
        |at: usize| text[at + 1..].starts_with(is_high_byte_or_nul) && (at == 0 || ends_with_unit(&text[..at]));
    let mut reading = Reading { text: String::new(), lost: 0, doubt: 0 };
    let (mut bytes, mut is_first) = (Buffer::default(), true);
    for (at, c) in text.char_indices() {
        if page.is_stand_in(c) || (c == '?' && marks_loss && !is_real(at)) {
            reading.push_piece(&bytes, is_first, false, language)?;
            // A lone NUL ends one lost character, so this stand-in is in the next.
            reading.push_lost(!is_first && matches!(bytes[..], [0]));
            bytes.clear();
            is_first = false;
        } else if let Some(twin) = page.twin(c).filter(|_| takes_twins) {
            bytes.extend(&twin);
        } else if !page.unread_char(c, &mut bytes) {
            return None;
        } else if page.encoding == Encoding::UTF8 && !c.is_ascii() {
            reading.doubt += VALID_BY_CHANCE;
        }
    }
    reading.push_piece(&bytes, is_first, true, language).map(|()| reading)
}

impl Reading {
    fn push_lost(&mut self, is_apart: bool) {
        if is_apart || !self.text.ends_with(char::REPLACEMENT_CHARACTER) {
            self.text.push(char::REPLACEMENT_CHARACTER);
            self.lost += 1;
        }
    }

    /// Appends the characters of `bytes`, which have a stand-in on each side but the first and the last.
    fn push_piece(&mut self, bytes: &[u8], is_first: bool, is_last: bool, language: &LanguageBelief) -> Option<()> {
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
        self.doubt += (skip + rest.len()) as Cost * UNREAD_BYTE;
        for (index, c) in char::decode_utf16(units.iter().map(|unit| u16::from_le_bytes(*unit))).enumerate() {
            let following =
                units[index + 1..].iter().map_while(|unit| char::from_u32(u16::from_le_bytes(*unit).into()));
            let c = c.ok().and_then(|c| if c as u8 == b'\n' { self.uncut(c, following, language) } else { Some(c) });
            match c.filter(|&c| is_first || c.is_ascii() || model::is_in_a_language(c)) {
                Some(c) => self.text.push(c),
                None => {
                    self.doubt += 2 * UNREAD_BYTE;
                    self.push_lost(false);
                }
            }
        }
        Some(())
    }

    /// Which character a cut went through: `c`, whose low byte is 0x0A, or the one with 0x0D.
    fn uncut(&self, c: char, following: impl Iterator<Item = char> + Clone, language: &LanguageBelief) -> Option<char> {
        let other = char::from_u32(u32::from(c) + 3)?;
        let cost = |c: char| {
            let before: Vec<_> = self.text.chars().rev().take(2).take_while(|&c| c > ' ').collect();
            let word = before.into_iter().rev().chain([c]).chain(following.clone().take(2).take_while(|&c| c > ' '));
            language.cost(&model::text_costs(&word.collect::<String>()))
        };
        match cost(other) - cost(c) {
            CUT_LEAD.. => Some(c),
            margin if margin <= -CUT_LEAD => Some(other),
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
            Some(c) if c.is_ascii() && !is_half(c) => 5 * BIT,
            Some(c) if model::is_in_a_language(c) => model::char_cost(' ', c),
            _ => 2 * UNREAD_BYTE + LOST_STRETCH,
        };
        units.iter().map(price).sum::<Cost>() + (skip + rest.len()) as Cost * UNREAD_BYTE
    };
    let (even, odd, neither) = (cost(0), cost(1), bytes.len() as Cost * UNREAD_BYTE);
    match () {
        _ if even + LEAD <= odd.min(neither) => 0,
        _ if odd + LEAD <= even.min(neither) => 1,
        _ => bytes.len(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(body: &str) -> Option<String> {
        Units::new(&Hints::default()).read(body, false, Proof::NextLine).map(|(text, _)| text)
    }

    #[test]
    fn the_page_is_the_one_that_gives_words() {
        assert_eq!(read("G\0r\0÷\0▀\0e\0").unwrap(), "Größe");
        assert_eq!(read("G\0r\0ö\0ß\0e\0").unwrap(), "Größe");
    }

    #[test]
    fn an_accent_that_was_lost_stays_lost() {
        assert_eq!(read("g\0e\0p\0r\0\u{FFFD}\0f\0t\0").unwrap(), "gepr\u{FFFD}ft");
        assert_eq!(read("g\0e\0p\0r\0?\0f\0t\0").unwrap(), "gepr?ft");
    }

    #[test]
    fn the_text_around_a_quoted_line_is_kept() {
        let record = "+ CategoryInfo : NotSpecified: (N\0o\0t\0.\0:String) [], RemoteException";
        assert_eq!(read(record).unwrap(), "+ CategoryInfo : NotSpecified: (Not.:String) [], RemoteException");
    }

    #[test]
    fn an_empty_line_is_read_whatever_the_page_was() {
        let mut units = Units::new(&Hints::default());
        units.read("f\0\u{FFFD}\0r\0", false, Proof::Enough);
        assert_eq!(units.read("", true, Proof::Enough), Some((String::new(), 0)));
    }

    #[test]
    fn a_piece_that_could_be_read_either_way_is_given_up() {
        assert_eq!(likelier_skip(b"0W0f0D0"), 1);
        assert_eq!(likelier_skip(b"zq"), 2);
    }
}
