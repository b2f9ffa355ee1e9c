//! Tests a GIM at two speeds under a guard, records that, and judges what was measured. Ctrl-C
//! stops the motor, and so does killing the program.
//!
//! `cargo run --package motorbench-host --example end_of_line /dev/ttyUSB0 unit-17.mbrec`

use motorbench_host::{
    Backstop, Bound, Channel, Connection, Guard, Limit, Options, Outcome, Plan, Point, Reading,
};
use signal_hook::consts::{SIGINT, SIGTERM};

const SETTLING_SECONDS: f64 = 0.5;
const TOLERANCE_RPM: f64 = 2.0;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let backstop = Backstop::this_program();
    let mut arguments = std::env::args().skip(1);
    let (port, recording) =
        arguments.next().zip(arguments.next()).ok_or("name a port and a file")?;
    let mut options: Options = "device=gim&id=1".parse()?;
    options.backstop = Some(backstop);
    options.recording = Some(recording.into());
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, options.interrupt.clone())?;
    }

    let mut connection = Connection::open(&port, options)?;
    connection.set_limit(Limit::Speed(100.0))?;
    connection.set_guards(vec![Guard {
        address: None,
        reading: Reading::MotorTemperature,
        bound: Bound::Maximum,
        limit: 70.0,
        hold_ms: 0,
        stops: true,
    }])?;

    let points = [(0.0, 40.0), (1.0, 40.0), (1.0, 80.0), (2.0, 80.0)];
    let points = points.map(|(seconds, value)| Point { seconds, value });
    let plan = Plan::new(Channel::Speed, points.into()).map_err(|flaw| format!("{flaw:?}"))?;
    let mut outcome = Outcome::new(plan, SETTLING_SECONDS, None);
    let mut motor = connection.arm(Channel::Speed)?;
    motor.run(&mut outcome, |_, _| {})?;
    motor.stop()?;
    connection.close()?;

    for level in outcome.plateaus() {
        let speed = level.tally(Reading::Speed).ok_or("no speed was measured")?.mean();
        println!("{:.0} rpm asked, {speed:.0} rpm measured", level.setpoint);
        if (speed - level.setpoint).abs() > TOLERANCE_RPM {
            return Err("this actuator has failed".into());
        }
    }
    Ok(())
}
