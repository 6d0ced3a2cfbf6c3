//! Chooses among UTF-8 and the code pages for lines of 8-bit text.
//!
//! A line takes the cheapest of three ways. Valid UTF-8 is taken as it is, unless a code page came
//! just before. A line that looks like the page that the stream has settled on is taken in that page
//! (`familiar.rs`). Only what is left is scored in every page (`belief.rs`).

use super::belief::{Belief, Verdict};
use super::candidates::{Candidate, Candidates};
use super::costs::{ANY_ASCII, ANY_CHARACTER, FAMILIAR_LINE_CREDIT, MOST_CREDIT, MOST_STRAIN};
use super::familiar::{Familiar, FamiliarPages};
use super::recent::Recent;
use super::scan::{HighBytes, ordinary_len};
use super::{More, Pending, Step, binary, boms, hindsight, supersets};
use crate::codec::{Codec, Decoded, Encoding, ascii_len, decode_char, len_before, utf8};
use crate::model::{self, Cost, Hints};
use crate::text::Rival;

/// A longer line is judged in parts of this size.
const LONGEST_JUDGED: usize = 512;
/// How far the scan for unseen bytes runs ahead of the check of lines.
const SCAN_AHEAD: usize = 4096;
/// For this many UTF-8 lines after a code page, a short line may be UTF-8 only by chance.
const SUSPICIOUS_LINES: u32 = 16;
/// Valid UTF-8 with this many non-ASCII bytes is no chance.
const SURELY_UTF8: usize = 16;

/// All that is known of a stream's 8-bit lines.
pub struct Narrow {
    recent: Recent,
    last_byte: u8,
    belief: Belief,
    suspicious_lines: u32,
    familiar: FamiliarPages,
    /// How much more the stream's words have cost than plausible ones would.
    strain: Cost,
}

/// The length of the leading ASCII, through a line feed or up to a NUL or a later ESC.
pub fn ascii_part(bytes: &[u8]) -> usize {
    let line = &bytes[..line_len(&bytes[..bytes.len().min(4096)])];
    let ascii = &line[..ascii_len(line)];
    memchr::memchr(0x1B, &ascii[1..]).map_or(ascii.len(), |at| at + 1)
}

fn line_len(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\n', 0, bytes).map_or(bytes.len(), |at| at + usize::from(bytes[at] != 0))
}

/// The bytes that one verdict covers, and whether they are all there.
fn part(bytes: &[u8]) -> (&[u8], bool) {
    let part = &bytes[..line_len(&bytes[..bytes.len().min(LONGEST_JUDGED)])];
    (part, part.len() == LONGEST_JUDGED || part.len() < bytes.len() || part.ends_with(b"\n"))
}

/// What counts as standing before a part: the last byte if that is printable ASCII, or else a space.
fn neighbour(last_byte: u8) -> u8 {
    if last_byte.is_ascii_graphic() { last_byte } else { b' ' }
}

fn whole_lines_len(bytes: &[u8]) -> usize {
    memchr::memrchr(b'\n', bytes).map_or(0, |at| at + 1)
}

impl Narrow {
    /// For a new stream.
    pub fn new(hints: &Hints) -> Self {
        Self {
            recent: Recent::default(),
            last_byte: b'\n',
            belief: Belief::new(hints),
            suspicious_lines: 0,
            familiar: FamiliarPages::default(),
            strain: 0,
        }
    }

    /// Takes note that `input` was decoded to `text`.
    pub fn saw(&mut self, input: &[u8], text: &[u8]) {
        self.last_byte = input.last().copied().unwrap_or(self.last_byte);
        self.recent.push(text);
    }

    /// Lets the belief take in the text that went by unscored.
    #[inline(never)]
    pub fn catch_up(&mut self) {
        for text in self.recent.take() {
            self.belief.language.observe(&text);
        }
    }

    /// The cost of `text` in the language that explains it best.
    pub fn text_cost(&self, text: &str) -> Cost {
        self.belief.language.cost(&model::text_costs(text))
    }

    /// The cost of the best 8-bit reading of `line`, without its control characters.
    pub fn line_cost(&self, line: &[u8], is_last: bool) -> Cost {
        let text = utf8::valid_prefix(line);
        if text.len() < line.len() {
            return self.belief.judge(line, is_last).cost;
        }
        let as_any_text = text.chars().map(|c| if c.is_ascii() { ANY_ASCII } else { ANY_CHARACTER }).sum();
        self.text_cost(text).min(as_any_text)
    }

