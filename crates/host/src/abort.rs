//! In a program that is built with `panic = "abort"`, a panic runs no destructor. A hook has to
//! stop the motors instead.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, Once, PoisonError, Weak};
use std::time::Duration;
use std::{panic, thread};

use crate::engine::THREAD_NAME;
use crate::shared::Shared;
use crate::stopping::await_stop;
use crate::wording;

/// A stop is overdue by then.
const PATIENCE: Duration = Duration::from_secs(1);

static CONNECTIONS: Mutex<Vec<Weak<Shared>>> = Mutex::new(Vec::new());

pub(crate) fn stop_on_panic(shared: &Arc<Shared>) {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            stop_all();
            earlier(panic);
        }));
    });
    let mut connections = CONNECTIONS.lock().unwrap_or_else(PoisonError::into_inner);
    connections.retain(|connection| connection.strong_count() > 0);
    connections.push(Arc::downgrade(shared));
}

fn stop_all() {
    let connections = CONNECTIONS.lock().unwrap_or_else(PoisonError::into_inner);
    let connections: Vec<_> = connections.iter().filter_map(Weak::upgrade).collect();
    connections.iter().for_each(|shared| shared.interrupt.store(true, Ordering::SeqCst));
    if thread::current().name() == Some(THREAD_NAME) {
        // It may hold its own lock. The other connections' engines still need their time.
        return thread::sleep(PATIENCE);
    }
    for shared in connections {
        await_stop(&shared).iter().for_each(wording::shout);
    }
}
