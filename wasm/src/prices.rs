//! The prices of detection that the language model does not give. `deno task fit` sets the numbers.
//!
//! A price is a negative log probability, so one bit more means half as likely.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

/// A negative log probability, in quarters of a bit.
pub type Cost = i32;
/// One bit.
pub const BIT: Cost = 4;

/// A cost that the fitting program may change while it runs.
pub struct Price(AtomicI32);

impl Price {
    /// Its present value.
    #[inline]
    pub fn get(&self) -> Cost {
        self.0.load(Relaxed)
    }

    /// Only for the fitting program.
    pub fn set(&self, cost: Cost) {
        self.0.store(cost, Relaxed);
    }
}

macro_rules! fitted {
    ($($(#[$doc:meta])* $name:ident = $bits:literal;)*) => {
        $($(#[$doc])* pub static $name: Price = Price(AtomicI32::new(($bits * BIT as f32) as Cost));)*
        /// Every price, with its name.
        pub static ALL: &[(&str, &Price)] = &[$((stringify!($name), &$name)),*];
    };
}

fitted! {
    /// For a word from another language than the text's.
    BORROWED_WORD = 11.0;
    /// The same for an ASCII word, which may be a name from anywhere.
    BORROWED_ASCII_WORD = 9.0;
    /// The same for an English word. Logs in every language are full of them.
    ENGLISH_WORD = 3.0;
    /// The most that ASCII words say against a language, since a name may stand among any words.
    ASCII_EVIDENCE = 12.0;
    /// The most that they say for English.
    ENGLISH_EVIDENCE = 4.0;
    /// For a change of language between two lines.
    LANGUAGE_CHANGE = 12.0;
    /// For a word that is no language: an abbreviation, a face made of signs, a row of a character table.
    ODD_WORD = 16.0;
    /// For each of its bytes above ASCII.
    ODD_BYTE = 7.0;
    /// The most that the model may add to that.
    MOST_ODDNESS = 16.0;
    /// For bytes that are no character in a page, or a control.
    FAULT = 16.0;
    /// Taken off for each of the first bytes of valid UTF-8, which other text rarely is by chance.
    VALID_UTF8 = 4.0;
    /// For a line that has words in UTF-8 and words in a code page.
    MIXED_LINE = 16.0;
    /// For a Windows page that a language is not written in, such as Polish in 1252.
    UNNATURAL_PAGE = 12.0;
    /// The same for an ISO, KOI8 or Mac page, which is rarer to begin with.
    UNNATURAL_RARE_PAGE = 20.0;
    /// For a page that is not the locale's.
    FOREIGN_PAGE = 12.0;
    /// For a language that is not the locale's.
    FOREIGN_LANGUAGE = 8.0;
    /// For an OEM page in a saved file. Consoles write those, and editors do not.
    SAVED_OEM_PAGE = 7.0;
    /// For a second encoding in a stream.
    NEWCOMER = 3.0;
    /// For a second encoding in a saved file.
    SAVED_NEWCOMER = 22.0;
    /// For UTF-16BE or UTF-32, which Windows programs do not write.
    RARE_WIDTH = 3.0;
    /// For a byte of a hash or a password, which are text too.
    ANY_ASCII = 6.5;
    /// For any other character in such text.
    ANY_CHARACTER = 17.0;
    /// For a 16-bit unit in a stream that is known to be wide, however strange its character.
    ANY_UNIT = 16.5;
    /// The same for a character beyond 16 bits.
    ANY_LONG_CHARACTER = 20.0;
    /// For a control byte in 8-bit text.
    CONTROL_BYTE = 14.0;
    /// For a wide NUL, on top of its price as a separator. Two NUL bytes must not be cheaper as one character.
    WIDE_NUL = 6.0;
    /// For a lone surrogate, or a code point that Unicode has not assigned.
    NO_CHARACTER = 36.0;
    /// For each byte that is left over at the very end of wide text.
    LEFTOVER_BYTE = 20.0;
    /// For reading as wide text what is also clean UTF-8.
    CLEAN_UTF8_AS_WIDE = 8.0;
}
