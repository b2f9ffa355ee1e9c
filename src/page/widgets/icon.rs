use leptos::prelude::*;

/// Each is one line drawing on a grid of 24 by 24. It only ever goes with a name.
#[derive(Clone, Copy)]
pub enum Icon {
    Add,
    Earlier,
    Help,
    Language,
    Later,
    Link,
    List,
    Open,
    Pause,
    Repeat,
    Report,
    Reset,
    Save,
    Share,
    Table,
    Whole,
    ZoomIn,
    ZoomOut,
}

impl Icon {
    fn path(self) -> &'static str {
        match self {
            Self::Add => "M12 5v14M5 12h14",
            Self::Earlier => "M15 5l-7 7 7 7",
            Self::Help => "M12 3a9 9 0 1 0 .01 0M9.3 9.5a2.7 2.7 0 1 1 4 2.4q-1.3.7-1.3 1.9m0 3v.1",
            Self::Language => "M12 3a9 9 0 1 0 .01 0M3 12h18M12 3q-8 9 0 18q8-9 0-18",
            Self::Later => "M9 5l7 7-7 7",
            Self::Link => "M9 8H7a4 4 0 0 0 0 8h2M15 8h2a4 4 0 0 1 0 8h-2M8 12h8",
            Self::List => "M9 6h11M9 12h11M9 18h11M4 6h1M4 12h1M4 18h1",
            Self::Open => "M3 19V5h6l2 2h8v3M3 19l3-9h16l-3 9z",
            Self::Pause => "M9 5v14M15 5v14",
            Self::Repeat => "M3 18h5v-6h6V6h7",
            Self::Report => "M6 3h8l5 5v13H6zM9.5 12h6M9.5 16h6",
            Self::Reset => "M5 9a8 8 0 1 1-.5 5M5 4v5h5",
            Self::Save => "M12 4v11M7 10l5 5 5-5M4 16v4h16v-4",
            Self::Share => {
                "M12 11a1 1 0 1 0 .01 0M8.5 8.5a5 5 0 0 0 0 7M15.5 8.5a5 5 0 0 1 0 7M5.5 5.5a9 9 0 0 0 0 13M18.5 5.5a9 9 0 0 1 0 13"
            }
            Self::Table => "M4 5h16v14H4zM4 10h16M4 14.5h16M10 5v14",
            Self::Whole => "M3 6v12M21 6v12M7 12h10M9 9l-3 3 3 3M15 9l3 3-3 3",
            Self::ZoomIn => "M10 4a6 6 0 1 0 .01 0M15 15l5 5M7 10h6M10 7v6",
            Self::ZoomOut => "M10 4a6 6 0 1 0 .01 0M15 15l5 5M7 10h6",
        }
    }

    pub fn view(self) -> impl IntoView {
        view! {
            <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
                <path d=self.path() />
            </svg>
        }
    }
}
