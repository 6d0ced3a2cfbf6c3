//! The colours and attributes in force. Save for concealment, they are followed only for a terminal.

use super::escapes::number;
use crate::codec::utf8;

/// What SGR sequences have set so far.
#[derive(Clone, Default, PartialEq)]
pub struct Pen {
    /// Bit n is set if attribute n, from bold (1) to crossed out (9), is on.
    attributes: u16,
    /// The parameters that chose the foreground and the background. Empty for the default.
    colours: [Vec<u8>; 2],
}

/// Cuts the parameters of an SGR sequence into what sets one thing each.
fn settings(parameters: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (mut parts, mut start) = (parameters.split(|&byte| byte == b';').peekable(), 0);
    std::iter::from_fn(move || {
        let first = parts.next()?;
        // A colour goes on with 5 and an index, or with 2 and three components.
        let count = match (first, parts.peek()) {
            (b"38" | b"48" | b"58", Some(form)) if number(form) == 2 => 4,
            (b"38" | b"48" | b"58", _) => 2,
            _ => 0,
        };
        let len = first.len() + parts.by_ref().take(count).map(|part| part.len() + 1).sum::<usize>();
        start += len + 1;
        Some(&parameters[start - len - 1..start - 1])
    })
}

/// Whether text is concealed after an SGR sequence with these parameters.
pub fn conceals(parameters: &[u8], was_concealed: bool) -> bool {
    settings(parameters).map(number).fold(was_concealed, |was, code| code == 8 || (was && code != 0 && code != 28))
}

impl Pen {
    /// Whether it writes as a terminal does at first.
    pub fn is_default(&self) -> bool {
        self.attributes == 0 && self.colours.iter().all(Vec::is_empty)
    }

    /// Takes the parameters of one SGR sequence.
    pub fn apply(&mut self, parameters: &[u8]) {
        for setting in settings(parameters) {
            let (code, colour) = (number(setting), setting.to_vec());
            match code {
                0 => *self = Self::default(),
                4 if setting == b"4:0" => self.attributes &= !(1 << 4),
                1..=9 => self.attributes |= 1 << code,
                22 => self.attributes &= !(1 << 1 | 1 << 2),
                25 => self.attributes &= !(1 << 5 | 1 << 6),
                23..=29 => self.attributes &= !(1 << (code - 20)),
                30..=38 | 90..=97 => self.colours[0] = colour,
                40..=48 | 100..=107 => self.colours[1] = colour,
                39 => self.colours[0].clear(),
                49 => self.colours[1].clear(),
                _ => {}
            }
        }
    }

    /// The sequence that turns the default pen into this one.
    pub fn sequence(&self) -> String {
        let attributes = (1..=9).filter(|code| self.attributes & 1 << code != 0).map(|code| code.to_string());
        let colours = self.colours.iter().filter(|it| !it.is_empty()).map(|it| utf8::valid_prefix(it).to_owned());
        format!("\x1B[{}m", attributes.chain(colours).collect::<Vec<_>>().join(";"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(sequences: &[&str]) -> String {
        let mut pen = Pen::default();
        sequences.iter().for_each(|parameters| pen.apply(parameters.as_bytes()));
        pen.sequence()
    }

    #[test]
    fn a_later_sequence_changes_only_what_it_names() {
        assert_eq!(after(&["1;4;31", "22", "42", "32"]), "\x1B[4;32;42m");
        assert_eq!(after(&["1;31", ""]), "\x1B[m");
    }

    #[test]
    fn the_components_of_a_colour_are_no_attributes() {
        assert_eq!(after(&["38;2;0;1;2;48;5;0;3", "58;5;1"]), "\x1B[3;38;2;0;1;2;48;5;0m");
    }
}
