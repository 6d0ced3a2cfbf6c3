//! The languages of the model, in the order of its columns, and the pages that each is written in.

/// One column of the model.
pub struct Language {
    /// As in `--locale`, and the name of its training text.
    pub tag: &'static str,
    /// How unlikely the language is before any evidence, in bits.
    pub rarity: i32,
    /// Code pages, each with how unlikely it is for this language, in bits.
    pub pages: &'static [(u16, i32)],
}

const fn language(tag: &'static str, rarity: i32, pages: &'static [(u16, i32)]) -> Language {
    Language { tag, rarity, pages }
}

// Windows' own pages cost nothing, so they win a tie. The ISO, KOI8 and Mac pages must earn their place.
const WESTERN: &[(u16, i32)] = &[(1252, 0), (850, 0), (437, 1), (858, 2), (28591, 4), (28605, 4), (10000, 10)];
const NORDIC: &[(u16, i32)] = &[(1252, 0), (850, 0), (865, 2), (858, 2), (28591, 4), (28605, 4), (10000, 10)];
const CELTIC: &[(u16, i32)] = &[(1252, 0), (850, 0), (437, 1), (858, 2), (28591, 4), (28605, 4), (28604, 8)];
const CENTRAL: &[(u16, i32)] = &[(1250, 0), (852, 0), (28592, 3), (10029, 10), (28606, 11), (28603, 13)];
const TURKIC: &[(u16, i32)] = &[(1254, 0), (857, 0), (28599, 3), (28593, 11)];
const BALTIC: &[(u16, i32)] = &[(1257, 0), (775, 0), (28603, 6), (28594, 8), (28600, 10)];
const SOUTHERN: &[(u16, i32)] = &[(28593, 0)];
const CYRILLIC: &[(u16, i32)] = &[(1251, 0), (866, 0), (855, 5), (20866, 3), (21866, 4), (28595, 6), (10007, 7)];
const ARABIC: &[(u16, i32)] = &[(1256, 0), (720, 0), (864, 4), (28596, 5)];

/// The column of English.
pub const ENGLISH: usize = 0;
/// How many columns the model has.
pub const LANGUAGE_COUNT: usize = 52;

/// After a change to the tags or their order, run `deno task model`.
pub static LANGUAGES: [Language; LANGUAGE_COUNT] = [
    language("en", 0, &[(1252, 0), (437, 0), (850, 1), (858, 2), (28591, 4), (28605, 5), (10000, 9)]),
    language("de", 0, WESTERN),
    language("fr", 0, &[(1252, 0), (850, 0), (437, 2), (858, 2), (863, 4), (28591, 4), (28605, 3), (10000, 9)]),
    language("es", 0, WESTERN),
    language("pt", 0, &[(1252, 0), (850, 0), (858, 2), (860, 4), (28591, 4), (28605, 4), (10000, 10)]),
    language("it", 1, WESTERN),
    language("nl", 1, WESTERN),
    language("sv", 1, WESTERN),
    language("fi", 1, WESTERN),
    language("da", 1, NORDIC),
    language("nb", 1, NORDIC),
    language("is", 5, &[(1252, 0), (850, 0), (861, 2), (28591, 4), (28605, 4), (28600, 10)]),
    language("fo", 10, NORDIC),
    language("ca", 4, WESTERN),
    language("ga", 6, CELTIC),
    language("cy", 7, CELTIC),
    language("af", 6, WESTERN),
    language("eu", 6, WESTERN),
    language("eo", 9, SOUTHERN),
    language("mt", 9, SOUTHERN),
    language("pl", 0, CENTRAL),
    language("cs", 1, CENTRAL),
    language("sk", 2, CENTRAL),
    language("hu", 1, CENTRAL),
    language("sl", 3, CENTRAL),
    language("hr", 2, CENTRAL),
    language("ro", 2, &[(1250, 0), (852, 0), (28592, 3), (28606, 8)]),
    language("sq", 6, CENTRAL),
    language("tr", 1, TURKIC),
    language("az", 6, TURKIC),
    language("lt", 3, BALTIC),
    language("lv", 3, BALTIC),
    language("et", 3, &[(1257, 0), (775, 0), (28603, 6), (1252, 3), (28605, 4), (28594, 8)]),
    language("vi", 3, &[(1258, 0)]),
    language("ru", 0, CYRILLIC),
    language("uk", 2, CYRILLIC),
    language("bg", 3, CYRILLIC),
    language("be", 5, CYRILLIC),
    language("mk", 6, CYRILLIC),
    language("kk", 6, CYRILLIC),
    language("sr", 4, &[(1251, 0), (855, 0), (28595, 5), (10007, 7)]),
    language("el", 2, &[(1253, 0), (737, 0), (869, 3), (28597, 2)]),
    language("he", 2, &[(1255, 0), (862, 0), (28598, 3)]),
    language("ar", 2, ARABIC),
    language("fa", 4, ARABIC),
    language("ur", 6, ARABIC),
    language("th", 2, &[(874, 0), (28601, 3)]),
    language("ja", 0, &[(932, 0), (51932, 3)]),
    language("ko", 0, &[(949, 0)]),
    language("zh-Hans", 0, &[(936, 0), (54936, 2)]),
    language("zh-Hant", 0, &[(950, 0), (936, 6)]),
    language("und", 7, &[(1252, 0), (850, 1), (1250, 2), (1251, 2), (1254, 3), (28591, 4), (28605, 4)]),
];
