//! The findings as JSON. `RawReport` in src/text/decode/inspector.ts is the other side.

use super::Inspector;
use crate::json::{Json, Raw, array, object};
use crate::reader::Reader;
use crate::repair::{Damage, Description};
use crate::tally::Tally;

/// `RawDamage` in src/text/decode/damage.ts is the other side.
fn damage((found, tally): &(Damage, Tally)) -> Raw {
    let Description { kind, is_repairable, cause } = found.describe();
    let layers = found.misreadings().iter().rev().map(|it| object! { written: it.written, readAs: it.read_as });
    object! {
        kind: kind,
        count: tally.count,
        offset: tally.first_offset,
        cause: cause,
        repairable: is_repairable,
        layers: array(layers),
    }
}

/// What the reader's repair has found and done so far, as JSON.
pub fn repair_summary(reader: &Reader) -> String {
    let outcome = reader.repair().map(|repair| repair.outcome).unwrap_or_default();
    let found = &reader.findings.damage.0;
    // The detector mends these, before the repair sees the line.
    let is_of_bytes = |(kind, _): &&(Damage, Tally)| matches!(kind, Damage::FalseBom | Damage::TranslatedUtf16);
    let mended = outcome.mended + found.iter().filter(is_of_bytes).map(|(_, tally)| tally.count).sum::<u64>();
    object! { mended: mended, left: outcome.left, damage: array(found.iter().map(damage)) }.to_json()
}

impl Inspector {
    fn all_damage(&self, reader: &Reader) -> Vec<(Damage, Tally)> {
        let mut found = reader.findings.damage.0.clone();
        let count = |wanted: Damage| found.iter().find(|(kind, _)| *kind == wanted).map_or(0, |(_, tally)| tally.count);
        // Spread UTF-16 is full of controls too. In ruined binary data every other finding is noise.
        let is_spread = count(Damage::SpreadUtf16) > 0 && 4 * count(Damage::SpreadUtf16) >= self.marks.line_ends().crlf;
        if !is_spread && self.is_piped_binary() {
            return vec![(Damage::PipedBinary, Tally { count: 1, first_offset: 0 })];
        }
        found.extend([
            (Damage::Undecodable, reader.findings.undecodable),
            (Damage::QuestionMarks, self.marks.question_runs),
            (Damage::ReplacementCharacters, self.marks.replacement_chars),
        ]);
        found.retain(|(_, tally)| tally.count > 0);
        found
    }

    /// Ends the inspection.
    pub fn report(&mut self, reader: &Reader) -> String {
        let findings = &reader.findings;
        self.runs.finish(findings.binary_from.unwrap_or(reader.bytes_read()));
        let ends = self.marks.line_ends();
        let report = object! {
            size: reader.bytes_read(),
            binaryFrom: findings.binary_from,
            runCount: self.runs.count,
            runs: array(self.runs.listed.iter().map(|run| object! {
                offset: run.offset,
                size: run.size,
                page: run.encoding,
                rival: run.rival.map(|rival| object! { page: rival.runner_up(), confidence: rival.confidence() }),
                sample: run.sample.as_str(),
            })),
            totals: array(self.runs.totals.0.iter().map(|(page, tally)| object! { page: *page, size: tally.count })),
            boms: array(findings.boms.0.iter().map(|(page, tally)| object! {
                page: *page,
                count: tally.count,
                offset: tally.first_offset,
            })),
            lineEnds: object! { lf: ends.lf, crlf: ends.crlf, crcrlf: ends.crcrlf, cr: ends.cr },
            damage: array(self.all_damage(reader).iter().map(damage)),
        };
        report.to_json()
    }
}
