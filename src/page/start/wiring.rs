//! Which signal goes where. The drawing shows no pins, because our sources do not give them.

use leptos::prelude::*;
use motorbench_text::t;

use crate::page::devices::Cabling;

fn block(x: u16, width: u16, name: &'static str) -> impl IntoView {
    view! {
        <rect x=x y="3" width=width height="62" rx="5" />
        <text class="name" x=x + width / 2 y="38">
            {name}
        </text>
    }
}

fn signal(x: u16, y: u16, name: &'static str) -> impl IntoView {
    view! {
        <text x=x y=y>
            {name}
        </text>
    }
}

#[component]
pub fn Wiring(cabling: Cabling, device: &'static str) -> impl IntoView {
    let (kind, wires, rest) = match cabling {
        Cabling::Rs232 => {
            let ends = [172, 268].map(|x| {
                view! {
                    {signal(x, 13, "TX")}
                    {signal(x, 33, "RX")}
                }
            });
            let rest = view! {
                {ends}
                {signal(220, 53, "GND")}
            };
            ("RS232", "M156 17h50l28 20h50M156 37h50l28-20h50M156 57h128", rest.into_any())
        }
        Cabling::Bus { kind, wires: [upper, lower] } => {
            let rest = view! {
                {signal(220, 20, upper)}
                {signal(220, 42, lower)}
                <path class="onward" d="M356 24h22M356 46h22" />
            };
            (kind, "M156 24h128M156 46h128", rest.into_any())
        }
    };
    view! {
        <svg
            class="wiring"
            viewBox="0 0 380 68"
            role="img"
            aria-label=t!("start-drawing", kind, device)
        >
            {block(1, 44, "PC")}
            {signal(67, 30, "USB")}
            {block(89, 67, kind)}
            {block(284, 72, device)}
            <path d="M45 34h44" />
            <path class="wires" d=wires />
            {rest}
        </svg>
    }
}
