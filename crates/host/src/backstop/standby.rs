//! The second process: waiting for the program's end, and making the stop.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use motorbench_text::{describe, t};

use super::system::{self, Parent, Screen};
use super::{Briefing, Order, READY};
use crate::engine::Attachment;
use crate::stopping::await_stop;
use crate::wire::{self, PortHandle};
use crate::{Connection, Error, Options};

const PARENT_CHECK_INTERVAL: Duration = Duration::from_millis(20);
/// By then the program's last request has been answered. The stop would otherwise collide with that
/// reply on RS485, or take it for its confirmation.
const QUIET_TIME: Duration = Duration::from_millis(50);

pub(super) fn serve() -> io::Result<()> {
    let parent = Parent::find();
    let screen = Screen::find();
    let mut bytes = Vec::new();
    io::stdin().lock().read_until(0, &mut bytes)?;
    let briefing: Briefing = postcard::from_bytes_cobs(&mut bytes).map_err(io::Error::other)?;
    let mut port = Some(briefing.port.claim()?);
    system::detach();
    briefing.language.make_current();
    let (sender, orders) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        io::stdin().lock().bytes().map_while(Result::ok).try_for_each(|order| sender.send(order))
    })?;
    writeln!(io::stdout(), "{READY}")?;
    // Loading the words now keeps that from delaying the stop.
    briefing.language.is_learned();

    loop {
        match orders.recv_timeout(PARENT_CHECK_INTERVAL) {
            Ok(order) if order == Order::Dismiss as u8 => return Ok(()),
            Ok(order) if order == Order::ClosePort as u8 => port = None,
            Err(RecvTimeoutError::Timeout) if parent.is_alive() => {}
            _ => break,
        }
    }
    stop_and_tell(briefing, port, &screen);
    screen.linger();
    Ok(())
}

/// As after a crashed worker, a new supervisor inherits the stops that are due.
fn take_over(briefing: Briefing, port: Option<PortHandle>) -> Result<Connection, Error> {
    thread::sleep(QUIET_TIME);
    let line = port.and_then(|port| wire::adopt(port, briefing.profile.via));
    let attachment = Attachment { line, adapter: briefing.adapter };
    let options = Options { profile: briefing.profile, ..Options::default() };
    Connection::launch(attachment, &options, Some(&briefing.handover), |_| {})
}

fn stop_and_tell(briefing: Briefing, port: Option<PortHandle>, screen: &Screen) {
    let device = describe::device(briefing.profile.family);
    let took_over = t!("host-backstop-took-over");
    let Ok(connection) = take_over(briefing, port) else {
        return alarm(screen, &format!("{took_over} {}", t!("alarm-stop-unconfirmed", device)));
    };
    let Some(failure) = await_stop(&connection.shared) else {
        _ = connection.close();
        return say(screen, &format!("{took_over} {}", t!("host-backstop-stopped", device)));
    };
    let message = format!("{took_over} {failure}");
    // A terminal that is frozen must not keep the port from being closed.
    let closed = thread::scope(|scope| {
        scope.spawn(|| alarm(screen, &message));
        connection.wait_for_adapter();
        connection.close()
    });
    if closed.is_ok() {
        say(screen, t!("host-confirmed-late"));
    }
}

fn say(screen: &Screen, message: &str) {
    let line = format!("{message}\n");
    _ = io::stderr().write_all(line.as_bytes());
    screen.write(&line);
}

fn alarm(screen: &Screen, message: &str) {
    screen.demand_attention();
    say(screen, message);
}
