//! Splits text into cells. CSV libraries let an unclosed quote swallow the rest of a file without
//! a word, which would cut a test run short.

pub struct Line {
    /// From 1, as a spreadsheet counts rows.
    pub number: usize,
    pub cells: Vec<String>,
}

/// The number of the row in which it opens.
pub struct UnclosedQuote(pub usize);

pub fn lines(text: &str, separator: char) -> impl Iterator<Item = Result<Line, UnclosedQuote>> {
    let mut rest = text.chars().peekable();
    (1..).map_while(move |number| {
        rest.peek()?;
        let (mut cells, mut cell, mut is_quoted) = (Vec::new(), String::new(), false);
        while let Some(next) = rest.next() {
            match next {
                '"' if is_quoted && rest.next_if_eq(&'"').is_some() => cell.push('"'),
                '"' if is_quoted || cell.trim_start().is_empty() => is_quoted = !is_quoted,
                _ if is_quoted => cell.push(next),
                '\r' if rest.peek() == Some(&'\n') => {}
                '\r' | '\n' => break,
                _ if next == separator => cells.push(std::mem::take(&mut cell).trim().into()),
                _ => cell.push(next),
            }
        }
        cells.push(cell.trim().into());
        Some(if is_quoted { Err(UnclosedQuote(number)) } else { Ok(Line { number, cells }) })
    })
}
