//! Brings the many ways to write a title or a unit into one form.

/// The text in lower case, and with one form of each letter that has several.
pub(super) fn folded(text: &str) -> String {
    let plain = |letter: char| match letter {
        '！'..='～' => char::from_u32(u32::from(letter) - 0xFEE0).unwrap_or(letter),
        // The capital of the micro sign is a Greek letter, and so is what comes back from it.
        'μ' => 'µ',
        '【' | '〔' | '[' | '{' => '(',
        '】' | '〕' | ']' | '}' => ')',
        _ => letter,
    };
    // "Â" is left over where a spreadsheet took UTF-8 for Windows-1252. The bytes of "µs" and "·m" in
    // Windows-1252 are also two characters of Big5, and no detector can tell which was meant.
    let mended = text.replace('Â', "").replace('盜', "µs").replace('搶', "·m");
    mended.to_lowercase().chars().map(plain).collect()
}

pub(super) fn compact(text: &str) -> String {
    folded(text).replace(|c: char| c.is_whitespace() || "_-–()/·⋅.,*^:#".contains(c), "")
}

/// Makes two words of `targetPos`.
pub(super) fn spaced(title: &str) -> String {
    let mut words = String::new();
    for letter in title.chars() {
        if letter.is_ascii_uppercase() && words.ends_with(|last: char| last.is_ascii_lowercase()) {
            words.push(' ');
        }
        words.push(letter);
    }
    words
}

/// The words of a title, in lower case.
pub(super) fn words(title: &str) -> Vec<String> {
    let title = folded(&spaced(title));
    let words = title.split(|c: char| !c.is_alphabetic());
    words.filter(|word| !word.is_empty()).map(Into::into).collect()
}
