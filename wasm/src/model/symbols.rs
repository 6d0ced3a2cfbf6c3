//! How the model sees a character: folded to a symbol, with a kind and a cost for when no language
//! knows it.

use std::num::NonZeroU8;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{BIT, Cost, table};

/// What sort of character a symbol stands for, as far as its neighbours care.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// A digit, a mark inside a word, or a sign.
    Other,
    /// A small letter.
    Lower,
    /// A capital.
    Upper,
    /// A letter of a script without case.
    Caseless,
    /// Part of a frame, a tree or a bar.
    Drawing,
    /// A sign or a quote between pieces that may be in different languages, as in a path.
    Joint,
}

/// A character as the model sees it.
#[derive(Clone, Copy)]
pub struct Symbol {
    /// The same for characters that the model does not tell apart, such as `A` and `a`, or all digits.
    pub id: u16,
    /// That of the character itself, before it was folded.
    pub kind: Kind,
    base_bits: u8,
    /// What it takes to say which of the characters behind this symbol it is.
    folding_bits: u8,
    /// Its cost with no context in the language that likes it best, if any language has it.
    pub solo_cost: Option<NonZeroU8>,
}

/// Stands before and after each piece of a word.
pub const BOUNDARY: Symbol =
    Symbol { id: b' ' as u16, kind: Kind::Other, base_bits: 14, folding_bits: 0, solo_cost: None };

// Surrogates are no characters, so their numbers are free to stand for the higher planes.
const EMOJI: u16 = 0xD800;
const OTHER_PLANE: u16 = 0xD801;

impl Symbol {
    /// The symbol of `c`.
    #[inline]
    pub fn of(c: char) -> Self {
        use Kind::*;
        // Classifying takes several searches, so answers are kept.
        static KNOWN: [AtomicU64; 0x10000] = [const { AtomicU64::new(0) }; 0x10000];
        let Some(slot) = KNOWN.get(c as usize) else { return Self::classify(c) };
        if slot.load(Relaxed) == 0 {
            let Self { id, kind, base_bits, folding_bits, solo_cost } = Self::classify(c);
            let [low, high] = id.to_le_bytes();
            let packed = [low, high, kind as u8, base_bits, folding_bits, solo_cost.map_or(0, u8::from), 0, 0];
            slot.store(u64::from_le_bytes(packed), Relaxed);
        }
        let [low, high, kind, base_bits, folding_bits, solo_cost, ..] = slot.load(Relaxed).to_le_bytes();
        let kind = [Other, Lower, Upper, Caseless, Drawing, Joint][usize::from(kind)];
        Self {
            id: u16::from_le_bytes([low, high]),
            kind,
            base_bits,
            folding_bits,
            solo_cost: NonZeroU8::new(solo_cost),
        }
    }

    #[cold]
    fn classify(c: char) -> Self {
        let kind = match c {
            'ª' | 'º' | 'µ' | '.' | ',' | '\'' | '-' | ':' => Kind::Other,
            '\u{2500}'..='\u{259F}' => Kind::Drawing,
            _ if c.is_ascii_punctuation() || "«»“”„‘\u{A0}\u{202F}".contains(c) => Kind::Joint,
            _ if c.is_uppercase() => Kind::Upper,
            _ if c.is_lowercase() => Kind::Lower,
            _ if c.is_alphabetic() => Kind::Caseless,
            _ => Kind::Other,
        };
        // Typographic marks stand where their plain forms do, so they share what is known of those.
        let (like, folding_bits) = match c {
            _ if kind == Kind::Joint => (c, if c.is_ascii() { 5 } else { 6 }),
            '0'..='9' => ('0', 3),
            '’' => ('\'', 2),
            '–' | '—' => ('-', 5),
            '…' => ('.', 6),
            // Its lower case is ASCII, which every language would take for its own.
            'İ' => (c, 0),
            _ => (c.to_lowercase().next().unwrap_or(c), 0),
        };
        let id = match like {
            '\u{FE80}'..='\u{FEF4}' => arabic_letter(c as u16),
            '\u{1F000}'..='\u{1FAFF}' => EMOJI,
            '\u{10000}'.. => OTHER_PLANE,
            _ => like as u16,
        };
        let solo_cost = if kind == Kind::Joint { NonZeroU8::new(3 * BIT as u8) } else { table::solo_cost(id) };
        let solo_cost = solo_cost.map(|cost| cost.saturating_add(folding_bits * BIT as u8));
        Self { id, kind, base_bits: base_bits(like), folding_bits, solo_cost }
    }

