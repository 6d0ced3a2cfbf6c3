//! Inputs whose right text is known, as `main.ts` writes them.

use std::rc::Rc;

use tee_core::detect::More;
use tee_core::detect::page::Peek;
use tee_core::model::{BIT, Cost, Hints};
use tee_core::reader::{Reader, ReaderOptions};

pub struct Trial {
    #[allow(dead_code, reason = "it tells a person which trial this is")]
    pub name: String,
    pub hints: Hints,
    pub input: &'static [u8],
    pub expected: &'static str,
}

/// What tee made of a trial.
pub struct Outcome {
    pub text: String,
    pub is_guess: bool,
    /// That of its closest verdict.
    margin: Cost,
}

/// Each trial is a line of its name, language, pages, whether it is saved, its declared page and two lengths, and
/// then its input and its right text.
pub fn parse(mut bytes: &'static [u8]) -> Vec<Trial> {
    let mut trials = Vec::new();
    while let Some(end) = bytes.iter().position(|&byte| byte == b'\n') {
        let mut take = |len: usize| bytes.split_off(..len).expect("the file is whole");
        let text = |bytes| str::from_utf8(bytes).expect("it is UTF-8");
        let fields: Vec<_> = text(take(end + 1)).trim_end().split('\t').collect();
        let hints = Hints {
            language: fields[1].into(),
            pages: fields[2].split(',').flat_map(str::parse).collect(),
            is_saved: fields[3] == "true",
            declared: fields[4].parse().ok(),
            ..Hints::default()
        };
        let [input, expected] = [5, 6].map(|field| take(fields[field].parse().expect("it is a length")));
        trials.push(Trial { name: fields[0].into(), hints, input, expected: text(expected) });
    }
    trials
}

impl Trial {
    pub fn run(&self) -> Outcome {
        let input = self.input;
        let peek =
            move |offset: u64, into: &mut [u8]| std::io::Read::read(&mut &input[offset as usize..], into).unwrap();
        let peek = self.hints.is_saved.then(|| Rc::new(peek) as Peek);
        let mut reader = Reader::new(&ReaderOptions { hints: self.hints.clone(), peek, ..ReaderOptions::default() });
        reader.push(input, 0.0, More::Ended);
        let text = String::from_utf8_lossy(&reader.text().bytes).into();
        let margins = reader.text().pieces().flat_map(|(origin, _)| origin.rival).map(|rival| rival.margin);
        Outcome { text, is_guess: reader.findings.guess.is_some(), margin: margins.min().unwrap_or(Cost::MAX) }
    }

    /// Whether it comes out wrong, or right by little.
    pub fn is_close(&self) -> bool {
        let outcome = self.run();
        outcome.text != self.expected || outcome.margin < 7 * BIT
    }

    /// The lines of the right text that `outcome` has otherwise.
    pub fn wrong_lines(&self, outcome: &Outcome) -> Vec<&str> {
        let mut given = outcome.text.lines();
        self.expected.lines().filter(|&line| given.next() != Some(line)).collect()
    }
}
