//! Typed handles to Leptos's signals of one erased type.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use ::leptos::prelude::{
    self as leptos, ReadUntracked, ReadValue, Set, SetValue, Track, Write, WriteValue,
};
use send_wrapper::SendWrapper;

use super::{Call, Function, share};

type Comparison = fn(&Erased, &Erased) -> bool;

pub struct Erased(SendWrapper<Box<dyn Any>>, Option<Comparison>);

impl PartialEq for Erased {
    fn eq(&self, other: &Self) -> bool {
        self.1.is_some_and(|is_same| is_same(self, other))
    }
}

impl Erased {
    #[inline(never)]
    fn new(value: Box<dyn Any>, comparison: Option<Comparison>) -> Self {
        Self(SendWrapper::new(value), comparison)
    }

    fn of<T: 'static>(value: T) -> Self {
        Self::new(Box::new(value), None)
    }

    fn typed<T: 'static>(&self) -> &T {
        self.any().downcast_ref().unwrap_or_else(|| other_type())
    }

    #[inline(never)]
    fn any(&self) -> &dyn Any {
        &**self.0
    }

    fn typed_mut<T: 'static>(&mut self) -> &mut T {
        self.0.downcast_mut().unwrap_or_else(|| other_type())
    }
}

#[cold]
fn other_type() -> ! {
    unreachable!("a handle holds its own type")
}

pub struct Guard<G, T>(G, PhantomData<T>);

fn guard<G, T>(inner: G) -> Guard<G, T> {
    Guard(inner, PhantomData)
}

impl<G: Deref<Target = Erased>, T: 'static> Deref for Guard<G, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.typed()
    }
}

impl<G: DerefMut<Target = Erased>, T: 'static> DerefMut for Guard<G, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.typed_mut()
    }
}

pub struct Handle<Inner, T>(Inner, PhantomData<fn() -> T>);

impl<Inner: Copy, T> Clone for Handle<Inner, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Inner: Copy, T> Copy for Handle<Inner, T> {}

pub type RwSignal<T> = Handle<leptos::RwSignal<Erased>, T>;
pub type Memo<T> = Handle<leptos::Memo<Erased>, T>;
pub type StoredValue<T> = Handle<leptos::StoredValue<Erased>, T>;
pub type NodeRef = RwSignal<Option<web_sys::HtmlElement>>;

impl<Inner, T: 'static> Handle<Inner, T>
where
    Inner: Track + ReadUntracked<Value: Deref<Target = Erased>>,
{
    pub fn track(&self) {
        self.0.track();
    }

    pub fn read(&self) -> Guard<<Inner as ReadUntracked>::Value, T> {
        self.track();
        self.read_untracked()
    }

    pub fn read_untracked(&self) -> Guard<<Inner as ReadUntracked>::Value, T> {
        guard(self.0.read_untracked())
    }

    /// `None` once its owner is gone.
    pub fn try_read_untracked(&self) -> Option<Guard<<Inner as ReadUntracked>::Value, T>> {
        self.0.try_read_untracked().map(guard)
    }

    pub fn with<U>(&self, look: impl FnOnce(&T) -> U) -> U {
        look(&self.read())
    }

    pub fn get(&self) -> T
    where
        T: Clone,
    {
        self.track();
        self.get_untracked()
    }

    pub fn try_get_untracked(&self) -> Option<T>
    where
        T: Clone,
    {
        self.try_read_untracked().map(|value| T::clone(&value))
    }

    pub fn with_untracked<U>(&self, look: impl FnOnce(&T) -> U) -> U {
        look(&self.read_untracked())
    }

    pub fn get_untracked(&self) -> T
    where
        T: Clone,
    {
        T::clone(&self.read_untracked())
    }
}

impl<T: 'static> RwSignal<T> {
    pub fn new(value: T) -> Self {
        Self(leptos::RwSignal::new(Erased::of(value)), PhantomData)
    }

    pub fn write(&self) -> impl DerefMut<Target = T> {
        guard(self.0.write())
    }

    pub fn set(&self, value: T) {
        self.0.set(Erased::of(value));
    }

    pub fn update(&self, edit: impl FnOnce(&mut T)) {
        if let Some(mut inner) = self.0.try_write() {
            edit(inner.typed_mut());
        }
    }

    /// Wakes nobody.
    pub fn try_update_untracked<U>(&self, edit: impl FnOnce(&mut T) -> U) -> Option<U> {
        self.0.try_write_untracked().map(|mut inner| edit(inner.typed_mut()))
    }
}

