//! Finds the encoding in which an existing file ends.

use crate::codec::{Encoding, Wide};
use crate::detect::More;
use crate::inspect::Runs;
use crate::model::Hints;
use crate::reader::{Reader, ReaderOptions};

/// How a file ends, and so how appended text must go on.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Ending {
    /// `Encoding::ASCII` if nothing says more.
    pub encoding: Encoding,
    /// How many bytes the last UTF-16 or UTF-32 unit is short.
    pub missing: usize,
    faults: u64,
    is_all_ascii: bool,
}

fn ending(bytes: &[u8], hints: &Hints, more: More) -> Ending {
    let mut reader = Reader::new(&ReaderOptions { hints: hints.clone(), ..ReaderOptions::default() });
    reader.push(bytes, 0.0, more);
    let mut runs = Runs::default();
    runs.push(reader.text());
    let boms = reader.findings.boms.0.iter().map(|(encoding, _)| *encoding);
    let last_bom = boms.filter(|encoding| bytes.ends_with(encoding.bom())).max_by_key(|encoding| encoding.bom().len());
    let last_run = runs.current.as_ref().filter(|_| !reader.is_binary());
    let mut encoding = last_bom.or(last_run.map(|run| run.encoding)).unwrap_or(Encoding::ASCII);
    let is_all_ascii = runs.count == 0 && encoding == Encoding::ASCII;
    if is_all_ascii && bytes.starts_with(Encoding::UTF8.bom()) {
        encoding = Encoding::UTF8;
    }
    let missing = match (Wide::of(encoding), last_run) {
        (Some(wide), Some(run)) if last_bom.is_none() => {
            (run.offset as usize).wrapping_sub(bytes.len()) % wide.unit_len()
        }
        _ => 0,
    };
    Ending { encoding, missing, faults: reader.findings.undecodable.count, is_all_ascii }
}

/// `tail` is the end of the file, and `head` its start; or `head` is all of it and `tail` is empty.
pub fn file_ending(head: &[u8], tail: &[u8], hints: &Hints) -> Ending {
    if tail.is_empty() {
        return ending(head, hints, More::Ended);
    }
    // The tail starts anywhere. Its next line starts within four bytes of a 0x0A byte.
    let line = memchr::memchr(b'\n', &tail[..tail.len() / 2]).map_or(0, |at| at + 1);
    let nuls = tail[line..].iter().take(3).take_while(|&&byte| byte == 0).count();
    let from = |skip: usize| ending(tail.get(line + skip..).unwrap_or_default(), hints, More::Ended);
    let first = from(nuls);
    let others = (0..4).filter(|&skip| skip != nuls && first.faults > 0).map(from);
    let end = [first].into_iter().chain(others).min_by_key(|ending| ending.faults).unwrap_or(first);
    let start = end.is_all_ascii.then(|| ending(head, hints, More::Paused));
    start.filter(|start| Wide::of(start.encoding).is_none()).unwrap_or(end)
}
