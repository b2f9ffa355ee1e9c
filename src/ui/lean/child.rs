//! What can stand between tags.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use leptos::prelude::{AnyView, For, IntoAny, Show};

use super::signal::{Memo, RwSignal, Signal};
use super::{Call, Function, share};

pub trait Child {
    fn into_child(self) -> AnyView;
}

impl Child for AnyView {
    fn into_child(self) -> AnyView {
        self
    }
}

impl Child for String {
    #[inline(never)]
    fn into_child(self) -> AnyView {
        self.into_any()
    }
}

impl Child for &str {
    #[inline(never)]
    fn into_child(self) -> AnyView {
        String::from(self).into_child()
    }
}

impl<T: Child> Child for Option<T> {
    fn into_child(self) -> AnyView {
        self.map_or_else(nothing, T::into_child)
    }
}

impl<T: Child> Child for Vec<T> {
    fn into_child(self) -> AnyView {
        fragment(self.into_iter().map(T::into_child).collect())
    }
}

impl<T: Child, const N: usize> Child for [T; N] {
    fn into_child(self) -> AnyView {
        Vec::from(self).into_child()
    }
}

impl<T: Child, F: Fn() -> T + 'static> Child for F {
    fn into_child(self) -> AnyView {
        live(Box::new(move |()| self().into_child()))
    }
}

macro_rules! followed {
    ($($handle:ident),*) => {
        $(impl<T: Child + Clone + 'static> Child for $handle<T> {
            fn into_child(self) -> AnyView {
                (move || self.get()).into_child()
            }
        })*
    };
}

followed!(Memo, RwSignal, Signal);

#[inline(never)]
fn live(make: Box<dyn Call<(), AnyView>>) -> AnyView {
    let make = share(make);
    (move || make.call(())).into_any()
}

#[inline(never)]
pub fn nothing() -> AnyView {
    ().into_any()
}

#[inline(never)]
pub fn fragment(views: Vec<AnyView>) -> AnyView {
    views.into_any()
}

/// `<Show when=.. fallback=..>`
pub fn show(
    when: impl Fn() -> bool + 'static,
    shown: impl Fn() -> AnyView + 'static,
    fallback: impl Fn() -> AnyView + 'static,
) -> AnyView {
    #[inline(never)]
    fn erased(
        when: Function<(), bool>,
        shown: Function<(), AnyView>,
        fallback: Function<(), AnyView>,
    ) -> AnyView {
        leptos::view! { <Show when=move || when.call(()) fallback=move || fallback.call(())>{shown.call(())}</Show> }.into_any()
    }
    erased(
        share(Box::new(move |()| when())),
        share(Box::new(move |()| shown())),
        share(Box::new(move |()| fallback())),
    )
}

/// The hash of an item's key, and how to make its view.
type Entry = (u64, Function<(), AnyView>);

/// `<For each=.. key=.. children=..>`
pub fn each<Items: IntoIterator<Item: Clone + 'static>, Key: Hash>(
    items: impl Fn() -> Items + 'static,
    key: impl Fn(&Items::Item) -> Key + 'static,
    view: impl Fn(Items::Item) -> AnyView + 'static,
) -> AnyView {
    #[inline(never)]
    fn erased(entries: Function<(), Vec<Entry>>) -> AnyView {
        leptos::view! { <For each=move || entries.call(()) key=|(key, _)| *key children=|(_, view): Entry| view.call(()) /> }.into_any()
    }
    let view = std::rc::Rc::new(view);
    let entry = move |item: Items::Item| -> Entry {
        let (hash, view) =
            (BuildHasherDefault::<DefaultHasher>::default().hash_one(key(&item)), view.clone());
        (hash, share(Box::new(move |()| view(item.clone()))))
    };
    erased(share(Box::new(move |()| items().into_iter().map(&entry).collect())))
}
