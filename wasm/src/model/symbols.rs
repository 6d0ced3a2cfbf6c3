//! How the model sees a character: folded to a symbol, with a class and a cost for when no language knows it.

use std::num::NonZeroU8;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::shape::Class;
use super::{BIT, Cost, table};

/// What sort of character a symbol stands for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// A digit or a sign.
    Other,
    /// A small letter.
    Lower,
    /// A capital.
    Upper,
    /// A letter of a script without case, or a mark on a letter.
    Caseless,
    /// Part of a frame, a tree or a bar.
    Drawing,
}

/// A character as the model sees it.
#[derive(Clone, Copy, PartialEq)]
pub struct Symbol {
    /// The same for characters that the model does not tell apart, such as `A` and `a`, or all digits.
    pub id: u16,
    /// That of the character itself, before it was folded.
    pub kind: Kind,
    /// That of a token which starts with it.
    pub class: Class,
    unknown_bits: u8,
    /// For a sign, what it takes to say which of its class it is.
    choice_cost: u8,
    /// Its cost with no context in the language that likes it best, if any language has it.
    pub solo_cost: Option<NonZeroU8>,
}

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
            let Self { id, kind, class, unknown_bits, choice_cost, solo_cost } = Self::classify(c);
            let [low, high] = id.to_le_bytes();
            let packed = [low, high, kind as u8, class.0, unknown_bits, choice_cost, solo_cost.map_or(0, u8::from), 0];
            slot.store(u64::from_le_bytes(packed), Relaxed);
        }
        let [low, high, kind, class, unknown_bits, choice_cost, solo_cost, _] = slot.load(Relaxed).to_le_bytes();
        Self {
            id: u16::from_le_bytes([low, high]),
            kind: [Other, Lower, Upper, Caseless, Drawing][usize::from(kind)],
            class: Class(class),
            unknown_bits,
            choice_cost,
            solo_cost: NonZeroU8::new(solo_cost),
        }
    }

    #[cold]
    #[inline(never)]
    fn classify(c: char) -> Self {
        let class = Class::of(c);
        let kind = match class {
            Class::CAPITALISED => Kind::Upper,
            Class::SMALL if c.is_lowercase() => Kind::Lower,
            Class::SMALL | Class::UNSPACED => Kind::Caseless,
            _ if matches!(c, '\u{2500}'..='\u{259F}') => Kind::Drawing,
            _ => Kind::Other,
        };
        let id = match c {
            '0'..='9' => b'0'.into(),
            '\u{FE80}'..='\u{FEF4}' => arabic_letter(c as u16),
            '\u{1F000}'..='\u{1FAFF}' => EMOJI,
            '\u{10000}'.. => OTHER_PLANE,
            // The lower case of İ is ASCII, which every language would take for its own.
            _ if kind == Kind::Upper && c != 'İ' => c.to_lowercase().next().unwrap_or(c) as u16,
            _ => c as u16,
        };
        let unknown_bits = unknown_bits(c, class);
        let [solo_cost, choice_cost] = table::symbol_costs(id).unwrap_or([0, unknown_bits / 2 * BIT as u8]);
        Self { id, kind, class, unknown_bits, choice_cost, solo_cost: NonZeroU8::new(solo_cost) }
    }

    /// Its cost in a language that has never shown it. `previous` is the id of the symbol before.
    #[inline]
    pub fn unknown_cost(self, previous: u16) -> Cost {
        let continues_script = self.unknown_bits == OTHER_SCRIPT_BITS && self.id >> 8 == previous >> 8;
        Cost::from(if continues_script { SAME_SCRIPT_BITS } else { self.unknown_bits }) * BIT
    }

    /// What it takes to say which sign of its class it is.
    #[inline]
    pub fn choice_cost(self) -> Cost {
        self.choice_cost.into()
    }

    /// Whether it is a letter of any script.
    #[inline]
    pub fn is_letter(self) -> bool {
        matches!(self.kind, Kind::Lower | Kind::Upper | Kind::Caseless)
    }

    /// Whether it is a small letter or a capital.
    #[inline]
    pub fn has_case(self) -> bool {
        matches!(self.kind, Kind::Lower | Kind::Upper)
    }

    /// Whether the character is believable although no language of the model uses it.
    pub fn is_everyday(self) -> bool {
        self.unknown_bits <= SIGN_BITS
    }
}

/// For the first letter in a script that no code page has, and so no language of the model.
const OTHER_SCRIPT_BITS: u8 = 17;
/// For each further one.
const SAME_SCRIPT_BITS: u8 = 6;
const SIGN_BITS: u8 = 20;
const LETTER_BITS: u8 = 23;
/// For what hardly anybody writes.
const RARE_BITS: u8 = 29;

fn unknown_bits(c: char, class: Class) -> u8 {
    match c as u32 {
        // These four are what the letters and the euro of the ISO pages look like in 1252.
        0xA4 | 0xA6 | 0xA8 | 0xB8 => RARE_BITS,
        0x20..=0x7E | 0xA0..=0xBF | 0xD7 | 0xF7 | 0x2000..=0x28FF | 0x2B00..=0x2B55 => SIGN_BITS,
        0xFE0F | 0xFEFF | 0x10000..=0x1FAFF => OTHER_SCRIPT_BITS,
        0x531..=0x58A | 0x700..=0xDFF | 0xE80..=0x1CBF | 0x2D30..=0x2D7F | 0xA000..=0xA62B | 0xA800..=0xABFF
            if class == Class::SMALL || c.is_numeric() || "।་།፡።։".contains(c) =>
        {
            OTHER_SCRIPT_BITS
        }
        0xC0..=0x4FF | 0x5B0..=0x6FF | 0xE01..=0xE5B | 0x1E00..=0x1FFF => LETTER_BITS,
        0x3000..=0x30FF | 0x4E00..=0x9FFF | 0xAC00..=0xD7A3 | 0xFF01..=0xFF9F => LETTER_BITS,
        _ => RARE_BITS,
    }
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
