//! Chooses among UTF-8 and the code pages for lines of 8-bit text.
//!
//! A line takes the cheapest way that settles it. Valid UTF-8 is taken as it is, unless a code page is near. A
//! line that looks like the page that the stream has settled on is taken in that page (`familiar.rs`). Only
//! what is left is priced in every page (`readings.rs`) and goes to the tracker, with later lines if it
//! needs them (`ahead.rs`).

mod ahead;
mod candidates;
mod familiar;
mod readings;
mod recent;
pub mod shifts;
pub mod supersets;

pub use ahead::Peek;
use ahead::{Ahead, Excerpts, NEAR, REACHES, whole_words};
use candidates::{Candidate, Candidates};
use familiar::Familiar;
use readings::PageReading;
use recent::Recent;

use super::scan::{HighBytes, ordinary_len};
use super::{More, Pending, Step, binary};
use crate::codec::{Codec, Decoded, Encoding, ascii_len, decode_char, decode_lossy, utf8};
use crate::model::{self, BIT, Cost, Costs, Hints};
use crate::prices::{NEWCOMER, SAVED_NEWCOMER};
use crate::text::{self, Rival};
use crate::tracker::{Hypothesis, Reading, Tracker, USUAL_LINE_LEN, Verdict};

/// A longer line is judged in parts of this size.
const LONGEST_JUDGED: usize = 512;
/// For this many UTF-8 lines after a code page, a short line may be UTF-8 only by chance.
const SUSPICIOUS_LINES: u32 = 16;
/// Valid UTF-8 with this many bytes above ASCII is no chance.
const SURELY_UTF8: usize = 16;
/// After this many lines a stream no longer waits for later ones, and a page's language is no longer chosen anew.
const EARLY_LINES: u64 = 8;
/// A verdict that is this far ahead needs no later lines.
const SURE: Cost = 24 * BIT;
/// The stream has settled on a page once leaving it costs this much.
const SETTLED: Cost = 8 * BIT;
/// From this much strain on, no page is said to fit. One line adds at most a third of it.
const MOST_STRAIN: Cost = 60 * BIT;

/// All that is known of a stream's 8-bit lines.
pub struct Narrow {
    hints: Hints,
    tracker: Tracker,
    /// By hypothesis. A page is added when it first has a chance.
    pages: Vec<Candidate>,
    ahead: Ahead,
    recent: Recent,
    /// Kept through stray lines, and in use only while `is_settled`.
    familiar: Option<Familiar>,
    is_settled: bool,
    unpriced_len: u64,
    last_byte: u8,
    /// The line at hand has had only ASCII so far.
    is_opening: bool,
    suspicious_lines: u32,
    /// How much more the stream's words have cost than plausible ones would.
    strain: Cost,
    /// How much is left of the part that was last priced, and its page if it has words in UTF-8 too.
    priced: (usize, Option<Encoding>),
    /// The first word that the last verdict and its rival read differently, as each reads it.
    pub word_in_doubt: [String; 2],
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

fn whole_lines_len(bytes: &[u8]) -> usize {
    memchr::memrchr(b'\n', bytes).map_or(0, |at| at + 1)
}

/// The pages that make the likeliest text of `bytes`, the best first, each with what that costs.
pub fn likely_pages(bytes: &[u8], hints: &Hints, languages: &Costs) -> Vec<(Encoding, Cost)> {
    let mut pages = Vec::<(Encoding, Cost)>::new();
    let candidates = readings::promising(bytes).without(Candidate::UTF8);
    for PageReading { page, costs, .. } in readings::price(bytes, true, candidates, &mut Vec::new()) {
        let cost = costs.sum(languages).sum(&hints.page_priors(page.encoding().0)).least();
        pages.insert(pages.partition_point(|&(_, other)| other <= cost), (page.encoding(), cost));
    }
    pages
}

impl Narrow {
    /// For a new stream.
    pub fn new(hints: &Hints, peek: Option<Peek>) -> Self {
        let newcomer = if hints.is_saved { &SAVED_NEWCOMER } else { &NEWCOMER };
        Self {
            hints: hints.clone(),
            tracker: Tracker::new(hints.language_priors(), newcomer.get()),
            pages: Vec::new(),
            ahead: Ahead::new(peek),
            recent: Recent::default(),
            familiar: None,
            is_settled: false,
            unpriced_len: 0,
            last_byte: b'\n',
            is_opening: true,
            // A file's first line may be UTF-8 by chance, in a page that only later lines show.
            suspicious_lines: hints.is_saved.into(),
            strain: 0,
            priced: (0, None),
            word_in_doubt: Default::default(),
        }
    }

