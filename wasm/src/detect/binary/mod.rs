//! Tells binary data from text.
//!
//! Binary data starts like a known format, or has junk in it: control bytes that no console uses, and
//! NULs in a row. Wide text is full of both, so junk counts only where no believable wide line covers
//! it. A hole with a line of text behind it, and the controls that terminals use, are no junk either.

mod signatures;

pub use signatures::{check_signature, has_signature};

use super::line_ends::DOUBLED;
use super::{More, Pending, Step, holes, window};
use crate::codec::{Decoded, Wide, utf8};
use crate::model::{self, Cost};

const PROBE_LEN: usize = 1024;
const HEADER_LEN: usize = 64;

/// A control character that console output has no use for. A tenth of random bytes are.
pub fn is_odd_control(byte: u8) -> bool {
    matches!(byte, 0x01..=0x06 | 0x10..=0x1A | 0x1C..=0x1F | 0x0B | 0x0E | 0x0F | 0x7F)
}

/// Looks for control characters and runs of NUL that no wide line accounts for.
#[inline(never)]
pub fn check_content(bytes: &[u8], more: More) -> Pending<()> {
    let probe = window(bytes, PROBE_LEN, more)?;
    // UTF-16 that PowerShell cut into lines has a control byte in each Cyrillic or Greek letter.
    let is_resaved = memchr::memmem::find(probe, DOUBLED).is_some();
    if is_resaved || is_text(probe) || is_text(&without_holes(probe)) { Ok(()) } else { Err(Step::Binary) }
}

fn is_text(probe: &[u8]) -> bool {
    // Valid UTF-8 is text unless it is mostly padding.
    let enough = if utf8::is_valid_so_far(probe) { (probe.len() / 4).max(8) } else { (probe.len() / 32).max(2) };
    // Some formats are a short table of numbers and then strings.
    let has_header =
        probe.get(..HEADER_LEN).is_some_and(|header| !utf8::is_valid_so_far(header) && has_junk(header, 10));
    !has_header && !has_junk(probe, enough)
}

/// The same for `bytes` that start with a hole of `len` NULs. `follows_lines` says that text came before.
pub fn check_after_hole(bytes: &[u8], len: usize, follows_lines: bool, more: More) -> Pending<()> {
    let rest = &window(bytes, len + PROBE_LEN, more)?[len..];
    match rest {
        [] if follows_lines || more == More::Paused => Ok(()),
        _ if starts_with_text(&bytes[len - 1..len + rest.len()], follows_lines) => check_content(rest, More::Ended),
        _ => check_content(bytes, more),
    }
}

/// Whether a line of text starts behind the last NUL of a hole, which `bytes` start with. It may lack
/// its line end if it is long, or `may_be_short`.
fn starts_with_text(bytes: &[u8], may_be_short: bool) -> bool {
    let rest = &bytes[1..];
    let is_line = |line: &[u8]| may_be_short || line.len() >= 32 || (line.len() > 2 && line.contains(&b'\n'));
    let has_escapes = has_escapes(rest);
    let narrow =
        crate::text::lines(rest).next().filter(|line| !line.iter().any(|&it| it == 0 || is_junk(it, has_escapes)));
    let unmarked = rest.strip_prefix(Wide::Utf16Le.bom()).unwrap_or(rest);
    // The last NUL may be half of the first character.
    let starts = [Wide::Utf16Le, Wide::Utf16Be].into_iter().flat_map(|wide| [(unmarked, wide), (bytes, wide)]);
    let wide = starts.filter_map(|(bytes, wide)| {
        wide_line(bytes, wide).filter(|&(_, junk)| junk == 0).map(|(len, _)| &bytes[..len])
    });
    !rest.is_empty() && narrow.into_iter().chain(wide).any(is_line)
}

/// `probe` without the runs of NULs that a log could have: those that lines of text stand around.
fn without_holes(probe: &[u8]) -> Vec<u8> {
    let (mut kept, mut at) = (Vec::new(), 0);
    while let Some(start) = memchr::memmem::find(&probe[at..], b"\0\0").map(|found| at + found) {
        let (before, len) = (&probe[..start], holes::leading_nuls(&probe[start..]));
        let end = start + len;
        let is_harmless = match end == probe.len() {
            true => before.ends_with(b"\n") || (len >= HEADER_LEN && before.contains(&b'\n')),
            false => (start == 0 || before.contains(&b'\n')) && starts_with_text(&probe[end - 1..], false),
        };
        // An odd NUL is half of a wide character.
        kept.extend(&probe[at..if is_harmless { start + len % 2 } else { end }]);
        at = end;
    }
    [&kept, &probe[at..]].concat()
}

