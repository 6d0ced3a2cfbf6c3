//! UTF-8 that was read as a single-byte page, where the line is not simply valid: some of it is right,
//! or a byte is gone, or there is so little that it may be chance.
//!
//! Each character that was UTF-8 shows as a sequence: a lead and one to three continuations. Bytes that
//! show as nothing get dropped, and a no-break space becomes a space. Those are put back as the model
//! likes them best. A byte that a decoder replaced with `?` or U+FFFD is not guessed.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::{Backing, Undone, doubt_of, is_private, is_proof};
use crate::codec::{Decoded, Encoding, utf8};
use crate::model::{self, BIT, Cost};
use crate::repair::gate;
use crate::repair::pages::{Page, PageSet};

/// For each byte that is put back. It is a quarter of this where other sequences are whole.
const GUESSED_BYTE: Cost = 8 * BIT;
/// What a run of sequences must gain by itself in a line that also has right characters.
const PART_OF_LINE: Cost = 12 * BIT;
/// For a capital and `’s`, which is more often a possessive than a sequence.
const POSSESSIVE: Cost = 40 * BIT;
/// Typical sequences in 1252 are so rarely meant that they count even if they give an odd word, as in `PKCγ`.
const TELLTALE: Cost = 16 * BIT;
/// Before a space, for any lost byte but a no-break space, which that space most likely was.
const OTHER_THAN_SPACE: Cost = 8 * BIT;
/// For a reading that leaves two spaces in a row.
const DOUBLED_SPACE: Cost = 4 * BIT;
/// How much of the word around a sequence is priced with it.
const CONTEXT_CHARS: usize = 8;
/// A run this long counts even if it touches garbled characters, as where a line was cut off.
const LONG_RUN: usize = 4;

/// Characters of a garbled text that stand for one character.
struct Sequence {
    /// In bytes of the garbled text.
    range: Range<usize>,
    /// What may have stood there, and whether the space that ends the range is a real one.
    readings: Vec<(char, bool)>,
    /// No byte had to be guessed.
    is_intact: bool,
}

impl Sequence {
    fn char(&self) -> char {
        self.readings[0].0
    }
}

/// The pages in which a lead and a continuation stand side by side near the offset `at`.
pub fn pages_near(text: &str, at: usize) -> PageSet {
    let start = text[..at].char_indices().rev().take(3).last().map_or(at, |(start, _)| start);
    let (mut found, mut last_leads) = (0, 0);
    for c in text[start..].chars().take(6) {
        let [leads, continues] = roles(c);
        found |= std::mem::replace(&mut last_leads, leads) & continues;
    }
    found
}

/// The pages in which `c` leads a sequence, and those in which it continues one.
fn roles(c: char) -> [PageSet; 2] {
    /// No page has this bit, so it can say that an entry is filled.
    const IS_KNOWN: PageSet = 1 << 63;
    static KNOWN: [[AtomicU64; 2]; 0x2600] = [const { [const { AtomicU64::new(0) }; 2] }; 0x2600];
    let is_stand_in = matches!(c, ' ' | '?' | char::REPLACEMENT_CHARACTER);
    let work_out = || {
        let leads = Page::set_of(|page| page.byte(c).is_some_and(|byte| utf8::sequence_len(byte) > 1));
        [
            leads,
            Page::set_of(|page| page.byte(c).is_some_and(utf8::is_continuation) || (is_stand_in && is_western(page))),
        ]
    };
    let Some([leads, continues]) = KNOWN.get(c as usize) else {
        return if c < '\u{F800}' { [0; 2] } else { work_out() };
    };
    if leads.load(Acquire) == 0 {
        let roles = work_out();
        continues.store(roles[1], Relaxed);
        leads.store(roles[0] | IS_KNOWN, Release);
    }
    [leads.load(Relaxed), continues.load(Relaxed)]
}

