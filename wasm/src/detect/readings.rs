//! The price of a line in each page that might have written it.
//!
//! A first look at single characters drops the hopeless pages. The rest are priced word by word. Many
//! pages read a line or a word alike, so each reading and spelling is priced once, and ASCII words once for all.

use std::sync::LazyLock;

use super::candidates::{Candidate, Candidates};
use super::costs::{
    CUT_CHARACTER, FOREIGN_WORD, HOPELESS, LATIN_FIELD, LONE_LETTER, LONE_QUOTE, MOST_ASCII_EVIDENCE, ODD_NAME,
    ODD_REPEAT, PLAUSIBLE_ASCII, PLAUSIBLE_IDEOGRAPH, PLAUSIBLE_LETTER,
};
use super::{odd_words, signs};
use crate::codec::{Codec, Decoded, decode_char, decode_lossy};
use crate::model::symbols::{Kind, Symbol};
use crate::model::{self, Cost, Costs, mix};

/// A line as one page reads it.
#[derive(Clone)]
pub struct Reading {
    /// The page.
    pub candidate: Candidate,
    codec: Codec,
    /// Of its text, in each language.
    pub costs: Costs,
    quotes: Quotes,
    /// How much more its words cost than plausible ones of their length. Negative for real text.
    pub strain: Cost,
    /// Equal for readings that give the same text.
    pub text_hash: u64,
}

/// Which pages to try for a line.
pub struct Field {
    /// No others are tried.
    pub allowed: Candidates,
    /// The locale or the stream speaks for these. They are priced in full, however they look at a glance.
    pub likely: Candidates,
    /// These may explain a word as an odd one.
    pub incumbent: Candidates,
}

/// `LATIN_FIELD` for each language that is not written in Latin letters.
static OTHER_SCRIPTS: LazyLock<Costs> =
    LazyLock::new(|| Costs(std::array::from_fn(|language| if model::is_latin(language) { 0 } else { LATIN_FIELD })));

/// How much of a line the first look takes in.
const GLANCE_LEN: usize = 24;

/// Whether `byte` ends a word in every page. From `@` on, it could be the second half of a character.
fn ends_word(byte: u8) -> bool {
    byte < b'@' && (model::is_separator(byte as char) || Symbol::of(byte as char).kind == Kind::Joint)
}

/// Prices `line` in the pages that have a chance. `is_last` says that nothing follows it.
#[inline(never)]
pub fn readings(line: &[u8], is_last: bool, field: &Field) -> Vec<Reading> {
    let (mut readings, places) = distinct(line, promising(line, field), field.incumbent);
    // All readings share the price of the ASCII. Only its prose says anything of the language.
    let (mut prose, mut neutral) = (Costs::ZERO, 0);
    let mut words = Words::default();
    let (mut follows_space, mut has_latin_word) = (true, false);
    for piece in line.split_inclusive(|&byte| ends_word(byte)) {
        let (word, end) = piece.split_at(piece.len() - usize::from(ends_word(piece[piece.len() - 1])));
        let joint = end.first().map(|&byte| byte as char).filter(|&c| !model::is_separator(c));
        neutral += joint.map_or(0, |joint| Symbol::of(joint).folding_cost());
        if !word.is_ascii() {
            neutral += words.add(word, end.is_empty() && !is_last, field.incumbent, &mut readings);
        } else if follows_space && joint.is_none() && model::is_prose(word) {
            model::with_word_costs(word.iter().map(|&byte| byte as char), |costs| prose += costs);
        } else {
            neutral += word.len() as Cost * PLAUSIBLE_ASCII;
            has_latin_word |= word.len() >= 3 && model::is_prose(word);
        }
        follows_space = joint.is_none();
    }
    if has_latin_word {
        prose += &OTHER_SCRIPTS;
    }
    let most = prose.least() + MOST_ASCII_EVIDENCE;
    let shared = Costs(prose.0.map(|cost| cost.min(most) + neutral));
    let lone_byte = lone_byte(line);
    let whole = |(candidate, place): (Candidate, usize)| {
        let mut reading = Reading { candidate, ..readings[place].clone() };
        let is_letter = |byte| matches!(decode_char(reading.codec, &[byte]), Decoded::Char('\u{370}'..'\u{E80}', _));
        let is_stray = lone_byte.is_some_and(is_letter) && !field.likely.has(candidate);
        let of_line = reading.quotes.cost() + if is_stray { LONE_LETTER } else { 0 };
        reading.costs.0.iter_mut().zip(&shared.0).for_each(|(sum, cost)| *sum += cost + of_line);
        reading
    };
    places.into_iter().map(whole).collect()
}

