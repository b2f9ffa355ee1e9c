//! What is on a port, as the user has said or detection has found.

use leptos::prelude::*;
use motorbench_link::actuator::GearRatio;
use motorbench_link::{Address, Family, PortReport, Rate};
use motorbench_options::Form;
use motorbench_text::describe::{DeviceName, PortName};
use motorbench_text::{describe, t};

use super::port::Port;
use crate::page::state::signals::set_if_changed;

#[derive(Clone, Copy)]
pub struct Setup {
    pub form: RwSignal<Form>,
    /// `None` until it has been detected.
    pub family: Memo<Option<Family>>,
    /// What the user calls the controllers on a bus.
    pub names: RwSignal<Vec<(Address, String)>>,
    /// As the worker or the recording has them. In a replay, a change is a correction.
    pub gear_ratios: RwSignal<Vec<(Address, GearRatio)>>,
    /// In a recording, a later connection has got the same number.
    pub(super) is_earlier: RwSignal<bool>,
    port_number: usize,
    has_other_ports: Memo<bool>,
}

impl Setup {
    pub(super) fn new(port: Port, form: Form, has_other_ports: Memo<bool>) -> Self {
        let form = RwSignal::new(form);
        let family = Memo::new(move |_| form.read().device());
        Self {
            form,
            family,
            names: RwSignal::default(),
            gear_ratios: RwSignal::default(),
            is_earlier: RwSignal::default(),
            port_number: port.number,
            has_other_ports,
        }
    }

    pub fn device_name(self) -> &'static str {
        self.family.get().map_or(t!("port-unknown-device"), describe::device)
    }

    pub fn is_bus(self) -> bool {
        self.form.read_untracked().profile.addresses().is_some()
    }

    /// Names the source of a message, unless there is only one that it could be.
    pub fn source(self, addresses: impl IntoIterator<Item = Address>) -> Option<String> {
        let name = self.name_at(addresses);
        (name.port.is_some() || !name.stations.is_empty()).then(|| name.to_string())
    }

    /// Tells these controllers from all others that are connected.
    pub fn name_at(self, addresses: impl IntoIterator<Item = Address>) -> DeviceName {
        let (is_bus, names) = (self.is_bus(), self.names.read());
        let station = |address| {
            let named = names.iter().find(|(named, _)| *named == address);
            (address, named.map(|(_, name)| name.clone()))
        };
        DeviceName {
            family: self.family.get(),
            stations: addresses.into_iter().filter(|_| is_bus).map(station).collect(),
            port: self.has_other_ports.get().then(|| self.port_name()),
        }
    }

    pub fn port_name(self) -> PortName {
        PortName { number: self.port_number, is_earlier: self.is_earlier.get() }
    }

    /// Whoever asks for the highest rate wants the processor for the port, not for drawing.
    pub fn is_hurried(self) -> bool {
        self.form.read_untracked().profile.rate == Rate::MAX
    }

    pub(super) fn adopt(self, report: &PortReport) {
        set_if_changed(self.gear_ratios, report.detail.gear_ratios());
        let form = self.form.get_untracked();
        if report.device().is_some() {
            set_if_changed(
                self.form,
                Form { profile: form.profile.with_line_of(report.profile), ..form },
            );
        }
    }
}
