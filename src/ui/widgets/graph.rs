use motorbench::runs::figure::{Figure, SIZE};

use crate::ui::lean::prelude::*;

/// Curves on two axes. The labels are HTML, so they keep their size at any width.
#[component]
pub fn Graph(figure: Memo<Figure>) -> AnyView {
    let ticks = move |side: usize| {
        move || {
            figure.read().ticks[side]
                .iter()
                .map(|tick| view! { <span>{tick.clone()}</span> })
                .collect::<Vec<_>>()
        }
    };
    let title = move |side: usize| move || figure.read().titles[side].clone();
    let class = |index: usize, dots: bool| {
        format!("trace-{} {}", index % 6, if dots { "dots" } else { "" })
    };
    let paths = move || {
        let figure = figure.read();
        let paths = figure.paths.iter().enumerate();
        paths.map(|(index, (_, path))| view! { <path class=class(index, figure.dots) d=path.clone() /> }).collect::<Vec<_>>()
    };
    let legend = move || {
        let figure = figure.read();
        let names = figure.paths.iter().enumerate();
        let entry = |(index, (name, _)): (usize, &(String, String))| {
            view! { <li><svg viewBox="0 0 30 8" aria-hidden="true"><path class=class(index, figure.dots) d=if figure.dots { "M15 4h0" } else { "M0 4H30" } /></svg>{name.clone()}</li> }
        };
        names.map(entry).collect::<Vec<_>>()
    };
    view! {
        <div class="graph" role="img" aria-label=move || figure.read().label()>
            <p class="y-title">{title(1)}</p>
            <p class="y-ticks">{ticks(1)}</p>
            <svg viewBox=format!("0 0 {SIZE} {SIZE}") preserveAspectRatio="none">
                <path class="grid" d=move || figure.read().grid.clone() />
                {paths}
            </svg>
            <p class="x-ticks">{ticks(0)}</p>
            <p class="x-title">{title(0)}</p>
        </div>
        <ul class="legend">{legend}</ul>
    }
}
