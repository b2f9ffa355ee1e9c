use pulldown_cmark::{Event, Options, Parser, Tag, html};

/// Headings get the anchors that GitHub gives the English ones, so a link works in every place.
pub fn html(markdown: &str, english: &str) -> Result<String, &'static str> {
    let titles = english.lines().filter(|line| line.starts_with('#'));
    let mut anchors =
        titles.map(|title| title.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-"));
    let mut events: Vec<_> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
    for event in &mut events {
        if let Event::Start(Tag::Heading { id, .. }) = event {
            *id = Some(anchors.next().ok_or("a translated help has a section too many")?.into());
        }
    }
    if anchors.next().is_some() {
        return Err("a translated help lacks a section");
    }
    let mut output = String::new();
    html::push_html(&mut output, events.into_iter());
    Ok(output)
}
