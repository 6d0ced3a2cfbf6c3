//! A parser for the control functions of ECMA-48, in bounded memory however long a sequence.
//!
//! It follows what terminals do, and departs from that wherever a stray byte would make a terminal swallow text:
//!
//! - No sequence or string goes past a CR or LF.
//! - BEL ends every kind of string, not just a title. Buildkite starts each line with such an APC string.
//! - A string that is never closed is given back as text, unless it surely was a command.
//! - C1 controls are text, because mojibake is full of them. Only a colour that starts with U+009B is a sequence.

use crate::codec::{Decoded, is_printable, utf8};

/// One thing that a terminal is asked to do.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Event<'a> {
    /// Whole characters to show.
    Text(&'a [u8]),
    /// What looked like the start of a sequence was text. [`Parser::held`] has it.
    HeldText,
    /// A C0 control.
    Control(u8),
    /// ESC and one final byte.
    Escape(u8),
    /// A standard control sequence: its final byte and first two parameters, with 0 for one that is left out.
    Sequence(u8, [usize; 2]),
    /// Colours and other attributes. [`Parser::held`] has the parameters.
    Style,
    /// The alternate screen is entered or left.
    AlternateScreen(bool),
    /// Wrapping at the right margin is switched on or off.
    Wrapping(bool),
    /// A string was still open at its line's end, and is dropped.
    UnclosedString,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Ground,
    Escape,
    EscapeIntermediate,
    Sequence,
    /// After U+009B.
    MaybeStyle,
    /// OSC, DCS, SOS, PM or APC.
    String,
    /// After an ESC in a string.
    StringEscape,
}

const ESC: u8 = 0x1B;
const BEL: u8 = 0x07;
const CAN: u8 = 0x18;
const SUB: u8 = 0x1A;
const DEL: u8 = 0x7F;
const C1_CSI: &[u8] = "\u{9B}".as_bytes();

/// Enough for a style with three true colours.
const LONGEST_PARAMETERS: usize = 128;
/// A longer string is an image or the like, and is not given back.
const LONGEST_STRING: usize = 64 * 1024;

/// Cuts UTF-8 into text and control functions, however reads split it.
#[derive(Default)]
pub struct Parser {
    state: State,
    /// The parameters or the string so far.
    held: Vec<u8>,
    is_overlong: bool,
    /// The byte after ESC that opened the string.
    opener: u8,
}

impl Parser {
    /// Takes the next event off the front of `text`. `None` when `text` is used up.
    #[inline]
    pub fn next<'a>(&mut self, text: &mut &'a [u8]) -> Option<Event<'a>> {
        loop {
            let byte = *text.first()?;
            let (event, len) = match self.state {
                State::Ground if text.starts_with(C1_CSI) => {
                    self.begin(State::MaybeStyle);
                    self.held.extend(C1_CSI);
                    (None, C1_CSI.len())
                }
                State::Ground if !byte.is_ascii_control() => return text.split_off(..text_len(text)).map(Event::Text),
                State::String if !byte.is_ascii_control() => {
                    let len = text_len(text);
                    self.hold(&text[..len], LONGEST_STRING);
                    (None, len)
                }
                _ => {
                    let (event, is_used) = self.step(byte);
                    (event, usize::from(is_used))
                }
            };
            *text = &text[len..];
            if event.is_some() {
                return event;
            }
        }
    }

    /// What the last event refers to.
    pub fn held(&self) -> &[u8] {
        &self.held
    }

    /// Whether no sequence has been begun.
    pub fn is_between_sequences(&self) -> bool {
        self.state == State::Ground
    }

    /// Ends whatever is open, as at the end of a line.
    pub fn finish(&mut self) -> Option<Event<'static>> {
        match std::mem::take(&mut self.state) {
            State::MaybeStyle => Some(Event::HeldText),
            State::String | State::StringEscape => self.unclosed_as_text().or(Some(Event::UnclosedString)),
            _ => None,
        }
    }

    fn begin(&mut self, state: State) {
        self.held.clear();
        (self.state, self.is_overlong) = (state, false);
    }

    fn hold(&mut self, bytes: &[u8], limit: usize) {
        self.is_overlong |= self.held.len() + bytes.len() > limit;
        if !self.is_overlong {
            self.held.extend(bytes);
        }
    }

    fn unclosed_as_text(&self) -> Option<Event<'static>> {
        let is_command = match self.opener {
            b']' => self
                .held
                .iter()
                .position(|byte| !byte.is_ascii_digit())
                .is_some_and(|at| at > 0 && self.held[at] == b';'),
            b'P' => self.held.starts_with(b"tmux;"),
            _ => false,
        };
        (!is_command && !self.is_overlong).then_some(Event::HeldText)
    }

    /// Also says whether the byte is used up. If not, it is looked at again in the new state.
    fn step(&mut self, byte: u8) -> (Option<Event<'static>>, bool) {
        use State::*;
        let (state, event) = match (self.state, byte) {
            (MaybeStyle, b'0'..=b';') if self.held.len() < LONGEST_PARAMETERS => {
                self.held.push(byte);
                (MaybeStyle, None)
            }
            (MaybeStyle, b'm') if self.held.len() > C1_CSI.len() => {
                self.held.drain(..C1_CSI.len());
                (Ground, Some(Event::Style))
            }
            (MaybeStyle, _) => return (self.finish(), false),
            (String, BEL) | (StringEscape, b'\\') => (Ground, None),
            (String, ESC) => (StringEscape, None),
            (String, CAN | SUB) => (Ground, self.unclosed_as_text()),
            (String, b'\t') => {
                self.hold(b"\t", LONGEST_STRING);
                (String, None)
            }
            (StringEscape, _) => {
                self.state = Escape;
                return (self.unclosed_as_text(), false);
            }
            (Ground, b'\r' | b'\n') => (Ground, Some(Event::Control(byte))),
            (_, b'\r' | b'\n' | 0x80..) => return (self.finish(), false),
            (_, ESC) => (Escape, None),
            (_, CAN | SUB) => (Ground, None),
            (state @ String, _) | (state, DEL) => (state, None),
            // A terminal obeys a control character even inside a sequence.
            (state, ..b' ') | (state @ Ground, _) => (state, Some(Event::Control(byte))),
            (Escape | EscapeIntermediate, ..b'0') => (EscapeIntermediate, None),
            (EscapeIntermediate, _) => (Ground, None),
            (Escape, b'[') => {
                self.begin(Sequence);
                (Sequence, None)
            }
            // ESC k is how GNU screen and tmux are given a title.
            (Escape, b']' | b'P' | b'X' | b'^' | b'_' | b'k') => {
                self.begin(String);
                self.opener = byte;
                (String, None)
            }
            (Escape, _) => (Ground, Some(Event::Escape(byte))),
            (Sequence, ..b'@') => {
                self.hold(&[byte], LONGEST_PARAMETERS);
                (Sequence, None)
            }
            (Sequence, _) => (Ground, self.sequence(byte)),
        };
        self.state = state;
        (event, true)
    }

    fn sequence(&self, name: u8) -> Option<Event<'static>> {
        let private = self.held.strip_prefix(b"?");
        let parameters = private.unwrap_or(&self.held);
        if self.is_overlong || !parameters.iter().all(|byte| matches!(byte, b'0'..=b';')) {
            return None;
        }
        let mut numbers = parameters.split(|&byte| byte == b';').map(number);
        match (private, name) {
            (Some(_), b'h' | b'l') if numbers.clone().any(|mode| matches!(mode, 47 | 1047 | 1049)) => {
                Some(Event::AlternateScreen(name == b'h'))
            }
            (Some(_), b'h' | b'l') => numbers.any(|mode| mode == 7).then_some(Event::Wrapping(name == b'h')),
            (None, b'm') => Some(Event::Style),
            (None, _) | (_, b'J' | b'K') => Some(Event::Sequence(name, [0; 2].map(|_| numbers.next().unwrap_or(0)))),
            _ => None,
        }
    }
}

