//! What must hold for any input. The seeded tests and the fuzzer both call these. In each, the first
//! two bytes choose the options and how reads split.

use tee_core::append::file_ending;
use tee_core::codec::{Encoding, OnError};
use tee_core::detect::More;
use tee_core::inspect::Inspector;
use tee_core::model::Hints;
use tee_core::reader::{Reader, ReaderOptions};
use tee_core::writer::{Fallback, Steps, Writer};

pub const WHOLE: usize = usize::MAX;

pub struct Converted {
    pub bytes: Vec<u8>,
    pub is_binary: bool,
    pub faults: u64,
}

pub fn convert(input: &[u8], options: &ReaderOptions, to: Encoding, steps: Steps, read_len: usize) -> Converted {
    let mut reader = Reader::new(options);
    let mut writer = Writer::new(to, Fallback::Replace, steps, 1);
    let mut bytes = Vec::new();
    let mut drain = |writer: &mut Writer, reader: &Reader| {
        while let part @ [_, ..] = writer.next_part(reader) {
            bytes.extend(part);
        }
    };
    for (read, more) in input.chunks(read_len).map(|read| (read, More::Coming)).chain([(&[][..], More::Ended)]) {
        reader.push(read, 0.0, more);
        writer.push(&reader, 0);
        drain(&mut writer, &reader);
    }
    writer.finish();
    drain(&mut writer, &reader);
    Converted {
        bytes,
        is_binary: reader.is_binary(),
        faults: reader.findings.undecodable.count + writer.unencodable.tally.count,
    }
}

fn named(from: Encoding) -> ReaderOptions {
    ReaderOptions { from: Some(from), on_error: OnError::Replace, ..ReaderOptions::default() }
}

fn read_len(choice: u8) -> usize {
    1 + usize::from(choice).pow(2) / 100
}

/// Asserts that the text is UTF-8, and the same however reads split.
fn same_when_split(input: &[u8], options: &ReaderOptions, steps: impl Fn() -> Steps, split: u8) -> Converted {
    let [whole, pieces] = [WHOLE, read_len(split)].map(|len| convert(input, options, Encoding::UTF8, steps(), len));
    assert_eq!(whole.is_binary, pieces.is_binary);
    if !whole.is_binary {
        assert_eq!(str::from_utf8(&whole.bytes).unwrap(), str::from_utf8(&pieces.bytes).unwrap());
        assert_eq!(whole.faults, pieces.faults);
    }
    whole
}

/// Named decoders agree with encoding_rs, save where Windows differs from the web, and round-trip.
pub fn decoders(data: &[u8]) {
    use encoding_rs::{
        EUC_JP, EUC_KR, GB18030, IBM866, ISO_8859_7, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
    };
    let &[choice, split, ref input @ ..] = data else { return };
    let pages = [
        (65001, UTF_8),
        (1200, UTF_16LE),
        (1201, UTF_16BE),
        (1252, WINDOWS_1252),
        (866, IBM866),
        (28597, ISO_8859_7),
        (932, SHIFT_JIS),
        (949, EUC_KR),
        (51932, EUC_JP),
        (54936, GB18030),
    ];
    let (page, web) = pages[usize::from(choice) % pages.len()];
    let ours = same_when_split(input, &named(Encoding(page)), Steps::default, split);
    let text = str::from_utf8(&ours.bytes).unwrap();
    let (theirs, has_faults) = web.decode_without_bom_handling(input);
    let is_windows_only =
        matches!(page, 932 | 949) && text.contains(|c| matches!(c, '\u{80}' | '\u{E000}'..='\u{F8FF}'));
    if !theirs.starts_with(['\u{FEFF}', '\u{FFFE}']) && !is_windows_only {
        assert_eq!(ours.faults > 0, has_faults);
        // After a fault in a multi-byte page, the two may pick up again at different bytes.
        let sound = |text: &str| text.split(char::REPLACEMENT_CHARACTER).next().map(str::to_owned);
        if web.is_single_byte() || page == 65001 {
            assert_eq!(text, theirs)
        } else {
            assert_eq!(sound(text), sound(&theirs))
        }
    }
    let encoded = convert(&ours.bytes, &named(Encoding::UTF8), Encoding(page), Steps::default(), WHOLE);
    if ours.faults == 0 && !text.starts_with(['\u{FEFF}', '\u{FFFE}']) {
        assert_eq!(encoded.faults, 0);
        assert_eq!(
            convert(&encoded.bytes, &named(Encoding(page)), Encoding::UTF8, Steps::default(), WHOLE).bytes,
            ours.bytes
        );
    }
}

/// Binary data is copied, and nothing panics, even with pauses.
pub fn detector(data: &[u8]) {
    let &[choice, split, ref input @ ..] = data else { return };
    let hints = if choice & 1 == 0 {
        Hints::default()
    } else {
        Hints { language: "ru".into(), pages: vec![1251, 866], ..Hints::default() }
    };
    let options = ReaderOptions { hints, repair: choice & 2 != 0, ..ReaderOptions::default() };
    let whole = same_when_split(input, &options, Steps::default, split);
    // Repair may have mended text that came before the binary part.
    assert!(!whole.is_binary || options.repair || whole.bytes == input);
    let mut reader = Reader::new(&options);
    let mut inspector = Inspector::default();
    for (read, more) in input.chunks(read_len(split)).map(|read| (read, More::Paused)).chain([(&[][..], More::Ended)]) {
        reader.push(read, 0.0, more);
        assert!(reader.is_binary() || str::from_utf8(&reader.text().bytes).is_ok());
        inspector.push(&reader);
    }
    assert!(!reader.is_holding());
    assert!(inspector.report(&reader).starts_with(&format!("{{\"size\":{},", input.len())));
    assert!(file_ending(input, &input[input.len() / 2..], &options.hints).missing < 4);
}

/// Repair and CLIXML, on text.
pub fn repair(data: &[u8]) {
    let &[choice, split, ref input @ ..] = data else { return };
    let header: &[u8] = if choice & 1 == 0 { b"" } else { b"#< CLIXML\n<Objs>" };
    let options = ReaderOptions { repair: true, ..named(Encoding(if choice & 2 == 0 { 65001 } else { 1252 })) };
    let repaired = same_when_split(&[header, input].concat(), &options, Steps::default, split);
    // ASCII can be damage only as XML, or with the low controls that are the high halves of UTF-16.
    if header.is_empty() && input.iter().all(|&byte| (7..0x80).contains(&byte) && byte != b'<') {
        assert_eq!(repaired.bytes, input);
    }
}

/// Escape sequences and the other line steps.
pub fn line_steps(data: &[u8]) {
    let &[choice, split, ref input @ ..] = data else { return };
    let steps = || {
        let mut steps = Steps::default();
        let eol = if choice & 8 == 0 { "lf" } else { "crlf" };
        for (bit, name, value) in [(1, "plain", ""), (2, "dropBlank", ""), (4, "eol", eol)] {
            if choice & bit != 0 {
                steps.add(name, value).unwrap();
            }
        }
        steps
    };
    let output = same_when_split(input, &named(Encoding::UTF8), steps, split).bytes;
    let line_ends = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count();
    // A move down or a clear makes lines too.
    assert!(line_ends(&output) <= line_ends(input) || input.contains(&0x1B));
    assert!(choice & 1 == 0 || !output.contains(&0x1B));
}
