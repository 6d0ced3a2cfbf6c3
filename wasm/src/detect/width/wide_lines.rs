//! Follows a stream that is in UTF-16 or UTF-32, and notices cheaply when it may have stopped being so.
//!
//! An 8-bit line ends in a 0x0A byte, so wide text in which that byte only ever stands in a wide line
//! feed needs no thought. But one Chinese character in a hundred has it too, as 上 does. A line with
//! such a character is still taken at a glance if it ends in a wide CRLF, or starts as only wide text does.

use super::{ABSURD, COMMON_CHARACTER, More, Pending, Step, mangled};
use crate::codec::{Decoded, Wide};
use crate::detect::scan::{LONGEST_SCAN, usual_wide_len};
use crate::model;

/// How many characters a glance takes in.
const GLANCE_LEN: usize = 48;

/// Whether the line at the front is surely wide, although the unit at `odd` is unusual. `None` if
/// `bytes` end too soon to say.
#[inline(never)]
fn glance(bytes: &[u8], odd: usize, wide: Wide) -> Option<bool> {
    let unit_len = wide.unit_len();
    if odd >= 2 * unit_len && wide.first_unit(bytes)? < 0x100 || goes_on_in_step(bytes, wide)? {
        return Some(true);
    }
    let (mut at, mut excess, mut previous) = (0, 0, ' ');
    for _ in 0..GLANCE_LEN {
        let (c, len) = match wide.first_char(&bytes[at..]) {
            Decoded::Char(c, len) => (c, len),
            Decoded::Invalid(_) => return Some(false),
            Decoded::Incomplete => return None,
        };
        excess += match c {
            '\n' => return Some(previous == '\r' || excess < 0),
            '\u{FEFF}' => return Some(false),
            // The NUL byte of a Latin character before any 0x0A byte rules out an 8-bit line.
            ' '..='~' if at < odd && excess < 0 => return Some(true),
            '\0' | '\t' | '\r' | ' ' | '《' | '》' => 0,
            '\u{A00}'..='\u{AFF}' => return is_indic(&bytes[at..], wide),
            _ if c as u8 == b'\n' && excess >= 0 && !model::is_in_a_language(c) => return Some(false),
            _ => model::char_cost(previous, c) - COMMON_CHARACTER,
        };
        if excess.abs() >= ABSURD {
            return Some(excess < 0);
        }
        (at, previous) = (at + len, c);
    }
    Some(false)
}

/// A line that starts with `⌊`, `┊` or `😊` has a 0x0A byte at once, and could be a tiny 8-bit line instead.
/// Whether the line is of that kind, and goes on with ASCII or a line end in whole wide units.
fn goes_on_in_step(bytes: &[u8], wide: Wide) -> Option<bool> {
    let (mut at, mut is_opening, mut ascii_count) = (0, true, 0);
    for _ in 0..GLANCE_LEN {
        let (c, len) = match wide.first_char(&bytes[at..]) {
            Decoded::Char(c, len) => (c, len),
            Decoded::Invalid(_) => return Some(false),
            Decoded::Incomplete => return None,
        };
        // The three that are left out are line ends in one width or the other.
        is_opening &= c as u8 == b'\n' && !matches!(c, '\n' | '\u{A0A}' | '\u{D0A}');
        ascii_count += usize::from(matches!(c, ' '..='~' | '\r'));
        match c {
            _ if is_opening => {}
            _ if at == 0 => return Some(false),
            _ if c == '\n' || ascii_count == 2 => return Some(true),
            _ if matches!(c, '\0' | '\u{FEFF}') || bytes[at..at + len].contains(&b'\n') => return Some(false),
            _ => {}
        }
        at += len;
    }
    Some(false)
}

/// Every Gurmukhi and Gujarati character has a 0x0A byte, so as 8-bit text a word is a column of
/// one-byte lines. Whether the word at the front would be no believable one.
fn is_indic(bytes: &[u8], wide: Wide) -> Option<bool> {
    let mut has_odd_byte = false;
    for index in 0..GLANCE_LEN {
        let unit = wide.first_unit(&bytes[index * wide.unit_len()..])?;
        has_odd_byte |= unit >> 8 == 0x0A && !matches!(unit as u8, b'\t' | b'\n' | b'\r' | b' '..=b'~');
        if unit >> 8 != 0x0A || (has_odd_byte && index > 0) {
            return Some(unit >> 8 == 0x0A);
        }
    }
    Some(false)
}

