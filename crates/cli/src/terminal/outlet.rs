//! A stream that is written on a thread of its own, so that a reader who blocks it holds up
//! nothing else.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, SyncSender, TrySendError};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use crate::ending;

const QUEUED_PIECES: usize = 64;
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// After an interrupt, a reader gets this long to take what is left.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Progress {
    unwritten: AtomicUsize,
    error: OnceLock<io::Error>,
}

pub struct Outlet {
    pieces: SyncSender<String>,
    progress: Arc<Progress>,
}

impl Outlet {
    pub fn new(mut stream: impl Write + Send + 'static) -> Self {
        let (pieces, queue) = mpsc::sync_channel::<String>(QUEUED_PIECES);
        let progress = Arc::<Progress>::default();
        let told = progress.clone();
        thread::spawn(move || {
            while let Ok(first) = queue.recv() {
                let batch: Vec<_> =
                    [first].into_iter().chain(queue.try_iter().take(QUEUED_PIECES)).collect();
                let written =
                    stream.write_all(batch.concat().as_bytes()).and_then(|()| stream.flush());
                if let Err(error) = written {
                    if error.kind() == io::ErrorKind::BrokenPipe {
                        ending::raise_for_closed_pipe();
                    }
                    return drop(told.error.set(error));
                }
                told.unwritten.fetch_sub(batch.len(), Ordering::SeqCst);
            }
        });
        Self { pieces, progress }
    }

    /// Never waits. Gives the piece back if there is no room.
    pub fn offer(&self, piece: String) -> Option<String> {
        self.progress.unwritten.fetch_add(1, Ordering::SeqCst);
        let Err(TrySendError::Full(piece)) = self.pieces.try_send(piece) else { return None };
        self.progress.unwritten.fetch_sub(1, Ordering::SeqCst);
        Some(piece)
    }

    /// Waits for room, unless the command is interrupted.
    pub fn send(&self, mut piece: String) {
        while let Some(refused) = self.offer(piece).filter(|_| ending::check().is_ok()) {
            piece = refused;
            thread::sleep(POLL_INTERVAL);
        }
    }

    pub fn is_idle(&self) -> bool {
        self.progress.unwritten.load(Ordering::SeqCst) == 0
    }

    pub fn error(&self) -> Option<&io::Error> {
        self.progress.error.get()
    }

    pub fn flush(&self) {
        let mut interrupted = None::<Instant>;
        while !self.is_idle() && self.error().is_none() {
            if ending::check().is_err()
                && interrupted.get_or_insert_with(Instant::now).elapsed() > GRACE
            {
                return;
            }
            thread::sleep(POLL_INTERVAL);
        }
    }
}
