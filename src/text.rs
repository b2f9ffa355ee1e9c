//! The page's text, compiled from `locales/` by `build.rs`.
//!
//! `text::section::key(..)` gives a message. Its arguments are the `{slots}` in their English order.

include!(concat!(env!("OUT_DIR"), "/messages.rs"));

/// The message for a name that is known only at run time, such as `fault.SO_UV.title`.
pub fn lookup(key: &str) -> Option<&'static str> {
    KEYED.binary_search_by_key(&key, |(key, _)| key).ok().map(|index| KEYED[index].1)
}

/// The message `section.name`, or the name itself if there is none.
pub fn label(section: &str, name: &'static str) -> &'static str {
    lookup(&format!("{section}.{name}")).unwrap_or(name)
}
