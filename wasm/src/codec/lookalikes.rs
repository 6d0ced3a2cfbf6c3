//! ASCII for the characters that Unicode's own decompositions do not reduce to it.

/// Each word is some characters and then the ASCII that stands for any of them. Letters are in lower case.
const LOOKALIKES: &str = "\
    ‘’‚‛′´ʹʻʼ' “”„‟″ʺ\" «<< »>> ‹⟨〈< ›⟩〉> ‐‑‒–−⁃¬¯- —―-- •◦∙●○°o ·。. ∗★☆* ⁄∕÷/ ∖\\ ×✗✘✕✖x ✓✔√v ∣¦| ‖|| ˆ^ ˜∼≈~ \
    ¡! ¿? 、¸, 「」『』\" 【[ 】] †+ ‡++ ‰o/oo §S ¶P ©(C) ®(R) ™(TM) ±+/- ≤<= ≥>= ≠!= ≡== ∞inf µu \
    ←<- →➜-> ↔<-> ⇐<= ⇒=> ⇔<=> ↑▲^ ↓▼v ▶►❯> ◀◄❮< ⚠! €EUR £GBP ¥JPY ¢c ₽RUB ₹INR ₩KRW ₴UAH ₪ILS ₺TRY ₫VND \
    ßss æae œoe øo đðd þth łl ħh ıi ŋn ŧt ĸq ƒf əe \
    аa бb вv гґg дd еэe ёyo жzh зz иіi йy кk лl мm нn оo пp рr сs тt уўu фf хkh цts чch шsh щshch ъ\" ыy ь' юyu яya \
    єye їyi јj љlj њnj ђdj ћc џdz ѕdz \
    αa βv γg δd εe ζz ηιi θth κk λl μm νn ξx οωo πp ρr σςs τt υy φf χch ψps";

/// `None` if the table has nothing for `c`.
pub fn lookalike(c: char) -> Option<String> {
    let lower = c.to_lowercase().next()?;
    let ascii = match c {
        '\u{AD}' => "",
        '\u{2028}' | '\u{2029}' => " ",
        '─' | '━' | '┄' | '┅' | '┈' | '┉' | '╌' | '╍' => "-",
        '│' | '┃' | '┆' | '┇' | '┊' | '┋' | '╎' | '╏' | '║' => "|",
        '═' => "=",
        '─'..='╿' => "+",
        '▀'..='■' => "#",
        _ if lower.is_ascii() => return None,
        _ => LOOKALIKES.split(' ').find(|word| word.contains(lower))?.trim_start_matches(|c: char| !c.is_ascii()),
    };
    let mut ascii = ascii.to_owned();
    // Ж starts a word as Zh, while Æ is two capitals.
    let capitals = if c < 'Ͱ' || c == 'ẞ' { ascii.len() } else { 1 };
    if lower != c {
        ascii[..capitals].make_ascii_uppercase();
    }
    Some(ascii)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_capital_stays_one() {
        assert_eq!("ЖжÆŁ€".chars().filter_map(lookalike).collect::<Vec<_>>(), ["Zh", "zh", "AE", "L", "EUR"]);
    }

    #[test]
    fn each_word_of_the_table_has_characters_and_then_ascii() {
        for word in LOOKALIKES.split(' ') {
            let ascii = word.trim_start_matches(|c: char| !c.is_ascii());
            assert!(ascii.is_ascii() && (1..word.len()).contains(&ascii.len()), "{word}");
        }
    }
}
