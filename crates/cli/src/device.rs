//! The options that say what is on a port. They are the page's query parameters.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, ValueHint};
use motorbench_host::setup::Setup;
use motorbench_host::{Connection, Error, Options};
use motorbench_link::{Address, Family, Via, VoltageClass};
use motorbench_options::Form;
use motorbench_text::{describe, t};

use crate::ending::{self, Stakes};
use crate::failure::{Code, Failure, Outcome, both};
use crate::terminal::Terminal;

#[derive(Args, Default)]
#[command(next_help_heading = "Device")]
pub struct Device {
    /// The kind of controller. Without it, the controller is detected
    #[arg(long, ignore_case = true, value_parser = names(Family::ALL.iter().map(|one| one.name())))]
    pub device: Option<String>,
    /// How a GIM is connected. With socketcan, the port is an interface such as can0 [default: rs485]
    #[arg(long, ignore_case = true, value_parser = names(Via::ALL.iter().map(|one| one.name())))]
    via: Option<String>,
    /// The CAN bit rate to try first, such as 1000000 [default: 500000]
    #[arg(long)]
    bitrate: Option<String>,
    /// The serial rate of a CAN adapter, if it is not the usual one
    #[arg(long)]
    baud: Option<String>,
    /// The address of an SPC2200 [default: 0], or the ID of a GIM [default: 1]
    #[arg(long)]
    id: Option<String>,
    /// The gear ratio of a GIM with a GDZ or ODrive-style driver, such as 8
    #[arg(long)]
    gear: Option<String>,
    /// The voltage class of an SLS: 24, 42 or 60. Its voltages depend on it
    #[arg(long)]
    voltage: Option<String>,
    /// Beta of the NTC in an SLR's power stage, or 0 for a KTY 1a and 1 for a KTY 1b
    #[arg(long)]
    beta: Option<String>,
    /// The resistance of that NTC at 25 °C, in ohms
    #[arg(long)]
    r25: Option<String>,
    /// The servo pulse width in µs at which the motor of an SLS or SLR stands still
    #[arg(long)]
    idle: Option<String>,
    /// Polls per second, or max [default: 50]
    #[arg(long)]
    rate: Option<String>,
    /// Use a simulated device in place of a port
    #[arg(long)]
    pub demo: bool,
    /// Every ID up to this one is asked.
    #[arg(skip)]
    pub scan: Option<Address>,
    /// The IDs whose gear ratios a set-up gives.
    #[arg(skip)]
    geared: Vec<Address>,
}

pub fn names(names: impl Iterator<Item = &'static str>) -> PossibleValuesParser {
    PossibleValuesParser::new(names.map(PossibleValue::new))
}

/// For a command that takes no file.
#[derive(Args)]
pub struct Port {
    /// Such as /dev/ttyUSB0 or COM3
    #[arg(required_unless_present = "demo", conflicts_with = "demo", value_hint = ValueHint::FilePath)]
    pub port: Option<String>,
}

/// With `--demo` the file comes first, which clap cannot express while options may stand between.
#[derive(Args)]
pub struct PortAndFile {
    /// Such as /dev/ttyUSB0 or COM3. Leave it out with --demo
    #[arg(value_hint = ValueHint::FilePath)]
    port: Option<PathBuf>,
    /// The file to read
    file: Option<PathBuf>,
}

impl PortAndFile {
    pub fn resolve(self, device: &Device) -> Outcome<(Option<String>, PathBuf)> {
        match (device.demo, self.port, self.file) {
            (true, Some(file), None) => Ok((None, file)),
            (false, Some(port), Some(file)) => Ok((Some(port.display().to_string()), file)),
            _ => Err(Failure::bad_input(t!("cli-port-and-file"))),
        }
    }
}

/// Reads `--voltage` for a recording that was made without it.
pub fn voltage_class(voltage: Option<String>) -> Outcome<Option<VoltageClass>> {
    Ok(Device { voltage, ..Device::default() }.form()?.profile.voltage_class)
}

impl Device {
    /// As the options name it.
    pub fn family(&self) -> Option<Family> {
        let name = self.device.as_deref()?;
        Family::ALL.iter().copied().find(|family| family.name().eq_ignore_ascii_case(name))
    }

    pub fn has_id(&self) -> bool {
        self.id.is_some()
    }

    pub fn names_id(&self, id: Address) -> bool {
        self.id.as_ref().is_some_and(|named| named.trim().parse() == Ok(id))
    }

