//! Turns the XML that PowerShell writes to a redirected error stream back into its messages.
//!
//! PowerShell writes the line `#< CLIXML`, and later a block: `<Objs ...>`, records, and `</Objs>`. Other
//! output may come between any two of those, a block may never end, and a tool such as Vagrant may put a
//! prefix before each line. Only whole records are replaced. All else is passed on as it came.

mod record;

use super::Damage;
use super::stage::{Interest, Line, Stage};
use crate::detect::More;
use record::Extent;

const HEADER: &str = "#< CLIXML";
const ROOT: &str = "<Objs";
/// How PowerShell itself starts the root.
const FULL_ROOT: &str = "<Objs Version=\"";
const RESET: &str = "\x1B[0m";
const ROOT_END: &str = "</Objs>";
/// A record that grows past this many bytes, or pieces, is given up on.
const LONGEST_RECORD: usize = 1 << 20;
const MOST_PIECES: usize = 256;
/// A block is looked for in every line for this many bytes after its header, or after its last record.
const MEMORY: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Default)]
enum Place {
    #[default]
    Outside,
    /// In a block, right after its root or a record.
    Inside,
    /// In a block that other output has cut into, perhaps for good.
    Interrupted,
}

/// The stage for CLIXML.
#[derive(Default)]
pub struct Clixml {
    place: Place,
    /// How many headers have had no block yet.
    due_blocks: u32,
    /// The position of the last header or record.
    last_seen: Option<u64>,
    /// What stands before the XML on each line. Only its length has to stay the same, as with a time.
    prefix: String,
    /// A header behind a prefix, until the next line shows that it is no mere mention.
    header: Option<Line>,
    /// The start of a record, as XML and as the lines that it came in.
    unfinished: String,
    unfinished_lines: Vec<Line>,
    /// The last message had no line end.
    is_in_line: bool,
}

/// What stands before the header, if `line` is one. Packer ends each line by resetting the colour.
fn header_prefix(line: &Line) -> Option<&str> {
    line.body_and_end().0.trim_end_matches(RESET).strip_suffix(HEADER).filter(|_| line.is_start)
}

impl Clixml {
    fn take_header(&mut self, mut line: Line, out: &mut Vec<Line>) {
        self.prefix = header_prefix(&line).unwrap_or_default().into();
        (self.place, self.last_seen) = (Place::Outside, Some(line.position));
        self.due_blocks = self.due_blocks.saturating_add(1);
        line.mend(String::new(), Damage::Clixml, 0);
        out.push(line);
    }

    /// The length of the prefix of `line`, if it has the one that the header had.
    fn prefix_len(&self, line: &Line, prefix: &str) -> usize {
        let shape = |c: char| if c.is_ascii_digit() { '0' } else { c };
        let start = line.text.get(..prefix.len()).filter(|_| line.is_start);
        start.filter(|start| start.chars().map(shape).eq(prefix.chars().map(shape))).map_or(0, str::len)
    }

    /// Passes on a record that will not be finished.
    fn give_up(&mut self, out: &mut Vec<Line>) {
        if !self.unfinished.is_empty() {
            self.unfinished.clear();
            self.place = if self.place == Place::Outside { Place::Outside } else { Place::Interrupted };
            out.append(&mut self.unfinished_lines);
        }
    }

    /// Where a block starts in `text`, and where its root ends. The root may be unfinished.
    fn find_root(&self, text: &str) -> Option<(usize, Option<usize>)> {
        text.match_indices(ROOT).find_map(|(start, _)| {
            let is_full = text[start..].starts_with(FULL_ROOT);
            let Some(end) = text[start..].find('>').map(|len| start + len + 1) else {
                return (is_full && self.due_blocks > 0).then_some((start, None));
            };
            let (tag, rest) = (&text[start..end], &text[end..]);
            let is_block = match self.due_blocks {
                0 => is_full && record::names_stream(rest),
                _ if is_full => rest.is_empty() || rest.starts_with('<'),
                _ => tag == "<Objs>" && (record::names_stream(rest) || (start == 0 && rest.is_empty())),
            };
            is_block.then_some((start, Some(end)))
        })
    }

    /// Replaces the XML in `text`. Returns what to show, how much that used, and whether XML came last.
    fn read(&mut self, text: &str) -> (String, usize, bool) {
        let (mut shown, mut at, mut ends_in_xml) = (String::new(), 0, false);
        while at < text.len() {
            let rest = &text[at..];
            let root = || self.find_root(rest);
            if self.place != Place::Outside && rest.starts_with(ROOT_END) && (self.place == Place::Inside || at == 0) {
                (self.place, at, ends_in_xml) = (Place::Outside, at + ROOT_END.len(), true);
                continue;
            }
            let may_be_record = match self.place {
                Place::Outside => false,
                // At the start of a line, other output may have taken over.
                Place::Inside => {
                    at > 0 || !self.unfinished.is_empty() || record::names_stream(rest) || !rest.contains('>')
                }
                Place::Interrupted => record::names_stream(rest),
            };
            match if may_be_record { record::extent(rest) } else { Extent::Other } {
                Extent::Whole(len) => {
                    shown += &record::message(&rest[..len]);
                    (self.place, at, ends_in_xml) = (Place::Inside, at + len, true);
                }
                Extent::Unfinished => break,
                Extent::Other => {
                    let (start, end) = root().unwrap_or((rest.len(), None));
                    let resumes = |&(next, _): &(usize, &str)| next > 0 && record::names_stream(&rest[next..]);
                    let next = rest[..start].match_indices('<').find(resumes).filter(|_| self.place != Place::Outside);
                    let len = next.map_or(start, |(next, _)| next);
                    shown += &rest[..len];
                    (at, ends_in_xml) = (at + len, ends_in_xml && len == 0);
                    self.place = if self.place == Place::Outside { Place::Outside } else { Place::Interrupted };
                    match end {
                        _ if next.is_some() => {}
                        Some(end) => {
                            self.due_blocks = self.due_blocks.saturating_sub(1);
                            self.place = if rest[..end].ends_with("/>") { Place::Outside } else { Place::Inside };
                            (at, ends_in_xml) = (at + end - start, true);
                        }
                        None => break,
                    }
                }
            }
        }
        (shown, at, ends_in_xml)
    }

