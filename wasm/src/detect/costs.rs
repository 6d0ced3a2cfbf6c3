//! Every price that the detector sets, with its reason.
//!
//! A cost is a negative log probability, so one bit more means half as likely. What text itself
//! costs comes from the language model, and how rare a page is for a language from `model/languages.rs`.

use crate::model::{BIT, Cost};

// How sure a verdict is, by its margin over the best reading that gives other text.

/// The model is overconfident: on held-out lines, one verdict in four this close was wrong.
pub const TOSS_UP: Cost = 6 * BIT;
/// From here on a verdict is reported with high confidence.
pub const CLEAR: Cost = 12 * BIT;
/// The first verdict for a page waits for later ones unless it is this clear. A title or a
/// name is often the first thing that is not ASCII, and says less than it seems to.
pub const NEEDS_NO_HINDSIGHT: Cost = 20 * BIT;

// Which page a line is in.

/// For a Windows page that a language is not written in, such as Polish in 1252.
pub const UNNATURAL_PAGE: Cost = 12 * BIT;
/// The same for an ISO, KOI8 or Mac page, which is rarer to begin with.
pub const UNNATURAL_RARE_PAGE: Cost = 20 * BIT;
/// Added to `UNNATURAL_PAGE` once a stream has gone on in that language: German is not in 1250 because of one name.
pub const STILL_UNNATURAL: Cost = 6 * BIT;
/// For a page that is not the locale's.
pub const FOREIGN_PAGE: Cost = 8 * BIT;
/// The locale's pages get this much off for each of a line's first non-ASCII bytes: an odd word,
/// such as a list of letters, strays further from the model the longer it is.
pub const OWN_BYTE: Cost = 3 * BIT / 2;
/// No more bytes than this earn `OWN_BYTE`, so that a whole line of clear evidence beats the locale.
pub const MOST_OWN_BYTES: usize = 12;
/// Bytes are rarely valid UTF-8 by chance.
pub const VALID_UTF8_BONUS: Cost = 14 * BIT;
/// For a new page that no Windows locale has together with the stream's. One machine writes one log.
pub const STRANGE_PAGE: Cost = 6 * BIT;
/// For UTF-8 in a stream that has had only code pages, at most: 천체 in 949 is also `õü` in UTF-8.
pub const LATE_UTF8: Cost = 8 * BIT;
/// The ASCII words of a line count this much against a language at most, since a name may stand among any words.
pub const MOST_ASCII_EVIDENCE: Cost = 14 * BIT;
/// A Latin word in a path or a field says little, but that the line is likelier in a Latin script: `Tee;3,50 €`.
pub const LATIN_FIELD: Cost = 4 * BIT;
/// The most that a currency sign costs beside a number or alone. Price lists have one on every line.
pub const CURRENCY: Cost = 7 * BIT;
/// The same for a dash, which word processors put in place of a hyphen.
pub const DASH: Cost = 7 * BIT;
/// The same for a sign such as `±` or `×`, and for the start of a rule of dashes.
pub const NUMBER_SIGN: Cost = 10 * BIT;
/// A digit or a mark beside such a sign.
pub const DIGIT: Cost = 4 * BIT;
/// The most that `®` or `™` adds to a name.
pub const TRADE_MARK: Cost = 6 * BIT;
/// For a line whose only character above ASCII is a letter of another script, in a page that is new to
/// the stream. Such one-letter words are common, but not by themselves: `25 с 3` is `25 ± 3` in 437.
pub const LONE_LETTER: Cost = 6 * BIT;
/// For a quotation mark with no partner in its line: `„hnlich` is `ähnlich` in 850.
pub const LONE_QUOTE: Cost = 6 * BIT;
/// For the first byte of a character whose rest has not been looked at.
pub const CUT_CHARACTER: Cost = 8 * BIT;
/// A page is not scored in full if its characters alone are this much worse than the best page's.
pub const HOPELESS: Cost = 26 * BIT;

// What a word that is no language costs at most in the page that the stream is in.

