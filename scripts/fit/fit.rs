//! Moves one price at a time for as long as that lessens the harm done on the trials. Run by `main.ts`.

mod trials;

use std::{env, fs, io, thread};

use tee_core::prices::{self, BIT, Cost};
use trials::Trial;

const STEPS: [Cost; 2] = [2 * BIT, BIT];
/// A move must save one part in so many of the harm. Smaller gains did not carry over to other text.
const LEAST_GAIN: usize = 64;

/// Wrong text is worst when nothing is said of it, and a needless doubt matters most in a file, which it stops.
fn harm(trial: &Trial) -> usize {
    let outcome = trial.run();
    let weight = if trial.hints.is_saved { 3 } else { 1 };
    weight
        * match (trial.wrong_lines(&outcome).len().min(3), outcome.is_guess) {
            (0, is_guess) => usize::from(is_guess),
            (lines, true) => 4 + lines,
            (lines, false) => 9 + lines,
        }
}

/// The model keeps the prices of words for each thread, so every count needs new threads.
fn harms(trials: &[&Trial]) -> Vec<usize> {
    thread::scope(|scope| {
        let halves = trials.chunks(trials.len().div_ceil(2));
        let threads: Vec<_> =
            halves.map(|half| scope.spawn(|| half.iter().map(|it| harm(it)).collect::<Vec<_>>())).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("no trial panics")).collect()
    })
}

fn main() -> io::Result<()> {
    let [_, trials, source]: [String; 3] = env::args().collect::<Vec<_>>().try_into().expect("fit TRIALS PRICES");
    let trials = trials::parse(fs::read(trials)?.leak());
    for step in STEPS {
        // A small step leaves a clear verdict as it is, so only close ones are tried again and again.
        let close: Vec<_> = trials.iter().filter(|trial| trial.is_close()).collect();
        let total = || harms(&close).iter().sum::<usize>();
        let mut least = total();
        println!("{} of {} trials are close, with a harm of {least}", close.len(), trials.len());
        for (name, price) in prices::ALL {
            for step in [step, -step] {
                loop {
                    price.set(price.get() + step);
                    let Some(harm) = (price.get() >= 0).then(total).filter(|harm| harm + least / LEAST_GAIN < least)
                    else {
                        break;
                    };
                    println!("{name} = {}: {harm}", price.get() as f32 / BIT as f32);
                    least = harm;
                }
                price.set(price.get() - step);
            }
        }
    }
    let with_price = |line: &str| match prices::ALL.iter().find(|(name, _)| line.starts_with(&format!("    {name} = ")))
    {
        Some((name, price)) => format!("    {name} = {:?};\n", price.get() as f32 / BIT as f32),
        None => format!("{line}\n"),
    };
    fs::write(&source, fs::read_to_string(&source)?.lines().map(with_price).collect::<String>())
}
