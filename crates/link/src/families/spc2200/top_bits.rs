//! The check byte leaves out the top bit of every byte, so a flip of one goes unnoticed. It is worth
//! 64 % of a step, 128 °C, or a fault.

use motorbench_protocol::spc2200::Reply;

/// One controller's top bits in the last reply that was believed, and in the very last.
#[derive(Default)]
pub(super) struct TopBits {
    believed: [bool; 4],
    last: [bool; 4],
}

impl TopBits {
    /// Takes the next reply. One that changes a top bit counts only if the one before did so too.
    pub fn believes(&mut self, reply: &Reply) -> bool {
        let bits = [
            reply.set_step.get() >= 0x80,
            reply.actual_step.get() >= 0x80,
            reply.undocumented_bits >= 0x80,
            // The temperature's byte counts from −50 °C.
            reply.temperature.is_none_or(|celsius| celsius >= 78.0),
        ];
        if std::mem::replace(&mut self.last, bits) == bits {
            self.believed = bits;
        }
        self.believed == bits
    }
}
