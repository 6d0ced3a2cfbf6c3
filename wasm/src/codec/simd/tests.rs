//! Seeded random input through each kernel and its plain twin. Only a run in WASM meets the kernels:
//! `deno run -A scripts/test_wasm.ts`.

use super::*;
use crate::codec::{Codec, Decoded, Encoding, MultiByte, Wide, decode_char, encode_char, utf8};

const RUNS: usize = 3000;

struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Runs of ASCII and of `others`. Their usual lengths differ from call to call, so that some texts
    /// have an accent here and there and some have hardly any ASCII.
    fn text(&mut self, others: &[char]) -> String {
        let longest_runs = [self.pick(&[1, 3, 20, 100]), self.pick(&[2, 5, 40])];
        let (len, mut text) = (self.below(400), String::new());
        while text.len() < len {
            text.extend((0..self.below(longest_runs[0])).map(|_| char::from(self.below(0x80) as u8)));
            // Neighbours in the list are often of one alphabet, for which some kernels have a path.
            let near = &others[self.below(others.len())..];
            text.extend((0..self.below(longest_runs[1])).map(|_| self.pick(&near[..near.len().min(24)])));
        }
        text
    }

    /// Half of the time, changes a few bytes or cuts the end off.
    fn damaged(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        const EDGES: &[u8] =
            b"\x00\x7F\x80\x8F\x90\x9F\xA0\xBB\xBF\xC0\xC1\xC2\xD8\xDC\xDF\xE0\xED\xEF\xF0\xF4\xF5\xFF";
        for _ in 0..self.pick(&[0, 0, 1, 2]) {
            let at = self.below(bytes.len() + 1);
            match (self.below(4), bytes.get_mut(at)) {
                (0, Some(byte)) => *byte = self.below(256) as u8,
                (1 | 2, Some(byte)) => *byte = self.pick(EDGES),
                _ => bytes.truncate(at),
            }
        }
        bytes
    }
}

/// The ends of each length in UTF-8 and UTF-16, after enough common characters for whole blocks of them.
fn unicode() -> Vec<char> {
    let edges = "\u{80}\u{7FF}\u{800}\u{FFF}\u{D7FF}\u{E000}\u{FEFF}\u{FFFF}\u{10000}😀\u{10FFFF}";
    ('А'..='я').chain('ぁ'..='ん').chain(edges.chars()).collect()
}

/// Each page with the characters that it has, in one or two bytes.
fn pages() -> impl Iterator<Item = (Codec, Vec<char>)> {
    let is_page = |codec: &Codec| matches!(codec, Codec::Single(_) | Codec::Multi(_));
    Encoding::all().filter(|&encoding| encoding != Encoding::ASCII).map(Encoding::codec).filter(is_page).map(|codec| {
        let mut chars: Vec<_> = (0x8000..=0xFFFF_u16)
            .filter_map(|code| match decode_char(codec, &code.to_be_bytes()) {
                Decoded::Char(c, _) => Some(c),
                _ => None,
            })
            .collect();
        chars.dedup();
        (codec, chars)
    })
}

fn encoded(codec: Codec, text: &str) -> Vec<u8> {
    let mut out = crate::buffer::Buffer::default();
    text.chars().for_each(|c| _ = encode_char(codec, c, &mut out));
    out.to_vec()
}

/// `to` has no more room than the callers give, so a kernel that overshoots further panics.
#[track_caller]
fn assert_agree<T: Copy>(from: &[u8], growth: usize, with: T, kernel: Conversion<T>, twin: Conversion<T>) {
    let [by_kernel, by_twin] = [kernel, twin].map(|convert| {
        let mut to = vec![0xAA; from.len() * growth + OVERSHOOT];
        let (read, written) = convert(from, &mut to, with);
        to.truncate(written);
        (read, to)
    });
    assert_eq!(by_kernel, by_twin, "for {from:02X?}");
}

#[test]
fn pages_decode_as_their_twins_do() {
    let mut random = Random(1);
    for (codec, chars) in pages() {
        for _ in 0..RUNS / 3 {
            let bytes = encoded(codec, &random.text(&chars));
            let bytes = random.damaged(bytes);
            match codec {
                Codec::Single(page) => assert_agree(&bytes, 3, page.page_table(), page_to_utf8, plain::page_to_utf8),
                Codec::Multi(page) => assert_agree(&bytes, 3, page.pair_table(), pairs_to_utf8, plain::pairs_to_utf8),
                _ => unreachable!(),
            }
        }
    }
}

#[test]
fn pages_encode_as_their_twin_does() {
    let mut random = Random(2);
    let strangers = unicode();
    for (codec, chars) in pages() {
        let table = match codec {
            Codec::Single(page) => page.code_table(),
            Codec::Multi(page) => page.code_table(),
            _ => unreachable!(),
        };
        for _ in 0..RUNS / 3 {
            let text = format!("{}{}{}", random.text(&chars), random.pick(&strangers), random.text(&chars));
            assert_agree(text.as_bytes(), 1, table, utf8_to_codes, plain::utf8_to_codes);
        }
    }
}

