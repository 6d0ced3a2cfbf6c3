//! What is known of an input before its first byte, and the priors that follow from that.

use std::sync::LazyLock;

use super::{BIT, Cost, Costs, LANGUAGE_COUNT, LANGUAGES};
use crate::prices::{FOREIGN_LANGUAGE, FOREIGN_PAGE, SAVED_OEM_PAGE, UNNATURAL_PAGE, UNNATURAL_RARE_PAGE};

/// For a page that is neither declared nor used by the other files. Plain evidence beats it.
const UNANNOUNCED_PAGE: Cost = 14 * BIT;

/// Stands for the rarity of a page that a language is not written in.
const UNLISTED: i32 = -1;

/// The rarity of `page` for each language, in bits. Every small file asks for that of dozens of pages.
fn rarities_of(page: u16) -> &'static [i32; LANGUAGE_COUNT] {
    static BY_PAGE: LazyLock<Vec<(u16, [i32; LANGUAGE_COUNT])>> = LazyLock::new(|| {
        let mut rows = Vec::<(u16, [i32; LANGUAGE_COUNT])>::new();
        for (column, language) in LANGUAGES.iter().enumerate() {
            for &(page, bits) in language.pages {
                let at = rows.iter().position(|row| row.0 == page).unwrap_or(rows.len());
                rows.extend((at == rows.len()).then_some((page, [UNLISTED; _])));
                rows[at].1[column] = bits;
            }
        }
        rows
    });
    BY_PAGE.iter().find(|row| row.0 == page).map_or(&[UNLISTED; _], |row| &row.1)
}

/// What is known of an input before its first byte.
#[derive(Clone, Default)]
pub struct Hints {
    /// The locale's language, such as `pl`, or nothing.
    pub language: String,
    /// The locale's ANSI page, then its OEM and console pages.
    pub pages: Vec<u16>,
    /// The input is a saved file, which one program wrote as a rule.
    pub is_saved: bool,
    /// The page that the input says it is in.
    pub declared: Option<u16>,
    /// Pages, each with how many other files of the same run are in it.
    pub neighbours: Vec<(u16, u32)>,
    /// The page of every 8-bit line that is not UTF-8.
    pub only_page: Option<u16>,
    /// Repair is only to report damage, and need not search for what hardly shows.
    pub is_skimmed: bool,
}

impl Hints {
    /// How unlikely each language is.
    pub fn language_priors(&self) -> Costs {
        Costs::from_fn(|language| match self.pages.first() {
            None => language.rarity * BIT,
            _ if language.tag == self.language => 0,
            _ if language.tag == "en" => FOREIGN_LANGUAGE.get() / 2,
            _ => language.rarity * BIT + FOREIGN_LANGUAGE.get(),
        })
    }

    /// Where a file names Latin-1 or Latin-5, Windows writes its own wider page. Browsers allow for that too.
    fn declares(&self, page: u16) -> bool {
        self.declared == Some(page) || matches!((self.declared, page), (Some(28591), 1252) | (Some(28599), 1254))
    }

    /// Whether something speaks for `page`.
    pub fn favours(&self, page: u16) -> bool {
        self.pages.contains(&page) || self.declares(page) || self.neighbours.iter().any(|it| it.0 == page)
    }

    /// How unlikely the code page `page` is for text in each language.
    pub fn page_priors(&self, page: u16) -> Costs {
        // Windows numbers the pages that are no locale's from 10000.
        let unnatural = if page < 10000 { &UNNATURAL_PAGE } else { &UNNATURAL_RARE_PAGE }.get();
        let halvings = if self.favours(page) { 2 } else { 0 };
        let foreign = if self.pages.is_empty() || self.favours(page) { 0 } else { FOREIGN_PAGE.get() };
        let [own, ansi] = [page, self.pages.first().copied().unwrap_or(0)].map(rarities_of);
        let rarities = Costs(std::array::from_fn(|at| {
            // A French machine also gets French files from Unix and the Mac.
            let is_local = page >= 10000 && ansi[at] != UNLISTED;
            let rarity = if own[at] == UNLISTED { unnatural } else { own[at] * BIT };
            (rarity >> halvings) + if is_local { foreign / 3 } else { foreign }
        }));
        let is_saved_oem = self.is_saved && page < 870 && !self.declares(page);
        let cost_if = |holds: bool, cost: Cost| if holds { cost } else { 0 };
        rarities.plus(
            cost_if(is_saved_oem, SAVED_OEM_PAGE.get())
                + cost_if(self.declared.is_some() && !self.declares(page), UNANNOUNCED_PAGE)
                + self.cost_among_neighbours(page),
        )
    }

    /// A page is as likely as its share of the other files, with an eighth of a file for a page that none is in.
    fn cost_among_neighbours(&self, page: u16) -> Cost {
        let count = self.neighbours.iter().find(|it| it.0 == page).map_or(0, |it| it.1);
        let most = self.neighbours.iter().map(|it| it.1).max().unwrap_or(0);
        super::log2((8 * u64::from(most) + 1) / (8 * u64::from(count) + 1)).min(UNANNOUNCED_PAGE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::ENGLISH;

    fn lead(hints: Hints, page: u16, other: u16) -> Cost {
        hints.page_priors(other).0[ENGLISH] - hints.page_priors(page).0[ENGLISH]
    }

    #[test]
    fn a_saved_file_is_likelier_in_the_ansi_page_and_a_stream_is_not() {
        assert_eq!(lead(Hints::default(), 1252, 437), 0);
        assert!(lead(Hints { is_saved: true, ..Hints::default() }, 1252, 437) > 0);
    }

    #[test]
    fn a_locale_says_more_against_another_locale_than_against_an_iso_page_of_its_own() {
        let loss = |page| {
            lead(Hints { pages: vec![1252], ..Hints::default() }, 1252, page) - lead(Hints::default(), 1252, page)
        };
        assert!(0 < loss(28605) && loss(28605) < loss(1250));
    }

    #[test]
    fn a_declaration_and_the_other_files_each_outweigh_what_is_usual() {
        assert!(lead(Hints { declared: Some(1250), ..Hints::default() }, 1250, 1252) > 0);
        assert!(lead(Hints { neighbours: vec![(1250, 1000), (1252, 1)], ..Hints::default() }, 1250, 1252) > 0);
    }
}