    /// The cost of this symbol in a language that has never shown it.
    #[inline]
    pub fn base_cost(self, previous: Symbol) -> Cost {
        let continues_script = self.base_bits == FOREIGN_SCRIPT_BITS && self.id >> 8 == previous.id >> 8;
        Cost::from(if continues_script { 6 } else { self.base_bits }) * BIT
    }

    /// What it takes to say which of the characters behind this symbol it is.
    #[inline]
    pub fn folding_cost(self) -> Cost {
        Cost::from(self.folding_bits) * BIT
    }

    /// What n-grams of lower-case symbols cannot price: capitals, neighbours of a foreign
    /// sort, and one letter three times over.
    #[inline]
    pub fn shape_cost(self, [earlier, last]: [Symbol; 2]) -> Cost {
        use Kind::*;
        let is_identifier = (last.id | self.id) < 0x80;
        let case_bits = match (earlier.kind, last.kind, self.kind) {
            (_, Lower, Upper) | (Upper, Upper, Lower) if is_identifier => 5,
            (_, Lower, Upper) => 10,
            (Upper, Upper, Lower) => 8,
            (Upper, Upper, Upper) => 0,
            (_, Upper, Upper) => 3,
            (.., Upper) => 2,
            _ => 0,
        };
        // East Asian and Thai text, which has no spaces, is where Latin letters do stand beside others.
        let is_spaced_script = |symbol: Symbol| (0x370..0xE00).contains(&symbol.id);
        // All but the marks that do stand inside words: soft hyphen, acute accent and middle dot.
        let is_sign =
            matches!(last.id, 0xA1..=0xF7 | 0x2C6..=0x2DD | 0x2020..=0x25FF) && !matches!(last.id, 0xAD | 0xB4 | 0xB7);
        let clash_bits = match (last.kind, self.kind) {
            // These open a Spanish sentence, and so stand after no word or number.
            _ if matches!(self.id, 0xA1 | 0xBF) && last.id != BOUNDARY.id && last.id != self.id => 6,
            // One ideograph inside a Latin word is two bytes of another page, as in `you致e`.
            (Caseless, Lower) if last.id >= 0x3400 && earlier.kind == Lower && (earlier.id | self.id) < 0x80 => 6,
            (Other, Lower) if is_sign && matches!(earlier.kind, Lower | Upper) => 6,
            (_, Lower | Upper | Caseless) if !is_identifier && earlier.id == self.id && last.id == self.id => 4,
            (Lower | Upper | Caseless, Drawing) => 8,
            (Lower | Upper | Caseless, Lower | Upper | Caseless)
                if is_spaced_script(last) != is_spaced_script(self) =>
            {
                6
            }
            _ => 0,
        };
        (case_bits + clash_bits) * BIT
    }

    /// The cost of a joint between these neighbours.
    pub fn joint_cost(self, before: Symbol, after: Symbol) -> Cost {
        let is_cased = |symbol: Symbol| matches!(symbol.kind, Kind::Lower | Kind::Upper);
        let misplaced_bits = match char::from_u32(self.id.into()) {
            Some(..='\x7F') => 0,
            // A no-break space is there to tie two things together.
            Some('\u{A0}' | '\u{202F}') if before.id == BOUNDARY.id || after.id == BOUNDARY.id => 10,
            Some('\u{A0}' | '\u{202F}') => 4 * Cost::from(is_cased(before) && is_cased(after)),
            _ if is_cased(before) && is_cased(after) => 16,
            // These two only ever open.
            Some('„' | '‘') if is_cased(before) => 8,
            Some('”') if is_cased(after) => 5,
            _ => 0,
        };
        self.folding_cost() + misplaced_bits * BIT
    }

