//! Which of a family's commands arm it, set it, and limit it.

use motorbench_link::gim::{self, Activity, Millis};
use motorbench_link::run::{Channel, Condition, Reach};
use motorbench_link::sinus::{self, PanelChange, Ramp, ServoSignal};
use motorbench_link::spc2200::{self, Direction, Setting, Settings, Step, Throttle};
use motorbench_link::{Address, Command, Detail, Family, Intent, Profile, Refusal};
use motorbench_text::{describe, t};

use crate::engine::PORT;
use crate::{Error, ErrorKind};

/// As on the page. A GIM stretches a move that would break its speed limit.
const GIM_RAMP_MS: f64 = 500.0;

/// What to allow a motor. Those that are not set have the page's cautious defaults.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// SLS and SLR: how far from rest a setpoint may go, in per cent.
    Throttle(f64),
    /// The control panel of an SLS in A, or of an SLR in per cent.
    MotorCurrent(f64),
    /// As [`MotorCurrent`](Self::MotorCurrent), for braking.
    RegenCurrent(f64),
    /// The control panel's ramp, as the maker counts it.
    Acceleration(f64),
    /// As [`Acceleration`](Self::Acceleration), for slowing down.
    Deceleration(f64),
    /// SPC2200: one of its drive or Setup values. Arming sends them all.
    Setting(Setting, f64),
    /// GIM: in rpm.
    Speed(f64),
    /// GIM: in N·m.
    Torque(f64),
    /// GIM: in rad from the position at arming.
    Travel(f64),
    /// GIM: measured torque and travel also stop the motor, in every mode.
    GuardAll(bool),
}

/// What will hold once a controller is armed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preview {
    /// The setpoints that it will take.
    pub reach: Reach,
    /// The setpoint at which the motor stays as it is.
    pub rest: f64,
    /// Its limits, gains and other values.
    pub conditions: Vec<Condition>,
    /// A signal at which the motor was seen standing, if the idle signal is far from it. Arming is
    /// then refused, except by [`Connection::arm_trusting_idle`](crate::Connection::arm_trusting_idle).
    pub idle_contradicted_by: Option<ServoSignal>,
    /// The receiver's signal, if it would drive the motor once the connection is closed.
    pub receiver_throttle: Option<ServoSignal>,
    /// The controller's direction is set to backwards, or to the left.
    pub is_reversed: bool,
}

/// What the page keeps in its fields.
pub(crate) struct Drive {
    pub profile: Profile,
    idle: Option<ServoSignal>,
    settings: Settings,
    has_panel_limit: bool,
}

fn to_gim(id: Address, action: gim::Action) -> Command {
    Command::Gim(gim::Command::To(id, action))
}

fn to_spc2200(address: Address, action: spc2200::Action) -> Command {
    Command::Spc2200(spc2200::Command::To(address, action))
}

fn to_panel(change: PanelChange) -> Command {
    Command::Sinus(sinus::Command::Panel(change))
}

impl Drive {
    pub fn new(profile: Profile, idle: Option<ServoSignal>) -> Self {
        Self { profile, idle, settings: Settings::default(), has_panel_limit: false }
    }

    /// `None` if the supervisor need not know before arming.
    pub fn limit(&mut self, address: Address, limit: Limit) -> Result<Option<Intent>, Refusal> {
        let gim = |limit| to_gim(address, gim::Action::SetLimit(limit));
        let command = match (self.profile.family, limit) {
            (Family::Sls | Family::Slr, Limit::Throttle(percent)) => {
                self.profile.throttle_limit = percent.try_into()?;
                return Ok(Some(Intent::Configure(PORT, self.profile)));
            }
            (Family::Sls | Family::Slr, _) => to_panel(match limit {
                Limit::MotorCurrent(current) => PanelChange::MotorCurrent(current),
                Limit::RegenCurrent(current) => PanelChange::RegenCurrent(current),
                Limit::Acceleration(ramp) => PanelChange::Acceleration(Ramp::nearest(ramp)?),
                Limit::Deceleration(ramp) => PanelChange::Deceleration(Ramp::nearest(ramp)?),
                _ => return Err(Refusal::Unsupported),
            }),
            (Family::Spc2200, Limit::Setting(setting, value)) => {
                self.settings = self.settings.with(setting, value)?;
                return Ok(None);
            }
            (Family::Gim, Limit::Speed(rpm)) => gim(gim::Limit::Speed(rpm)),
            (Family::Gim, Limit::Torque(torque)) => gim(gim::Limit::Torque(torque)),
            (Family::Gim, Limit::Travel(angle)) => gim(gim::Limit::Travel(angle)),
            (Family::Gim, Limit::GuardAll(guard)) => gim(gim::Limit::GuardAll(guard)),
            (Family::Spc2200 | Family::Gim, _) => return Err(Refusal::Unsupported),
        };
        self.has_panel_limit |= matches!(command, Command::Sinus(_));
        Ok(Some(Intent::Command(PORT, command)))
    }

