//! Literal bytes and values, worked out from the makers' documents. Runs natively and as
//! WebAssembly.
#![cfg(test)]

mod can;
mod gdz;
mod gim;
mod odrive;
mod sinus;
mod slr;
mod sls;
mod spc2200;

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// `frame` with some bytes replaced, and the 8-bit sum at its end made right again.
fn patched(frame: &str, at: usize, bytes: &[u8]) -> Vec<u8> {
    let mut frame = hex(frame);
    frame[at..][..bytes.len()].copy_from_slice(bytes);
    frame.pop();
    summed(frame)
}

fn summed(mut frame: Vec<u8>) -> Vec<u8> {
    frame.push(frame.iter().map(|&byte| u32::from(byte)).sum::<u32>() as u8);
    frame
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 0.001, "{actual} is not {expected}");
}