/// A blank reading for each different way in which `pages` read `line`, and for each page the place of its own.
#[inline(never)]
fn distinct(
    line: &[u8],
    pages: Vec<(Candidate, Codec)>,
    incumbent: Candidates,
) -> (Vec<Reading>, Vec<(Candidate, usize)>) {
    let mut is_new = [true; 256];
    let high: Vec<u8> = line
        .iter()
        .copied()
        .filter(|&byte| !byte.is_ascii() && std::mem::take(&mut is_new[usize::from(byte)]))
        .collect();
    let (mut readings, mut keys) = (Vec::new(), Vec::new());
    let place = |(candidate, codec): (Candidate, Codec)| {
        // An incumbent gets other prices for the same text.
        let key = match codec {
            Codec::Single(page) => {
                let chars = high.iter().map(|&byte| page.char(byte).unwrap_or(char::REPLACEMENT_CHARACTER));
                Some((model::word_hash(chars), incumbent.has(candidate)))
            }
            _ => None,
        };
        let place = keys.iter().position(|known| key.is_some() && *known == key).unwrap_or_else(|| {
            let (costs, quotes) = (Costs::ZERO, Quotes::default());
            readings.push(Reading { candidate, codec, costs, quotes, strain: 0, text_hash: 0 });
            keys.push(key);
            keys.len() - 1
        });
        (candidate, place)
    };
    let places = pages.into_iter().map(place).collect();
    (readings, places)
}

/// The byte of `line` that is not ASCII, if there is just one.
fn lone_byte(line: &[u8]) -> Option<u8> {
    let (&byte, rest) = line[crate::codec::ascii_len(line)..].split_first()?;
    rest.is_ascii().then_some(byte)
}

/// One way to read a word.
struct Spelling {
    hash: u64,
    costs: Costs,
    least: Cost,
    strain: Cost,
}

/// Prices the non-ASCII words of a line in every reading.
#[derive(Default)]
struct Words<'a> {
    /// With the least that each cost.
    known: Vec<(&'a [u8], Cost)>,
    chars: Vec<char>,
    spellings: Vec<Spelling>,
}

impl<'a> Words<'a> {
    /// Adds `word` to each reading, or else returns what it costs in all alike.
    #[inline(never)]
    fn add(&mut self, word: &'a [u8], may_go_on: bool, incumbent: Candidates, readings: &mut [Reading]) -> Cost {
        // A word that comes again, as in a link and its title, is no new evidence.
        if let Some(&(_, cost)) = self.known.iter().find(|(known, _)| *known == word) {
            return cost;
        }
        self.spellings.clear();
        let chosen: Vec<_> = readings.iter_mut().map(|reading| self.spell(word, may_go_on, reading)).collect();
        let best = self.spellings.iter().map(|spelling| spelling.least).min().unwrap_or(0);
        // All incumbents get the discount that the best of them needs, so that it does not blur their differences.
        let (mut cheapest, mut most) = (Costs([Cost::MAX; _]), Cost::MAX);
        let mut ceilings = vec![Cost::MAX; readings.len()];
        for (at, reading) in readings.iter().enumerate().filter(|(_, it)| incumbent.has(it.candidate)) {
            let spelling = &self.spellings[chosen[at].0];
            decode_word(reading.codec, word, may_go_on, &mut self.chars);
            cheapest = cheapest.min(&spelling.costs);
            most = most.min(odd_words::cost(&self.chars)).min(spelling.least + FOREIGN_WORD);
            ceilings[at] = if odd_words::is_latin_name(&self.chars) { best + ODD_NAME } else { Cost::MAX };
        }
        let discount = Costs(cheapest.0.map(|cost| (most - cost).min(0)));
        for ((reading, (index, cut)), ceiling) in readings.iter_mut().zip(chosen).zip(ceilings) {
            let spelling = &self.spellings[index];
            let discount = if incumbent.has(reading.candidate) { &discount } else { &Costs::ZERO };
            for ((sum, cost), discount) in reading.costs.0.iter_mut().zip(&spelling.costs.0).zip(&discount.0) {
                *sum += (cost + discount).min(ceiling) + cut;
            }
            reading.strain += spelling.strain;
            reading.text_hash = mix(reading.text_hash, spelling.hash);
        }
        self.known.push((word, best));
        0
    }

