//! Every way in which the command is ended from outside leads to one flag. The connection's thread
//! stops the motor as soon as it is raised, whatever the main thread does. A kill raises no flag,
//! so that is left to the backstop.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};
use std::thread;

use motorbench_host::Backstop;

#[cfg(unix)]
use self::unix as system;
#[cfg(windows)]
use self::windows as system;
use crate::failure::{Code, Failure, Outcome};

const PANIC: usize = 101;
/// What a shell reports for a program that signal n has ended is this plus n.
const BY_SIGNAL: usize = 128;
const CLOSED_PIPE: usize = BY_SIGNAL + 13;

static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// The exit code for whatever has raised the flag.
static CAUSE: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static OTHER_THREADS_PANIC: OnceLock<String> = OnceLock::new();
static BACKSTOP: OnceLock<Backstop> = OnceLock::new();

/// What a command does to a controller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stakes {
    Reads,
    /// It reads until it is ended, also after the adapter was unplugged for a while.
    Logs,
    MovesOrWrites,
}

/// In the process that is the backstop, this call does not return.
pub fn prepare_backstop() {
    BACKSTOP.get_or_init(Backstop::this_program);
}

pub fn backstop() -> Option<Backstop> {
    BACKSTOP.get().cloned()
}

pub fn interrupt() -> Arc<AtomicBool> {
    INTERRUPT.clone()
}

pub fn check() -> Outcome {
    if INTERRUPT.load(Ordering::SeqCst) { Err(Failure::interrupted()) } else { Ok(()) }
}

fn raise(cause: usize) {
    _ = CAUSE.compare_exchange(0, cause, Ordering::SeqCst, Ordering::SeqCst);
    INTERRUPT.store(true, Ordering::SeqCst);
}

pub fn raise_for_closed_pipe() {
    raise(CLOSED_PIPE);
}

/// Printing a panic's message may block, so the stop comes first. The thread that has to make the
/// stop leaves the printing to the main one.
pub fn stop_on_panic() {
    let (print, main) = (std::panic::take_hook(), thread::current().id());
    std::panic::set_hook(Box::new(move |panic| {
        raise(PANIC);
        if thread::current().id() == main {
            print(panic);
        } else {
            _ = OTHER_THREADS_PANIC.set(panic.to_string());
        }
    }));
}

/// From now on, signals raise the flag and no longer end the process by themselves.
pub fn listen(stakes: Stakes) -> Outcome {
    system::listen(stakes).map_err(|error| Failure::new(Code::Other, error.to_string()))
}

/// A command that was interrupted has failed, even if it got to its end meanwhile.
pub fn judge(outcome: Outcome) -> Option<Failure> {
    let mut failure = outcome.and_then(|()| check()).err()?;
    // Whoever closes a pipe, as `head` does, expects no complaint.
    if failure == Failure::interrupted() && CAUSE.load(Ordering::SeqCst) == CLOSED_PIPE {
        failure.message.clear();
    }
    if let Some(panic) = OTHER_THREADS_PANIC.get() {
        failure.message = format!("{panic}\n{}", failure.message);
    }
    Some(failure)
}

pub fn exit(code: Option<Code>) -> ! {
    let cause = CAUSE.load(Ordering::SeqCst);
    let number = match code {
        None => 0,
        Some(Code::StopUnconfirmed) => 5,
        Some(_) if cause != 0 => {
            system::pass_on(cause);
            cause as i32
        }
        Some(Code::Other | Code::Interrupted) => 1,
        Some(Code::BadInput) => 2,
        Some(Code::NoDevice) => 3,
        Some(Code::Fault) => 4,
        Some(Code::Differences) => 6,
    };
    std::process::exit(number)
}
