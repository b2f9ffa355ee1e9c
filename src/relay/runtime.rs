//! Joins the page, the socket, the cipher and the peer.

use std::cell::RefCell;
use std::time::Duration;

use futures_channel::oneshot;
use gloo_timers::callback::Interval;
use motorbench_live::envelope::{PeerId, Side};
use motorbench_live::{Client, Relay, RelayState, Secret, Sharer, SocketAction, Viewer};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::MessageEvent;

use super::cipher::Cipher;
use super::message::ToRelay;
use super::peer::{Peer, post_qr_code};
use super::socket::{Socket, SocketEvent};
use crate::site::browser;
use crate::worker::message::unpack;
use crate::worker::scope::{post, scope};

const TICK_MS: u32 = 100;

/// Events change it at once, so that nothing queues up while the cipher works.
#[derive(Default)]
struct Station {
    peer: Option<Peer>,
    client: Option<Client>,
    socket: Option<Socket>,
    is_tick: bool,
    waker: Option<oneshot::Sender<()>>,
}

thread_local! {
    static STATION: RefCell<Station> = RefCell::default();
}

fn now() -> Duration {
    let clock = scope().performance().map_or(0.0, |performance| performance.now());
    Duration::from_secs_f64(clock / 1000.0)
}

/// Changes the station, and has [`run`] look at it.
fn change(edit: impl FnOnce(&mut Station)) {
    STATION.with_borrow_mut(|station| {
        edit(station);
        drop(station.waker.take());
    });
}

/// The page takes a message that it cannot read as a failure.
fn give_up() {
    post(&JsValue::NULL);
}

pub fn start() {
    browser::on_panic(give_up);
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(|message: MessageEvent| {
        unpack(&message.data()).into_iter().for_each(take_order)
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    Interval::new(TICK_MS, || change(|station| station.is_tick = true)).forget();
}

fn take_order(order: ToRelay) {
    change(|station| match (order, &mut station.peer) {
        (ToRelay::Share { relay, secret, link }, None) => {
            post_qr_code(&link);
            station.peer = begin(relay, secret, Side::Sharer);
        }
        (ToRelay::Watch { relay, secret }, None) => {
            station.peer = begin(relay, secret, Side::Viewer)
        }
        (ToRelay::Chunk(chunk), Some(Peer::Sharer(sharer, _))) => sharer.handle_chunk(chunk),
        (ToRelay::Gap, Some(Peer::Sharer(sharer, _))) => sharer.handle_gap(),
        (ToRelay::Keep(spans), Some(Peer::Sharer(sharer, _))) => sharer.keep_stretches(spans),
        (ToRelay::Taken, Some(Peer::Viewer(_, told))) => told.is_pending = false,
        (ToRelay::End, Some(Peer::Sharer(sharer, _))) => sharer.end(),
        _ => {}
    });
}

fn begin(relay: Relay, secret: Secret, side: Side) -> Option<Peer> {
    let Some(id) = browser::random().map(PeerId) else {
        give_up();
        return None;
    };
    spawn_local(async move {
        let Err(error) = run(relay, secret, side, id).await;
        web_sys::console::error_1(&error);
        give_up();
    });
    Some(match side {
        Side::Sharer => Peer::Sharer(Sharer::new(id), Default::default()),
        Side::Viewer => Peer::Viewer(Viewer::new(id), Default::default()),
    })
}

fn take_socket_event(event: SocketEvent) {
    change(|station| match (event, &mut station.client) {
        (SocketEvent::Opened, Some(client)) => client.handle_opened(),
        (SocketEvent::Bytes(bytes), Some(client)) => {
            client.handle_bytes(now(), bytes.length() as usize, || bytes.to_vec())
        }
        (SocketEvent::Closed, Some(client)) => client.handle_closed(now()),
        (_, None) => {}
    });
}

/// What the cipher has to do next.
#[derive(Default)]
struct Work {
    to_open: Option<Vec<u8>>,
    to_seal: Option<Vec<u8>>,
}

impl Station {
    fn poll(&mut self, address: &str) -> Work {
        let (Some(client), Some(peer)) = (&mut self.client, &mut self.peer) else {
            return Work::default();
        };
        let now = now();
        while let Some(action) = client.poll_action(now) {
            match action {
                SocketAction::Open => self.socket = Socket::open(address, take_socket_event),
                SocketAction::Send(bytes) => self.socket.iter().for_each(|it| it.send(&bytes)),
                SocketAction::Close => self.socket = None,
            }
        }
        peer.report(now, client.state(), std::mem::take(&mut self.is_tick));
        let has_room = client.state() == RelayState::Open
            && self.socket.as_ref().is_some_and(Socket::has_room);
        Work {
            to_open: client.poll_message(),
            to_seal: has_room.then(|| peer.poll_message(now)).flatten(),
        }
    }
}

/// One message at a time each way, so that counters stay in order.
async fn run(
    relay: Relay,
    secret: Secret,
    side: Side,
    id: PeerId,
) -> Result<std::convert::Infallible, JsValue> {
    let mut cipher = Cipher::new(secret, side, id).await?;
    let client = Client::new(&relay, side, id, cipher.topic().await?);
    change(|station| station.client = Some(client));
    let address = relay.socket_address();
    loop {
        let Work { to_open, to_seal } = STATION.with_borrow_mut(|station| station.poll(&address));
        if to_open.is_none() && to_seal.is_none() {
            let (waker, woken) = oneshot::channel();
            STATION.with_borrow_mut(|station| station.waker = Some(waker));
            _ = woken.await;
        }
        if let Some(message) = to_seal {
            let sealed = cipher.seal(&message).await?;
            change(|station| station.client.as_mut().map_or((), |client| client.publish(sealed)));
        }
        if let Some(sealed) = to_open {
            let opened = cipher.open(&sealed).await;
            change(|station| {
                station.peer.as_mut().map_or((), |it| it.handle_message(now(), opened))
            });
        }
    }
}
