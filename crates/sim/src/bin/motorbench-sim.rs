//! Serves a simulated device on a pseudo-terminal.

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    use motorbench_sim::{Model, Quirk};

    fn find<T: Copy>(named: &[(&str, T)], wanted: &str) -> Option<T> {
        named.iter().find(|(name, _)| *name == wanted).map(|(_, found)| *found)
    }
    fn names<T>(named: &[(&str, T)]) -> String {
        named.iter().map(|(name, _)| *name).collect::<Vec<_>>().join("|")
    }

    let mut arguments = std::env::args().skip(1);
    let model = find(Model::NAMED, &arguments.next().unwrap_or_default());
    let quirks: Option<Vec<_>> = arguments.map(|name| find(Quirk::NAMED, &name)).collect();
    let outcome = match model.zip(quirks) {
        Some((model, quirks)) => pty::serve(model, &quirks)
            .map_err(|error| format!("The pseudo-terminal failed: {error}")),
        None => Err(format!(
            "Usage: motorbench-sim <{}> [{}]...",
            names(Model::NAMED),
            names(Quirk::NAMED)
        )),
    };
    outcome.map_or_else(
        |message| {
            eprintln!("{message}");
            std::process::ExitCode::FAILURE
        },
        |()| std::process::ExitCode::SUCCESS,
    )
}

#[cfg(not(unix))]
fn main() -> std::process::ExitCode {
    eprintln!("Pseudo-terminals need Linux or macOS. On Windows, run this under WSL.");
    std::process::ExitCode::FAILURE
}

#[cfg(unix)]
mod pty {
    use std::fs::File;
    use std::io::{self, Read, Write};
    use std::sync::mpsc::{self, Sender};
    use std::thread;
    use std::time::{Duration, Instant};

    use motorbench_sim::{Mishap, Model, Quirk, Simulator};
    use nix::sys::termios::{self, SetArg};

    enum Input {
        Bytes(Vec<u8>),
        Provoke(Mishap, bool),
        Plug(u16),
        /// An ID, and an angle in degrees.
        Turn(u16, f64),
        Show(u16),
        Failed(io::Error),
    }

    /// Prints the terminal's path, then serves until the process is ended.
    pub fn serve(model: Model, quirks: &[Quirk]) -> io::Result<()> {
        // Holding the host's end open too keeps the terminal alive between hosts.
        let pty = nix::pty::openpty(None, None)?;
        let mut settings = termios::tcgetattr(&pty.slave)?;
        termios::cfmakeraw(&mut settings);
        termios::tcsetattr(&pty.slave, SetArg::TCSANOW, &settings)?;
        println!("{}", nix::unistd::ttyname(&pty.slave)?.display());
        print_help(model);

        let mut wire = File::from(pty.master);
        let (sender, inputs) = mpsc::channel();
        let (reader, typed) = (wire.try_clone()?, sender.clone());
        thread::spawn(move || read_wire(reader, &sender));
        thread::spawn(move || read_typed(model, &typed));

        let start = Instant::now();
        let mut simulator = Simulator::new(model, Duration::ZERO);
        quirks.iter().for_each(|quirk| simulator.adopt(*quirk));
        loop {
            let wait = simulator
                .next_reply_at()
                .map_or(Duration::MAX, |due| due.saturating_sub(start.elapsed()));
            match inputs.recv_timeout(wait) {
                Ok(Input::Bytes(bytes)) => simulator.receive(start.elapsed(), &bytes),
                Ok(Input::Provoke(mishap, active)) => {
                    simulator.provoke(start.elapsed(), mishap, active)
                }
                Ok(Input::Plug(id)) => simulator.plug_in(start.elapsed(), id),
                Ok(Input::Turn(id, degrees)) => {
                    simulator.turn_by_hand(start.elapsed(), id, degrees.to_radians(), 1.0)
                }
                Ok(Input::Show(id)) => {
                    let position = simulator.shaft(start.elapsed(), id).and_then(|it| it.position);
                    println!("{}", position.map_or(f64::NAN, f64::to_degrees));
                }
                Ok(Input::Failed(error)) => return Err(error),
                Err(_) => {}
            }
            while let Some(reply) = simulator.poll_reply(start.elapsed()) {
                wire.write_all(&reply)?;
            }
        }
    }

    fn print_help(model: Model) {
        let names: Vec<_> = model.mishaps().iter().map(|mishap| mishap.name()).collect();
        eprintln!("Type +name to start a mishap and -name to end it: {}", names.join(", "));
        eprintln!("For GIMs, also: plug ID, turn ID DEGREES, show ID");
    }

    fn read_wire(mut wire: File, inputs: &Sender<Input>) -> Option<()> {
        let mut buffer = [0; 256];
        loop {
            let input = wire
                .read(&mut buffer)
                .map_or_else(Input::Failed, |len| Input::Bytes(buffer[..len].to_vec()));
            inputs.send(input).ok()?;
        }
    }

    fn understand(model: Model, line: &str) -> Option<Input> {
        Some(match Vec::from_iter(line.split_whitespace())[..] {
            ["plug", id] => Input::Plug(id.parse().ok()?),
            ["show", id] => Input::Show(id.parse().ok()?),
            ["turn", id, degrees] => {
                let degrees = degrees.parse().ok().filter(|it: &f64| it.is_finite())?;
                Input::Turn(id.parse().ok()?, degrees)
            }
            [word] => {
                let name = word.trim_start_matches(['+', '-']);
                let mishap = model.mishaps().iter().find(|mishap| mishap.name() == name)?;
                Input::Provoke(*mishap, !word.starts_with('-'))
            }
            _ => return None,
        })
    }

    fn read_typed(model: Model, inputs: &Sender<Input>) -> Option<()> {
        for line in io::stdin().lines().map_while(Result::ok) {
            match understand(model, &line) {
                Some(input) => inputs.send(input).ok()?,
                None => print_help(model),
            }
        }
        None
    }
}
