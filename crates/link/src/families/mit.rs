//! A driver in MIT mode is not supported, but it can be on any line that is probed.

/// In its serial menu, these letters start, calibrate and zero the motor.
pub(super) fn is_safe_in_menu(frame: &[u8]) -> bool {
    !frame.iter().any(|byte| b"mcz".contains(byte))
}