    /// Where the word as `reading` has it is in `spellings`, and the price of a character cut off its end.
    #[inline(never)]
    fn spell(&mut self, word: &[u8], may_go_on: bool, reading: &mut Reading) -> (usize, Cost) {
        let is_cut = decode_word(reading.codec, word, may_go_on, &mut self.chars);
        self.chars.iter().for_each(|&c| reading.quotes.add(c));
        let hash = model::word_hash(self.chars.iter().copied());
        let index = self.spellings.iter().position(|known| known.hash == hash).unwrap_or_else(|| {
            let costs = model::with_word_costs(self.chars.iter().copied(), |costs| *costs);
            let costs = signs::ceiling(&self.chars).map_or(costs, |most| costs.min(&most));
            let least = costs.least();
            self.spellings.push(Spelling { hash, costs, least, strain: strain(&self.chars, least) });
            self.spellings.len() - 1
        });
        (index, if is_cut { CUT_CHARACTER } else { 0 })
    }
}

/// How much more than a plausible word of its kind `word` costs. A rule or a bar says nothing either way.
fn strain(word: &[char], cost: Cost) -> Cost {
    let repeats = word.windows(2).filter(|pair| pair[0] == pair[1]).count();
    let plausible = |&c: &char| match c {
        ..='\x7F' => PLAUSIBLE_ASCII,
        '\u{2E80}'..='\u{D7A3}' | '\u{FE30}'..='\u{FFEF}' => PLAUSIBLE_IDEOGRAPH,
        _ => PLAUSIBLE_LETTER,
    };
    if 2 * repeats >= word.len() { 0 } else { cost - PLAUSIBLE_ASCII - word.iter().map(plausible).sum::<Cost>() }
}

/// The quotation marks of a line. The model sees one word at a time, and so cannot pair them.
#[derive(Clone, Default)]
struct Quotes {
    count: Cost,
    last: char,
    is_mixed: bool,
}

impl Quotes {
    fn add(&mut self, c: char) {
        if matches!(c, '«' | '»' | '“' | '”' | '„' | '‘') || (c == '’' && self.last == '‘') {
            self.is_mixed |= self.count > 0 && c != self.last;
            (self.count, self.last) = (self.count + 1, c);
        }
    }

    fn cost(&self) -> Cost {
        // Swedish and Finnish open and close with the same mark.
        let is_paired = self.is_mixed || (matches!(self.last, '»' | '”') && self.count % 2 == 0);
        if is_paired { 0 } else { self.count * LONE_QUOTE }
    }
}

/// Returns whether the word ends inside a character. Unless it `may_go_on`, that is a fault.
fn decode_word(codec: Codec, mut word: &[u8], may_go_on: bool, chars: &mut Vec<char>) -> bool {
    chars.clear();
    loop {
        let (c, len) = match decode_char(codec, word) {
            Decoded::Char(c, len) => (c, len),
            Decoded::Invalid(len) => (char::REPLACEMENT_CHARACTER, len),
            Decoded::Incomplete if may_go_on || word.is_empty() => return !word.is_empty(),
            Decoded::Incomplete => (char::REPLACEMENT_CHARACTER, word.len()),
        };
        chars.push(c);
        word = &word[len..];
    }
}