/// Takes back a misreading of UTF-8 as `page`.
pub fn undo(page: Page, text: &str) -> Option<Undone> {
    let covered = |all: &[Sequence]| all.iter().map(|it| high_bytes(&text[it.range.clone()])).sum::<usize>();
    let mut all = find(page, text, is_western(page));
    // Right text in another page is full of leads, and each would be taken for the rest of a sequence.
    if !is_western(page) && (high_bytes(text) / 3..high_bytes(text)).contains(&covered(&all)) {
        all = find(page, text, true);
    }
    let is_whole = covered(&all) == high_bytes(text);
    let has_intact = all.iter().filter(|sequence| sequence.is_intact).count() >= 2;
    let guessed_byte = if has_intact { GUESSED_BYTE / 4 } else { GUESSED_BYTE };
    let (mut mended, mut doubt, mut copied) = (String::new(), 0, 0);
    let mut taken: Vec<&Sequence> = Vec::new();
    let mut runs = all.chunk_by(|a, b| a.range.end == b.range.start).peekable();
    while let Some(run) = runs.next() {
        let range = run[0].range.start..run[run.len() - 1].range.end;
        let before = word_end(&text[copied..range.start]);
        let after = word_start(&text[range.end..runs.peek().map_or(text.len(), |next| next[0].range.start)]);
        let is_odd = || {
            let word = &text[range.start - before.len()..range.end + after.len()];
            is_western(page) || (gate::is_flagged(word) && run.iter().all(|it| doubt_of(it.char()) == 0))
        };
        if !(is_whole || (is_bounded(page, run, before, after) && is_odd())) {
            continue;
        }
        mended.push_str(&text[copied..range.start]);
        let (run_start, word_start) = (mended.len(), mended.len() - word_end(&mended).len());
        push_readings(run, after, &mut mended);
        let guesses =
            run.iter().filter(|sequence| !sequence.is_intact && !is_sure_sign(text, sequence)).count() as Cost;
        let run_doubt = guesses * guessed_byte + mended[run_start..].chars().map(doubt_of).sum::<Cost>();
        // A word is garbled as a whole, so a right letter in it speaks against the run.
        let has_right_letter = before.chars().chain(after.chars()).any(|c| c.is_lowercase() && !c.is_ascii());
        let needed = run_doubt + if has_right_letter { 3 * PART_OF_LINE } else { PART_OF_LINE };
        let cost_with = |middle: &str| cost(&[&mended[word_start..run_start], middle, after].concat());
        if is_whole || cost_with(&text[range.clone()]) > cost_with(&mended[run_start..]) + needed {
            let is_possessive = text[range.clone()].ends_with('’') && after == "s" && !has_intact;
            doubt += run_doubt + if is_possessive && range.len() == "Ã’".len() { POSSESSIVE } else { 0 };
            taken.extend(run);
        } else {
            mended.replace_range(run_start.., &text[range.clone()]);
        }
        copied = range.end;
    }
    let lost = taken.iter().filter(|sequence| sequence.char() == char::REPLACEMENT_CHARACTER).count();
    let backing = backing(page, text, &taken);
    if is_whole && backing == Backing::Typical && is_western(page) {
        doubt -= TELLTALE;
    }
    (!taken.is_empty()).then(|| Undone { text: mended + &text[copied..], doubt, lost, backing, is_whole })
}

fn is_western(page: Page) -> bool {
    matches!(page.encoding, Encoding(1252) | Encoding::LATIN1)
}

fn high_bytes(text: &str) -> usize {
    text.bytes().filter(|byte| !byte.is_ascii()).count()
}

fn cost(text: &str) -> Cost {
    model::text_costs(text).least()
}

/// Whether a run in a partly garbled line has clear edges: no character of the same page touches it,
/// other than a quote or a dash.
fn is_bounded(page: Page, run: &[Sequence], before: &str, after: &str) -> bool {
    let is_garbled = |c: char| {
        !c.is_ascii() && page.byte(c).is_some() && !"«»“”„‘’…–—\u{A0}\u{85}\u{91}\u{92}\u{93}\u{94}".contains(c)
    };
    let is_touched = before.ends_with(is_garbled) || after.starts_with(is_garbled);
    run.iter().filter(|sequence| sequence.is_intact).count()
        >= if is_touched { LONG_RUN } else { usize::from(!is_western(page)) }
}