    fn settled(&mut self) -> Option<&mut Familiar> {
        self.familiar.find(|candidate| self.belief.history.is_settled_on(candidate))
    }

    /// The page of `part` and its twins, if what the stream has shown makes scoring it needless.
    fn recognise(&mut self, part: &[u8], is_utf8: bool) -> Option<(Candidate, Candidates)> {
        let before = neighbour(self.last_byte);
        let try_page = |familiar: &mut Familiar| {
            (familiar.seen.covers(part) && familiar.knows(before, part, part.len()))
                .then_some((familiar.candidate, familiar.twins))
        };
        if let Some(settled) = self.settled()
            && (try_page(settled).is_some() || settled.has_excused(part))
        {
            return Some((settled.candidate, settled.twins));
        }
        let as_utf8 = Some((Candidate::UTF8, Candidates::NONE));
        let has_only_single_bytes =
            self.familiar.mature().map(|it| it.is_single_byte()).reduce(|a, b| a && b) == Some(true);
        let mut knowing = self.familiar.mature().filter_map(try_page);
        match (knowing.next(), knowing.next()) {
            _ if is_utf8 && part.iter().filter(|byte| !byte.is_ascii()).count() >= SURELY_UTF8 => as_utf8,
            (None, _) if is_utf8 && has_only_single_bytes && self.belief.history.has_utf8 => as_utf8,
            (Some(only), None) if !is_utf8 => Some(only),
            _ => None,
        }
    }

    /// Counts parts that were recognised, whether one at a time or in bulk.
    fn credit(&mut self, twins: Candidates, count: u64) {
        if count > 0 {
            self.belief.history.credit(twins, count);
            self.strain = (self.strain - count as Cost * FAMILIAR_LINE_CREDIT).max(-MOST_CREDIT);
        }
    }

    /// Takes the leading lines that `read` would take without scoring, and returns their length and
    /// encoding. They end at least `margin` bytes before a NUL, and have no BOM and none of `shifts` after an ESC.
    #[inline(never)]
    pub fn take_obvious_lines(&mut self, bytes: &[u8], margin: usize, shifts: [u8; 2]) -> (usize, Encoding) {
        let is_suspicious = self.suspicious_lines > 0;
        let Some(familiar) = self.settled().filter(|_| is_suspicious) else {
            let bytes = &bytes[..ordinary_len(bytes, &HighBytes::ALL, shifts).saturating_sub(margin)];
            let len = if is_suspicious { ascii_len(bytes) } else { utf8::len_before_fault_or_bom(bytes) };
            return (whole_lines_len(&bytes[..len]), Encoding::UTF8);
        };
        let seen = familiar.seen;
        let (mut taken, mut scanned, mut count) = (0, 0, 0);
        // A little at a time, so that little has been scanned in vain when a line is not familiar.
        loop {
            let ahead = &bytes[scanned..bytes.len().min(scanned + SCAN_AHEAD)];
            let len = ordinary_len(ahead, &seen, shifts);
            let end = taken.max((scanned + len).saturating_sub(margin));
            let lines = &bytes[taken..taken + whole_lines_len(&bytes[taken..end])];
            let (known, parts) = familiar_lines(familiar, lines);
            (taken, count) = (taken + known, count + parts);
            if known < lines.len() || len < SCAN_AHEAD {
                break;
            }
            // The last byte may be an ESC, which is judged by the byte after it.
            scanned += len - 1;
        }
        let (candidate, twins) = (familiar.candidate, familiar.twins);
        self.credit(twins, count);
        (taken, candidate.encoding())
    }

