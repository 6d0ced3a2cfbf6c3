//! Every price that repair sets by hand. What words and pages cost comes from the model and the detector.

use crate::model::{BIT, Cost};

// What a chain must gain before it is believed, besides the rarity of its pages.

/// For each layer of misread UTF-8, which right text seldom is by chance.
pub const UTF8_LAYER: Cost = 13 * BIT;
/// Taken off again for a pair such as `Ã©`, which it never has.
pub const TELLTALE: Cost = 13 * BIT;
/// For a layer of another page. Any bytes are some text in most pages, and there are a thousand pairs.
pub const LEGACY_LAYER: Cost = 14 * BIT;
/// For the first line that a chain explains. With the two above, it is the margin for leaving a line alone.
pub const NEWCOMER: Cost = 4 * BIT;
/// For a page that read text in a language that it was not made for.
pub const FOREIGN_READER: Cost = 4 * BIT;

// Right text that is no language: a formula, a table of signs, a list of names.

/// For a line of such text, whose words then cost no more than random characters.
pub const ODD_LINE: Cost = 14 * BIT;
/// A random ASCII character, and the end of a word.
pub const ODD_LETTER: Cost = 4 * BIT;
/// For each character that a legacy page gives. Without it the small gains of chance would add up.
pub const LEGACY_CHAR: Cost = 3 * BIT / 2;

// What a reading has to assume.

/// For each stretch of lost characters. The model would take U+FFFD for the rarest of signs.
pub const LOST_STRETCH: Cost = 14 * BIT;
/// For each byte that is put back, or that is left unexplained.
pub const LOOSE_BYTE: Cost = 8 * BIT;
/// For each character that it gives and that hardly anybody writes.
pub const STRANGE_CHAR: Cost = 12 * BIT;
/// For a line of which only some words are garbled.
pub const PART_OF_LINE: Cost = 8 * BIT;

// Margins.

/// How far a reading must be ahead of one that mends the text in another way.
pub const LEAD: Cost = 4 * BIT;
/// A reading that is this far ahead does not wait for later lines.
pub const CLEAR: Cost = 20 * BIT;
/// A letter that costs this much after its neighbour is worth a search, as `õ` is in Hungarian.
pub const RARE_PAIR: Cost = 12 * BIT;