/// The price of `bytes` with each character taken by itself.
fn glance_cost(codec: Codec, bytes: &[u8]) -> Cost {
    let mut last = ' ';
    let mut price = |c: char| {
        let previous = std::mem::replace(&mut last, c);
        match c {
            ..='\x7F' => PLAUSIBLE_ASCII,
            // Otherwise a bar would lose to the page in which it is one common letter over and over.
            _ if c == previous && !Symbol::of(c).is_letter() && model::is_familiar(c) => ODD_REPEAT,
            _ => model::char_cost(previous, c),
        }
    };
    match codec {
        // Most pages are of this kind, and it spares them a choice of codec for each byte.
        Codec::Single(page) => {
            bytes.iter().map(|&byte| price(page.char(byte).unwrap_or(char::REPLACEMENT_CHARACTER))).sum()
        }
        _ => decode_lossy(codec, bytes).map(price).sum(),
    }
}

/// Weeds out pages by the price of the line's first characters taken one by one.
#[inline(never)]
fn promising(line: &[u8], field: &Field) -> Vec<(Candidate, Codec)> {
    let start = crate::codec::ascii_len(line);
    let glance = &line[start..line.len().min(start + GLANCE_LEN)];
    let glanced: Vec<_> = (field.allowed.iter())
        .map(|candidate| {
            let codec = candidate.encoding().codec();
            (candidate, codec, glance_cost(codec, glance))
        })
        .collect();
    // Multi-byte readings have fewer characters, so they set no bar for single-byte ones.
    let bar = |is_single: bool| {
        let peers = glanced.iter().filter(|(_, codec, _)| !is_single || matches!(codec, Codec::Single(_)));
        peers.map(|(.., cost)| *cost).min().unwrap_or(0) + if is_single { HOPELESS } else { 2 * HOPELESS }
    };
    let bars = [bar(false), bar(true)];
    (glanced.iter())
        .filter(|(candidate, codec, cost)| {
            field.likely.has(*candidate) || *cost <= bars[usize::from(matches!(codec, Codec::Single(_)))]
        })
        .map(|&(candidate, codec, _)| (candidate, codec))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quotes_cost(line: &str) -> Cost {
        let mut quotes = Quotes::default();
        line.chars().for_each(|c| quotes.add(c));
        quotes.cost()
    }

    #[test]
    fn quotation_marks_cost_only_when_they_have_no_partner() {
        assert_eq!(["„ja“", "«oui»", "”ja”"].map(quotes_cost), [0; 3]);
        assert_eq!(["Nech»", "„hnlich „lter"].map(quotes_cost), [LONE_QUOTE, 2 * LONE_QUOTE]);
    }

    #[test]
    fn pages_that_read_a_line_alike_share_one_reading_unless_only_one_is_the_incumbent() {
        let pages = [1252, 1250, 850].map(|page| Candidate::of(crate::codec::Encoding(page)).unwrap());
        let count = |incumbent: &[Candidate]| {
            let with_codecs = pages.iter().map(|&page| (page, page.encoding().codec())).collect();
            distinct(b"Gr\xF6\xDFe", with_codecs, incumbent.iter().copied().collect()).0.len()
        };
        assert_eq!([count(&[]), count(&pages[..1])], [2, 3]);
    }

    #[test]
    fn nonsense_strains_and_neither_a_word_nor_a_rule_does() {
        let strains = |word: &str| strain(&word.chars().collect::<Vec<_>>(), model::text_costs(word).least()) > 0;
        assert_eq!(["найден", "━━━━━━", "ьЪщЭйыЬъ"].map(strains), [false, false, true]);
    }
}
