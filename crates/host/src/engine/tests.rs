//! What no port can stage: an engine that panics, and one that hangs.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::wire::Demo;
use crate::{Backstop, Channel, Connection, ErrorKind};

const STOP_MOTOR: [u8; 12] = [0x01, 0x00, 0x08, 0x09, 0x92, 0, 0, 0, 0, 0, 0x07, 0xFF];

/// While a test holds its lock, the line hangs.
type Sent = Arc<Mutex<Vec<Vec<u8>>>>;

fn brittle() -> Result<(Connection, Arc<AtomicBool>, Sent), Error> {
    brittle_with(None)
}

fn brittle_with(backstop: Option<Backstop>) -> Result<(Connection, Arc<AtomicBool>, Sent), Error> {
    let options = Options { backstop, .."device=gim".parse()? };
    let (must_crash, sent) = (Arc::<AtomicBool>::default(), Sent::default());
    let demo = Demo::new(&options.profile);
    let line = Brittle { demo, must_crash: must_crash.clone(), sent: sent.clone() };
    Ok((Connection::start(Box::new(line), None, options, |_| {})?, must_crash, sent))
}

struct Brittle {
    demo: Demo,
    must_crash: Arc<AtomicBool>,
    sent: Sent,
}

impl Wire for Brittle {
    fn read(&mut self, buffer: &mut [u8], patience: Duration) -> io::Result<usize> {
        assert!(!self.must_crash.swap(false, Ordering::SeqCst), "on purpose");
        self.demo.read(buffer, patience)
    }

    fn write(&mut self, frame: &[u8]) -> io::Result<()> {
        self.sent.lock().expect("a lock").push(frame.into());
        self.demo.write(frame)
    }

    fn discard(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn set_baud_rate(&mut self, _: u32) -> io::Result<()> {
        Ok(())
    }

    fn duplicate(&self) -> Option<io::Result<PortHandle>> {
        Some(io::pipe().map(|(end, _)| end.into()))
    }
}

#[test]
fn an_engine_that_hangs_is_the_alarm_and_stops_its_motor_when_it_comes_back() -> Result<(), Error> {
    let (mut connection, _, sent) = brittle()?;
    let motor = connection.arm(Channel::Speed)?;
    let stuck = sent.lock().expect("a lock");
    assert_eq!(
        motor.wait(Duration::MAX).map_err(|why| why.kind()),
        Err(ErrorKind::StopUnconfirmed)
    );
    assert_eq!(motor.stop().map_err(|why| why.kind()), Err(ErrorKind::StopUnconfirmed));
    let shared = connection.shared.clone();
    assert_eq!(connection.close().map_err(|why| why.kind()), Err(ErrorKind::StopUnconfirmed));

    drop(stuck);
    while shared.wait_for(SLICE, |view| view.is_final.then_some(())).is_none() {}
    assert!(sent.lock().expect("a lock").contains(&STOP_MOTOR.into()));
    Ok(())
}

#[test]
fn an_engine_that_crashes_still_stops_its_motor() -> Result<(), Error> {
    let (mut connection, must_crash, sent) = brittle()?;
    let mut motor = connection.arm(Channel::Speed)?;
    motor.set(30.0)?;

    must_crash.store(true, Ordering::SeqCst);
    assert!(
        motor.wait(Duration::from_secs(20)).is_err_and(|why| why.to_string().contains("crashed"))
    );
    motor.stop()?;
    assert!(sent.lock().expect("a lock").contains(&STOP_MOTOR.into()));
    assert_eq!(connection.close().map_err(|error| error.kind()), Err(ErrorKind::Other));
    Ok(())
}

#[test]
fn an_engine_that_hangs_gives_no_old_value() -> Result<(), Error> {
    let (connection, _, sent) = brittle()?;
    connection.read(crate::Reading::Speed)?;
    let _stuck = sent.lock().expect("a lock");
    std::thread::sleep(Duration::from_secs(1));
    assert!(
        connection.read(crate::Reading::Speed).is_err_and(|why| why.to_string().contains("hangs"))
    );
    Ok(())
}

#[cfg(unix)]
#[test]
fn an_engine_that_hangs_leaves_the_stop_to_the_backstop() -> Result<(), Error> {
    let heard = std::env::temp_dir().join(format!("motorbench-backstop-{}", std::process::id()));
    let script = r#"echo "$0"; cat > "$1.part"; mv "$1.part" "$1""#;
    let arguments = ["-c", script, crate::backstop::READY, &heard.display().to_string()];
    let (mut connection, _, sent) = brittle_with(Some(Backstop::other_program("sh", arguments)))?;
    let motor = connection.arm(Channel::Speed)?;
    let _stuck = sent.lock().expect("a lock");
    assert_eq!(motor.stop().map_err(|why| why.kind()), Err(ErrorKind::StopUnconfirmed));
    drop(connection);

    let mut looks = (0..2000).map(|_| std::thread::sleep(Duration::from_millis(10)));
    let input = looks.find_map(|()| std::fs::read(&heard).ok()).expect("the end of its input");
    _ = std::fs::remove_file(heard);
    // A zero ends the briefing. No dismissal has followed it.
    assert_eq!(input.last(), Some(&0));
    Ok(())
}
