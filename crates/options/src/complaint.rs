use motorbench_notation::excerpt;
use motorbench_notation::number::NumberError;
use motorbench_notation::range::Range;

/// A parameter that cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name}={value} cannot be used: {remedy:?}")]
pub struct Complaint {
    pub name: String,
    pub value: String,
    pub remedy: Remedy,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    OneOf(Vec<String>),
    Number(NumberError, Range),
    /// The parameter needs a device that is on a bus.
    NameBus,
    NameCanAdapter,
    /// The device has only CAN.
    UseCan,
    /// The parameter needs a GIM.
    NameGim,
    /// Only a program on Linux can reach that kind of adapter.
    UseCommand,
}

impl Complaint {
    /// The user's text is shortened, so that a message can quote it.
    pub fn new(name: &str, value: &str, remedy: Remedy) -> Self {
        Self { name: excerpt(name), value: excerpt(value), remedy }
    }
}
