import time
from collections.abc import Iterator

from rig.desk import Desk
from rig.spc2200 import Spc2200Bus

from .figures import Figure, longest_gap_ms, per_second

#: 22 bytes of 10 bits.
EXCHANGE_MS = 1000 * 22 * 10 / Spc2200Bus.baud_rate


def _scan(desk: Desk) -> float:
    desk.button("Scan the bus").focus()
    began = time.monotonic()
    desk.page.keyboard.press("Enter")
    desk.page.wait_for_function("document.body.textContent.includes('Scan finished')")
    took = time.monotonic() - began
    desk.press("Close")
    return 1000 * took


def cycle(desk: Desk) -> Iterator[Figure]:
    bus = Spc2200Bus()
    wire = desk.plug(bus)
    for count in (1, 16):
        bus.data = Spc2200Bus(range(count)).data
        desk.connect("device=spc2200&rate=max")
        took = _scan(desk)
        name = f"SPC2200 scan, {count} present"
        yield Figure(name, "ms", took, "wire", 16 * EXCHANGE_MS, "< 2 s", took < 2000)
        for arm in desk.button("Arm").all():
            arm.click()
        period, limit = 1000 * count / per_second(wire), count * EXCHANGE_MS
        name = f"SPC2200 cycle, {count} armed"
        yield Figure(name, "ms", period, "wire", limit, "≤ 1.25", period <= 1.25 * limit)

    began = time.monotonic()
    bus.data = {address: bus.data[address] for address in range(8)}
    time.sleep(5)
    gap = max(longest_gap_ms(wire, f"{230 + address:X} 03", began) for address in range(8))
    yield Figure("SPC2200 longest refresh gap as 8 of 16 fall silent", "ms", gap, "time-out", 1000)