/// For a word of another language than the stream's.
pub const FOREIGN_WORD: Cost = 6 * BIT;
/// For a name that another page spells more believably, as `Eurêka` is `Euręka` in 1250. It is more
/// than a change to the locale's other page costs, and less than a change of language too.
pub const ODD_NAME: Cost = 15 * BIT;
/// For being such a word at all: a rule, an abbreviation, a name, a face made of signs.
pub const ODD_WORD: Cost = 7 * BIT;
/// For the same character again, as in `＝＝＝＝`.
pub const ODD_REPEAT: Cost = BIT;
/// For an ASCII character, or a letter of the same alphabet as the one before: `СССР`, `ﾃｽﾄ`.
pub const ODD_LETTER: Cost = 6 * BIT;
/// For a sign, or the first letter of an alphabet: `【`, `℃`, `α`.
pub const ODD_SIGN: Cost = 9 * BIT;
/// For any one of the thousands of ideographs and syllables.
pub const ODD_IDEOGRAPH: Cost = 16 * BIT;

// Whether the best reading is text at all.

/// What a letter of a word costs in text that the model knows only poorly. Text in a page that it
/// lacks costs more, and adds the difference to the strain.
pub const PLAUSIBLE_LETTER: Cost = 15 * BIT / 2;
/// The same for an East Asian character. The model learnt from messages, and prose has many that those lack.
pub const PLAUSIBLE_IDEOGRAPH: Cost = 18 * BIT;
/// The same for an ASCII byte in such a word, and for the word's end.
pub const PLAUSIBLE_ASCII: Cost = 5 * BIT;
/// From this much strain on, no page is said to fit.
pub const MOST_STRAIN: Cost = 60 * BIT;
/// Sound lines save up to this much against odd ones that come later.
pub const MOST_CREDIT: Cost = 400 * BIT;
/// What a line saves that was recognised without scoring.
pub const FAMILIAR_LINE_CREDIT: Cost = 12 * BIT;

// Whether a line is made of bytes, 16-bit units or 32-bit units.

/// A byte of a hash or a password, which are text too.
pub const ANY_ASCII: Cost = 13 * BIT / 2;
/// Any other character in such text.
pub const ANY_CHARACTER: Cost = 17 * BIT;
/// A control byte in 8-bit text.
pub const CONTROL_BYTE: Cost = 14 * BIT;
/// A 16-bit unit in a stream that is known to be wide, however strange its character.
pub const ANY_UNIT: Cost = 33 * BIT / 2;
/// The same for a character beyond 16 bits.
pub const ANY_LONG_CHARACTER: Cost = 20 * BIT;
/// A wide NUL, on top of its price as a separator. Two NUL bytes must not be cheaper as one character.
pub const WIDE_NUL: Cost = 6 * BIT;
/// A lone surrogate, or a code point that Unicode has not assigned.
pub const NO_CHARACTER: Cost = 36 * BIT;
/// Each byte that is left over at the very end of wide text.
pub const LEFTOVER_BYTE: Cost = 20 * BIT;
/// A reading that is this much less likely than the other kind needs no further look.
pub const ABSURD: Cost = 30 * BIT;
/// What the characters of real wide text stay below, and 8-bit text read as wide does not.
pub const COMMON_CHARACTER: Cost = 15 * BIT;
/// Nothing but a strong case may turn what is also clean UTF-8 into something else.
pub const CLEAN_UTF8_AS_WIDE: Cost = 8 * BIT;
/// For a change to 8-bit text.
pub const TO_NARROW: Cost = 8 * BIT;
/// For a change to UTF-16LE, which is what Windows programs write.
pub const TO_UTF16LE: Cost = 6 * BIT;
/// For a change to UTF-16BE or UTF-32.
pub const TO_OTHER_WIDE: Cost = 9 * BIT;

/// The model prices the end of a word, but not which character ends it.
pub fn separator(c: char) -> Cost {
    match c {
        '\r' => BIT,
        '\n' | '\t' => 4 * BIT,
        '\x1B' => 6 * BIT,
        '\0' => 7 * BIT,
        '\x01'..' ' => CONTROL_BYTE,
        _ => 0,
    }
}