    /// Takes note that `input` was decoded to `text`.
    pub fn saw(&mut self, input: &[u8], text: &[u8]) {
        let Some(&last_byte) = input.last() else { return };
        self.last_byte = last_byte;
        self.is_opening = last_byte == b'\n' || last_byte == 0 || (self.is_opening && ascii_len(input) == input.len());
        if self.priced.0 > 0 {
            self.priced.0 = self.priced.0.saturating_sub(input.len());
            return;
        }
        self.unpriced_len += if self.is_settled { input.len() as u64 } else { 0 };
        self.recent.push(text);
    }

    /// Takes note of a line of wide text.
    pub fn interrupt(&mut self) {
        self.tracker.interrupt();
    }

    fn count_unpriced_lines(&mut self) {
        let lines = std::mem::take(&mut self.unpriced_len) / USUAL_LINE_LEN;
        self.tracker.lengthen_run(lines);
        // Familiar lines are plausible ones.
        self.strain = (self.strain - lines.min(1024) as Cost * BIT).max(-4 * MOST_STRAIN);
    }

    /// Lets the tracker take in the text that went by unpriced.
    #[inline(never)]
    pub fn catch_up(&mut self) {
        self.count_unpriced_lines();
        if !self.is_settled
            && let Some(costs) = self.recent.take_evidence()
        {
            self.tracker.observe(&costs);
        }
    }

    /// The cost of `text` in the language that explains it best.
    pub fn text_cost(&self, text: &str) -> Cost {
        model::text_costs(text).sum(&self.tracker.languages().at_most(SURE / 2)).least()
    }

    /// The text of `line` in a page that suits it.
    pub fn best_text(&self, line: &[u8]) -> String {
        let known = self.suitable_known_page(line).map(Candidate::encoding);
        let page = known.unwrap_or_else(|| likely_pages(line, &self.hints, &Costs::ZERO)[0].0);
        decode_lossy(page.codec(), line).collect()
    }

    fn settled(&mut self) -> Option<&mut Familiar> {
        self.familiar.as_mut().filter(|_| self.is_settled)
    }

    /// Takes the leading lines that `read` would take without pricing, and returns their length and encoding.
    /// They end at least `margin` bytes before a NUL, and have no BOM and none of `shifts` after an ESC.
    #[inline(never)]
    pub fn take_obvious_lines(&mut self, bytes: &[u8], margin: usize, shifts: [u8; 2]) -> (usize, Encoding) {
        let bytes = &bytes[..ordinary_len(bytes, shifts).saturating_sub(margin)];
        let (before, is_suspicious) = (self.last_byte, self.suspicious_lines > 0);
        let (len, encoding) = match self.settled() {
            Some(familiar) => {
                (familiar.familiar_len(before, &bytes[..whole_lines_len(bytes)], true), familiar.page.encoding())
            }
            None if is_suspicious => (ascii_len(bytes), Encoding::UTF8),
            None => (utf8::len_before_fault_or_bom(bytes), Encoding::UTF8),
        };
        (whole_lines_len(&bytes[..len]), encoding)
    }