/// Appends the likeliest reading of each sequence.
fn push_readings(run: &[Sequence], after: &str, out: &mut String) {
    for (index, sequence) in run.iter().enumerate() {
        let spelled = |&(c, has_space): &(char, bool)| [c, ' '].into_iter().take(1 + usize::from(has_space));
        let cost_of = |reading: &&(char, bool)| {
            let following = run[index + 1..].iter().map(Sequence::char).chain(after.chars()).take(CONTEXT_CHARS);
            let is_doubled = reading.1 && index + 1 == run.len() && after.is_empty();
            let word: String = word_end(out).chars().chain(spelled(reading)).chain(following).collect();
            let is_other = reading.1 && reading.0 as u8 & 0x3F != 0x20;
            cost(&word) + if is_doubled { DOUBLED_SPACE } else { 0 } + if is_other { OTHER_THAN_SPACE } else { 0 }
        };
        let best = match &sequence.readings[..] {
            [only] => Some(only),
            all => all.iter().min_by_key(cost_of),
        };
        out.extend(best.into_iter().flat_map(spelled));
    }
}

fn backing(page: Page, text: &str, taken: &[&Sequence]) -> Backing {
    match () {
        _ if is_proof(taken.iter().filter(|sequence| sequence.is_intact).map(|it| it.char())) => Backing::Proof,
        _ if taken.iter().all(|sequence| is_typical(page, text, sequence)) => Backing::Typical,
        _ => Backing::Slight,
    }
}

/// Whether a sequence is of the sort that mojibake is made of, and that right text hardly ever forms.
fn is_typical(page: Page, text: &str, sequence: &Sequence) -> bool {
    let (before, garbled, after) = split_around(text, sequence);
    match sequence.char() {
        _ if !sequence.is_intact => is_sure_sign(text, sequence),
        _ if garbled.starts_with(char::is_alphabetic)
            && garbled.chars().skip(1).all(char::is_lowercase)
            && garbled.chars().count() > 2 =>
        {
            false
        }
        '\u{2000}'..='\u{2BFF}' | '\u{FB00}'..='\u{FB04}' | '\u{FE00}'.. => true,
        _ if !page.is_common() => false,
        '\u{1E00}'..='\u{1EFF}' | '\u{3000}'..='\u{9FFF}' => true,
        // In Mac Roman the leads are `√` and `¬`, which formulas and faces have. Those stand apart from words.
        '\u{A0}'..='\u{FF}' if page.encoding.0 == 10000 => {
            let is_text = |c: char| c.is_ascii_alphanumeric();
            let is_skipped = |c: char| c == ' ' || !c.is_ascii();
            before.trim_end_matches(is_skipped).ends_with(is_text)
                || after.trim_start_matches(is_skipped).starts_with(is_text)
        }
        '\u{A0}'..='\u{FF}' => true,
        '\u{80}'..='\u{9F}' => is_western(page),
        // No word starts with two capitals, or with a capital and a sign, and goes on in lower case.
        '\u{100}'..='\u{17E}'
            if garbled.starts_with(char::is_uppercase)
                && !garbled.ends_with(char::is_lowercase)
                && after.bytes().take_while(u8::is_ascii_lowercase).count() >= 2 =>
        {
            true
        }
        // A word may end in a capital and a quote, but not in one of these, and it does not go on after a quote.
        c => {
            let is_no_word = garbled.ends_with(|c: char| c.is_control() || "±²³¼½¾¢£¤¥¦¨¬¯µ¶¸¹º€ƒ†‡ˆ‰˜".contains(c))
                || (garbled.ends_with(|c| "“”„‚‘«»‹›".contains(c)) && after.starts_with(char::is_alphabetic));
            is_western(page) && is_no_word && (doubt_of(c) == 0 || matches!(c, '\u{300}'..='\u{328}'))
        }
    }
}

