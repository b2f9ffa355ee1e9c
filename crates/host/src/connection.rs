use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use motorbench_link::run::Channel;
use motorbench_link::{
    Absence, Address, Arming, Command, ControllerState, Detail, Entry, Family, Guard, Handover,
    Health, Intent, Knowledge, Limit, Phase, Presence, Preview, Profile, Reading, Refusal,
    ServoSignal, Silence, Value, Verb, Via, odrive,
};
use motorbench_options::Form;
use motorbench_recording::PortNote;
use motorbench_text::describe;

use crate::adapter::Adapter;
use crate::engine::{Attachment, Engine, PORT, Request, THREAD_NAME};
use crate::shared::{Shared, View};
use crate::wire::{self, Demo, Serial, Wire};
use crate::{Armed, Backstop, Error, ErrorKind, Event, Options, abort, diagnosis, ports, wording};

/// The link has given its verdict on a port well before this.
const CONNECT_PATIENCE: Duration = Duration::from_secs(15);
/// An actuator reads its slower readings in rotation, and its ratings before that.
pub(crate) const VALUE_PATIENCE: Duration = Duration::from_secs(3);
/// Enough for every register, even on a line that damages many replies.
pub(crate) const SETTINGS_PATIENCE: Duration = Duration::from_secs(60);

/// A controller on a serial port, or [several](Self::find) on one bus. Connecting only reads.
///
/// Dropping it closes the port and finishes the recording. [`close`](Self::close) also says whether
/// that went well.
pub struct Connection {
    pub(crate) shared: Arc<Shared>,
    /// The options' profile, with what detection has found.
    pub(crate) profile: Profile,
    /// The options have said which controller of a bus is meant.
    pub(crate) has_named_id: bool,
    idle: Option<ServoSignal>,
    /// The channels for which every limit holds that the program has set.
    channels: Vec<Channel>,
    /// The program has been told that the last stop was not confirmed.
    pub(crate) has_alarmed: bool,
    pub(crate) backstop: Option<Backstop>,
    requests: Sender<Request>,
    engine: Option<JoinHandle<Result<(), Error>>>,
}

impl Connection {
    /// For how long [`wait_for_adapter`](Self::wait_for_adapter) waits.
    pub const ADAPTER_PATIENCE: Duration = Duration::from_secs(30);

    /// Looks for any supported device on a port such as `/dev/ttyUSB0` or `COM3`.
    pub fn detect(path: &str) -> Result<Self, Error> {
        Self::open(path, Options::default())
    }

    /// Returns once the controller answers. Otherwise the error has the page's diagnosis. With
    /// `via=socketcan`, `path` is an interface such as `can0`.
    pub fn open(path: &str, options: Options) -> Result<Self, Error> {
        options.check()?;
        if options.profile.via == Via::SocketCan && options.profile.is_on_can() {
            return Self::start(
                wire::open_interface(path)?,
                Adapter::of_interface(path),
                options,
                |_| {},
            );
        }
        let usb = ports::find(path).and_then(|port| port.usb);
        if usb == Some(odrive::USB_PORT) {
            return Err(Error::OdriveUsbPort);
        }
        let line = Serial::open(path, options.profile.baud_rate())
            .map_err(|error| ports::will_not_open(path, error))?;
        Self::start(Box::new(line), Adapter::at(path), options, |note| note.adapter = usb)
    }

    /// Connects to the page's simulated device: an SLS, unless the options name another.
    pub fn demo(mut options: Options) -> Result<Self, Error> {
        let form = Form { profile: options.profile, idle: options.idle, ..Form::default() };
        Form { profile: options.profile, idle: options.idle, .. } = form.answered_for_demo();
        options.check()?;
        Self::start(Box::new(Demo::new(&options.profile)), None, options, |note| note.demo = true)
    }

    /// Starts the engine's thread, and waits for nothing.
    pub(crate) fn launch(
        attachment: Attachment,
        options: &Options,
        handover: Option<&Handover>,
        describe: impl FnOnce(&mut PortNote),
    ) -> Result<Self, Error> {
        let (requests, received) = mpsc::channel();
        let mut engine = Engine::new(attachment, options, handover, received)?;
        engine.conductor.describe(PORT, describe);
        let shared = engine.shared.clone();
        if cfg!(panic = "abort") {
            abort::stop_on_panic(&shared);
        }
        let engine = thread::Builder::new().name(THREAD_NAME.into()).spawn(move || engine.run());
        Ok(Self {
            shared,
            profile: options.profile,
            has_named_id: options.profile.id.is_some(),
            idle: options.idle,
            channels: Vec::new(),
            has_alarmed: false,
            backstop: options.backstop.clone(),
            requests,
            engine: Some(engine.map_err(|error| Error::System(error.to_string()))?),
        })
    }

