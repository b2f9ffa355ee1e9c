use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use motorbench_link::{Address, Profile, ServoSignal};
use motorbench_options::{Complaint, Form, Remedy, id_range};

use crate::{Backstop, Error};

/// How to connect. The default detects the device.
///
/// It can be parsed from the query parameters of a link to the page:
///
/// ```
/// let mut options: motorbench_host::Options = "device=sls&voltage=42&idle=1000".parse()?;
/// options.watchdog = std::time::Duration::from_millis(500);
/// # Ok::<(), motorbench_host::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The device, its address and the poll rate.
    pub profile: Profile,
    /// The pulse width at which the motor of an SLS or SLR stands still. It is needed for
    /// [`Channel::Signal`](crate::Channel::Signal). **A wrong one can be full throttle.**
    pub idle: Option<ServoSignal>,
    /// The motor is stopped if your program makes no call on the connection for this long. A call
    /// that waits counts for as long as it lasts. The default is 2 s, and the least is 0.1 s.
    pub watchdog: Duration,
    /// A new file for a recording that the page can replay.
    pub recording: Option<PathBuf>,
    /// Raise it from any thread or a signal handler. It stops the motor at once, and calls fail
    /// with [`Error::Interrupted`] while it is raised. Connections can share one.
    pub interrupt: Arc<AtomicBool>,
    /// A second process that stops the motor if your program is killed. **Without one, a GIM keeps
    /// turning then.**
    pub backstop: Option<Backstop>,
    /// Whether readings go on when the same adapter is plugged in again. Otherwise the port is
    /// opened again only for a stop that a GIM or an SPC2200 has missed.
    pub reconnect: bool,
    /// Asks every ID of a bus up to this one while connecting, and takes on all that answer. A driver
    /// with another protocol may take that for a command, so scan only a bus that you know.
    pub scan: Option<Address>,
}

impl Options {
    /// A call that waits answers the watchdog several times within this.
    const SHORTEST_WATCHDOG: Duration = Duration::from_millis(100);

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.watchdog < Self::SHORTEST_WATCHDOG {
            return Err(Error::WatchdogTooShort(Self::SHORTEST_WATCHDOG.as_secs_f64()));
        }
        let ids = id_range(&self.profile).filter(|_| self.profile.detect.is_none());
        let Some((ids, id)) = ids.zip(self.profile.id.map(|id| id.to_string())) else {
            return Ok(());
        };
        let complain = |error| Error::Option(Complaint::new("id", &id, Remedy::Number(error, ids)));
        ids.parse(&id).map(drop).map_err(complain)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            profile: Form::default().profile,
            idle: None,
            watchdog: Duration::from_secs(2),
            recording: None,
            interrupt: Arc::default(),
            backstop: None,
            reconnect: false,
            scan: None,
        }
    }
}

impl FromStr for Options {
    type Err = Error;

    fn from_str(query: &str) -> Result<Self, Error> {
        let pairs = query.trim_start_matches('?').split('&').filter(|pair| !pair.is_empty());
        let pairs: Vec<_> = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, ""))).collect();
        // With `demo=1` taken in silence, whoever meant the simulator could move a real motor.
        let known = Form::PARAMETERS.iter().filter(|name| **name != "demo");
        let known: Vec<_> = known.map(ToString::to_string).collect();
        if let Some((name, value)) =
            pairs.iter().find(|(name, _)| !known.contains(&name.to_string()))
        {
            return Err(Error::Option(Complaint::new(name, value, Remedy::OneOf(known))));
        }
        let mut form = Form::default();
        let find = |name: &str| pairs.iter().find(|pair| pair.0 == name).map(|pair| pair.1.into());
        match form.fill(find).into_iter().next() {
            Some(complaint) => Err(Error::Option(complaint)),
            None => Ok(Self { profile: form.profile, idle: form.idle, ..Self::default() }),
        }
    }
}
