//! Sorts characters into the few classes that the gate tells apart, and numbers them for its table.

use std::ops::RangeInclusive;

use crate::model;
use crate::repair::prices::RARE_PAIR;

/// The alphabets of the single-byte pages.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Script {
    Latin,
    Greek,
    Cyrillic,
    Hebrew,
    Arabic,
    Thai,
}

/// What a character is to its neighbours.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Class {
    /// It may stand anywhere: ASCII but for its letters, East Asian punctuation, emoji, other scripts.
    Neutral,
    /// A letter or mark of an alphabet.
    Letter(Script),
    /// A quote or an ellipsis, which stands at the edge of a word.
    Edge,
    /// An apostrophe, a dash or a no-break space, which may also stand inside one.
    Link,
    /// Any other sign.
    Sign,
    /// A part of a frame or a bar.
    Drawing,
    /// Kana, or an ideograph or Hangul syllable that is common.
    EastAsian,
    /// One that is not, or a full-width letter.
    RareEastAsian,
    /// Half-width katakana, which is what 932 makes of a lone byte.
    HalfWidth,
    /// A control, a private character or U+FFFD.
    Junk,
}

impl Class {
    /// The class of `c`.
    pub fn of(c: char) -> Self {
        use {Class::*, Script::*};
        match c {
            _ if c < char::from(super::FIRST_PLAIN_BYTE) => Junk,
            'a'..='z' | 'A'..='Z' => Letter(Latin),
            ..='\x7F' => Neutral,
            '\u{80}'..='\u{9F}' | '\u{E000}'..='\u{F8FF}' | char::REPLACEMENT_CHARACTER => Junk,
            '«' | '»' | '‹' | '›' | '“' | '”' | '„' | '‚' | '‘' | '…' | '،' | '؛' | '؟' => Edge,
            '\u{A0}' | '\u{AD}' | '·' | '’' | '\u{2010}'..='\u{2015}' => Link,
            '\u{2000}'..='\u{200F}' | '\u{2028}'..='\u{202F}' | '\u{2060}'..='\u{206F}' => Neutral,
            '\u{A1}'..='\u{BF}' | '×' | '÷' | 'ƒ' | '\u{2C6}'..='\u{2DD}' | '΄' | '΅' => Sign,
            '\u{C0}'..='\u{1B0}' => Letter(Latin),
            '\u{386}'..='\u{3CE}' => Letter(Greek),
            '\u{400}'..='\u{45F}' | 'Ґ' | 'ґ' => Letter(Cyrillic),
            '\u{5B0}'..='\u{5F4}' => Letter(Hebrew),
            '\u{621}'..='\u{652}' | '\u{FE7D}'..='\u{FEFC}' => Letter(Arabic),
            '\u{E01}'..='\u{E5B}' => Letter(Thai),
            '\u{2500}'..='\u{259F}' => Drawing,
            '\u{2016}'..='\u{25FF}' | 'ﬁ' | 'ﬂ' => Sign,
            '\u{3041}'..='\u{30FF}' => EastAsian,
            '\u{3100}'..='\u{D7A3}' | '\u{F900}'..='\u{FAFF}'
                if model::char_cost(' ', c) <= RARE_PAIR + 2 * model::BIT =>
            {
                EastAsian
            }
            '\u{3100}'..='\u{D7A3}' | '\u{F900}'..='\u{FAFF}' => RareEastAsian,
            '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ' => RareEastAsian,
            '\u{FF61}'..='\u{FF9F}' => HalfWidth,
            _ => Neutral,
        }
    }
}

/// The size of the table of pairs, each way.
pub const ID_COUNT: usize = 2048;

/// Characters in these ranges have ids of their own, in this order, so ASCII is its own id.
const SINGLED_OUT: [RangeInclusive<u32>; 5] =
    [0..=0x652, 0xE01..=0xE5B, 0x2010..=0x203A, 0x2116..=0x2122, 0x2500..=0x253C];

/// One character of each class, to stand for all the others. Their ids are the highest, from the top down.
const TYPICAL: [char; 9] = ['😀', '\u{FE8D}', '√', '║', 'の', '鏂', 'ｱ', '\u{FFFD}', '؟'];

/// The id of every character beyond the first plane.
pub const ASTRAL_ID: usize = ID_COUNT - 1;

/// The id of `c`.
pub fn id(c: char) -> u16 {
    let mut first_id = 0;
    for range in SINGLED_OUT {
        if range.contains(&c.into()) {
            return (first_id + u32::from(c) - range.start()) as u16;
        }
        first_id += range.end() - range.start() + 1;
    }
    let class = Class::of(c);
    (ASTRAL_ID - TYPICAL.iter().position(|&typical| Class::of(typical) == class).unwrap_or(0)) as u16
}

/// A character that has this id.
pub fn member(id: usize) -> char {
    let singled_out = || SINGLED_OUT.into_iter().flatten().nth(id).and_then(char::from_u32);
    TYPICAL.get(ASTRAL_ID - id).copied().or_else(singled_out).unwrap_or(TYPICAL[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_is_in_the_class_of_the_one_that_stands_for_it() {
        for c in '\u{80}'..='\u{FFFF}' {
            assert_eq!(Class::of(member(id(c).into())), Class::of(c), "{c:?}");
        }
    }
}
