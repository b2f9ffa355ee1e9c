"""What the SLS tests do again and again."""

from rig.sinus import THROTTLE, Sls


def drive_sls(desk):
    wire = desk.plug(Sls())
    wire.device.put(8, "00 00")
    desk.connect("device=sls&voltage=42&idle=1000")
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    return wire