    /// Hands on `shown`, which came from `line`, with `prefix` before each of its lines.
    fn show(&mut self, line: &Line, prefix: &str, shown: &str, out: &mut Vec<Line>) {
        for text in shown.split_inclusive('\n') {
            let is_start = !std::mem::replace(&mut self.is_in_line, !text.ends_with('\n'));
            out.push(Line { is_start, ..line.with_text([if is_start { prefix } else { "" }, text].concat()) });
        }
    }

    fn push_xml(&mut self, mut line: Line, out: &mut Vec<Line>) {
        let (body, end) = line.body_and_end();
        let start = body.find(FULL_ROOT).filter(|&at| line.is_start && body[..at].ends_with(": "));
        if let Some(start) = start.filter(|_| !self.prefix.is_empty() && self.unfinished.is_empty()) {
            // A tool may mark the header and the block differently, as Vagrant does with its arrow.
            self.prefix = body[..start].into();
        }
        let (prefix, body) = body.split_at(self.prefix_len(&line, &self.prefix).min(body.len()));
        let xml = [&self.unfinished, body].concat();
        // A record has no line ends of its own, so a new line goes on with one only if it has a tag.
        let goes_on = (!line.is_start || (body.contains(['<', '>']) && !body.contains(ROOT)))
            && xml.len() <= LONGEST_RECORD
            && self.unfinished_lines.len() < MOST_PIECES
            && (xml.starts_with(ROOT) || xml.starts_with("</") || record::extent(&xml) != Extent::Other);
        if !self.unfinished.is_empty() && !goes_on {
            self.give_up(out);
            return self.push_xml(line, out);
        }
        let (mut shown, used, ends_in_xml) = self.read(&xml);
        if used == 0 && !xml.is_empty() {
            self.unfinished = xml;
            return self.unfinished_lines.push(line);
        }
        if shown == body && !ends_in_xml && self.unfinished.is_empty() {
            self.is_in_line = end.is_empty();
            return out.push(line);
        }
        self.last_seen = Some(line.position);
        self.unfinished_lines.clear();
        self.unfinished = xml[used..].into();
        if self.unfinished.is_empty() && (!ends_in_xml || shown.chars().last().map_or(self.is_in_line, |c| c != '\n')) {
            shown += end;
        }
        self.show(&line, prefix, &shown, out);
        if !self.unfinished.is_empty() {
            let prefix = if self.is_in_line { "" } else { prefix };
            self.unfinished_lines.push(line.with_text([prefix, &self.unfinished, end].concat()));
        }
        line.text.clear();
        out.push(line);
    }
}

impl Stage for Clixml {
    fn push(&mut self, line: Line, out: &mut Vec<Line>) {
        if let Some(header) = self.header.take() {
            let prefix = header_prefix(&header).unwrap_or_default();
            if self.prefix_len(&line, prefix) > 0 || line.text.contains(FULL_ROOT) {
                self.take_header(header, out);
            } else {
                // It may be a header all the same, with other output after it.
                self.prefix = prefix.into();
                self.due_blocks = self.due_blocks.max(1);
                out.push(header);
            }
        }
        if self.last_seen.is_some_and(|last| line.position > last + MEMORY) && self.unfinished.is_empty() {
            (self.place, self.last_seen) = (Place::Outside, None);
        }
        match header_prefix(&line) {
            Some(prefix) => {
                self.give_up(out);
                if prefix.is_empty() { self.take_header(line, out) } else { self.header = Some(line) }
            }
            None if self.last_seen.is_some() || (self.due_blocks > 0 && line.text.contains(FULL_ROOT)) => {
                self.push_xml(line, out)
            }
            None => out.push(line),
        }
    }

    fn release(&mut self, more: More, out: &mut Vec<Line>) {
        if more == More::Ended {
            self.give_up(out);
            out.extend(self.header.take());
        }
    }

    fn interest(&self) -> Interest {
        let is_idle = self.last_seen.is_none() && self.due_blocks == 0 && self.header.is_none();
        if is_idle { Interest::Flagged } else { Interest::Every }
    }

    fn marker(&self) -> Option<&'static str> {
        Some(HEADER)
    }

    fn ready_len(&self, part: &str, is_start: bool) -> usize {
        let body = part.strip_suffix('\r').unwrap_or(part);
        if is_start && (HEADER.starts_with(body) || body.ends_with(HEADER)) {
            return 0;
        }
        // A root is known by the record that follows it, so it waits for the end of that tag.
        let is_awaited = |at: &usize| {
            let rest = &part[*at..];
            FULL_ROOT.starts_with(rest) || (rest.starts_with(ROOT) && rest.matches('>').count() < 2)
        };
        let awaited = part.rmatch_indices('<').take(2).map(|(at, _)| at).filter(is_awaited).last();
        awaited.filter(|_| self.interest() == Interest::Every).unwrap_or(part.len())
    }
}
