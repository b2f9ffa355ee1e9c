use leptos::prelude::*;
use motorbench_link::Reading;
use motorbench_link::run::Channel;
use motorbench_options::Form;

use crate::page::monitor::ReadingSet;
use crate::page::state::{Connection, Device, Machine};

/// How the first screen introduces a family. Only the makers' documents are a source for it.
pub struct Portrait {
    pub kind: &'static str,
    pub recognise: &'static str,
    pub adapter: &'static str,
    pub wiring: &'static str,
    pub cabling: Cabling,
}

/// What the drawing of the wiring shows.
#[derive(Clone, Copy)]
pub enum Cabling {
    /// TX to RX, RX to TX, and ground.
    Rs232,
    /// Two wires that several devices share.
    Bus { kind: &'static str, wires: [&'static str; 2] },
}

/// What a family's module puts into each place of the frame.
pub trait FamilyViews: Sync {
    fn portrait(&self) -> Portrait;
    /// Its part of the form on the first screen.
    fn options(&self, form: RwSignal<Form>) -> AnyView;
    /// A button on its card on the first screen, for work that needs no device.
    fn offline_button(&self) -> Option<AnyView> {
        None
    }
    /// What that button opens.
    fn offline_view(&self) -> Option<AnyView> {
        None
    }

    fn readings(&self) -> ReadingSet;
    /// In rpm. The templates for test runs go up to it at first.
    fn gentle_speed(&self) -> f64;
    /// What the maker's documents leave open.
    fn doubts(&self) -> &'static str;

    /// For a bus: the accessible name of one controller's region.
    fn region(&self, _: Device) -> Option<String> {
        None
    }
    /// For a bus: the button in the head of its port.
    fn scan(&self, _: Connection) -> Option<AnyView> {
        None
    }
    /// The port's Disconnect button, for a family whose motor may start when it is let go.
    fn disconnect(&self, _: Connection) -> Option<AnyView> {
        None
    }
    /// What an idle controller still needs before it is armed without a question.
    fn cannot_arm(&self, _: Device, _: Channel, _: Machine) -> Option<String> {
        None
    }
    /// With all that the user has set for it.
    fn arm(&self, device: Device, channel: Channel);
    /// What a controller's row shows in place of its drive card, where there are many.
    fn row_reading(&self) -> Option<Reading> {
        None
    }
    /// Arm, Stop and the setpoint. It must keep its height.
    fn drive(&self, device: Device) -> AnyView;
    /// The controls that the drive card folds away.
    fn more(&self, _: Device) -> Option<AnyView> {
        None
    }
    /// What cannot be detected and is still unknown, at the top of the Monitor tab.
    fn question(&self, _: Device) -> Option<AnyView> {
        None
    }
    /// A card on the Monitor tab with what a live device says about itself.
    fn about(&self, _: Device) -> Option<AnyView> {
        None
    }

    /// Messages about a port and its controllers, for as long as they hold.
    fn notes(&self, connection: Connection) -> AnyView;
    fn clear_faults(&self, device: Device) -> AnyView;
    /// Its card on the Test tab.
    fn tuning(&self, _: Device) -> Option<AnyView> {
        None
    }
    /// Its cards on the Settings tab. In a replay, only what a recording holds or can correct.
    fn settings(&self, device: Device) -> AnyView;
}
