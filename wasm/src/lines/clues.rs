//! Finds the lines that are worth testing against a pattern.

use std::ops::Range;

use memchr::memmem::Finder;

/// Words that settle the verdict on a line which has none of them.
pub struct Clues {
    finders: Vec<Finder<'static>>,
    ignores_case: bool,
    /// The verdict on a line without any.
    pub keeps_others: bool,
    lower_case: Vec<u8>,
}

impl Clues {
    /// With `ignores_case`, ASCII letters are found in either case.
    pub fn new(words: &[String], ignores_case: bool, keeps_others: bool) -> Self {
        let fold = |word: &String| if ignores_case { word.to_ascii_lowercase() } else { word.clone() };
        let finders = words.iter().map(|word| Finder::new(&fold(word)).into_owned()).collect();
        Self { finders, ignores_case, keeps_others, lower_case: Vec::new() }
    }

    /// The lines of `text` that have a word, in order and with their line ends.
    pub fn lines(&mut self, text: &[u8]) -> Vec<Range<usize>> {
        if self.ignores_case {
            text.clone_into(&mut self.lower_case);
            self.lower_case.make_ascii_lowercase();
        }
        let text = if self.ignores_case { &self.lower_case } else { text };
        let mut lines = Vec::new();
        for finder in &self.finders {
            let mut end = 0;
            while let Some(at) = finder.find(&text[end..]).map(|at| end + at).filter(|&at| at < text.len()) {
                let start = memchr::memrchr(b'\n', &text[..at]).map_or(0, |before| before + 1);
                end = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |len| at + len + 1);
                lines.push(start..end);
            }
        }
        lines.sort_unstable_by_key(|line| line.start);
        lines.dedup();
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_given_once_however_many_words_it_has() {
        let (words, text) = (["Warn".into(), "err".into()], b"ERR\nok\nwarn err err\nWarn");
        assert_eq!(Clues::new(&words, false, false).lines(text), [7..20, 20..24]);
        assert_eq!(Clues::new(&words, true, false).lines(text), [0..4, 7..20, 20..24]);
    }
}
