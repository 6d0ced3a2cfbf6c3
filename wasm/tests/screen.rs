//! What must hold of `--plain` for any sequence of control functions, however senseless.

use tee_core::lines::{Chain, Outcome, Steps, Target, TerminalSize};

/// xorshift64, so that every run sees the same input.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % limit
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn anything(&mut self) -> String {
        let [first, second] =
            [0; 2].map(|_| self.pick(&[0, 1, 1, 2, 3, 5, 23, 24, 30, 199, 255, 300, 511, 999, 1 << 30]));
        match self.below(40) {
            0..12 => {
                self.pick(&["word", " ", "語", "\u{301}", "\t", "\r", "\n", "\n", "\r\n", "\x08", "\u{9B}"]).into()
            }
            12..15 => format!("\x1B{}", self.pick(&["7", "8", "7", "8", "D", "E", "M", "c", "]", "_", "\\", "[", ""])),
            15 => self.pick(&["\x1B[?1049h", "\x1B[?1049l", "\x1B[?47l", "\x1B[6n", "\x1B[31m", "\x1B[m"]).into(),
            16 => "line\n".repeat(self.pick(&[3, 30, 300])),
            17 => "wide ".repeat(self.pick(&[20, 20, 20, 20, 4000])),
            18..22 => self.pick(&["\x1B[A", "\x1B[2A", "\x1B[J", "\x1B[K"]).into(),
            _ => format!("\x1B[{first};{second}{}", char::from(self.pick(b"@AABBCDEFGHHHIJKLMPSTXZbdrsu"))),
        }
    }
}

/// `pause_every` counts pieces.
fn plain(pieces: &[String], pause_every: usize, target: Target, written_for: Option<TerminalSize>) -> String {
    let (mut steps, mut outcome) = (Steps::default(), Outcome { target, is_stalled: true, ..Outcome::default() });
    steps.shown_on = (target == Target::Terminal).then_some(TerminalSize { rows: 5, columns: 7 });
    steps.written_for = written_for;
    steps.add("plain", "").unwrap();
    let mut chain = Chain { steps: &mut steps.into_list(), outcome: &mut outcome };
    for (index, piece) in pieces.iter().enumerate() {
        chain.push(piece.as_bytes(), index as f64);
        if (index + 1) % pause_every == 0 {
            chain.pause(700.0);
        }
    }
    chain.finish();
    String::from_utf8(outcome.text.to_vec()).unwrap()
}

fn runs() -> usize {
    std::env::var("TEE_PROPERTY_RUNS").map_or(1, |factor| factor.parse().unwrap()) * 1500
}

#[test]
fn any_input_gives_the_same_text_however_reads_split() {
    let mut random = Random(20261220);
    for _ in 0..runs() {
        let pieces: Vec<String> = (0..random.below(80)).map(|_| random.anything()).collect();
        let whole = plain(&[pieces.concat()], usize::MAX, Target::Pipe, None);
        assert!(whole == plain(&pieces, usize::MAX, Target::Pipe, None), "{pieces:?}");
        assert!(!whole.contains('\x1B'));
        let small = Some(TerminalSize { rows: 5, columns: random.pick(&[1, 7, 20, 80]) });
        let wrapped = plain(&[pieces.concat()], usize::MAX, Target::Pipe, small);
        assert!(wrapped == plain(&pieces, usize::MAX, Target::Pipe, small), "{pieces:?}");
        // For a file, pauses make no difference either.
        assert!(whole == plain(&pieces, 1 + random.below(5), Target::File, None), "{pieces:?}");
        assert!(wrapped == plain(&pieces, 1 + random.below(5), Target::File, small), "{pieces:?}");
        // With pauses, and for a terminal, it must at least not panic.
        plain(&pieces, 1 + random.below(5), Target::Terminal, random.pick(&[None, small]));
    }
}

#[test]
fn pauses_may_add_lines_but_lose_none() {
    // Rows that may have wrapped are judged at a pause, on less evidence, so here none can.
    let wide = Some(TerminalSize { rows: 24, columns: 1 << 24 });
    let mut random = Random(7);
    for _ in 0..runs() {
        let pieces: Vec<String> = (0..random.below(60)).map(|_| random.anything()).collect();
        let paused = plain(&pieces, 1 + random.below(5), Target::Pipe, wide);
        for line in
            plain(&pieces, usize::MAX, Target::Pipe, wide).lines().map(str::trim_end).filter(|line| !line.is_empty())
        {
            assert!(paused.lines().any(|other| other.trim_end() == line), "{line:?} of {pieces:?}");
        }
    }
}