    /// Decides the part at the front of `bytes`, which starts with a non-ASCII byte.
    #[inline(never)]
    pub fn read(&mut self, bytes: &[u8], may_be_binary: bool, more: More) -> Pending<Step> {
        let (part, is_whole) = part(bytes);
        if !is_whole && more == More::Coming {
            return Err(Step::Wait(bytes.len() + 1));
        }
        let is_last = !is_whole && more == More::Ended;
        let may_go_on = !is_last && !part.ends_with(b"\n") && (part.len() == LONGEST_JUDGED || !is_whole);
        let run = |candidate: Candidate, rival| {
            let encoding = candidate.encoding();
            let len = if may_go_on { whole_chars_len(part, encoding) } else { part.len() };
            if len == 0 { Err(Step::Wait(bytes.len() + 1)) } else { Ok(Step::Run(len, encoding, rival)) }
        };
        let is_utf8 =
            if may_go_on { utf8::is_valid_so_far(part) } else { utf8::valid_prefix(part).len() == part.len() };
        if is_utf8 && self.suspicious_lines == 0 {
            return run(Candidate::UTF8, None);
        }
        if let Some((candidate, twins)) = self.recognise(part, is_utf8) {
            let step = run(candidate, None)?;
            // Only what `take_obvious_lines` would also do may happen for a familiar line.
            if candidate == Candidate::UTF8 {
                self.suspicious_lines -= 1;
            } else {
                self.suspicious_lines = self.suspicious_lines.max(1);
                self.credit(twins, 1);
            }
            return Ok(step);
        }
        if !is_utf8 && supersets::is_cesu8(part) {
            return Ok(Step::Run(part.len(), Encoding::UTF8, None));
        }
        if may_be_binary {
            binary::check_content(bytes, more)?;
        }
        self.catch_up();
        let line = [self.recent.line_start(), part].concat();
        let verdict = hindsight::judge(&self.belief, &line, !may_go_on, &bytes[part.len()..], more);
        let verdict = verdict.map_err(|step| step.after(part.len()))?;
        let fits_nothing = verdict.candidate != Candidate::UTF8 && self.strain + verdict.strain > MOST_STRAIN;
        let step = run(verdict.candidate, if fits_nothing { Some(Rival::NO_FIT) } else { verdict.rival })?;
        self.record(&verdict, part);
        Ok(step)
    }

    #[inline(never)]
    fn record(&mut self, verdict: &Verdict, part: &[u8]) {
        self.belief.record(verdict);
        if verdict.candidate == Candidate::UTF8 {
            self.suspicious_lines = self.suspicious_lines.saturating_sub(1);
            return;
        }
        self.suspicious_lines = SUSPICIOUS_LINES;
        self.strain = (self.strain + verdict.strain).clamp(-MOST_CREDIT, MOST_STRAIN);
        let leaders = self.belief.history.leaders();
        let leader = Some(verdict.candidate).filter(|&it| leaders.has(it)).or(leaders.iter().next());
        if let Some(leader) = leader.filter(|&it| self.belief.history.is_sure_of(it)) {
            let is_clear = !verdict.rival.is_some_and(Rival::is_toss_up);
            self.familiar.entry(leader, leaders, verdict.language).learn(neighbour(self.last_byte), part, is_clear);
        }
    }
}

/// The length of the leading `lines` that are familiar, and in how many parts `read` would take them.
#[inline(never)]
fn familiar_lines(familiar: &mut Familiar, lines: &[u8]) -> (usize, u64) {
    let (mut at, mut count, mut count_at_line_end) = (ascii_len(lines), 0, 0);
    let is_single_byte = familiar.is_single_byte();
    while at < lines.len() {
        let rest = &lines[at..];
        let before = lines[..at].last().map_or(b' ', |&byte| neighbour(byte));
        if is_single_byte
            && let Some(block) = rest.first_chunk()
            && !boms::starts_with_one(block)
            && let Some(len) = familiar.pass_short_line(before, block)
        {
            at += if len < 64 { len } else { len + ascii_len(&rest[len..]) };
            (count, count_at_line_end) = (count + 1, count + 1);
            continue;
        }
        let part = &rest[..(len_before(rest, b'\n') + 1).min(LONGEST_JUDGED)];
        if boms::starts_with_one(part) || !familiar.knows(before, rest, part.len()) {
            return (whole_lines_len(&lines[..at]), count_at_line_end);
        }
        count += 1;
        let is_cut = part[part.len() - 1] != b'\n';
        let end = at + if is_cut { whole_chars_len(part, familiar.candidate.encoding()) } else { part.len() };
        at = end + ascii_len(&lines[end..]);
        if !is_cut || lines[end..at].contains(&b'\n') {
            count_at_line_end = count;
        }
    }
    (lines.len(), count)
}

/// The length of `bytes` without a last character that is cut short.
fn whole_chars_len(bytes: &[u8], encoding: Encoding) -> usize {
    let codec = supersets::wider_twin(encoding).unwrap_or(encoding).codec();
    let mut len = match codec {
        Codec::Single(_) => bytes.len(),
        Codec::Utf8 => utf8::valid_prefix(bytes).len(),
        // No character has a byte below `0` in it, so one surely starts after such a byte.
        _ => bytes.iter().rposition(|&byte| byte < b'0').map_or(0, |at| at + 1),
    };
    while let Decoded::Char(_, used) | Decoded::Invalid(used) = decode_char(codec, &bytes[len..]) {
        len += used;
    }
    len
}