    /// For a run whose plan says which controllers follow it.
    pub fn aim_at(&mut self, ids: &[Address]) -> Outcome {
        if let Some(named) = self.id.as_ref().filter(|_| ids.iter().any(|id| !self.names_id(*id))) {
            return Err(Failure::bad_option("id", named, t!("cli-id-with-joints")));
        }
        self.id = ids.first().map(Address::to_string).or(self.id.take());
        Ok(())
    }

    pub fn learn_gears(&mut self, setup: &Setup) {
        let geared = setup.joints().iter().filter(|joint| joint.gear_ratio.is_some());
        self.geared = geared.map(|joint| joint.id).collect();
    }

    fn form(&self) -> Outcome<Form> {
        let parameter = |name: &str| match name {
            "device" => self.device.clone(),
            "via" => self.via.clone(),
            "bitrate" => self.bitrate.clone(),
            "baud" => self.baud.clone(),
            "id" => self.id.clone(),
            "gear" => self.gear.clone(),
            "voltage" => self.voltage.clone(),
            "beta" => self.beta.clone(),
            "r25" => self.r25.clone(),
            "idle" => self.idle.clone(),
            "rate" => self.rate.clone(),
            _ => None,
        };
        let mut form = Form::default();
        match form.fill(parameter).first() {
            Some(bad) => {
                let remedy =
                    describe::remedy(&bad.remedy, |name, value| format!("--{name} {value}"));
                Err(Failure::bad_option(&bad.name, &bad.value, &remedy))
            }
            None => Ok(form),
        }
    }

    /// Without a port, it is the demo.
    pub fn connect(
        &self,
        port: Option<&str>,
        recording: Option<PathBuf>,
        stakes: Stakes,
    ) -> Outcome<Connection> {
        let mut options = Options::default();
        Form { profile: options.profile, idle: options.idle, .. } = self.form()?;
        options.recording = recording;
        options.scan = self.scan;
        options.interrupt = ending::interrupt();
        options.backstop = ending::backstop();
        options.reconnect = stakes == Stakes::Logs;
        ending::listen(stakes)?;
        let Some(port) = port else { return Ok(Connection::demo(options)?) };
        Connection::open(port, options).map_err(|error| {
            let may_be_elsewhere = matches!(&error, Error::Silent { silence, profile, detail }
                if silence.may_be_look_alike(profile) && describe::silence_of_family(detail).is_none());
            let mut failure = Failure::from(error);
            if may_be_elsewhere && self.via.is_none() {
                failure.message = format!("{} {}", failure.message, t!("cli-try-via"));
            }
            failure
        })
    }

    /// Says what is connected, and what its readings rest on that nobody has confirmed.
    pub fn introduce(&self, connection: &Connection, port: Option<&str>, terminal: &Terminal) {
        announce(connection, port, terminal);
        // A GIM with the maker's own protocol tells its firmware only after all its settings.
        if let Some(identity) =
            (connection.family() != Family::Gim).then(|| connection.identity()).flatten()
        {
            terminal.say(&(identity + "."));
        }
        let has_named_sensors = self.beta.is_some() || self.demo;
        let doubt = describe::unconfirmed(&connection.profile(), has_named_sensors);
        let has_gear = connection.family().sold_as() == Family::Gim
            && self.geared.contains(&connection.state().address);
        if let Some(doubt) = doubt.filter(|_| !has_gear) {
            terminal.say(&doubt);
        }
    }
}

pub fn announce(connection: &Connection, port: Option<&str>, terminal: &Terminal) {
    let device = title(connection);
    terminal.say(&match port {
        Some(port) => t!("cli-connected", device, port),
        None => t!("cli-connected-demo", device),
    });
}

/// Closes the port after a stop, of which `stopped` is the outcome.
pub fn close(mut stopped: Outcome, connection: Connection, terminal: &Terminal) -> Outcome {
    // The stop is repeated for seconds yet, and the alarm must not wait for that.
    let alarm = stopped.as_mut().err().filter(|failure| failure.code == Code::StopUnconfirmed);
    let alarm = alarm.map(|alarm| terminal.alarm(&std::mem::take(&mut alarm.message)));
    if connection.has_missed_stop() && ending::check().is_ok() {
        terminal.alarm(&t!("cli-plug-in-again", seconds = Connection::ADAPTER_PATIENCE.as_secs()));
        connection.wait_for_adapter();
    }
    let closed = connection.close().map_err(Failure::from);
    if alarm.is_some() && closed.is_ok() {
        terminal.say(t!("host-confirmed-late"));
    }
    both(stopped, closed)
}

/// Such as "GIM at address 1".
pub fn title(connection: &Connection) -> String {
    let device = describe::device(connection.family());
    connection.address().map_or(device.into(), |addresses| t!("alarm-on-bus", device, addresses))
}
