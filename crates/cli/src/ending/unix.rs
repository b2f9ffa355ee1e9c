//! Signals and closed pipes.

use std::io;
use std::os::fd::AsFd;

use nix::errno::Errno;
use nix::libc::{self, c_int};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use signal_hook::consts::{
    SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTOU, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
};
use signal_hook::{flag, low_level};

use super::{BY_SIGNAL, CAUSE, INTERRUPT, Stakes, raise_for_closed_pipe};

const ENDING: [c_int; 8] = [SIGINT, SIGTERM, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU, SIGXFSZ];
/// A process that is suspended sends no stop. The second comes from printing in the background.
const SUSPENDING: [c_int; 2] = [SIGTSTP, SIGTTOU];

fn code_of(signal: c_int) -> usize {
    BY_SIGNAL + signal as usize
}

pub fn listen(stakes: Stakes) -> io::Result<()> {
    let mut signals = Vec::from(ENDING);
    // A log may outlive its terminal under `nohup`. A motor may not.
    if stakes == Stakes::MovesOrWrites || !is_ignored(SIGHUP) {
        signals.push(SIGHUP);
    }
    if stakes == Stakes::MovesOrWrites {
        signals.extend(SUSPENDING);
        std::thread::Builder::new().spawn(|| watch_pipe(io::stdout()))?;
        std::thread::Builder::new().spawn(|| watch_pipe(io::stderr()))?;
    }
    for signal in signals {
        flag::register_usize(signal, CAUSE.clone(), code_of(signal))?;
        flag::register(signal, INTERRUPT.clone())?;
    }
    Ok(())
}

#[expect(unsafe_code, reason = "no safe call asks for a signal's action without changing it")]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid action, and a null pointer asks for no change.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// A run writes its results only at its end, so no failing write would tell that its reader is gone.
fn watch_pipe(stream: impl AsFd) {
    let mut pipe = [PollFd::new(stream.as_fd(), PollFlags::POLLHUP)];
    while poll(&mut pipe, PollTimeout::NONE) == Err(Errno::EINTR) {}
    if pipe[0]
        .revents()
        .is_some_and(|events| events.intersects(PollFlags::POLLERR | PollFlags::POLLHUP))
    {
        raise_for_closed_pipe();
    }
}

/// Lets the signal have its usual effect, now that the motor is stopped. Ctrl-Z suspends. After
/// Ctrl-C, a shell ends its loop only if the program has died of it, and would otherwise start the
/// next motor.
pub fn pass_on(cause: usize) {
    for signal in [SIGINT, SIGTSTP].into_iter().filter(|signal| code_of(*signal) == cause) {
        _ = low_level::emulate_default_handler(signal);
    }
}
