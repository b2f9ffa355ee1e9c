//! A WebSocket that tells of its events only as long as it is held.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{BinaryType, Event, MessageEvent, WebSocket};

/// While the browser holds this many unsent bytes, nothing more is made ready.
const CONGESTION: u32 = 64 << 10;

pub enum SocketEvent {
    Opened,
    Bytes(Uint8Array),
    Closed,
}

pub struct Socket {
    socket: WebSocket,
    _listener: Closure<dyn Fn(Event)>,
}

fn listen(socket: &WebSocket, listener: Option<&js_sys::Function>) {
    socket.set_onopen(listener);
    socket.set_onmessage(listener);
    socket.set_onclose(listener);
}

impl Socket {
    pub fn open(address: &str, tell: fn(SocketEvent)) -> Option<Self> {
        let socket = WebSocket::new_with_str(address, "mqtt").ok()?;
        socket.set_binary_type(BinaryType::Arraybuffer);
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            tell(match event.dyn_ref().map(MessageEvent::data) {
                Some(data) if data.is_object() => SocketEvent::Bytes(Uint8Array::new(&data)),
                None if event.type_() == "open" => SocketEvent::Opened,
                // MQTT has no text messages.
                _ => SocketEvent::Closed,
            })
        });
        listen(&socket, Some(listener.as_ref().unchecked_ref()));
        Some(Self { socket, _listener: listener })
    }

    pub fn has_room(&self) -> bool {
        self.socket.buffered_amount() < CONGESTION
    }

    /// If it fails, the socket is closed, and that event follows.
    pub fn send(&self, bytes: &[u8]) {
        drop(self.socket.send_with_u8_array(bytes));
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        listen(&self.socket, None);
        drop(self.socket.close());
    }
}
