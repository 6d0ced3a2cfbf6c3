//! Lets the lines after a doubtful one settle it.
//!
//! The later lines are judged on a copy of the belief, as if they had come first, and the doubtful
//! line is then judged again. So `и` by itself is a toss-up, but not at the top of a Russian text.

use super::belief::{Belief, Verdict};
use super::candidates::Candidate;
use super::costs::{CLEAR, NEEDS_NO_HINDSIGHT, TOSS_UP};
use super::{More, Pending, window};
use crate::codec::{Encoding, decode_lossy, utf8};
use crate::model::Cost;
use crate::text::lines;

/// How far it looks: first a little, so that a live stream is not held up, and then further.
const LOOKS: [usize; 2] = [2 * 1024, 16 * 1024];
/// Scoring is dear, and this many lines say all that more would.
const MOST_WITNESSES: usize = 12;
/// No more of a later line is scored.
const WITNESS_LEN: usize = 256;

fn is_closer_than(verdict: &Verdict, margin: Cost) -> bool {
    verdict.rival.is_some_and(|rival| rival.margin < margin)
}

fn needs_hindsight(belief: &Belief, verdict: &Verdict) -> bool {
    let Some(rival) = verdict.rival.and_then(|rival| Candidate::of(rival.encoding)) else { return false };
    let history = &belief.history;
    // However many lines two pages have read alike, the first on which they differ is a first line.
    let is_open = !history.is_sure_of(verdict.candidate)
        || (history.leaders().has(rival) && history.leaders().has(verdict.candidate));
    // A line that is no language, such as a title made of signs, can win by far in the wrong page.
    let is_odd = verdict.strain > 0 && !history.has_shown(verdict.candidate);
    let enough = if history.has_shown(verdict.candidate) { CLEAR } else { NEEDS_NO_HINDSIGHT };
    verdict.candidate != Candidate::UTF8 && is_open && (is_odd || is_closer_than(verdict, enough))
}

fn text(bytes: &[u8], encoding: Encoding) -> String {
    decode_lossy(encoding.codec(), bytes).collect()
}

/// The piece of a later line that is worth scoring: from a little before its first non-ASCII byte.
fn testimony(line: &[u8]) -> &[u8] {
    let rest = &line[crate::codec::ascii_len(line).saturating_sub(WITNESS_LEN / 4)..];
    &rest[..rest.len().min(WITNESS_LEN)]
}

/// The verdict on `line`, with the help of the `later` bytes if it needs that.
#[inline(never)]
pub fn judge(belief: &Belief, line: &[u8], is_last: bool, later: &[u8], more: More) -> Pending<Verdict> {
    let mut verdict = belief.judge(line, is_last);
    if !needs_hindsight(belief, &verdict) {
        return Ok(verdict);
    }
    let mut hindsight = belief.clone();
    let (mut start, mut witnesses) = (0, 0);
    for look in LOOKS {
        let seen = window(later, look, more)?;
        for later_line in lines(&seen[start..]).filter(|line| !line.contains(&0)) {
            let is_heard = if later_line.is_ascii() {
                // ASCII tells the language and no more, so a little of it is enough.
                start == 0
            } else {
                let tells_apart = |rival: crate::text::Rival| {
                    text(later_line, verdict.encoding()) != text(later_line, rival.encoding)
                };
                start == 0 && witnesses < 2 || verdict.rival.is_some_and(tells_apart)
            };
            if !is_heard || !hear(&mut hindsight, testimony(later_line), &mut witnesses) {
                continue;
            }
            verdict = hindsight.judge(line, is_last);
            if witnesses >= MOST_WITNESSES || (witnesses >= 3 && !is_closer_than(&verdict, CLEAR)) {
                return Ok(verdict);
            }
        }
        verdict = hindsight.judge(line, is_last);
        if seen.len() < look || (witnesses > 0 && !is_closer_than(&verdict, CLEAR)) {
            break;
        }
        start = memchr::memrchr(b'\n', seen).map_or(look, |at| at + 1);
    }
    Ok(verdict)
}

/// Takes in one later line. Returns whether it was a witness, which is one that is not ASCII.
fn hear(belief: &mut Belief, line: &[u8], witnesses: &mut usize) -> bool {
    let mut encoding = Encoding::UTF8;
    *witnesses += usize::from(!line.is_ascii());
    if !utf8::is_valid_so_far(line) {
        let verdict = belief.judge(line, false);
        // Two doubtful lines must not convince each other.
        if is_closer_than(&verdict, TOSS_UP) {
            return true;
        }
        belief.record(&verdict);
        encoding = verdict.encoding();
    }
    belief.language.observe(&text(line, encoding));
    !line.is_ascii()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::detect::Step;
    use crate::model::Hints;

    fn page_before(later: &[u8], more: More) -> Pending<u16> {
        judge(&Belief::new(&Hints::default()), b"\xE8\n", true, later, more).map(|verdict| verdict.encoding().0)
    }

    #[test]
    fn later_lines_settle_a_letter_that_stands_alone() {
        assert_eq!(page_before(b"\xD4\xE0\xE9\xEB \xED\xE5 \xED\xE0\xE9\xE4\xE5\xED\n", More::Ended), Ok(1251));
        assert_eq!(page_before(b"Il file non \xE8 pi\xF9 disponibile\n", More::Ended), Ok(1252));
    }

    #[test]
    fn it_waits_for_them_only_while_more_is_coming() {
        assert_eq!(page_before(b"", More::Coming), Err(Step::Wait(LOOKS[0])));
        assert!(page_before(b"", More::Paused).is_ok());
    }
}