/// Whether `bytes` look like what a terminal got. A terminfo file has escape sequences too, but between NULs.
fn has_escapes(bytes: &[u8]) -> bool {
    let text = &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())];
    memchr::memmem::find(text, b"\x1B[").is_some()
}

/// Beside escape sequences, terminals get SO and SI to shift character sets, and prompts have SOH and STX.
fn is_junk(byte: u8, has_escapes: bool) -> bool {
    is_odd_control(byte) && !(has_escapes && matches!(byte, 0x01 | 0x02 | 0x0E | 0x0F))
}

fn has_junk(probe: &[u8], enough: usize) -> bool {
    let has_escapes = has_escapes(probe);
    let is_junk = |line: &[u8], at: usize| is_junk(line[at], has_escapes) || line[at..].starts_with(b"\0\0");
    let junk_in = |line: &[u8]| (0..line.len()).filter(|&at| is_junk(line, at)).count();
    if junk_in(probe) < enough {
        return false;
    }
    // The least junk before each place at which a line may start, over all ways to cut the lines.
    let mut least = vec![usize::MAX; probe.len() + 1];
    least[0] = 0;
    for start in 0..probe.len() {
        let (rest, before) = (&probe[start..], least[start]);
        if before >= enough {
            continue;
        }
        let narrow = crate::text::lines(rest).next().map(|line| (line.len(), junk_in(line)));
        let wide = Wide::ALL.into_iter().filter_map(|wide| wide_line(rest, wide));
        for (len, junk) in wide.chain(narrow) {
            least[start + len] = least[start + len].min(before + junk);
        }
    }
    least[probe.len()] >= enough
}

/// The length of the first line and its bytes of junk, if it is believable as `wide` text.
fn wide_line(bytes: &[u8], wide: Wide) -> Option<(usize, usize)> {
    let (mut len, mut junk, mut excess, mut previous): (usize, usize, Cost, char) = (0, 0, 0, ' ');
    while previous != '\n' {
        let (c, used) = match wide.first_char(&bytes[len..]) {
            Decoded::Char(c, used) => (c, used),
            Decoded::Invalid(used) => (char::REPLACEMENT_CHARACTER, used),
            // The probe may end inside a character.
            Decoded::Incomplete => return (excess < 0 || len < 8).then_some((bytes.len(), junk)),
        };
        junk += if c == '\0' || (c.is_ascii() && is_odd_control(c as u8)) { used } else { 0 };
        excess +=
            if model::is_separator(c) { crate::prices::ANY_UNIT.get() / 2 } else { model::char_cost(previous, c) }
                - crate::prices::ANY_UNIT.get();
        (len, previous) = (len + used, c);
    }
    (excess < 0).then_some((len, junk))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(bytes: &[u8]) -> bool {
        match holes::leading_nuls(bytes) {
            len @ holes::SHORTEST.. => check_after_hole(bytes, len, false, More::Ended).is_ok(),
            _ => check_content(bytes, More::Ended).is_ok(),
        }
    }

    #[test]
    fn a_table_of_small_numbers_is_binary() {
        assert!(!passes(b"\xF0\x01\0\0\x02\0\0\0\x13\x01\0\0"));
    }

    #[test]
    fn the_control_bytes_of_wide_cyrillic_are_no_junk() {
        assert!(passes(&"Файл не найден\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()));
    }

    #[test]
    fn terminal_resets_are_no_junk() {
        assert!(passes(b"\x1B[1mGr\xF6\xDFe\x1B[m\x0F\n\x1B[1mok\x1B[m\x0F\n"));
    }

    #[test]
    fn a_hole_is_harmless_only_before_a_line_of_text() {
        assert!(passes(&[&[0; 500][..], b"Gr\xF6\xDFe\n"].concat()));
        assert!(passes(&[b"l\xE4uft\n", &[0; 500][..], b"Gr\xF6\xDFe\n"].concat()));
        assert!(!passes(&[&[0; 500][..], b"0000644\0"].concat()));
        assert!(!passes(&[0; 500]));
    }
}
