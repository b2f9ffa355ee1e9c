use motorbench_live::envelope::{Header, PeerId};
use motorbench_live::{Relay, RelayError, Secret};
use proptest::prelude::*;

#[test]
fn only_wss_and_loopback_are_relays() {
    for (address, expected) in [
        (" WSS://Relay.Example.com:8884/mqtt\n", Ok("relay.example.com:8884")),
        ("ws://localhost:9001", Ok("localhost:9001")),
        ("ws://127.0.0.1", Ok("127.0.0.1")),
        ("wss://trusted.example@other.example/", Ok("other.example")),
        ("ws://relay.example.com", Err(RelayError::Unencrypted)),
        ("ws://localhost.example.com", Err(RelayError::Unencrypted)),
        ("ws://localhost@example.com", Err(RelayError::Unencrypted)),
        ("ws://example.com\\@localhost", Err(RelayError::Malformed)),
        ("ws://example.com#@localhost", Err(RelayError::Malformed)),
        ("wss://", Err(RelayError::Malformed)),
        ("wss://example.com:70000", Err(RelayError::Malformed)),
        ("wss://ex ample.com", Err(RelayError::Malformed)),
        ("mqtt://example.com", Err(RelayError::NoWebSocket)),
        ("example.com", Err(RelayError::NoWebSocket)),
    ] {
        let host = Relay::parse(address).map(|relay| relay.host().to_owned());
        assert_eq!(host, expected.map(String::from), "{address}");
    }
}

#[test]
fn the_sites_file_gives_its_first_line_that_is_no_comment() {
    let text = "# Our broker\r\n\r\n wss://example.com/mqtt \r\n";
    assert_eq!(Relay::address_in(text).unwrap(), "wss://example.com/mqtt");
    for nothing in ["", "# wss://example.com", "<!doctype html>\n<p>Not found"] {
        assert_eq!(Relay::address_in(nothing), None);
    }
}

#[test]
fn a_code_is_32_hex_digits() {
    let secret = Secret(*b"\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\xff");
    assert_eq!(secret.code(), "000102030405060708090a0b0c0d0eff");
    assert!(Secret::from_code("000102030405060708090A0B0C0D0EFF).") == Some(secret));
    for cut in ["", "000102030405060708090a0b0c0d0ef", "+00102030405060708090a0b0c0d0eff"] {
        assert!(Secret::from_code(cut).is_none());
    }
}

#[test]
fn the_counter_is_the_nonce() {
    let header = Header { sender: PeerId([7; 16]), counter: 0x0102 };
    assert_eq!(header.nonce(), [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2]);
    let message = [&[7; 16][..], &[0, 0, 0, 0, 0, 0, 1, 2], b"rest"].concat();
    assert_eq!(header.join(b"rest"), message);
    assert_eq!(Header::split(&message), Some((header, &b"rest"[..])));
    assert_eq!(Header::split(&message[..23]), None);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn an_address_that_is_taken_reads_the_same_from_a_link(address in "wss?://[a-c1.:@/?%ä#]{0,12}") {
        if let Ok(relay) = Relay::parse(&address) {
            prop_assert_eq!(Relay::parse(&relay.address()), Ok(relay));
        }
        prop_assert!(Secret::from_code(&address).is_none());
    }
}
