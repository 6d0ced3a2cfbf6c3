//! The core's build script: writes encoding_rs's data as flat tables, which `codec/web.rs` includes.
//!
//! encoding_rs has all its decoders in one giant function. Called at run time, it kept V8's optimiser busy for
//! as long as most conversions take.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::RangeInclusive;
use std::{env, fs, io};

use encoding_rs::{Encoding, GB18030};

const SINGLE_BYTE: &str = "windows-874 windows-1250 windows-1251 windows-1252 windows-1253 windows-1254 windows-1255
    windows-1256 windows-1257 windows-1258 iso-8859-2 iso-8859-3 iso-8859-4 iso-8859-5 iso-8859-6 iso-8859-7 iso-8859-8
    iso-8859-10 iso-8859-13 iso-8859-14 iso-8859-15 iso-8859-16 koi8-r koi8-u macintosh x-mac-cyrillic";
const MULTI_BYTE: [&str; 6] = ["shift_jis", "gbk", "euc-kr", "big5", "euc-jp", "gb18030"];
/// The four-byte codes of GB 18030 that are in the Basic Multilingual Plane.
const FOUR_BYTE_CODES: u16 = 39420;

/// Codes that Windows maps to consecutive characters where the web's tables differ. 0 is no character.
fn windows_ranges(label: &str) -> &'static [(RangeInclusive<u16>, u16)] {
    match label {
        "shift_jis" => &[(0xA0..=0xA0, 0xF8F0), (0xFD..=0xFF, 0xF8F1)],
        "gbk" => &[
            (0xFF..=0xFF, 0xF8F5),
            (0xA2E3..=0xA2E3, 0xE76C),
            (0xA3A0..=0xA3A0, 0xE5E5),
            (0xA6D9..=0xA6DF, 0xE78D),
            (0xA6EC..=0xA6ED, 0xE794),
            (0xA6F3..=0xA6F3, 0xE796),
            (0xA8BC..=0xA8BC, 0xE7C7),
            (0xA8BF..=0xA8BF, 0xE7C8),
            (0xA989..=0xA995, 0xE7E7),
            (0xFE50..=0xFEA0, 0xE815),
        ],
        "euc-kr" => &[(0x80..=0x80, 0x80), (0xFF..=0xFF, 0xF8F7), (0xC9A1..=0xC9FE, 0xE000), (0xFEA1..=0xFEFE, 0xE05E)],
        "big5" => &[
            (0x80..=0x80, 0x80),
            (0xFF..=0xFF, 0xF8F8),
            (0x8140..=0x8DFE, 0xEEB8),
            (0x8E40..=0xA0FE, 0xE311),
            (0xA3C0..=0xA3E0, 0),
            (0xC6A1..=0xC8FE, 0xF6B1),
            (0xF9FE..=0xF9FE, 0x2593),
            (0xFA40..=0xFEFE, 0xE000),
        ],
        _ => &[],
    }
}

/// The one character of `bytes` on the web, or 0.
fn web_char(label: &str, bytes: &[u8]) -> u16 {
    let encoding = Encoding::for_label(label.as_bytes()).expect("it is one of the web's labels");
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes).unwrap_or_default();
    if let [unit] = text.encode_utf16().collect::<Vec<_>>()[..] { unit } else { 0 }
}

/// The character of a code of one or two bytes on Windows, or 0.
fn windows_char(label: &str, code: u16) -> u16 {
    let is_code = |&code: &u16| match code as u8 {
        _ if code <= 0xFF => true,
        0x80..=0xA0 => label != "big5",
        trail => matches!(trail, 0x40..=0x7E | 0xA1..=0xFE),
    };
    match windows_ranges(label).iter().find(|(codes, _)| codes.contains(&code) && is_code(&code)) {
        Some((_, 0)) => 0,
        Some((codes, first)) => first + (*codes.start()..code).filter(is_code).count() as u16,
        None => web_char(label, &code.to_be_bytes()[usize::from(code <= 0xFF)..]),
    }
}

