//! Leptos, with the types erased.
//!
//! Leptos compiles its machinery once for every type of signal, closure, element and attribute.
//! These stand-ins have the same names and syntax, and hand Leptos one type each, which keeps the
//! page within its size limit. Views import [`prelude`] in place of Leptos's.

mod child;
mod hole;
mod markup;
mod signal;

pub use child::{Child, each, fragment, nothing, show};
pub use markup::Markup;

pub mod prelude {
    pub use leptos::prelude::*;
    pub use motorbench_markup::view;

    pub use super::Child;
    pub use super::signal::{Callback, Effect, Memo, NodeRef, RwSignal, Signal, StoredValue};
}

/// Unlike `dyn Fn`, it needs no second copy of a closure for calling it by value.
pub trait Call<In, Out> {
    fn call(&self, input: In) -> Out;
}

impl<In, Out, F: Fn(In) -> Out> Call<In, Out> for F {
    fn call(&self, input: In) -> Out {
        self(input)
    }
}

/// The page has one thread, but Leptos asks for `Send`.
type Function<In, Out> = send_wrapper::SendWrapper<std::rc::Rc<dyn Call<In, Out>>>;

#[inline(never)]
fn share<In, Out>(function: Box<dyn Call<In, Out>>) -> Function<In, Out> {
    Function::new(function.into())
}