    pub(crate) fn start(
        line: Box<dyn Wire>,
        adapter: Option<Adapter>,
        options: Options,
        describe: impl FnOnce(&mut PortNote),
    ) -> Result<Self, Error> {
        let attachment = Attachment { line: Some(line), adapter };
        let mut connection = Self::launch(attachment, &options, None, describe)?;
        let answers = |view: &View| {
            view.port.device().filter(|_| {
                view.controller().is_some_and(|one| one.presence == Presence::Answering)
            })
        };
        let mut found = connection.wait_for(CONNECT_PATIENCE, answers);
        let may_scan =
            matches!(found, Ok(_) | Err(Error::Silent { silence: Silence::Failure(_), .. }));
        let profile = connection.shared.look().port.profile;
        if let Some(last) = options.scan.filter(|_| may_scan && profile.device().is_some()) {
            connection.profile = profile;
            connection.scan(last)?;
            found = connection.wait_for(VALUE_PATIENCE, answers);
        }
        let found = found?.ok_or(Error::Refused(Refusal::NotAnswering))?;
        // Detection takes the address only as its first guess. Here nobody sees what it has found.
        if options.profile.id.is_some_and(|id| found.id != Some(id)) {
            let silence = Silence::OtherDevice(found);
            let detail = connection.detail().into();
            return Err(Error::Silent { silence, profile: options.profile.into(), detail });
        }
        connection.profile = profile;
        connection.channels = found.family.channels().into();
        Ok(connection)
    }

    /// The kind of controller that answers.
    pub fn family(&self) -> Family {
        self.profile.family
    }

    /// The options' profile, with what detection has found.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// The controller's place on its bus. `None` for a family that has a port to itself.
    pub fn address(&self) -> Option<Address> {
        self.profile.addresses().map(|_| self.shared.look().address())
    }

    /// Whether the controller answers and is armed, and its faults.
    pub fn state(&self) -> ControllerState {
        let view = self.shared.look();
        view.controller().unwrap_or(&view.port.controllers[0]).clone()
    }

    /// What is particular to its family.
    pub fn detail(&self) -> Detail {
        self.shared.look().port.detail.clone()
    }

    /// A GIM's kind of driver and its firmware, in words. It waits a moment for the driver to tell them.
    pub fn identity(&self) -> Option<String> {
        let identity = |view: &View| describe::identity(&view.port.detail, view.address());
        let patience =
            if self.family().sold_as() == Family::Gim { VALUE_PATIENCE } else { Duration::ZERO };
        self.wait_for(patience, identity).ok()?
    }

    /// The poll rate, the failures and the longest gap between keepalives.
    pub fn health(&self) -> Health {
        self.shared.look().port.health
    }

    /// `false` while the adapter is gone, unless the connection waits for it under
    /// [`Options::reconnect`].
    pub fn is_open(&self) -> bool {
        let view = self.shared.look();
        (view.port.phase == Phase::Open && !view.is_final) || view.is_reconnecting()
    }

    /// Whether a GIM or an SPC2200 has missed its stop, and will get it if the same adapter is
    /// plugged in again before the connection is closed.
    pub fn has_missed_stop(&self) -> bool {
        self.shared.look().has_missed_stop()
    }

    /// After a [missed stop](Self::has_missed_stop), waits until the adapter is back or the interrupt
    /// is raised. [`close`](Self::close) then says whether the stop was confirmed.
    pub fn wait_for_adapter(&self) {
        let is_over = |view: &View| !view.has_missed_stop() || self.shared.is_interrupted();
        self.shared.wait_for(Self::ADAPTER_PATIENCE, |view| is_over(view).then_some(()));
    }

    /// Why the controller does not answer, if it does not. The connection keeps asking for as
    /// long as the adapter is there.
    pub fn problem(&self) -> Option<Error> {
        diagnosis::silence(&self.shared.look(), self.profile)
    }

    /// The newest value, in the reading's unit. It waits for the first, and never gives a stale one.
    pub fn read(&self, reading: Reading) -> Result<f64, Error> {
        self.read_at(self.state().address, reading)
    }