    /// Decides the part at the front of `bytes`, which starts at `offset` with a byte above ASCII.
    #[inline(never)]
    pub fn read(&mut self, bytes: &[u8], offset: u64, may_be_binary: bool, more: More) -> Pending<Step> {
        if let (left @ 1.., Some(page)) = self.priced {
            return Ok(first_word_of_mixed(&bytes[..left], page));
        }
        let line = &bytes[..line_len(&bytes[..bytes.len().min(LONGEST_JUDGED)])];
        let is_whole = line.len() == LONGEST_JUDGED || line.len() < bytes.len() || line.ends_with(b"\n");
        if !is_whole && more == More::Coming {
            return Err(Step::Wait(bytes.len() + 1));
        }
        let part = whole_words(line, LONGEST_JUDGED);
        let may_go_on =
            part[part.len() - 1] >= b'0' && (part.len() == LONGEST_JUDGED || !is_whole && more == More::Paused);
        let run = |page: Candidate, rival| {
            let len = if may_go_on { whole_chars_len(part, page.encoding()) } else { part.len() };
            if len == 0 { Err(Step::Wait(bytes.len() + 1)) } else { Ok(Step::Run(len, page.encoding(), rival)) }
        };
        let (before, is_opening) = (self.last_byte, self.is_opening);
        // The last byte of a part that was cut cannot be judged without the next.
        if let Some(familiar) = self.settled()
            && familiar.familiar_len(before, part, is_opening) + usize::from(part.len() == LONGEST_JUDGED) >= part.len()
        {
            return run(familiar.page, None);
        }
        let later = (offset + part.len() as u64, &bytes[part.len()..]);
        let is_utf8 = if may_go_on { utf8::is_valid_so_far(part) } else { readings::is_utf8(part) };
        let may_be_chance = is_utf8 && self.suspicious_lines > 0 && self.may_be_chance(part, later, more)?;
        if is_utf8 && !may_be_chance {
            let step = run(Candidate::UTF8, None)?;
            self.take_utf8();
            return Ok(step);
        }
        if !is_utf8 && supersets::is_cesu8(part) {
            return Ok(Step::Run(part.len(), Encoding::UTF8, None));
        }
        if may_be_binary {
            binary::check_content(bytes, more)?;
        }
        self.count_unpriced_lines();
        if !is_utf8 && let Some(page) = self.page_beyond_doubt(part) {
            let step = run(page, None)?;
            self.familiar.as_mut().expect("it has settled").learn(before, part);
            return Ok(step);
        }
        let (line, verdict, chosen, rival) = self.judge(part, may_go_on, is_utf8, later, more)?;
        let Step::Run(len, page, _) = run(chosen.page, rival)? else { unreachable!("it is a run") };
        self.record(&line, verdict, &chosen, part);
        self.priced = (len, chosen.is_mixed.then_some(page));
        Ok(if chosen.is_mixed { first_word_of_mixed(&part[..len], page) } else { Step::Run(len, page, rival) })
    }

    /// Whether `part`, which is valid UTF-8, is short and has a code page before it or, in a file, soon after it.
    fn may_be_chance(&mut self, part: &[u8], later: (u64, &[u8]), more: More) -> Pending<bool> {
        let is_short = part.iter().filter(|byte| !byte.is_ascii()).count() < SURELY_UTF8;
        let mut has_page = self.tracker.line_count() > 0;
        if is_short && !has_page {
            self.ahead
                .read(later, NEAR, more, &mut |bytes| {
                    has_page = !utf8::is_valid_so_far(&bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]);
                    false
                })
                .map_err(|step| step.after(part.len()))?;
        }
        Ok(is_short && has_page)
    }

    /// The page that the stream has settled on, if `part` is so cheap in it that no other could pay for the change.
    #[inline(never)]
    fn page_beyond_doubt(&mut self, part: &[u8]) -> Option<Candidate> {
        let familiar = self.settled().filter(|it| !it.is_contested(part))?;
        let (page, language) = (familiar.page, familiar.language);
        let gain = readings::room_to_gain(part, page, language);
        let is_mixed = || readings::words(part).any(|word| readings::is_utf8(&part[word]));
        (gain + text::CLEAR < self.tracker.cost_of_leaving() && !is_mixed()).then_some(page)
    }

    /// Counts a line that is UTF-8 beyond doubt.
    fn take_utf8(&mut self) {
        if self.suspicious_lines > 0 && self.tracker.line_count() > 0 {
            self.catch_up();
            let hypothesis = self.hypothesis(Candidate::UTF8);
            self.tracker.advance(&[Reading { hypothesis, text: 0, costs: Costs::ZERO }], hypothesis);
        }
        (self.is_settled, self.suspicious_lines) = (false, self.suspicious_lines.saturating_sub(1));
    }

    fn hypothesis(&mut self, page: Candidate) -> Hypothesis {
        self.pages.iter().position(|&known| known == page).unwrap_or_else(|| {
            self.pages.push(page);
            self.tracker.add(if page == Candidate::UTF8 {
                Costs::ZERO
            } else {
                self.hints.page_priors(page.encoding().0)
            })
        })
    }

    fn known_pages(&self) -> Candidates {
        self.tracker.known().map(|hypothesis| self.pages[hypothesis]).collect()
    }

    fn keeps_changing(&self) -> bool {
        self.tracker.surcharge_for_newcomer() > SETTLED
    }

    /// A page that a mixed stream has shown, if `line` is so cheap in it that no other could pay for being new.
    fn suitable_known_page(&self, line: &[u8]) -> Option<Candidate> {
        let pages = self.keeps_changing().then(|| self.known_pages().without(Candidate::UTF8))?;
        let (surcharge, language) = (self.tracker.surcharge_for_newcomer(), self.tracker.languages().cheapest());
        pages.iter().find(|&page| readings::room_to_gain(line, page, language) + text::TOSS_UP < surcharge)
    }

