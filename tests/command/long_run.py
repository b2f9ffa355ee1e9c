"""A run that a test has to end."""

from rig import gim, sinus, spc2200

GIM = "01 00 08 09 "
#: The device, its options, a setpoint, and the frames that drive and stop it.
FAMILIES = {
    "sls": (sinus.Sls, "--idle 1000", "signal", 1500, sinus.THROTTLE, sinus.IDLE),
    "slr": (sinus.Slr, "--idle 1000", "signal", 1500, sinus.THROTTLE, sinus.IDLE),
    "spc2200": (spc2200.Spc2200Bus, "", "step", 50, spc2200.HALF, spc2200.STOP),
    "gim": (gim.Rs485, "", "speed", 30, GIM + "94 00 00 F0 41", GIM + gim.STOP_MOTOR),
}


class Run:
    """One that would take ten minutes."""

    def __init__(self, shell, family="gim", device=None):
        usual, options, channel, value, self.driving, self.stop = FAMILIES[family]
        self.shell, self.wire = shell, shell.plug(device or usual())
        plan = shell.write("plan.csv", f"time,{channel}\n0,{value}\n600,{value}\n")
        self.words = f"run --yes --record run.mbrec --device {family}", options, self.wire, plan

    def start(self, **options):
        process = self.shell.start(*self.words, **options)
        self.wire.expect(self.driving)
        return process

    def expect_stopped(self):
        assert self.wire.matching(self.stop)[-1].at > self.wire.matching(self.driving)[-1].at
        data, complaints = self.shell.run("export run.mbrec")
        assert "The controller confirmed the stop." in data and not complaints