    /// The oldest event that has not been taken, or `None` if there is none within `patience`.
    /// It does not wait while the interrupt is raised.
    pub fn next_event(&self, patience: Duration) -> Option<Event> {
        let next = |view: &mut View| match view.events.pop() {
            None if !self.shared.is_interrupted() => None,
            event => Some(event),
        };
        self.shared.wait_for(patience, next).flatten()
    }

    /// Sets a limit for the next arming. One that this family lacks is an error.
    pub fn set_limit(&mut self, limit: Limit) -> Result<(), Error> {
        let address = self.state().address;
        self.wait_until_rated(address)?;
        self.tell(address, Verb::Limit(limit)).map_err(|error| match error {
            Error::Refused(Refusal::Unsupported) => Error::NoSuchLimit(self.family()),
            other => other,
        })?;
        self.channels.retain(|channel| limit.holds_for(*channel));
        Ok(())
    }

    /// Replaces the bounds on readings that warn, or stop the motor. A guard on a reading that has
    /// no value is an error.
    pub fn set_guards(&mut self, guards: Vec<Guard>) -> Result<(), Error> {
        for guard in &guards {
            let address = guard.address.unwrap_or_else(|| self.state().address);
            if !self.shared.look().has_taken_on(address) {
                return Err(Error::GuardElsewhere);
            }
            match self.value(address, guard.reading)? {
                _ if guard.limit.is_nan() => {
                    return Err(Error::GuardNotANumber);
                }
                Ok(_) | Err(Absence::MotorOff) => {}
                Err(absence) => return Err(Error::NoValue(guard.reading, absence)),
            }
        }
        self.intend(Intent::Guard(PORT, guards)).map(drop)
    }

    /// What would hold after [`arm`](Self::arm). It only reads, and waits until the reach and the
    /// rest are known. An ODrive-style driver tells its position only once it is armed.
    pub fn preview(&self, channel: Channel) -> Result<Preview, Error> {
        self.preview_at(self.state().address, channel)
    }

    fn preview_at(&self, address: Address, channel: Channel) -> Result<Preview, Error> {
        match self.arming(channel).check(self.family().channels()) {
            Err(Refusal::Unsupported) => return Err(Error::NoSuchChannel(self.family())),
            // Whoever has set a limit believes that it holds.
            _ if !self.channels.contains(&channel) => {
                return Err(Error::LimitWouldNotHold);
            }
            checked => checked.map_err(Error::Refused)?,
        }
        self.wait_until_rated(address)?;
        let preview = |view: &View| {
            let preview = view.port.detail.preview(address, channel, self.idle);
            let is_known = preview.reach.and(preview.rest).is_some();
            (is_known || preview.is_located_by_arming || preview.lacks_gear_ratio)
                .then_some(preview)
        };
        match self.wait_for(VALUE_PATIENCE, preview)? {
            Some(preview) if preview.lacks_gear_ratio => {
                Err(Error::Refused(Refusal::NeedsGearRatio))
            }
            Some(Preview { obstacle: Some(refusal), .. }) => Err(Error::Refused(refusal)),
            preview => preview.ok_or(Error::Refused(Refusal::Unsteady)),
        }
    }

    /// Waits until all of the controller's settings have been read. A GIM's gains are among the
    /// conditions of a preview only then.
    pub fn wait_for_settings(&self) -> Result<(), Error> {
        let is_read = |view: &View| view.is_read(view.address());
        let waited = self.wait_for(SETTINGS_PATIENCE, |view| is_read(view).then_some(()))?;
        waited.ok_or(Error::Refused(Refusal::Busy))
    }

