//! Opening a port on Windows, and sharing it with the backstop.
#![expect(unsafe_code, reason = "a port gives only its raw handle")]

use std::io;
use std::os::windows::io::{
    AsRawHandle, BorrowedHandle, FromRawHandle, IntoRawHandle, OwnedHandle,
};

use serialport::{COMPort, Result, SerialPortBuilder};

pub(crate) type NativePort = COMPort;
pub(crate) type PortHandle = OwnedHandle;

pub(crate) fn open(_: &str, builder: SerialPortBuilder) -> Result<NativePort> {
    builder.open_native()
}

pub(crate) fn duplicate(port: &NativePort) -> io::Result<PortHandle> {
    // SAFETY: the port stays open during the call.
    unsafe { BorrowedHandle::borrow_raw(port.as_raw_handle()) }.try_clone_to_owned()
}

pub(crate) fn adopt(handle: PortHandle) -> Option<NativePort> {
    // SAFETY: the port becomes the handle's only owner.
    Some(unsafe { NativePort::from_raw_handle(handle.into_raw_handle()) })
}
