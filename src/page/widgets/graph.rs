//! Figures that are only looked at. `graph.js` draws them with uPlot.

use leptos::html::Div;
use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_text::t;
use motorbench_text::units::Conversion;
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// As many as the style sheet has colours and dashes.
const LOOKS: usize = 6;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = Graph)]
    type Canvas;
    #[wasm_bindgen(constructor, js_class = Graph)]
    fn new(host: &web_sys::Element) -> Canvas;
    #[wasm_bindgen(method, js_class = Graph, js_name = drawFigure)]
    fn draw_figure(this: &Canvas, figure: &str);
    #[wasm_bindgen(method, js_class = Graph)]
    fn destroy(this: &Canvas);
}

/// Gives the returned element a canvas, and calls `draw` whenever what it reads has changed.
fn canvas_host(draw: impl Fn(&Canvas) + 'static) -> NodeRef<Div> {
    let (host, canvas) = (NodeRef::<Div>::new(), StoredValue::new_local(None::<Canvas>));
    Effect::new(move || {
        if let Some(host) = host.get() {
            draw(canvas.write_value().get_or_insert_with(|| Canvas::new(&host)));
        }
    });
    on_cleanup(move || {
        canvas.try_with_value(|canvas| canvas.as_ref().map(Canvas::destroy));
    });
    host
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Curve {
    name: String,
    /// Across, then up.
    points: Vec<[f64; 2]>,
}

impl Curve {
    /// In the units that the user has picked. `units` are those of the points.
    pub fn new(name: String, points: Vec<[f64; 2]>, units: [Unit; 2]) -> Self {
        let [across, up] = units.map(Conversion::of);
        let points = points.into_iter().map(|[x, y]| [across.to_screen(x), up.to_screen(y)]);
        Self { name, points: points.collect() }
    }
}

#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Figure {
    pub x_title: String,
    pub y_title: String,
    pub curves: Vec<Curve>,
    /// What the curves are measured against. It is grey, and lies behind them.
    pub reference: Option<Curve>,
    /// Gives the curves an axis of their own, and leaves the other to the reference.
    pub right_title: Option<String>,
    /// The points are not joined by lines.
    pub dots: bool,
}

/// Curves on two axes, with a legend.
#[component]
pub fn Graph(figure: Memo<Figure>) -> impl IntoView {
    let host = canvas_host(move |canvas| {
        canvas.draw_figure(&serde_json::to_string(&*figure.read()).unwrap_or_default());
    });
    let label = move || {
        figure.with(|figure| t!("results-figure", y = &figure.y_title, x = &figure.x_title))
    };
    let legend = move || {
        let Figure { curves, reference, dots, .. } = &*figure.read();
        let look =
            |index| format!("swatch trace-{} {}", index % LOOKS, if *dots { "dot" } else { "" });
        let entry = |(class, curve): (String, &Curve)| {
            view! {
                <li>
                    <span class=class />
                    {curve.name.clone()}
                </li>
            }
        };
        let reference = reference.iter().map(|curve| ("swatch reference".into(), curve));
        reference.chain((0..).map(look).zip(curves)).map(entry).collect_view()
    };
    view! {
        <div class="graph" role="img" aria-label=label>
            <p class="y-titles">
                <span>{move || figure.read().y_title.clone()}</span>
                <span>{move || figure.read().right_title.clone()}</span>
            </p>
            <div class="canvas" node_ref=host />
            <p class="x-title">{move || figure.read().x_title.clone()}</p>
        </div>
        <ul class="legend">{legend}</ul>
    }
}
