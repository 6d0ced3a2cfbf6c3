//! Steps that work on lines of decoded text, and the list from which they are picked by name.

mod clues;
mod drop_blank;
mod filter;
mod line_ends;
mod pipeline;
mod plain;
mod preview;
mod prompts;
mod step;
mod timestamp;
mod whole_lines;

pub use clues::Clues;
pub use filter::LineTest;
pub use pipeline::Pipeline;
pub use step::{Chain, Outcome, Step, Target, TerminalSize, Warning};
pub use timestamp::TimeFormat;

/// The steps of one output, in the order in which they are added.
#[derive(Default)]
pub struct Steps {
    list: Vec<Box<dyn Step>>,
    /// The moment from which elapsed time counts, in milliseconds since 1970.
    pub start: f64,
    /// The terminal that the program wrote to, if that is known. Set it before adding steps.
    pub written_for: Option<TerminalSize>,
    /// The terminal that shows the result, if one does. Set it before adding steps.
    pub shown_on: Option<TerminalSize>,
    /// The result goes to a file that can be corrected.
    pub is_for_file: bool,
    has_times: bool,
}

impl Steps {
    /// Adds the step that the library calls `name`. `None` if there is no such step, or `value` does not suit it.
    pub fn add(&mut self, name: &str, value: &str) -> Option<()> {
        self.has_times |= name == "timestamp";
        self.list.push(match name {
            "fromEol" => Box::new(line_ends::CrEnds::default()),
            "plain" => Box::new(plain::Plain::new(self.written_for, self.shown_on.is_some())),
            "dropBlank" => Box::new(drop_blank::DropBlank::default()),
            "timestamp" => Box::new(timestamp::Timestamp::new(TimeFormat::parse(value)?, self.start)),
            "eol" => Box::new(line_ends::Eol::new(value)),
            _ => return None,
        });
        Some(())
    }

    /// Adds a step that keeps the lines that pass `test`. `clues` only make it quicker.
    pub fn add_filter(&mut self, test: Box<dyn LineTest>, clues: Option<Clues>) {
        self.list.push(Box::new(whole_lines::WholeLines::default()));
        self.list.push(Box::new(filter::Filter::new(test, clues)));
    }

    /// What the result goes to.
    pub fn target(&self) -> Target {
        match (self.shown_on, self.is_for_file) {
            (Some(_), _) => Target::Terminal,
            (None, true) => Target::File,
            (None, false) => Target::Pipe,
        }
    }

    /// The steps, ready for a [`Chain`].
    pub fn into_list(mut self) -> Vec<Box<dyn Step>> {
        if let Some(size) = self.shown_on {
            self.list.push(Box::new(preview::Preview::new(size)));
        }
        self.list
    }
}
