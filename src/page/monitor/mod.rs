//! What a device is doing: readings, faults, events and the chart.

mod chart;
mod chart_tools;
mod events;
mod fault_line;
mod faults;
mod marks;
mod readings;
mod stretch;

pub use chart::DeviceChart;
pub use events::Events;
pub use fault_line::FaultLine;
use leptos::prelude::*;
use motorbench_text::t;
pub use readings::{ReadingSet, Readings};

use crate::page::state::Device;
use crate::page::widgets::Card;

/// Its readings stay in the page while another tab is shown, because scripts read them.
#[component]
pub fn Monitor(
    device: Device,
    set: ReadingSet,
    is_shown: Memo<bool>,
    about: Option<AnyView>,
    /// The family's way to clear faults.
    children: Children,
) -> impl IntoView {
    view! {
        <div class="monitor">
            <Show when=move || is_shown.get()>
                <chart_tools::ChartCard device usual=set.charted />
            </Show>
            <div class="side" tabindex="0" role="group" aria-label=t!("monitor-details")>
                <faults::FaultsCard device>{children()}</faults::FaultsCard>
                {about}
                <Events connection=device.connection />
                <Show when=move || !set.further.is_empty()>
                    <Card title=t!("monitor-readings")>
                        <Readings device readings=set.further fine=set.fine class="small" />
                    </Card>
                </Show>
            </div>
        </div>
    }
}
