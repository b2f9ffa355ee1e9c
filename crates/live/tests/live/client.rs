//! The bytes are worked out from the MQTT 3.1.1 standard.

use std::time::Duration;

use motorbench_live::envelope::{PeerId, Side};
use motorbench_live::{Client, Relay, RelayState, SocketAction};
use proptest::prelude::*;

const TOPIC: &str = "motorbench/11111111111111111111111111111111";
const CONNACK: &[u8] = &[0x20, 2, 0, 0];
const SUBACK: &[u8] = &[0x90, 3, 0, 1, 0];
const NOW: Duration = Duration::ZERO;

fn new(side: Side) -> Client {
    let relay = Relay::parse("wss://me:p%40ss@example.com").unwrap();
    Client::new(&relay, side, PeerId([0xAB; 16]), [0x11; 16])
}

fn feed(client: &mut Client, bytes: &[u8]) {
    client.handle_bytes(NOW, bytes.len(), || bytes.into());
}

fn actions(client: &mut Client, seconds: f64) -> Vec<SocketAction> {
    std::iter::from_fn(|| client.poll_action(Duration::from_secs_f64(seconds))).collect()
}

fn opened(side: Side) -> Client {
    let mut client = new(side);
    actions(&mut client, 0.0);
    client.handle_opened();
    feed(&mut client, &[CONNACK, SUBACK].concat());
    actions(&mut client, 0.0);
    client
}

fn publish(first_byte: u8, side: &str, payload: &[u8]) -> Vec<u8> {
    let length = 52 + payload.len() as u8;
    [&[first_byte, length, 0, 50], format!("{TOPIC}/{side}").as_bytes(), payload].concat()
}

#[test]
fn it_logs_in_with_a_clean_session_subscribes_and_publishes_without_retaining() {
    let mut client = new(Side::Sharer);
    assert_eq!(actions(&mut client, 0.0), [SocketAction::Open]);
    client.handle_opened();
    let connect =
        b"\x10\x2d\0\x04MQTT\x04\xc2\0\x1e\0\x17abababababababababababa\0\x02me\0\x04p@ss";
    assert_eq!(actions(&mut client, 0.0), [SocketAction::Send(connect.into())]);
    feed(&mut client, CONNACK);
    let subscribe = [b"\x82\x37\0\x01\0\x32", TOPIC.as_bytes(), b"/viewer\0"].concat();
    assert_eq!(actions(&mut client, 0.0), [SocketAction::Send(subscribe)]);
    feed(&mut client, SUBACK);
    client.publish(b"hi".into());
    assert_eq!(actions(&mut client, 0.0), [SocketAction::Send(publish(0x30, "sharer", b"hi"))]);
    assert_eq!(actions(&mut client, 3.0), [SocketAction::Send(vec![0xC0, 0])]);
}

#[test]
fn packets_may_arrive_in_any_pieces_and_retained_ones_are_dropped() {
    let packets = [(0x30, b"a"), (0x31, b"b"), (0x30, b"c")];
    let stream =
        packets.map(|(first_byte, payload)| publish(first_byte, "sharer", payload)).concat();
    for size in 1..=stream.len() {
        let mut client = opened(Side::Viewer);
        stream.chunks(size).for_each(|piece| feed(&mut client, piece));
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| client.poll_message())), [b"a", b"c"]);
    }
}

#[test]
fn a_mute_or_closed_broker_is_tried_again_less_and_less_often() {
    let mut client = opened(Side::Viewer);
    assert_eq!(actions(&mut client, 10.1), [SocketAction::Close]);
    let mut attempts = Vec::new();
    for tenth in 102..300 {
        if actions(&mut client, f64::from(tenth) / 10.0 + 0.01).contains(&SocketAction::Open) {
            attempts.push(tenth);
            client.handle_closed(Duration::from_millis(u64::from(tenth as u32) * 100));
        }
    }
    assert_eq!(attempts, [106, 116, 136, 176, 226, 276]);
    assert_eq!(client.state(), RelayState::Unreachable);
}

#[test]
fn a_wrong_password_is_a_refusal() {
    let mut client = new(Side::Viewer);
    actions(&mut client, 0.0);
    feed(&mut client, &[0x20, 2, 0, 5]);
    client.handle_closed(NOW);
    assert_eq!(client.state(), RelayState::Refused);
}

#[test]
fn a_flood_or_an_oversized_packet_ends_the_connection() {
    let hello = publish(0x30, "viewer", b"hello");
    let floods: [&dyn Fn(&mut Client); 4] = [
        &|client| (0..10_000).for_each(|_| feed(client, &hello)),
        &|client| feed(client, &hello.repeat(5000)),
        &|client| feed(client, &[0x30, 0xFF, 0xFF, 0xFF, 0x7F]),
        &|client| client.handle_bytes(NOW, 1 << 30, || panic!("it was fetched")),
    ];
    for flood in floods {
        let mut client = opened(Side::Sharer);
        flood(&mut client);
        assert_eq!(client.state(), RelayState::Misbehaving);
        assert_eq!(actions(&mut client, 4.9), [SocketAction::Close]);
        assert!(std::iter::from_fn(|| client.poll_message()).count() <= 400);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4096, ..crate::seeded() })]

    #[test]
    fn no_bytes_give_more_than_they_hold(
        kind: u8,
        body in prop::collection::vec(prop_oneof![0..4_u8, any::<u8>()], 0..40),
    ) {
        let mut client = opened(Side::Viewer);
        feed(&mut client, &[&[kind, body.len() as u8], &body[..]].concat());
        feed(&mut client, &body);
        let taken = std::iter::from_fn(|| client.poll_message()).flatten().count();
        prop_assert!(taken <= 2 * body.len());
    }
}
