//! Short seeded runs of the fuzzer's checks.

mod checks;

/// Inputs made of pieces that mean something to a parser, and of random bytes.
fn run(check: fn(&[u8]), pieces: &[&[u8]]) {
    let mut state = 0x2545_F491_4F6C_DD1D_u64;
    let mut next = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize
    };
    for _ in 0..1500 {
        let mut data = vec![next() as u8, next() as u8 % 64];
        for _ in 0..next() % 24 {
            match next() % 5 {
                0 => data.push(next() as u8),
                _ => data.extend(pieces[next() % pieces.len()]),
            }
        }
        check(&data);
    }
}

#[test]
fn decoders_agree_with_encoding_rs() {
    run(
        checks::decoders,
        &[
            b"ab",
            "é語😀".as_bytes(),
            b"\x3D\xD8\x00\xDE",
            b"\x82\xA0",
            b"\xB0\xA1",
            b"\x8F\xB0\xA1",
            b"\x81\x30\x81\x30",
        ],
    );
}

#[test]
fn detection_ignores_how_reads_split() {
    run(
        checks::detector,
        &[
            b"plain words ",
            b"\r\n",
            b"\n",
            b"\0",
            b"w\0i\0d\0e\0",
            b"\r\0\n\0",
            b"\xFF\xFE",
            b"Gr\x94\xE1e ",
            "файл ".as_bytes(),
            b"\x0A\x4E",
            b"\0\0\0\0\0",
            b"\r\n\0\r\n",
            b"\x1B$B",
            b"F|K\\",
            b"\x1B(B",
        ],
    );
}

#[test]
fn repair_ignores_how_reads_split() {
    let pieces = [
        "word ",
        "Ã©",
        "â€",
        "├╝",
        "ï»¿",
        "\n",
        "<S S=\"Error\">",
        "</S>",
        "</Objs>",
        "<Objs>",
        "<",
        ">",
        "&#x41;",
        "_x000A_",
        "<Nil/>",
    ];
    run(checks::repair, &pieces.map(str::as_bytes));
}

#[test]
fn line_steps_ignore_how_reads_split() {
    let pieces = [
        "word", " ", "語", "\u{301}", "\t", "\r", "\n", "\x08", "\x1B", "\x1B[", "\x1B]", "2", "K", "D", "G", "P", "@",
        "m", "\u{9B}",
    ];
    run(checks::line_steps, &pieces.map(str::as_bytes));
}

#[test]
fn binary_data_after_an_escaped_byte_is_not_passed_off_as_unchanged() {
    let line = ["Größe ".as_bytes(), b"\xFF", " geändert\n".as_bytes()].concat();
    checks::detector(&[&[0, 3], &line[..], &[b'x'; 1100], &b"\xF6\x01\xF8\xF8\x02".repeat(20)].concat());
}
