"""What the GIM tests do again and again."""

from scanning import scan_until_found

from rig.gim import Rs485
from rig.waiting import wait_for


def connect_one(desk, prepare=lambda driver: None):
    wire = desk.plug(Rs485())
    prepare(wire.device.drivers[0])
    desk.connect("device=gim")
    return wire, wire.device.drivers[0]


def card(desk, driver_id):
    return desk.page.get_by_role("region", name=f"Driver {driver_id}", exact=True)


def expect_commands(driver, *commands):
    try:
        wait_for(lambda: len(driver.commands()) >= len(commands), "commands")
    finally:
        assert driver.commands() == list(commands), driver.commands()
    driver.heard.clear()


def scan(desk, found):
    def start():
        desk.press("Scan the bus")
        desk.enter("Highest ID", "8")
        desk.press("Scan now")

    scan_until_found(desk, start, "Drivers that answer:", found)


def drive(desk, driver_id=1):
    desk.press("Arm", within=card(desk, driver_id))
    desk.enter("Target speed", "30", within=card(desk, driver_id))
    desk.expect_value("speed", 30, tolerance=0.5, within=card(desk, driver_id))
