//! Turns the help's Markdown into HTML.

use anyhow::{Context, Result, ensure};
use pulldown_cmark::{CowStr, Event, Options, Parser, Tag, html};

/// The pages are joined into one, and their images lie beside the page's code.
fn relink(tag: &mut Tag) {
    match tag {
        Tag::Link { dest_url, .. } => {
            if let Some((_, anchor)) = dest_url.split_once(".md#") {
                *dest_url = CowStr::from(format!("#{anchor}"));
            }
        }
        Tag::Image { dest_url, .. } => {
            if let Some((_, name)) = dest_url.rsplit_once('/') {
                *dest_url = CowStr::from(format!("./{name}"));
            }
        }
        _ => {}
    }
}

/// Headings get the anchors that GitHub gives the English ones, so a link works in every place.
pub fn html(markdown: &str, english: &str) -> Result<String> {
    let titles = english.lines().filter(|line| line.starts_with('#'));
    let mut anchors =
        titles.map(|title| title.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-"));
    let mut events: Vec<_> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
    for event in &mut events {
        match event {
            Event::Start(Tag::Heading { id, .. }) => {
                *id = Some(anchors.next().context("It has a section too many")?.into());
            }
            Event::Start(tag) => relink(tag),
            _ => {}
        }
    }
    ensure!(anchors.next().is_none(), "It lacks a section");
    let mut output = String::new();
    html::push_html(&mut output, events.into_iter());
    Ok(output)
}