/// Whether a line after a wide one is wide without being scored.
pub fn stays_wide(bytes: &[u8], wide: Wide, more: More) -> Pending<bool> {
    let bytes = &bytes[..bytes.len().min(LONGEST_SCAN)];
    let odd = usual_wide_len(bytes, wide);
    let is_all_usual = odd + wide.unit_len() > bytes.len() && bytes.len() < LONGEST_SCAN;
    match glance(bytes, odd, wide) {
        Some(true) => Ok(true),
        // If a line end comes before anything unusual, `obvious_len` takes the line.
        verdict if more == More::Coming && (verdict.is_none() || is_all_usual) => Err(Step::Wait(bytes.len() + 1)),
        _ => Ok(false),
    }
}

/// The length of the leading lines that are wide without being scored, and need no mending.
#[inline(never)]
pub fn obvious_len(bytes: &[u8], wide: Wide, may_be_mangled: bool) -> usize {
    let bytes = &bytes[..bytes.len().min(LONGEST_SCAN)];
    let mut start = 0;
    loop {
        let odd = start + usual_wide_len(&bytes[start..], wide);
        let last_end = memchr::memrchr(b'\n', &bytes[start..odd]).and_then(|at| wide.line_end_at(bytes, start + at));
        start = last_end.unwrap_or(start);
        if glance(&bytes[start..], odd - start, wide) != Some(true) {
            return start;
        }
        let is_stop = |&at: &usize| {
            wide.line_end_at(bytes, at).is_some() || may_be_mangled && mangled::char_start(bytes, at, wide).is_some()
        };
        let stop = memchr::memchr_iter(b'\n', &bytes[odd..]).map(|at| odd + at).find(is_stop);
        let Some(end) = stop.and_then(|at| wide.line_end_at(bytes, at)) else { return start };
        start = end;
    }
}

/// The next step inside a wide line, and whether it ends the line.
#[inline(never)]
pub fn continue_line(bytes: &[u8], wide: Wide, may_be_mangled: bool, more: More) -> Pending<(Step, bool)> {
    let run = |len| Step::Run(len, wide.encoding(), None);
    for at in memchr::memchr_iter(b'\n', bytes) {
        match mangled::char_start(bytes, at, wide).filter(|_| may_be_mangled) {
            Some(0) => match mangled::first_char(bytes, wide) {
                Decoded::Char(c, len) => return Ok((Step::Mangled(len, c, wide.encoding()), c == '\n')),
                Decoded::Incomplete if more != More::Ended => return Err(Step::Wait(bytes.len() + 1)),
                _ => {}
            },
            Some(start) => return Ok((run(start), false)),
            None => {}
        }
        if let Some(end) = wide.line_end_at(bytes, at) {
            return Ok((run(end), true));
        }
    }
    // The next read may show that a last 0x0D byte is a stray CR.
    let may_be_stray = may_be_mangled && more == More::Coming && bytes.ends_with(b"\r");
    Ok((run(bytes.len() - usize::from(may_be_stray)), false))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }

    #[test]
    fn chinese_with_the_byte_of_a_line_feed_goes_in_bulk() {
        let bytes = utf16("上一个连接已关闭。\n使用上面的命令\r\n见《手册》\n");
        assert_eq!(obvious_len(&bytes, Wide::Utf16Le, false), bytes.len());
    }

    #[test]
    fn so_do_scripts_that_have_it_in_every_letter() {
        let bytes = utf16("ફાઇલ મળી નથી\nਫਾਇਲ ਨਹੀਂ ਮਿਲੀ\n");
        assert_eq!(obvious_len(&bytes, Wide::Utf16Le, false), bytes.len());
    }

    #[test]
    fn and_lines_that_start_with_a_sign_that_has_it() {
        let bytes = utf16("⌊uₙuₙ₋₁⌋\n┊┊┊\r\n😊 done\n");
        assert_eq!(obvious_len(&bytes, Wide::Utf16Le, false), bytes.len());
    }

    #[test]
    fn the_bulk_stops_before_an_8_bit_line() {
        let wide = utf16("完成。\n");
        for narrow in [&b"done\n"[..], b"\nNext line\n", b"ok!\r\n", b"1\n2\n", b"\xCF\xB5\xCD\xB3\n"] {
            assert_eq!(obvious_len(&[&wide, narrow, &wide].concat(), Wide::Utf16Le, false), wide.len());
        }
    }
}
