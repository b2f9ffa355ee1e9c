//! Markup in which all text is escaped.

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn unescape(markup: &str) -> String {
    markup.replace("&quot;", "\"").replace("&gt;", ">").replace("&lt;", "<").replace("&amp;", "&")
}

pub(super) fn element(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", escape(text))
}

/// Each row's first cell is its heading.
pub(super) fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let cell =
        |(index, text): (usize, &String)| element(if index == 0 { "th" } else { "td" }, text);
    let row = |cells: Vec<String>| {
        format!("<tr>{}</tr>", cells.iter().enumerate().map(cell).collect::<String>())
    };
    format!("<table>{}</table>", rows.into_iter().map(row).collect::<String>())
}