/// The value of a parameter's leading digits. It stops growing where no sum of such values can overflow.
pub fn number(parameter: &[u8]) -> usize {
    let digits = parameter.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold(0, |value, digit| (value * 10 + usize::from(digit - b'0')).min(1 << 24))
}

/// The length of the first character of `text` and of the printable run after it.
fn text_len(text: &[u8]) -> usize {
    let first = if let Decoded::Char(_, len) = utf8::first_char(text) { len } else { 1 };
    first + text[first..].iter().take_while(|&&byte| is_printable(byte)).count()
}

#[cfg(test)]
mod tests {
    use super::super::tests::{plain, shown};
    use super::*;

    fn events(text: &str) -> Vec<Event<'_>> {
        let (mut parser, mut text) = (Parser::default(), text.as_bytes());
        std::iter::from_fn(|| parser.next(&mut text)).collect()
    }

    #[test]
    fn a_sequence_gives_its_first_two_parameters() {
        assert_eq!(events("\x1B[;7;9H\x1B[>1u\x1B[2 q"), [Event::Sequence(b'H', [0, 7])]);
        assert_eq!(events("\x1B[?25;1049h\x1B[?25l"), [Event::AlternateScreen(true)]);
    }

    #[test]
    fn a_bell_ends_every_string() {
        assert_eq!(shown("\x1B_bk;t=1\x07one\n\x1BPq\x07two\x1Bktitle\x1B\\\n"), "one\ntwo\n");
    }

    #[test]
    fn a_line_end_ends_every_sequence() {
        assert_eq!(shown("a\x1B\nError\x1B[3\r\nFailed\x1B(\nBad"), "a\nError\r\nFailed\nBad");
    }

    #[test]
    fn a_stray_opener_takes_no_text() {
        assert_eq!(shown("a \x1BXé\tb\r\nc \x1B]d\x1B[0m e \x1B_f"), "a é\tb\r\nc d e f");
    }

    #[test]
    fn a_title_that_is_not_closed_is_dropped_with_a_warning() {
        let mut trial = plain();
        assert_eq!(trial.push_and_finish("a\x1B]0;title\nb\n"), "a\nb\n");
        assert_eq!(trial.outcome.warnings.len(), 1);
    }

    #[test]
    fn the_c1_controls_of_mojibake_are_text() {
        let mojibake = "â\u{80}\u{9D}, â\u{80}\u{9C} Ä\u{9B}m Ä\u{9B}2A Ã\u{85}\nÄ\u{9B}";
        assert_eq!(shown(mojibake), mojibake);
        assert_eq!(shown("\u{9B}1;31mred\u{9B}0m"), "red");
    }
}