    /// Takes the motor, at rest. `channel` is what its setpoints will be.
    pub fn arm(&mut self, channel: Channel) -> Result<Armed<'_>, Error> {
        self.arm_as(self.arming(channel))
    }

    /// Takes several motors of a bus, each by its ID, at rest. If one cannot be armed, none stays so.
    pub fn arm_together(&mut self, motors: &[(Address, Channel)]) -> Result<Armed<'_>, Error> {
        self.find(&Vec::from_iter(motors.iter().map(|(id, _)| *id)))?;
        self.arm_all(motors.iter().map(|(id, channel)| (*id, self.arming(*channel))).collect())
    }

    /// Takes an SLS or SLR by its servo signal, even if the motor was seen standing far from the
    /// idle signal. Ask your user first. A signal that starts the motor is still given up.
    pub fn arm_trusting_idle(&mut self) -> Result<Armed<'_>, Error> {
        self.arm_as(Arming { trusts_idle: true, ..self.arming(Channel::Signal) })
    }

    fn arming(&self, channel: Channel) -> Arming {
        Arming { idle: self.idle, ..Arming::new(channel) }
    }

    fn arm_as(&mut self, arming: Arming) -> Result<Armed<'_>, Error> {
        self.arm_all(vec![(self.state().address, arming)])
    }

    fn arm_all(&mut self, armings: Vec<(Address, Arming)>) -> Result<Armed<'_>, Error> {
        for (address, arming) in &armings {
            self.preview_at(*address, arming.channel)?;
        }
        self.start_backstop()?;
        Armed::new(self, armings)
    }

    /// Closes the port and finishes the recording. A stop that has no confirmation is repeated for
    /// up to 3 s first.
    pub fn close(mut self) -> Result<(), Error> {
        self.finish()
    }

    fn finish(&mut self) -> Result<(), Error> {
        let Some(engine) = self.engine.take() else { return Ok(()) };
        _ = self.requests.send(Request::Close);
        let has_ended = self.shared.wait_for(Duration::MAX, |view| view.is_final.then_some(()));
        self.end_backstop();
        let ended = has_ended.and_then(|()| engine.join().ok());
        let ended = ended.unwrap_or_else(|| Err(diagnosis::abandoned(&self.shared.lock())));
        diagnosis::alarm(&self.shared.lock()).map(Error::Alarm).map_or(ended, Err)
    }

    pub(crate) fn value(&self, address: Address, reading: Reading) -> Result<Value, Error> {
        let settled = |view: &View| {
            view.fresh(address, reading).filter(|value| *value != Err(Absence::FloatOrderUnknown))
        };
        let value = self.wait_for(VALUE_PATIENCE, settled)?;
        Ok(value
            .or(self.shared.look().fresh(address, reading))
            .unwrap_or(Err(Absence::NotReported)))
    }

    /// An actuator's limits rest on its ratings, and on its speed and position being measured. If
    /// they do not come, the link's refusal says so.
    pub(crate) fn wait_until_rated(&self, address: Address) -> Result<(), Error> {
        let in_turn = self.family().descriptor().rotating_readings;
        let is_rated = |view: &View| {
            let has_come = |reading: &Reading| {
                !in_turn.contains(reading) || view.fresh(address, *reading).is_some()
            };
            view.port.detail.knowledge(address) >= Knowledge::Enough
                && [Reading::Speed, Reading::Position].iter().all(has_come)
        };
        self.wait_for(VALUE_PATIENCE, |view| is_rated(view).then_some(())).map(drop)
    }

    /// `None` after `patience`. It fails if the interrupt is raised or the controller is lost.
    pub(crate) fn wait_for<T>(
        &self,
        patience: Duration,
        find: impl Fn(&View) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let find = |view: &mut View| match diagnosis::silence(view, self.profile) {
            _ if self.shared.is_interrupted() => Some(Err(Error::Interrupted)),
            Some(silence) => Some(Err(silence)),
            None => find(view).map(Ok),
        };
        self.shared.wait_for(patience, find).transpose()
    }

    /// Returns the engine's answer, once the view shows the request's effect.
    pub(crate) fn ask<T>(&self, request: impl FnOnce(Sender<T>) -> Request) -> Result<T, Error> {
        let (caller, answers) = mpsc::channel();
        _ = self.requests.send(request(caller));
        let answer = self.shared.wait_for(Duration::MAX, |_| answers.try_recv().ok());
        answer.ok_or_else(|| diagnosis::abandoned(&self.shared.lock()))
    }

    pub(crate) fn intend(&self, intent: Intent) -> Result<Vec<Entry>, Error> {
        if self.shared.is_interrupted() {
            return Err(Error::Interrupted);
        }
        let entries = self.ask(|caller| Request::Intend(intent, caller))?;
        diagnosis::objection(&entries).map_or(Ok(entries), Err)
    }

    pub(crate) fn tell(&self, address: Address, verb: Verb) -> Result<(), Error> {
        self.intend(Intent::Command(PORT, Command::To(address, verb))).map(drop)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let alarm = self.finish().err().filter(|error| error.kind() == ErrorKind::StopUnconfirmed);
        alarm.filter(|_| !self.has_alarmed).iter().for_each(wording::shout);
    }
}