/// Whether a sequence that has lost a byte is a sign of mojibake all the same.
fn is_sure_sign(text: &str, sequence: &Sequence) -> bool {
    let (before, garbled, after) = split_around(text, sequence);
    let is_among_lowercase =
        before.ends_with(char::is_lowercase) || after.starts_with(|c: char| c == ' ' || c.is_lowercase());
    garbled.starts_with("â€") || garbled == "Â " || (garbled == "Ã " && is_among_lowercase)
}

fn split_around<'a>(text: &'a str, sequence: &Sequence) -> (&'a str, &'a str, &'a str) {
    (&text[..sequence.range.start], &text[sequence.range.clone()], &text[sequence.range.end..])
}

/// Without `may_guess`, only those that have all their bytes.
fn find(page: Page, text: &str, may_guess: bool) -> Vec<Sequence> {
    let mut all: Vec<Sequence> = Vec::new();
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
        let last_end = all.last().map(|last| last.range.end);
        if let Some(lead) = page.byte(c).filter(|_| last_end.is_none_or(|end| end <= at)) {
            let range = at..at + c.len_utf8();
            let bare = || (may_guess && last_end == Some(at)).then(|| bare_lead(page, range.clone(), lead)).flatten();
            all.extend(
                surrogate_pair(page, text, at)
                    .or_else(|| sequence_at(page, text, range.clone(), lead, may_guess))
                    .or_else(bare),
            );
        }
    }
    all
}

fn character(bytes: &[u8]) -> Option<char> {
    match utf8::first_char(bytes) {
        Decoded::Char(c, len) if len == bytes.len() => Some(c),
        _ => None,
    }
}

fn is_invisible(c: char) -> bool {
    c.is_control() || is_private(c) || matches!(c, '\u{A0}' | '\u{AD}')
}

/// The continuation bytes that show as nothing in `page`, and so get dropped.
fn fragile_bytes(page: Page) -> impl Iterator<Item = u8> {
    (0x80..0xC0).filter(move |&byte| page.char(byte).is_none_or(is_invisible))
}

/// A character beyond the first plane whose two UTF-16 surrogates were each encoded as if they were
/// characters, as Java and some databases do (CESU-8).
fn surrogate_pair(page: Page, text: &str, start: usize) -> Option<Sequence> {
    let mut chars = text[start..].chars();
    let mut unit = || {
        let mut byte = || chars.next().and_then(|c| if c == ' ' { Some(0xA0) } else { page.byte(c) });
        let (middle, last) = (byte().filter(|&lead| lead == 0xED).and_then(|_| byte())?, byte()?);
        let is_valid = utf8::is_continuation(middle) && utf8::is_continuation(last);
        is_valid.then(|| 0xD000 | u16::from(middle & 0x3F) << 6 | u16::from(last & 0x3F))
    };
    let c = char::decode_utf16([unit()?, unit()?]).next()?.ok().filter(|c| c.len_utf16() == 2)?;
    Some(Sequence { range: start..text.len() - chars.as_str().len(), readings: vec![(c, false)], is_intact: true })
}

