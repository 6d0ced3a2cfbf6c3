//! Whether a line is made of bytes, 16-bit units or 32-bit units. That also says where it ends.
//!
//! Most lines show it at a glance: 8-bit text read as UTF-16 is a string of rare ideographs. For the
//! rest, the first bytes are cut into lines in every way that the widths allow, and the way whose text
//! the model finds cheapest gives the width of the first line.

pub mod boms;
pub mod holes;
pub mod line_ends;
pub mod mangled;
mod runs;
pub mod wide_lines;

pub use runs::Runs;

use super::page::Narrow;
use super::{More, Pending, Step, is_odd_control, window};
use crate::codec::{Codec, Decoded, Wide, decode_lossy, utf8};
use crate::model::{self, BIT, Cost};
use crate::prices::{self, ANY_ASCII, ANY_CHARACTER, CONTROL_BYTE};

/// `None` is 8-bit text.
pub type Width = Option<Wide>;

const WIDTHS: [Width; 5] = [None, Some(Wide::Utf16Le), Some(Wide::Utf16Be), Some(Wide::Utf32Le), Some(Wide::Utf32Be)];

/// The most bytes that a choice of width is based on.
pub const LONGEST_SPAN: usize = 192;
/// How far past the first 0x0A byte a choice looks.
const LOOK_PAST_LINE: usize = 24;
/// A reading that is this much less likely than the other kind needs no further look.
const ABSURD: Cost = 30 * BIT;
/// What the characters of real wide text stay below, and 8-bit text read as wide does not.
const COMMON_CHARACTER: Cost = 15 * BIT;

/// Whether a line is narrow at a glance. Unless `needs_proof`, an ended line with no NUL in sight is,
/// since a wide line ends in one.
#[inline(never)]
pub fn is_narrow(bytes: &[u8], needs_proof: bool, may_be_mangled: bool, more: More) -> Pending<bool> {
    let head = &bytes[..bytes.len().min(LONGEST_SPAN)];
    let stop = memchr::memchr2(0, b'\n', head);
    let before = &head[..stop.unwrap_or(head.len())];
    let is_ended = stop.is_some_and(|at| head[at] == b'\n');
    // As UTF-16LE this line end would be U+0A0D, which does not exist.
    if is_ended && before.len() % 2 == 1 && before.ends_with(b"\r") && !may_be_mangled {
        return Ok(true);
    }
    let [little, big] = [Wide::Utf16Le, Wide::Utf16Be].map(|wide| absurdity(wide, before));
    if little.min(big) >= if is_ended && !needs_proof { ABSURD / 4 } else { ABSURD } {
        return Ok(true);
    }
    if needs_proof || stop.is_some_and(|at| head[at] == 0) {
        return Ok(false);
    }
    // A short line of ASCII must not wait for others unless its LF could be half of a real character.
    if is_ended && before.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\r')) {
        let unit = &window(bytes, (before.len() + 1).next_multiple_of(2), more)?[before.len() / 2 * 2..];
        let is_real = |wide: Wide| match wide.first_char(unit) {
            Decoded::Char(c, _) => c == '\n' || model::is_in_a_language(c),
            _ => false,
        };
        if !is_real(Wide::Utf16Le) && !is_real(Wide::Utf16Be) {
            return Ok(true);
        }
    }
    let sight = window(bytes, LONGEST_SPAN, more).map_err(|_| Step::Wait(bytes.len() + 1))?;
    Ok(!sight.contains(&0) && (is_ended || sight.len() == LONGEST_SPAN))
}

/// How much less likely `bytes` are as `wide` text than as any bytes. It stops counting at `ABSURD`,
/// which lets a few bytes of ASCII through before their line has ended.
fn absurdity(wide: Wide, mut bytes: &[u8]) -> Cost {
    let (mut excess, mut previous) = (0, ' ');
    while excess < ABSURD {
        let (c, len) = match wide.first_char(bytes) {
            Decoded::Char(c, len) => (c, len),
            Decoded::Invalid(len) => (char::REPLACEMENT_CHARACTER, len),
            Decoded::Incomplete => break,
        };
        let as_bytes: Cost =
            bytes[..len].iter().map(|&byte| if byte < b' ' { &CONTROL_BYTE } else { &ANY_ASCII }.get()).sum();
        excess += model::char_cost(previous, c) - as_bytes;
        (previous, bytes) = (c, &bytes[len..]);
    }
    excess
}

