//! The gear ratio: asking for it, measuring it, and remembering it.

use std::f64::consts::TAU;

use leptos::prelude::*;
use motorbench_link::actuator::GearRatio;
use motorbench_link::geared::Action;
use motorbench_link::{Family, Reading};
use motorbench_options::gear_range;
use motorbench_text::describe::geared as describe;
use motorbench_text::{number, t};

use crate::page::devices::gim::actuator::Actuator;
use crate::page::drive::{unless_answering, while_armed};
use crate::page::widgets::{Button, Hindrance, NumberField, SeparateScope};

/// The counted angle at which a turn by hand began, in rad. It is taken from the first reading.
#[derive(Clone, Copy, Default, PartialEq)]
enum Measuring {
    #[default]
    No,
    From(Option<f64>),
}

impl Actuator {
    pub fn gear_ratio(self) -> Option<GearRatio> {
        self.device.gear_ratio()
    }

    /// A replay takes it as a correction.
    fn set_gear_ratio(self, ratio: GearRatio) {
        let (connection, address) = (self.device.connection, self.device.address);
        self.device.edits::<RwSignal<Measuring>>().set(Measuring::No);
        if !connection.port.is_replay() {
            _ = self.machine.change(self.device, |joint| {
                // The offset and the limits that were taken by hand count at the earlier ratio.
                if joint.gear_ratio.replace(ratio).is_some_and(|earlier| earlier != ratio) {
                    joint.placement = joint.placement.voided();
                }
            });
            return self.ask(Action::SetGearRatio(ratio));
        }
        connection.setup.gear_ratios.update(|ratios| {
            ratios.retain(|(other, _)| *other != address);
            ratios.push((address, ratio));
        });
    }

    /// A driver with a serial number gets its ratio back by itself. Any other could be another motor at
    /// the same ID, so its ratio is only offered.
    pub fn remember_gear_ratio(self) {
        let known = Memo::new(move |_| {
            let driver = self.driver.read();
            Some((driver.as_ref()?.identity?.serial_number(), driver.as_ref()?.gear_ratio))
        });
        let stored = self.bus.gear_ratios;
        Effect::new(move || {
            let Some((serial_number, ratio)) = known.get() else { return };
            untrack(|| match (ratio, serial_number) {
                (Some(ratio), serial_number) => {
                    let (owner, address) = (self.owner_name(), self.device.address);
                    _ = stored.change(|all| all.set(owner, address, serial_number, ratio));
                }
                (None, Some(serial_number)) => {
                    stored.refresh();
                    if let Some(ratio) = stored.with(|all| all.of_driver(&serial_number)) {
                        self.ask(Action::SetGearRatio(ratio));
                    }
                }
                (None, None) => {}
            });
        });
    }
}

fn hint(actuator: Actuator) -> &'static str {
    if actuator.family == Family::Gdz {
        t!("geared-ratio-hint-gdz")
    } else {
        t!("geared-ratio-hint")
    }
}

#[component]
pub fn GearQuestion(actuator: Actuator) -> impl IntoView {
    let device = actuator.device;
    let is_open = Memo::new(move |_| actuator.gear_ratio().is_none() && device.is_answering());
    let offer = move || {
        let stored = actuator.bus.gear_ratios;
        let ratio = stored.with(|all| all.at(&actuator.owner_name(), device.address))?;
        let label = t!("geared-ratio-remembered", ratio = describe::gear_ratio(ratio));
        let is_own = !device.connection.port.is_replay();
        is_own.then(|| view! { <Button label ignores_fields=true on_press=move || actuator.set_gear_ratio(ratio) /> })
    };
    view! {
        <Show when=move || is_open.get()>
            <SeparateScope name="gear">
                <div class="question">
                    <p>
                        <strong>{t!("geared-ratio-question")}</strong>
                        " "
                        {hint(actuator)}
                    </p>
                    <RatioField actuator />
                    {offer}
                    <Measurement actuator />
                </div>
            </SeparateScope>
        </Show>
    }
}

#[component]
pub fn GearSetting(actuator: Actuator) -> impl IntoView {
    view! {
        <div class="toolbar gear">
            <RatioField actuator />
            <Measurement actuator />
        </div>
        <p class="hint">{hint(actuator)}</p>
    }
}

#[component]
fn RatioField(actuator: Actuator) -> impl IntoView {
    let is_live = !actuator.device.connection.port.is_replay();
    view! {
        <NumberField
            label=t!("geared-ratio")
            range=gear_range()
            value=Memo::new(move |_| actuator.gear_ratio().map(GearRatio::get))
            on_apply=move |ratio: f64| {
                ratio.try_into().into_iter().for_each(|ratio| actuator.set_gear_ratio(ratio))
            }
            hindrance=if is_live { while_armed(actuator.device) } else { Hindrance::default() }
        />
    }
}

#[component]
fn Measurement(actuator: Actuator) -> impl IntoView {
    let device = actuator.device;
    let measuring: RwSignal<Measuring> = device.edits();
    let angle =
        Memo::new(move |_| device.connection.values.live(device.address, Reading::RotorAngle));
    Effect::new(move || match (measuring.get(), angle.get()) {
        // A driver that restarts counts afresh, and one that is armed turns by itself.
        (Measuring::From(_), _) if !device.is_answering() || device.is_armed() => {
            measuring.set(Measuring::No)
        }
        (Measuring::From(None), Some(start)) => measuring.set(Measuring::From(Some(start))),
        _ => {}
    });
    let turns = Memo::new(move |_| match measuring.get() {
        Measuring::From(start) => Some((angle.get()? - start?).abs() / TAU),
        Measuring::No => None,
    });
    let ratio = Memo::new(move |_| GearRatio::measured(turns.get()?).ok());
    let start = move || {
        view! {
            <Button
                label=t!("geared-measure")
                ignores_fields=true
                hindrance=while_armed(device).or(unless_answering(device))
                on_press=move || measuring.set(Measuring::From(None))
            />
        }
    };
    let counted = move || number::format(turns.get().unwrap_or(0.0), 2);
    let take = Memo::new(move |_| match ratio.get() {
        Some(ratio) => t!("geared-use-ratio", ratio = describe::gear_ratio(ratio)),
        None => t!("geared-use-measured").into(),
    });
    (!device.connection.port.is_replay()).then(|| {
        view! {
            <Show when=move || measuring.get() != Measuring::No fallback=start>
                <div class="measuring">
                    <p>{move || t!("geared-measuring", turns = counted())}</p>
                    <Button
                        class="primary"
                        label=take
                        ignores_fields=true
                        hindrance=Hindrance::when(
                            move || ratio.read().is_none(),
                            t!("why-not-turned"),
                        )
                        on_press=move || {
                            ratio
                                .get_untracked()
                                .into_iter()
                                .for_each(|it| actuator.set_gear_ratio(it))
                        }
                    />
                    <Button
                        label=t!("common-cancel")
                        ignores_fields=true
                        on_press=move || measuring.set(Measuring::No)
                    />
                </div>
            </Show>
        }
    })
}