/// `range` is that of the lead character.
fn sequence_at(page: Page, text: &str, mut range: Range<usize>, lead: u8, may_guess: bool) -> Option<Sequence> {
    let len = Some(utf8::sequence_len(lead)).filter(|&len| len > 1)?;
    let mut bytes = vec![lead];
    // The place of each byte that is not there, and the character that stands in for it.
    let mut gaps = Vec::new();
    for c in text[range.end..].chars().take(len - 1) {
        match page.byte(c).filter(|&byte| utf8::is_continuation(byte)) {
            Some(byte) => bytes.push(byte),
            None if c == char::REPLACEMENT_CHARACTER || (gaps.is_empty() && matches!(c, ' ' | '?')) => {
                gaps.push((bytes.len(), c))
            }
            None => break,
        }
        range.end += c.len_utf8();
    }
    let one = |c: char, is_intact| Sequence { range: range.clone(), readings: vec![(c, false)], is_intact };
    if bytes.len() == len {
        return character(&bytes).map(|c| one(c, true));
    }
    if let Some(&(_, stand_in @ ('?' | char::REPLACEMENT_CHARACTER))) = gaps.last() {
        let may_lose = fragile_bytes(page).any(|byte| byte < 0xA0) || stand_in != '?';
        return (may_lose && bytes.len() + gaps.len() == len)
            .then(|| one(char::REPLACEMENT_CHARACTER, stand_in != '?'));
    }
    if !may_guess || bytes.len() + 1 < len {
        return None;
    }
    let with = |place: usize, byte: u8| character(&[&bytes[..place], &[byte], &bytes[place..]].concat());
    let guesses = |has_space: bool| {
        let all = (1..len).flat_map(|place| fragile_bytes(page).filter_map(move |byte| with(place, byte)));
        all.filter(|&c| model::is_familiar(c) && !is_invisible(c)).map(move |c| (c, has_space))
    };
    // In the DOS pages this byte is a letter, which nobody takes for a space.
    let loses_a0 = !page.char(0xA0).is_some_and(char::is_alphabetic);
    let no_break_space = |place| with(place, 0xA0).filter(|&c| loses_a0 && model::is_familiar(c)).map(|c| (c, false));
    let readings: Vec<_> = match gaps.first() {
        Some(&(place, _)) if place + 1 < len => no_break_space(place).into_iter().collect(),
        Some(&(place, _)) => no_break_space(place).into_iter().chain(guesses(true)).collect(),
        None => guesses(false).collect(),
    };
    (!readings.is_empty()).then_some(Sequence { range, readings, is_intact: false })
}

/// A three-byte sequence that lost both of its other bytes, as some kana do.
fn bare_lead(page: Page, range: Range<usize>, lead: u8) -> Option<Sequence> {
    let with = |second| fragile_bytes(page).filter_map(move |third| character(&[lead, second, third]));
    let all = fragile_bytes(page).filter(|_| utf8::sequence_len(lead) == 3).flat_map(with);
    let readings: Vec<_> = all.filter(|&c| model::is_familiar(c)).map(|c| (c, false)).collect();
    (!readings.is_empty()).then_some(Sequence { range, readings, is_intact: false })
}

fn word_start(text: &str) -> &str {
    let word = text.chars().take(CONTEXT_CHARS).take_while(|&c| !model::is_separator(c));
    &text[..word.map(char::len_utf8).sum()]
}

fn word_end(text: &str) -> &str {
    let word = text.chars().rev().take(CONTEXT_CHARS).take_while(|&c| !model::is_separator(c));
    &text[text.len() - word.map(char::len_utf8).sum::<usize>()..]
}

#[cfg(test)]
mod tests {
    use super::super::tests::undone;

    fn from_1252(text: &str) -> Option<String> {
        undone(65001, 1252, text)
    }

    #[test]
    fn a_dropped_byte_and_a_no_break_space_are_put_back() {
        assert_eq!(from_1252("â€œyesâ€ and dÃ©jÃ  vu").unwrap(), "“yes” and déjà vu");
    }

    #[test]
    fn a_byte_that_a_decoder_replaced_is_not_guessed() {
        assert_eq!(from_1252("â€œyesâ€? or â€œnoâ€\u{FFFD}").unwrap(), "“yes\u{FFFD} or “no\u{FFFD}");
    }

    #[test]
    fn two_encoded_surrogates_are_one_character() {
        assert_eq!(from_1252("í\u{A0}½í¸€ í ½í¸€").unwrap(), "😀 😀");
    }

    #[test]
    fn a_garbled_word_among_right_ones_is_undone() {
        assert_eq!(from_1252("Größe von cafÃ©.txt").unwrap(), "Größe von café.txt");
    }

    #[test]
    fn a_few_valid_bytes_inside_a_garbled_word_are_not() {
        assert_eq!(from_1252("itã¢â‚¬â„¢s"), None);
    }
}