/// Whether the NUL at the front is followed by a line of UTF-16LE.
pub fn turns_wide(bytes: &[u8], more: More) -> Pending<bool> {
    if !matches!(window(bytes, 3, more)?, [0, 1..=0xFF, 0]) {
        return Ok(false);
    }
    Ok(is_plain_line(span(&bytes[1..], more).map_err(|_| Step::Wait(bytes.len() + 1))?, Wide::Utf16Le, false))
}

/// The bytes that `choose` needs. They stop with the unit in which a hole starts, since that is no evidence.
pub fn span(bytes: &[u8], more: More) -> Pending<&[u8]> {
    let span = match memchr::memchr(b'\n', &bytes[..bytes.len().min(LONGEST_SPAN)]) {
        Some(at) => window(bytes, at + LOOK_PAST_LINE, more)?,
        None => window(bytes, LONGEST_SPAN, more).map_err(|_| Step::Wait(bytes.len() + 1))?,
    };
    Ok(holes::first(span).map_or(span, |start| &span[..(start + 1).next_multiple_of(4)]))
}

/// Whether `bytes` are UTF-8 with no control that text has no use for.
pub fn is_clean_utf8(bytes: &[u8]) -> bool {
    utf8::is_valid_so_far(bytes) && !bytes.iter().any(|&byte| byte == 0 || is_odd_control(byte))
}

/// Whether the first line, read as `wide`, has only common characters.
fn is_plain_line(span: &[u8], wide: Wide, may_be_unended: bool) -> bool {
    let mut count = 0;
    for c in decode_lossy(Codec::Wide(wide), span) {
        match c {
            '\n' => return count >= 2,
            ' ' | '\t' | '\r' | '\x1B' => {}
            _ if c > ' ' && model::char_cost(' ', c) <= COMMON_CHARACTER => {}
            _ => return false,
        }
        count += 1;
    }
    may_be_unended && count >= 8
}

/// The width under which the start of `bytes`, which may hold later lines of other widths, is cheapest to explain.
#[inline(never)]
pub fn choose(bytes: &[u8], runs: &Runs, may_be_mangled: bool, narrow: &mut Narrow, more: More) -> Pending<Width> {
    let current = runs.width();
    let span = span(bytes, more)?;
    let is_last = more == More::Ended && span.len() == bytes.len();
    let mut widths = WIDTHS.to_vec();
    loop {
        let width = cheapest(span, &widths, is_last, runs, may_be_mangled, narrow);
        match width {
            Some(_) if current.is_none() && line_ends::ends_narrow(bytes, may_be_mangled, more)? => return Ok(None),
            Some(wide) if wide.unit_len() == 4 && width != current && !line_ends::may_be_utf32(bytes, wide, more)? => {
                widths.retain(|&other| other != width);
            }
            _ => return Ok(width),
        }
    }
}

fn cheapest(
    span: &[u8],
    widths: &[Width],
    is_last: bool,
    runs: &Runs,
    may_be_mangled: bool,
    narrow: &mut Narrow,
) -> Width {
    let current = runs.width();
    let is_plain = |&wide: &Wide| widths.contains(&Some(wide)) && is_plain_line(span, wide, current == Some(wide));
    if let Some(wide) = current.into_iter().chain(Wide::ALL).find(is_plain) {
        return Some(wide);
    }
    narrow.catch_up();
    let is_clean = is_clean_utf8(span);
    let mut cutter = Cutter { span, is_last, current, may_be_mangled, narrow, known: vec![None; span.len()] };
    let costs = cutter.costs_from(0);
    let doubt = |width: Width| {
        if is_clean && current.is_none() && width.is_some() { prices::CLEAN_UTF8_AS_WIDE.get() } else { 0 }
    };
    let allowed = WIDTHS.into_iter().zip(costs).filter(|(width, _)| widths.contains(width));
    let cheapest = allowed.min_by_key(|&(width, cost)| cost + runs.cost_of_change(width) + doubt(width));
    cheapest.and_then(|(width, _)| width)
}

/// The model prices the end of a word, but not which character ends it.
fn separator(c: char) -> Cost {
    match c {
        '\r' => BIT,
        ' ' => 3 * BIT,
        '\n' | '\t' => 4 * BIT,
        '\0' | '\x1B' => ANY_ASCII.get(),
        '\x01'..' ' => CONTROL_BYTE.get(),
        _ => 0,
    }
}

/// The cheapest ways to cut a span into lines.
struct Cutter<'a> {
    span: &'a [u8],
    is_last: bool,
    current: Width,
    may_be_mangled: bool,
    narrow: &'a Narrow,
    known: Vec<Option<[Cost; 5]>>,
}

