//! The page's text, compiled from `locales/` by the build script.
//!
//! `text::section::key(..)` gives a message in the current language. Its arguments are the `{slots}`
//! in their English order.

use std::cell::Cell;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

include!(concat!(env!("OUT_DIR"), "/messages.rs"));

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Language {
    #[default]
    English,
    German,
}

static MESSAGES: LazyLock<[Vec<&str>; Language::ALL.len()]> =
    LazyLock::new(|| CATALOGUES.map(|all| all.split('\u{1}').collect()));
/// Sorted by key, each with its message's number.
static KEYED: LazyLock<Vec<(usize, &str)>> =
    LazyLock::new(|| KEYS.split('\u{1}').enumerate().filter(|(_, key)| !key.is_empty()).collect());

thread_local! {
    static CURRENT: Cell<Language> = Cell::default();
}

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::German];

    pub fn tag(self) -> &'static str {
        ["en", "de"][self as usize]
    }

    pub fn own_name(self) -> &'static str {
        ["English", "Deutsch"][self as usize]
    }

    /// Takes a tag with or without a region, such as `de-AT`.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let primary = tag.trim().split(['-', '_']).next()?;
        Self::ALL.into_iter().find(|language| primary.eq_ignore_ascii_case(language.tag()))
    }

    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn make_current(self) {
        CURRENT.set(self);
    }

    fn message(self, id: usize) -> &'static str {
        MESSAGES[self as usize][id]
    }

    /// The current form of a message that was made in this language, if it has no slots.
    pub fn retell(self, text: &str) -> Option<&'static str> {
        MESSAGES[self as usize].iter().position(|other| *other == text).map(message)
    }
}

/// What can stand in a message. Unlike `Display`, it gives a float the language's decimal mark.
pub trait Slot {
    fn text(&self) -> String;
}

macro_rules! slots {
    ($($kind:ty),* => $form:expr) => {
        $(impl Slot for $kind {
            fn text(&self) -> String {
                $form(self.to_string())
            }
        })*
    };
}

slots!(str, String, u8, u16, u32, u64, usize, i8, i16, i32 => std::convert::identity);
slots!(f32, f64 => crate::number::localise);

impl<T: Slot + ?Sized> Slot for &T {
    fn text(&self) -> String {
        T::text(self)
    }
}

#[inline(never)]
fn message(id: usize) -> &'static str {
    Language::current().message(id)
}

#[inline(never)]
fn fill(id: usize, arguments: &[&dyn Slot]) -> String {
    let mut pieces = message(id).split('{');
    let mut text = String::from(pieces.next().unwrap_or_default());
    for (number, rest) in pieces.filter_map(|piece| piece.split_once('}')) {
        text.extend(
            number
                .parse()
                .ok()
                .and_then(|index: usize| arguments.get(index))
                .map(|argument| argument.text()),
        );
        text.push_str(rest);
    }
    text
}

/// The message for a name that is known only at run time, such as `fault.SO_UV.title`.
pub fn lookup(key: &str) -> Option<&'static str> {
    KEYED.binary_search_by_key(&key, |(_, key)| key).ok().map(|index| message(KEYED[index].0))
}

/// The message `section.name`, or the name itself if there is none.
pub fn label<'a>(section: &str, name: &'a str) -> &'a str {
    lookup(&format!("{section}.{name}")).unwrap_or(name)
}

/// A unit as people read it. Files and scripts get the unit itself.
pub fn unit(unit: &str) -> &str {
    label("unit", unit)
}