impl<T: Default + 'static> Default for RwSignal<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: PartialEq + 'static> Memo<T> {
    pub fn new(compute: impl Fn() -> T + 'static) -> Self {
        #[inline(never)]
        fn memo(compute: Box<dyn Call<(), Erased>>) -> leptos::Memo<Erased> {
            let compute = share(compute);
            leptos::Memo::new(move |_| compute.call(()))
        }
        fn comparable<T: PartialEq + 'static>(value: T) -> Erased {
            Erased::new(Box::new(value), Some(|old, new| old.typed::<T>() == new.typed::<T>()))
        }
        Self(memo(Box::new(move |()| comparable(compute()))), PhantomData)
    }
}

impl<T: 'static> StoredValue<T> {
    pub fn new(value: T) -> Self {
        Self(leptos::StoredValue::new(Erased::of(value)), PhantomData)
    }

    pub fn read_value(&self) -> impl Deref<Target = T> {
        guard(self.0.read_value())
    }

    /// `None` once its owner is gone.
    pub fn try_read_value(&self) -> Option<impl Deref<Target = T>> {
        self.0.try_read_value().map(guard)
    }

    pub fn write_value(&self) -> impl DerefMut<Target = T> {
        guard(self.0.write_value())
    }

    pub fn get_value(&self) -> T
    where
        T: Clone,
    {
        T::clone(&self.read_value())
    }

    pub fn set_value(&self, value: T) {
        self.0.set_value(Erased::of(value));
    }
}

impl<T: Default + 'static> Default for StoredValue<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

pub struct Effect;

impl Effect {
    #[expect(clippy::new_ret_no_self, reason = "the name is Leptos's")]
    pub fn new(act: impl Fn() + 'static) {
        #[inline(never)]
        fn effect(act: Box<dyn Call<(), ()>>) {
            let act = share(act);
            leptos::Effect::new(move || act.call(()));
        }
        effect(Box::new(move |()| act()));
    }
}

/// A function that is `Copy`.
pub struct Callback<In, Out = ()>(StoredValue<Function<In, Out>>);

impl<In, Out> Clone for Callback<In, Out> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<In, Out> Copy for Callback<In, Out> {}

impl<In: 'static, Out: 'static> Callback<In, Out> {
    pub fn new(function: impl Fn(In) -> Out + 'static) -> Self {
        Self::boxed(Box::new(function))
    }

    #[inline(never)]
    fn boxed(function: Box<dyn Call<In, Out>>) -> Self {
        Self(StoredValue::new(share(function)))
    }

    pub fn run(&self, input: In) -> Out {
        self.0.get_value().call(input)
    }

    /// `None` once its owner is gone.
    pub fn try_run(&self, input: In) -> Option<Out> {
        let function = self.0.try_read_value()?.clone();
        Some(function.call(input))
    }
}

impl<F: Fn() + 'static> From<F> for Callback<()> {
    fn from(function: F) -> Self {
        Self::new(move |()| function())
    }
}

impl<A: 'static, F: Fn(A) + 'static> From<F> for Callback<(A,)> {
    fn from(function: F) -> Self {
        Self::new(move |(only,)| function(only))
    }
}

/// Any source of a value.
pub struct Signal<T>(Callback<(), T>);

impl<T> Clone for Signal<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Signal<T> {}

impl<T: 'static> Signal<T> {
    pub fn derive(compute: impl Fn() -> T + 'static) -> Self {
        Self(Callback::new(move |()| compute()))
    }

    pub fn get(&self) -> T {
        self.0.run(())
    }

    pub fn get_untracked(&self) -> T {
        leptos::untrack(|| self.get())
    }
}

impl<T: Clone + 'static> From<T> for Signal<T> {
    fn from(value: T) -> Self {
        Self::derive(move || value.clone())
    }
}

impl From<&'static str> for Signal<String> {
    fn from(text: &'static str) -> Self {
        String::from(text).into()
    }
}

impl<Inner, T: Clone + 'static> From<Handle<Inner, T>> for Signal<T>
where
    Inner: Track + ReadUntracked<Value: Deref<Target = Erased>> + 'static,
{
    fn from(handle: Handle<Inner, T>) -> Self {
        Self::derive(move || handle.get())
    }
}

impl Default for Signal<bool> {
    fn default() -> Self {
        false.into()
    }
}