impl Cutter<'_> {
    /// For each width: the cost of the span from `start` on, if the line there has that width.
    #[inline(never)]
    fn costs_from(&mut self, start: usize) -> [Cost; 5] {
        let Some(&known) = self.known.get(start) else { return [0; 5] };
        let costs = known.unwrap_or_else(|| {
            WIDTHS.map(|width| {
                let bytes = &self.span[start..];
                let (cost, len) = width.map_or_else(|| self.narrow_line(bytes), |wide| self.wide_line(bytes, wide));
                let rest = WIDTHS.into_iter().zip(self.costs_from(start + len));
                cost + rest
                    .map(|(next, cost)| cost + if next == width { 0 } else { runs::cost_of_later_change(next) })
                    .fold(Cost::MAX, Cost::min)
            })
        });
        self.known[start] = Some(costs);
        costs
    }

    fn narrow_line(&self, bytes: &[u8]) -> (Cost, usize) {
        let line = crate::text::lines(bytes).next().unwrap_or_default();
        let separators: Cost = line.iter().map(|&byte| separator(byte as char)).sum();
        let valid = utf8::valid_prefix(line);
        let is_utf8 = valid.len() == line.len() || !self.is_last && utf8::is_valid_so_far(line);
        // At the end of the input no page may pass off the last bytes as the start of a character.
        let end: &[u8] = if self.is_last { b" " } else { b"" };
        let text = if is_utf8 { valid.into() } else { self.narrow.best_text(&[line, end].concat()) };
        let as_any_text = text.chars().map(|c| if c.is_ascii() { &ANY_ASCII } else { &ANY_CHARACTER }.get()).sum();
        // A program that appends to wide text ends its line, as a rule.
        let is_unended = self.is_last && self.current.is_some() && !line.ends_with(b"\n");
        let separators = separators + if is_unended { CONTROL_BYTE.get() } else { 0 };
        (separators + self.narrow.text_cost(&text).min(as_any_text), line.len())
    }

    fn wide_line(&self, bytes: &[u8], wide: Wide) -> (Cost, usize) {
        let (mut text, mut len, mut extra, mut as_any_text) = (String::new(), 0, 0, 0);
        while len < bytes.len() && !text.ends_with('\n') {
            let rest = &bytes[len..];
            let first = if self.may_be_mangled { mangled::first_char(rest, wide) } else { wide.first_char(rest) };
            let (fault, used) = match first {
                Decoded::Char(c, used) if c != '\u{A0D}' && !line_ends::is_unassigned(c.into()) => {
                    text.push(c);
                    extra += separator(c) + if c == '\0' { prices::WIDE_NUL.get() } else { 0 };
                    as_any_text += match c {
                        '\t' | '\n' | '\r' | '\x1B' | ' '..='~' => ANY_ASCII.get(),
                        '\u{10000}'.. => prices::ANY_LONG_CHARACTER.get(),
                        _ => prices::ANY_UNIT.get(),
                    };
                    (0, used)
                }
                Decoded::Char(_, used) | Decoded::Invalid(used) => (prices::NO_CHARACTER.get(), used),
                Decoded::Incomplete if self.is_last => (rest.len() as Cost * prices::LEFTOVER_BYTE.get(), rest.len()),
                Decoded::Incomplete => (rest.len() as Cost * 8 * BIT, rest.len()),
            };
            (extra, as_any_text, len) = (extra + fault, as_any_text + fault, len + used);
        }
        let cost = extra + self.narrow.text_cost(&text);
        // A stream that is known to be wide may hold any characters, however strange.
        (if self.current == Some(wide) { cost.min(as_any_text) } else { cost }, len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Hints;

    fn width(bytes: &[u8]) -> Width {
        choose(bytes, &Runs::default(), false, &mut Narrow::new(&Hints::default(), None), More::Ended).unwrap()
    }

    #[test]
    fn the_byte_order_that_gives_common_characters_wins() {
        assert_eq!(width(b"o\0k\0\n\0"), Some(Wide::Utf16Le));
        assert_eq!(width(b"\0o\0k\0\n"), Some(Wide::Utf16Be));
    }

    #[test]
    fn ascii_is_not_chinese_although_it_could_be() {
        assert_eq!(width(b"Bush hid the facts"), None);
    }

    #[test]
    fn a_hole_behind_a_few_letters_does_not_make_them_wide() {
        assert_eq!(width(&[&b"cut sh"[..], &[0; 300]].concat()), None);
    }

    #[test]
    fn an_ended_line_with_no_nul_in_sight_is_narrow_at_a_glance() {
        assert_eq!(is_narrow(b"a\n", false, false, More::Coming), Ok(true));
        assert_eq!(is_narrow(b"a\0\n\0", false, false, More::Coming), Ok(false));
    }
}
