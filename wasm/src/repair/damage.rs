//! The kinds of damage, with the name and the cause that a report gives for each.

use crate::codec::Encoding;

/// Bytes in one encoding that were decoded as another.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Misreading {
    /// What the bytes were in.
    pub written: Encoding,
    /// What they were taken for.
    pub read_as: Encoding,
}

impl Misreading {
    /// 1252 read as Latin-1, which gives C1 controls for its punctuation and changes nothing else.
    pub const CONTROLS: Self = Self { written: Encoding(1252), read_as: Encoding::LATIN1 };

    /// Whether it could be undone on almost any text. UTF-8, spread UTF-16 and controls show by their structure.
    pub fn is_legacy(self) -> bool {
        self != Self::CONTROLS && (self.written.bom().is_empty() || matches!(self.read_as.0, 1200 | 1201))
    }
}

/// One kind of damage.
#[derive(Clone, PartialEq, Debug)]
pub enum Damage {
    /// Text that was decoded in the wrong encoding, once or more. The last misreading comes first.
    Mojibake(Vec<Misreading>),
    /// UTF-8 whose bytes were each written as an escape, as `\u00c3\u00b6`.
    EscapedUtf8,
    /// A BOM that became characters.
    VisibleBom,
    /// 8-bit text behind a UTF-16 BOM.
    FalseBom,
    /// UTF-16 that went through LF-to-CRLF translation.
    TranslatedUtf16,
    /// UTF-16 that was read as 8-bit text, so that NULs stand between its letters.
    SpreadUtf16,
    /// PowerShell's XML form of its error stream.
    Clixml,
    /// A garbled line that no repair explains well enough.
    Unrepaired,
    /// A stretch of a mended line whose bytes the misreading had thrown away.
    LostCharacters,
    /// Binary data that was decoded and encoded again.
    PipedBinary,
    /// Bytes that are no character.
    Undecodable,
    /// A run of `?` where characters were.
    QuestionMarks,
    /// U+FFFD in the input.
    ReplacementCharacters,
}

/// What a report says of a kind of damage.
pub struct Description {
    /// As `Damage["kind"]` in src/text/decode/report.ts spells it.
    pub kind: &'static str,
    /// Whether repair undoes it.
    pub is_repairable: bool,
    /// Empty for mojibake, whose cause is its misreadings.
    pub cause: &'static str,
}

impl Damage {
    /// Its name and its likely cause.
    pub fn describe(&self) -> Description {
        let repairable = |kind, cause| Description { kind, is_repairable: true, cause };
        let lasting = |kind, cause| Description { kind, is_repairable: false, cause };
        match self {
            Self::Mojibake(_) => repairable("mojibake", ""),
            Self::EscapedUtf8 => repairable("escaped-utf-8", "each byte of UTF-8 was written as a JSON escape"),
            Self::VisibleBom => repairable("visible-bom", "a BOM was decoded with a code page and saved as characters"),
            Self::FalseBom => repairable("false-bom", "8-bit text was appended to a file that held only a UTF-16 BOM"),
            Self::TranslatedUtf16 => repairable(
                "translated-utf-16",
                "UTF-16 was written in text mode, which put a CR byte before each LF byte",
            ),
            Self::SpreadUtf16 => repairable(
                "spread-utf-16",
                "UTF-16 was read as 8-bit text, as PowerShell does, which left NULs between its letters",
            ),
            Self::Clixml => repairable("clixml", "PowerShell wrote its error stream as XML because it was redirected"),
            Self::Unrepaired => lasting(
                "unrepaired",
                "text was decoded in the wrong encoding, and no way back is clearly the right one",
            ),
            Self::LostCharacters => {
                lasting("lost-characters", "a wrong decoding threw bytes away; repair puts U+FFFD where they were")
            }
            Self::PipedBinary => lasting(
                "piped-binary",
                "binary data went through a text pipe, such as PowerShell's before 7.4; save it again with --run",
            ),
            Self::Undecodable => lasting("undecodable", "bytes are cut off, corrupt or in another encoding"),
            Self::QuestionMarks => lasting(
                "question-marks",
                "text was encoded in a page that lacks its characters, as PowerShell 5.1 does in a pipe",
            ),
            Self::ReplacementCharacters => lasting(
                "replacement-characters",
                "text was decoded in the wrong encoding, and what did not fit became U+FFFD",
            ),
        }
    }

    /// The misreadings behind mojibake, the last one first.
    pub fn misreadings(&self) -> &[Misreading] {
        match self {
            Self::Mojibake(layers) => layers,
            _ => &[],
        }
    }
}