    /// Whether it is one of the dots and strokes that give Hebrew its vowels, and that most text leaves out.
    pub fn is_hebrew_point(self) -> bool {
        matches!(self.id, 0x5B0..=0x5BD | 0x5C1 | 0x5C2)
    }

    /// Whether it is a letter of the Hebrew alphabet.
    pub fn is_hebrew_letter(self) -> bool {
        matches!(self.id, 0x5D0..=0x5EA)
    }

    /// Whether it is a letter of any script.
    pub fn is_letter(self) -> bool {
        matches!(self.kind, Kind::Lower | Kind::Upper | Kind::Caseless)
    }

    /// Whether the character is believable although no language of the model uses it.
    pub fn is_everyday(self) -> bool {
        self.base_bits <= SYMBOL_BITS
    }
}

const FOREIGN_SCRIPT_BITS: u8 = 17;
const SYMBOL_BITS: u8 = 20;

fn base_bits(c: char) -> u8 {
    match c as u32 {
        0x21..=0x7E => 14,
        // Nobody writes these, but they are what the letters and the euro of the ISO pages look like in 1252.
        0xA4 | 0xA6 | 0xA8 | 0xB8 => 26,
        0x1F000..=0x1FAFF | 0xFE0F | 0x200D | 0xFEFF => 16,
        0xA0..=0xBF | 0xD7 | 0xF7 | 0x2000..=0x27BF | 0x2800..=0x28FF | 0x2B00..=0x2B55 => SYMBOL_BITS,
        0xC0..=0x24F | 0x386..=0x3CE | 0x400..=0x4FF | 0x1E00..=0x1FFF => 22,
        // Scripts that no code page has, and so no language of the model: Armenian, Indic and more.
        0x531..=0x58A
        | 0x700..=0x7FF
        | 0x900..=0xDFF
        | 0xE80..=0x1CBF
        | 0x2D30..=0x2D7F
        | 0xA000..=0xA62B
        | 0xA800..=0xABFF
            if c.is_alphanumeric() || is_mark(c) =>
        {
            FOREIGN_SCRIPT_BITS
        }
        0x10000..=0x1EFFF => FOREIGN_SCRIPT_BITS,
        0x3000..=0x30FF | 0x4E00..=0x9FFF | 0xAC00..=0xD7A3 | 0xFF01..=0xFF9F => 23,
        0x250..=0x36F | 0x5B0..=0x6FF | 0xE01..=0xE5B => 24,
        _ if c.is_alphanumeric() => 27,
        _ => 30,
    }
}

/// Viramas, tone marks and script punctuation, which `is_alphanumeric` leaves out.
fn is_mark(c: char) -> bool {
    unicode_width::UnicodeWidthChar::width(c) == Some(0) || matches!(c, '।' | '་' | '།' | '፡' | '።' | '։')
}

/// The letter behind one of the joining forms that page 864 stores.
fn arabic_letter(form: u16) -> u16 {
    /// How many forms each letter has, from hamza to yeh.
    const FORMS: &[u8; 36] = b"122224242444442222444444444444444224";
    let mut end = 0xFE80;
    let index = FORMS.iter().position(|count| {
        end += u16::from(count - b'0');
        form < end
    });
    let index = index.unwrap_or(FORMS.len() - 1) as u16;
    // Unicode has six other characters between ghain and feh.
    0x621 + index + if index > 0x63A - 0x621 { 6 } else { 0 }
}