/// Rust for a `Page`. A row that another page has too is written once, into `rows`.
fn page(rows: &mut HashMap<Vec<u16>, usize>, char_of: impl Fn(u16) -> u16) -> String {
    let row = |lead: u16| {
        let chars: Vec<_> = (0..=0xFF).map(|trail| char_of(lead << 8 | trail)).collect();
        let Some(start) = chars.iter().position(|&c| c != 0) else { return "(0, &[])".into() };
        let (end, count) = (chars.iter().rposition(|&c| c != 0).unwrap_or(start), rows.len());
        format!("({start}, &ROW_{})", rows.entry(chars[start..=end].into()).or_insert(count))
    };
    let rows = (0x80..=0xFF).map(row).collect::<Vec<String>>().join(", ");
    format!("Page {{ singles: {:?}, rows: [{rows}] }}", (0x80..=0xFF).map(char_of).collect::<Vec<_>>())
}

/// Rust for the `Runs` of these keys and values.
fn runs(entries: impl Iterator<Item = (u16, u16)>) -> String {
    let mut runs: Vec<[u16; 3]> = Vec::new();
    for (key, value) in entries {
        match runs.last_mut() {
            Some([first, last, base]) if key == *last + 1 && value == base.wrapping_add(key - *first) => *last = key,
            _ => runs.push([key, key, value]),
        }
    }
    format!("Runs(&{runs:?})")
}

fn main() -> io::Result<()> {
    let (mut source, mut rows) = (String::new(), HashMap::new());
    let mut define = |label: &str, kind: &str, value: String| {
        let name = label.to_uppercase().replace('-', "_");
        writeln!(source, "pub static {name}: {kind} = {value};").expect("a string takes any text");
    };
    for label in SINGLE_BYTE.split_whitespace() {
        let chars: Vec<_> = (0x80..=0xFF).map(|byte| web_char(label, &[byte])).collect();
        define(label, "[u16; 128]", format!("{chars:?}"));
    }
    for label in MULTI_BYTE {
        define(label, "Page", page(&mut rows, |code| windows_char(label, code)));
    }
    define("jis-x-0212", "Page", page(&mut rows, |code| web_char("euc-jp", &[0x8F, (code >> 8) as u8, code as u8])));
    let mut rows: Vec<_> = rows.into_iter().map(|(chars, number)| (number, chars)).collect();
    rows.sort();
    for (number, chars) in rows {
        define(&format!("row-{number}"), &format!("[u16; {}]", chars.len()), format!("{chars:?}"));
    }

    let four_bytes =
        |n: u16| [0x81 + n / 12600, 0x30 + n / 1260 % 10, 0x81 + n / 10 % 126, 0x30 + n % 10].map(|it| it as u8);
    let numbers: HashMap<_, _> = (0..FOUR_BYTE_CODES).map(|number| (four_bytes(number).to_vec(), number)).collect();
    let chars = (0..FOUR_BYTE_CODES).map(|number| (number, web_char("gb18030", &four_bytes(number))));
    define("gb18030-chars", "Runs", runs(chars));
    let codes = || ('\u{80}'..='\u{FFFF}').map(|c| (c as u16, GB18030.encode(&c.to_string()).0.to_vec()));
    define("gb18030-numbers", "Runs", runs(codes().filter_map(|(c, code)| Some((c, *numbers.get(&code)?)))));
    let is_one_way = |(c, code): &(u16, Vec<u8>)| code.len() == 2 && web_char("gb18030", code) != *c;
    let one_way = codes().filter(is_one_way).map(|(c, code)| (c, u16::from_be_bytes([code[0], code[1]])));
    define("gb18030-one-way", "Runs", runs(one_way));

    println!("cargo::rerun-if-changed=build.rs");
    fs::write(format!("{}/web.rs", env::var("OUT_DIR").expect("cargo sets it")), source)
}
