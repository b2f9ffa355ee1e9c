use leptos::prelude::*;

/// Why a control cannot be used now. It is the only way to disable one, so each says why.
#[derive(Clone, Copy, Default)]
pub struct Hindrance(Option<Memo<Option<String>>>);

impl Hindrance {
    pub fn new<R: Into<String>>(reason: impl Fn() -> Option<R> + Send + Sync + 'static) -> Self {
        Self(Some(Memo::new(move |_| reason().map(R::into))))
    }

    pub fn when(applies: impl Fn() -> bool + Send + Sync + 'static, reason: &'static str) -> Self {
        Self::default().or_when(applies, reason)
    }

    /// The earlier reason goes first.
    pub fn or(self, other: Self) -> Self {
        Self::new(move || self.reason().or_else(|| other.reason()))
    }

    pub fn or_when(
        self,
        applies: impl Fn() -> bool + Send + Sync + 'static,
        reason: &'static str,
    ) -> Self {
        let applies: Box<dyn Fn() -> bool + Send + Sync> = Box::new(applies);
        self.or_else(applies, reason)
    }

    /// Not generic, so that the page has this code only once.
    fn or_else(self, applies: Box<dyn Fn() -> bool + Send + Sync>, reason: &'static str) -> Self {
        Self::new(move || self.reason().or_else(|| applies().then(|| reason.into())))
    }

    pub fn reason(self) -> Option<String> {
        self.0?.get()
    }

    pub fn applies(self) -> bool {
        self.reason().is_some()
    }
}
