//! Loads the Fluent files. `tests/text/catalogue.rs` checks them against each other and against the
//! code.
//!
//! A native program has every language built in. The page loads only the one that it speaks, and
//! hands it to [`Language::learn`].

use std::collections::HashMap;
use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use fluent_syntax::ast::Entry;
use strum::VariantArray;

use crate::Language;

static LEARNED: [OnceLock<Catalogue>; Language::VARIANTS.len()] =
    [const { OnceLock::new() }; Language::VARIANTS.len()];

/// A message in the current language: a `&'static str`, or a `String` if it has arguments.
///
/// As in a struct, `name` is short for `name = name`.
#[macro_export]
macro_rules! t {
    ($id:literal) => {
        $crate::catalogue::fixed($id)
    };
    ($id:literal, $($name:ident $(= $value:expr)?),+ $(,)?) => {
        $crate::catalogue::format(
            $id,
            &[$((stringify!($name), $crate::t!(@value $name $($value)?))),+],
        )
    };
    (@value $name:ident) => { &$name };
    (@value $name:ident $value:expr) => { &$value };
}

struct Catalogue {
    bundle: FluentBundle<FluentResource>,
    /// The messages without arguments, ready to be borrowed. Attributes are `message.attribute`.
    fixed: HashMap<String, String>,
}

impl Language {
    /// Takes this language's Fluent files, joined into one. Anything else is ignored, such as the
    /// web page that some servers send for a missing file.
    pub fn learn(self, source: String) {
        if let Some(catalogue) = Catalogue::parse(self, source) {
            LEARNED[self as usize].get_or_init(|| catalogue);
        }
    }

    /// Until then, each message is its own name.
    pub fn is_learned(self) -> bool {
        Catalogue::of(self).is_some()
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn built_in(language: Language) -> String {
    use include_dir::{Dir, include_dir};

    static LOCALES: Dir = include_dir!("$CARGO_MANIFEST_DIR/locales");
    let files = LOCALES.get_dir(language.tag()).into_iter().flat_map(Dir::files);
    files.filter_map(|file| file.contents_utf8()).collect::<Vec<_>>().join("\n")
}

impl Catalogue {
    fn of(language: Language) -> Option<&'static Self> {
        let learned = &LEARNED[language as usize];
        #[cfg(not(target_arch = "wasm32"))]
        if learned.get().is_none() {
            language.learn(built_in(language));
        }
        learned.get()
    }

    fn parse(language: Language, source: String) -> Option<Self> {
        let resource = FluentResource::try_new(source).ok()?;
        let ids = resource.entries().filter_map(|entry| match entry {
            Entry::Message(message) => Some(message.id.name.to_owned()),
            _ => None,
        });
        let ids: Vec<_> = ids.collect();

        let mut bundle = FluentBundle::new_concurrent(language.tag().parse().into_iter().collect());
        // The marks for right-to-left text would end up in exported files.
        bundle.set_use_isolating(false);
        bundle.add_resource_overriding(resource);

        let mut fixed = HashMap::new();
        for id in ids {
            let Some(message) = bundle.get_message(&id) else { continue };
            let attributes =
                message.attributes().map(|part| (format!("{id}.{}", part.id()), part.value()));
            for (key, pattern) in attributes.chain(message.value().map(|value| (id.clone(), value)))
            {
                let mut missing_arguments = Vec::new();
                let text = bundle.format_pattern(pattern, None, &mut missing_arguments);
                if missing_arguments.is_empty() {
                    fixed.insert(key, text.into_owned());
                }
            }
        }
        (!fixed.is_empty()).then_some(Self { bundle, fixed })
    }
}

/// What can stand in a message. Whole numbers stay numbers, so that they can choose a plural.
pub trait Argument {
    fn to_value(&self) -> FluentValue<'_>;
}

macro_rules! arguments {
    ($($kind:ty),* => |$argument:ident| $value:expr) => {
        $(impl Argument for $kind {
            fn to_value(&self) -> FluentValue<'_> {
                let $argument = self;
                $value.into()
            }
        })*
    };
}

arguments!(str => |text| text);
arguments!(String => |text| text.as_str());
arguments!(u8, u16, u32, u64, usize, i8, i16, i32 => |number| number);
arguments!(f32, f64 => |number| localise(number.to_string()));

impl<T: Argument + ?Sized> Argument for &T {
    fn to_value(&self) -> FluentValue<'_> {
        T::to_value(self)
    }
}

pub fn fixed(id: &'static str) -> &'static str {
    lookup(id).unwrap_or(id)
}

pub fn format(id: &str, arguments: &[(&str, &dyn Argument)]) -> String {
    let Some(Catalogue { bundle, .. }) = Catalogue::of(Language::current()) else {
        return id.into();
    };
    let Some(pattern) = bundle.get_message(id).and_then(|message| message.value()) else {
        return id.into();
    };
    let arguments: FluentArgs =
        arguments.iter().map(|(name, argument)| (*name, argument.to_value())).collect();
    bundle.format_pattern(pattern, Some(&arguments), &mut Vec::new()).into_owned()
}

/// The message for a name that is known only at run time, such as `fault-SO_UV.title`.
pub fn lookup(key: &str) -> Option<&'static str> {
    Catalogue::of(Language::current())?.fixed.get(key).map(String::as_str)
}

/// The message `section-name`, or the name itself if there is none.
pub fn label<'a>(section: &str, name: &'a str) -> &'a str {
    lookup(&format!("{section}-{name}")).unwrap_or(name)
}

/// Gives Rust's form of a number the language's decimal mark, and a real minus sign. Thousands
/// are never marked, because that mark is the other language's decimal one.
pub fn localise(digits: String) -> String {
    digits.replace('-', "−").replace('.', t!("number-decimal-mark"))
}
