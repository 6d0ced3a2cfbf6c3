//! Sorts characters into the few classes that the gate tells apart.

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

/// The character that is rated in place of `c`. Letters of alphabets and the commonest signs stand for
/// themselves. One of each class stands for all the others, which would give too many pairs to remember.
pub fn representative(c: char) -> char {
    const TYPICAL: [char; 9] = ['☺', '\u{FE8D}', '√', '║', 'の', '鏂', 'ｱ', '\u{FFFD}', '؟'];
    match c {
        ..='\u{652}' | '\u{E01}'..='\u{E5B}' | '\u{2010}'..='\u{203A}' | '№'..='™' | '─'..='┼' => c,
        _ => TYPICAL.into_iter().find(|&typical| Class::of(typical) == Class::of(c)).unwrap_or(c),
    }
}