    pub fn arm(&self, address: Address, channel: Channel) -> Result<Command, Error> {
        let (family, unusable) = (self.profile.family, |why| Error::new(ErrorKind::Input, why));
        if !family.channels().contains(&channel) {
            let names = family.channels().iter().map(|channel| format!("{channel:?}"));
            let (device, channels) = (describe::device(family), Vec::from_iter(names).join(", "));
            return Err(unusable(t!("host-other-channel", device, channels)));
        }
        Ok(match family {
            Family::Sls | Family::Slr if channel != Channel::Signal => {
                Command::Sinus(sinus::Command::ArmPanel)
            }
            // Whoever has set one believes that it holds.
            Family::Sls | Family::Slr if self.has_panel_limit => {
                return Err(unusable(t!("host-panel-limits").into()));
            }
            Family::Sls | Family::Slr => {
                let idle = self.idle.ok_or_else(|| unusable(t!("host-needs-idle").into()))?;
                Command::Sinus(sinus::Command::ArmServo { idle })
            }
            Family::Spc2200 => to_spc2200(address, spc2200::Action::Arm(self.settings)),
            Family::Gim => to_gim(address, gim::Action::Arm(channel.gim_mode())),
        })
    }

    pub fn set(
        &self,
        address: Address,
        channel: Channel,
        value: f64,
    ) -> Result<Vec<Command>, Refusal> {
        Ok(match self.profile.family {
            Family::Sls | Family::Slr if channel == Channel::Signal => {
                vec![Command::Sinus(sinus::Command::SetSignal(ServoSignal::nearest(value)?))]
            }
            Family::Sls | Family::Slr => {
                [PanelChange::Speed(value), PanelChange::Run(value > 0.0)].map(to_panel).into()
            }
            Family::Spc2200 => {
                vec![to_spc2200(address, spc2200::Action::SetStep(Step::from_percent(value)?))]
            }
            Family::Gim => {
                let (mode, duration) = (channel.gim_mode(), Millis::nearest(GIM_RAMP_MS)?);
                vec![to_gim(address, gim::Action::SetTarget { mode, target: value, duration })]
            }
        })
    }

    /// Asks the link's own rules about the controller as it will be. `None` while it has not told
    /// enough about itself.
    pub fn preview(&self, detail: &Detail, address: Address, channel: Channel) -> Option<Preview> {
        let (mut armed, mut setup) = (detail.clone(), Vec::new());
        match &mut armed {
            Detail::Sinus(sinus) if channel == Channel::Signal => {
                (sinus.held, sinus.idle) = (Some(sinus::Mode::Servo), self.idle)
            }
            Detail::Sinus(sinus) => (sinus.held, sinus.idle) = (Some(sinus::Mode::Panel), None),
            Detail::Spc2200(bus) => {
                let (step, direction, settings) = (Step::MIN, Direction::Right, self.settings);
                bus.stations.first_mut()?.throttle = Some(Throttle { step, direction, settings });
                let condition =
                    |one: Setting| Condition::new(one.code(), settings.get(one), one.into());
                setup.extend(Setting::SETUP.map(condition));
            }
            #[expect(deprecated, reason = "it has no other way in")]
            Detail::Gim(bus) => {
                let actuator = bus.units.first_mut()?;
                let (mode, origin) = (channel.gim_mode(), actuator.resting_position);
                actuator.activity = Some(Activity::Driving { mode, target: origin, origin });
            }
        }
        let sinus = if let Detail::Sinus(sinus) = &armed { Some(sinus) } else { None };
        Some(Preview {
            idle_contradicted_by: sinus.and_then(|it| it.standstills.contradict(it.idle?)),
            receiver_throttle: sinus.and_then(|it| it.receiver_throttle(self.idle)),
            is_reversed: armed.is_reversed(address, channel),
            reach: armed.reach(address, channel)?,
            rest: armed.resting_setpoint(address, channel)?,
            conditions: [armed.conditions(address), setup].concat(),
        })
    }
}
