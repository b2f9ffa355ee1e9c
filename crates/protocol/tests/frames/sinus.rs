use motorbench_protocol::sinus::*;
use motorbench_protocol::sls::{Request, Status};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::sls::STATUS;
use crate::{hex, patched, summed};

fn received(bytes: &[u8]) -> ReplyBuffer {
    let mut buffer = ReplyBuffer::new(Request::Status.expected_reply());
    buffer.extend(bytes);
    buffer
}

#[test]
fn a_reply_split_at_any_byte_is_found_once_it_is_whole() {
    // A NACK within the data must not end the wait.
    let status = patched(STATUS, 34, &hex("3F 03 3F 81"));
    for cut in 0..status.len() {
        let mut buffer = received(&status[..cut]);
        assert_eq!(buffer.reply(), None, "cut at {cut}");
        buffer.extend(&status[cut..]);
        assert_eq!(buffer.reply(), Some(Reply::Accepted(&status)));
    }
}

#[test]
fn a_stray_header_does_not_swallow_the_reply_behind_it() {
    let status = hex(STATUS);
    for stray in ["3F", "3F FF", "3F FF 53", "3F 41 53", "3F 03 52 94", "21 03 53 77"] {
        let buffer = received(&[hex(stray), status.clone()].concat());
        assert_eq!(buffer.reply(), Some(Reply::Accepted(&status)), "{stray}");
    }
}

#[test]
fn a_stump_glued_to_a_reply_is_not_taken_even_if_the_checksum_passes() {
    let status = hex(STATUS);
    let mut passing = 0;
    for filler in 0..=255 {
        let glued = [&[0x3F, 0x41, 0x53, filler][..], &status].concat();
        passing += usize::from(Status::decode(&glued[..66]).is_ok());
        let mut wary = ReplyBuffer::after_missed_reply(Request::Status.expected_reply());
        wary.extend(&glued[..66]);
        assert_eq!(wary.reply(), None);
        assert_eq!(received(&glued).reply(), Some(Reply::Accepted(&status)));
    }
    assert_eq!(passing, 1);
}

#[test]
fn a_status_that_starts_in_its_place_counts_at_once_whatever_it_holds() {
    for at in 3..=62 {
        let status = patched(STATUS, at, &hex("3F 41 53"));
        assert_eq!(received(&status).reply(), Some(Reply::Accepted(&status)), "at {at}");
    }
}

#[test]
fn behind_noise_a_status_whose_data_looks_like_a_header_is_taken_after_the_wait() {
    let status = patched(STATUS, 34, &hex("3F 41 53"));
    let buffer = received(&[&[0][..], &status].concat());
    assert_eq!((buffer.reply(), buffer.finish()), (None, Ok(Reply::Accepted(&status))));
}

#[test]
fn a_longer_status_gives_the_same_values() {
    let mut longer = hex(STATUS)[..65].to_vec();
    longer[1] = 70;
    longer.extend([1, 2, 3, 4, 5]);
    let longer = summed(longer);
    assert_eq!(received(&longer).reply(), Some(Reply::Accepted(&longer)));
    assert_eq!(Status::decode(&longer).unwrap(), Status::decode(&hex(STATUS)).unwrap());
}

#[test]
fn each_failure_has_its_own_verdict() {
    let mut flipped = hex(STATUS);
    flipped[9] ^= 1;
    assert_eq!(received(&hex("3F 03 3F 81")).reply(), Some(Reply::Nack));
    assert_eq!(received(&[]).finish(), Err(ReplyError::Silence));
    assert_eq!(received(&[0xFF; 4000]).finish(), Err(ReplyError::Noise));
    assert_eq!(received(&flipped).finish(), Err(ReplyError::Damaged));
    assert_eq!(received(&flipped[..30]).finish(), Err(ReplyError::Damaged));
    assert_eq!(
        received(&hex("3F 05 53 DC 05 78")).finish(),
        Err(ReplyError::TooShort { length: 6, needed: 66 })
    );
}

#[test]
fn a_reset_takes_only_its_own_acknowledgement() {
    let mut buffer = ReplyBuffer::new(Request::Reset(Reset::Reboot).expected_reply());
    buffer.extend(&hex(STATUS));
    assert_eq!(buffer.reply(), None);
    buffer.extend(&hex("3F 03 52 94"));
    assert_eq!(buffer.reply(), Some(Reply::Accepted(&[0x3F, 0x03, 0x52, 0x94])));
}
