"""What a plain script gets out of the same browser and the same kind of port."""

from rig.desk import Desk
from rig.waiting import wait_for
from rig.wire import Device, Wire

_OPEN_SPARE = """async baudRate => {
    const port = (await navigator.serial.getPorts()).find(port => !window.earlierPorts.includes(port));
    await port.open({ baudRate });
    const writer = port.writable.getWriter();
    window.spare = { port, send: bytes => writer.write(new Uint8Array(bytes)) };
}"""
_LOOP = """async ([baudRate, request, replyLength]) => {
    const port = (await navigator.serial.getPorts())[0], bytes = new Uint8Array(request);
    await port.open({ baudRate });
    // A reply left over from the port's last user would let the loop run one request ahead.
    const leftovers = port.readable;
    await new Promise(resolve => setTimeout(resolve, 100));
    await leftovers.cancel();
    const reader = port.readable.getReader(), writer = port.writable.getWriter();
    window.looping = true;
    window.loop = (async () => {
        while (looping) {
            writer.write(bytes);
            for (let count = 0; count < replyLength; ) count += (await reader.read()).value.length;
        }
        reader.releaseLock();
        writer.releaseLock();
        await port.close();
    })();
}"""


def spare_port(desk: Desk, device: Device, socket: int = 1) -> Wire:
    """Plugs in another adapter, which scripts in the page can write to with `spare.send`."""
    count = desk.page.evaluate("async () => (window.earlierPorts = await navigator.serial.getPorts()).length")
    wire = desk.plug(device, socket)
    wire.cut = True
    wait_for(
        lambda: desk.page.evaluate("async () => (await navigator.serial.getPorts()).length") > count, "it"
    )
    desk.page.evaluate(_OPEN_SPARE, device.baud_rate)
    return wire


def start_loop(desk: Desk, wire: Wire, request: str, reply_length: int) -> None:
    """The page must be on its first screen."""
    desk.page.evaluate(_LOOP, [wire.device.baud_rate, list(bytes.fromhex(request)), reply_length])


def end_loop(desk: Desk) -> None:
    desk.page.evaluate("() => { window.looping = false; return window.loop; }")