#[test]
fn a_four_byte_character_is_not_taken_for_one_of_three() {
    let table = MultiByte::of(MultiByte::GB18030).unwrap().code_table();
    for c in ('\u{10000}'..=char::MAX).step_by(0x40) {
        let text = format!("{c}{}", "x".repeat(40));
        assert_eq!(utf8_to_codes(text.as_bytes(), &mut [0; 44 + OVERSHOOT], table), (0, 0));
    }
}

#[test]
fn utf16_converts_as_its_twins_do() {
    let (mut random, chars) = (Random(3), unicode());
    for _ in 0..RUNS * 3 {
        let (wide, text) = (random.pick(&[Wide::Utf16Le, Wide::Utf16Be]), random.text(&chars));
        assert_agree(text.as_bytes(), 2, wide.is_big_endian(), utf8_to_utf16, plain::utf8_to_utf16);
        let bytes = random.damaged(encoded(Codec::Wide(wide), &text));
        assert_agree(&bytes, 3, wide.is_big_endian(), utf16_to_utf8, plain::utf16_to_utf8);
    }
}

#[test]
fn scans_stop_where_a_plain_search_does() {
    let (mut random, chars) = (Random(4), unicode());
    for _ in 0..RUNS {
        let filler = "plain words ".repeat(9);
        let bytes = format!("{}{}", &filler[..random.below(100)], random.text(&chars)).into_bytes();
        let len_while = |goes_on: &dyn Fn(u8) -> bool| bytes.iter().take_while(|&&byte| goes_on(byte)).count();
        assert_eq!(ascii_len(&bytes), len_while(&|byte| byte.is_ascii()));
        let stop = random.below(256) as u8;
        assert_eq!(len_before(&bytes, stop), len_while(&|byte| byte != stop));
        let mut to = vec![0; bytes.len() + OVERSHOOT];
        let len = copy_printable(&bytes, &mut to);
        assert_eq!(to[..len], bytes[..len_while(&is_printable)]);
    }
}

/// `utf8::valid_prefix` makes a `str` on the validator's word alone.
#[track_caller]
fn assert_validated(bytes: &[u8]) {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    assert_eq!(utf8::valid_prefix(bytes).len(), valid.len(), "for {bytes:02X?}");
    assert_eq!(utf8::len_before_fault_or_bom(bytes), valid.find('\u{FEFF}').unwrap_or(valid.len()), "for {bytes:02X?}");
}

#[test]
fn the_validator_agrees_with_the_standard_library() {
    let (mut random, chars) = (Random(5), unicode());
    for _ in 0..RUNS * 20 {
        let text = random.text(&chars);
        assert_validated(&random.damaged(text.into_bytes()));
    }
}

#[test]
fn the_validator_judges_every_pair_of_bytes_at_the_edges_of_its_blocks() {
    for at in [0, 1, 16, 17, 30, 31, 32, 33] {
        for [first, second] in (0x8000..=0xFFFF_u16).map(u16::to_be_bytes) {
            for third in [b'x', 0xBF] {
                let mut bytes = [b'x'; 72];
                bytes[at..at + 3].copy_from_slice(&[first, second, third]);
                assert_validated(&bytes);
            }
        }
    }
}

/// The twins would hide a kernel that always gave up.
#[test]
#[cfg(target_feature = "simd128")]
fn the_kernels_take_nearly_all_of_ordinary_text() {
    let text = "Марс, четвёртая планета (https://example.org/wiki/Mars). ".repeat(20);
    let to = &mut vec![0; 4 * text.len()];
    let is_nearly_all = |read: usize, from: &[u8]| read + 64 > from.len();
    assert!(is_nearly_all(valid_utf8_len(text.as_bytes()), text.as_bytes()));
    assert!(is_nearly_all(blocks::utf8_to_utf16(text.as_bytes(), to, false).0, text.as_bytes()));
    for codec in [866, 20866, 932, 1200].map(|number| Encoding(number).codec()) {
        let bytes = encoded(codec, &text);
        let ((read, _), table) = match codec {
            Codec::Single(page) => (blocks::page_to_utf8(&bytes, to, page.page_table()), Some(page.code_table())),
            Codec::Multi(page) => (blocks::pairs_to_utf8(&bytes, to, page.pair_table()), Some(page.code_table())),
            _ => (blocks::utf16_to_utf8(&bytes, to, false), None),
        };
        assert!(is_nearly_all(read, &bytes));
        assert!(
            table.is_none_or(|it| is_nearly_all(blocks::utf8_to_codes(text.as_bytes(), to, it).0, text.as_bytes()))
        );
    }
}