    /// The pages in which to price `line`. The `likely` ones are among them, however they look at a glance.
    /// If the choice `is_closed`, the others are only those that the input has shown.
    fn candidates(&self, line: &[u8], is_closed: bool, likely: Candidates) -> Candidates {
        let pages = match self.hints.only_page.and_then(|page| Candidate::of(Encoding(page))) {
            Some(page) => [page].into_iter().collect(),
            None if is_closed => self.known_pages() | likely,
            None => readings::promising(line) | self.known_pages() | likely,
        };
        pages.with(Candidate::UTF8)
    }

    fn for_tracker(&mut self, priced: &[PageReading]) -> Vec<Reading> {
        let reading =
            |it: &PageReading| Reading { hypothesis: self.hypothesis(it.page), text: it.text, costs: it.costs };
        priced.iter().map(reading).collect()
    }

    /// Prices `part` and decides it, with the help of the `later` bytes if it needs that.
    #[inline(never)]
    fn judge(
        &mut self,
        part: &[u8],
        may_go_on: bool,
        is_utf8: bool,
        later: (u64, &[u8]),
        more: More,
    ) -> Pending<(Vec<Reading>, Verdict, PageReading, Option<Rival>)> {
        self.catch_up();
        let (bytes, mut heard) = ([self.recent.line_start(), part].concat(), Vec::new());
        // Only a page that the input has shown may claim valid UTF-8.
        let is_closed = if is_utf8 { self.tracker.line_count() > 0 } else { self.suitable_known_page(part).is_some() };
        let favoured = Candidates::such_that(|page| !is_closed && self.hints.favours(page.encoding().0));
        let priced = readings::price(&bytes, may_go_on, self.candidates(&bytes, is_closed, favoured), &mut heard);
        let line = self.for_tracker(&priced);
        let index_of = |hypothesis| line.iter().position(|it| it.hypothesis == hypothesis).expect("it has a reading");
        let mut verdict = self.tracker.decide(&line, &mut std::iter::empty(), 0);
        let mut later_strain = 0;
        // Where the encoding keeps changing, only the next few lines say anything of this one.
        let keeps_changing = self.keeps_changing();
        for reach in REACHES.into_iter().take(if keeps_changing { 1 } else { REACHES.len() }) {
            let (best, strain) = (self.pages[verdict.hypothesis], priced[index_of(verdict.hypothesis)].strain);
            let Some((rival, margin)) = verdict.rival else { break };
            // A line that is no language, such as a title made of signs, can win by far in the wrong page.
            let is_odd = strain > 0 && self.tracker.alive().all(|it| it != verdict.hypothesis);
            let is_in_doubt = match reach == REACHES[0] && !keeps_changing {
                true => margin < SURE || is_odd || self.strain + strain > MOST_STRAIN,
                false => margin < text::CLEAR || (is_odd && later_strain == 0),
            };
            // However many lines two pages have read alike, the first on which they differ is a first line.
            let is_early = self.tracker.line_count() < EARLY_LINES || self.tracker.alive().any(|it| it == rival);
            if !is_in_doubt || !(is_early && best != Candidate::UTF8 || self.hints.is_saved) {
                break;
            }
            let mut excerpts = Excerpts::new(best.differences(self.pages[rival]), &heard);
            let read = self.ahead.read(later, reach, more, &mut |bytes| excerpts.gather(bytes));
            let has_more = read.map_err(|step| step.after(part.len()))?;
            (verdict, later_strain) =
                self.decide_with(&line, &excerpts.lines, heard.clone(), is_odd, is_closed || keeps_changing);
            if !has_more {
                break;
            }
        }
        let chosen = priced[index_of(verdict.hypothesis)].clone();
        // One odd line, such as a table of characters, says little. But it is all there is if no other has a new word.
        let is_alone = self.tracker.line_count() == 0 && later_strain == 0;
        let strain = if is_alone { chosen.strain } else { self.strain + capped(chosen.strain) + later_strain };
        let fits_nothing = chosen.page != Candidate::UTF8 && strain > MOST_STRAIN;
        let rival = verdict.rival.map(|(rival, margin)| Rival::new(self.pages[rival].encoding(), margin));
        let rival = if fits_nothing { Some(Rival::NO_FIT) } else { rival }.filter(|_| self.hints.only_page.is_none());
        if let Some(other) = rival.filter(|it| it.is_toss_up()).and_then(Rival::runner_up) {
            self.word_in_doubt = first_difference(&bytes, [chosen.page.encoding(), other]);
        }
        Ok((line, verdict, chosen, rival))
    }

