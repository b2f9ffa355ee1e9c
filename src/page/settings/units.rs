use leptos::prelude::*;
use motorbench_link::Unit;
use motorbench_text::units::{AngleUnit, SpeedUnit};
use motorbench_text::{number, t};

use crate::page::state::Preferences;
use crate::page::widgets::{Card, Choice};

#[component]
pub fn UnitsCard() -> impl IntoView {
    let preferences: Preferences = expect_context();
    let angles = [
        (AngleUnit::Degrees, t!("units-degrees")),
        (AngleUnit::Radians, number::unit(Unit::Radian)),
        (AngleUnit::Turns, number::unit(Unit::Turn)),
    ];
    let speeds =
        [(SpeedUnit::Rpm, Unit::Rpm), (SpeedUnit::RadiansPerSecond, Unit::RadianPerSecond)];
    view! {
        <Card title=t!("units-title")>
            <div class="row">
                <Choice
                    label=t!("units-speed")
                    name="speed-unit"
                    options=speeds.map(|(speed, unit)| (speed, number::unit(unit).into())).into()
                    chosen=move || Some(preferences.units.get().speed)
                    on_choose=move |speed| preferences.change_units(|units| units.speed = speed)
                />
                <Choice
                    label=t!("units-angle")
                    name="angle-unit"
                    options=angles.map(|(angle, name)| (angle, name.into())).into()
                    chosen=move || Some(preferences.units.get().angle)
                    on_choose=move |angle| preferences.change_units(|units| units.angle = angle)
                />
            </div>
            <p class="hint">{t!("units-hint")}</p>
        </Card>
    }
}