    /// The verdict on `line` in the light of the `later` ones, and the strain of those that it took.
    #[inline(never)]
    fn decide_with(
        &mut self,
        line: &[Reading],
        later: &[Vec<u8>],
        mut heard: Vec<u64>,
        is_odd: bool,
        is_closed: bool,
    ) -> (Verdict, Cost) {
        let beam = if is_odd { 4 * SURE } else { SURE };
        let least = line.iter().map(|it| it.costs.least()).min().unwrap_or(0);
        let is_close = |reading: &&Reading| reading.costs.least() - least < SURE / 2;
        let close: Candidates = line.iter().filter(is_close).map(|it| self.pages[it.hypothesis]).collect();
        let candidates: Vec<_> = later.iter().map(|bytes| self.candidates(bytes, is_closed, close)).collect();
        candidates.iter().flat_map(|pages| pages.iter()).for_each(|page| _ = self.hypothesis(page));
        let mut strain = 0;
        let mut lines = later.iter().zip(candidates).map(|(bytes, pages)| {
            let priced = readings::price(bytes, true, pages, &mut heard);
            strain += priced.iter().map(|it| capped(it.strain)).min().unwrap_or(0);
            let hypothesis = |page| self.pages.iter().position(|&it| it == page).expect("it was added");
            priced
                .iter()
                .map(|it| Reading { hypothesis: hypothesis(it.page), text: it.text, costs: it.costs })
                .collect()
        });
        (self.tracker.decide(line, &mut lines, beam), strain)
    }

    #[inline(never)]
    fn record(&mut self, line: &[Reading], verdict: Verdict, chosen: &PageReading, part: &[u8]) {
        self.tracker.advance(line, verdict.hypothesis);
        self.recent.clear();
        if chosen.page == Candidate::UTF8 {
            (self.is_settled, self.suspicious_lines) = (false, self.suspicious_lines.saturating_sub(1));
            // A line that had to be priced has a code page near it, or a fault.
            self.suspicious_lines = self.suspicious_lines.max((self.tracker.line_count() < EARLY_LINES).into());
            return;
        }
        self.suspicious_lines = SUSPICIOUS_LINES;
        self.strain = (self.strain + capped(chosen.strain)).clamp(-4 * MOST_STRAIN, MOST_STRAIN);
        let others = self.tracker.alive().map(|it| self.pages[it].differences(chosen.page));
        let contested = others.fold(HighBytes::NONE, HighBytes::with);
        self.is_settled = self.tracker.cost_of_leaving() >= SETTLED && contested != HighBytes::ALL;
        if !self.is_settled {
            return;
        }
        let (language, is_early) = (self.tracker.languages().cheapest(), self.tracker.line_count() < 8 * EARLY_LINES);
        let old = self.familiar.take().filter(|it| it.page == chosen.page && (it.language == language || !is_early));
        let familiar = self.familiar.insert(old.unwrap_or_else(|| Familiar::new(chosen.page, language)));
        familiar.contest(contested);
        if verdict.margin() >= text::TOSS_UP && !chosen.is_mixed {
            familiar.learn(self.last_byte, part);
        }
    }
}

fn capped(strain: Cost) -> Cost {
    strain.clamp(-MOST_STRAIN, MOST_STRAIN / 3 + 1)
}

/// The first word of `part`, which has words in UTF-8 and words in `page`.
fn first_word_of_mixed(part: &[u8], page: Encoding) -> Step {
    let word = &part[..readings::words(part).next().map_or(part.len(), |word| word.end)];
    Step::Run(word.len(), if readings::is_utf8(word) { Encoding::UTF8 } else { page }, None)
}

/// The first word of `line` that the two encodings read differently, as each reads it.
fn first_difference(line: &[u8], encodings: [Encoding; 2]) -> [String; 2] {
    let read = |word: &[u8]| encodings.map(|encoding| decode_lossy(encoding.codec(), word).collect::<String>());
    readings::words(line).map(|word| read(&line[word])).find(|[ours, theirs]| ours != theirs).unwrap_or_default()
}

/// The length of `bytes` without a last character that is cut short.
fn whole_chars_len(bytes: &[u8], encoding: Encoding) -> usize {
    let codec = supersets::superset_of(encoding).unwrap_or(encoding).codec();
    let mut len = if let Codec::Single(_) = codec { bytes.len() } else { 0 };
    while let Decoded::Char(_, used) | Decoded::Invalid(used) = decode_char(codec, &bytes[len..]) {
        len += used;
    }
    len
}
