device-spc2200 = SPC2200

## Spc2200

spc2200-address = Address
spc2200-at = Address { $address }
spc2200-name = Name
spc2200-scan-done = Scan finished. Controllers that answer: { $count }.
spc2200-scan-empty = Scan finished: no controller answers at any address. Check the power, and that A and B are not swapped.
spc2200-synchronise = Synchronise
spc2200-synchronised = Synchronise was sent to all controllers. They do not acknowledge it.
spc2200-step = Speed step
spc2200-step-slider = Throttle
spc2200-direction = Direction
spc2200-left = Left
spc2200-right = Right
spc2200-limits = Max. { $volts } V, pulses { $pulses } V
spc2200-fan-running = Fan running
spc2200-watchdog-off = The command time-out is off. If the link is lost, the train keeps running.
spc2200-drive-values = Drive values
spc2200-setup = Setup
spc2200-setup-hint = Setup values cannot be read back from the controller. Arm sends the ones shown here.
spc2200-setup-current = The controller has acknowledged these values.
spc2200-send-setup = Write Setup
spc2200-send-setup-confirm = Write now
spc2200-send-setup-consequence = This replaces the controller's short-circuit time, command time-out, fan temperature and reply delay. The old values cannot be read back, so they are lost.
spc2200-timeout-too-short = Not armed: with { $armed } armed, this bus can only promise a refresh every { $needed } s, and the command time-out at address { $address } is shorter. Raise it to at least { $needed } s.
spc2200-frequencies-crossed = Nothing was sent: the lower pulse frequency (Fa) is above the upper one (Fb). Change one of them.
spc2200-device-type = Device type
spc2200-software-version = Software version
spc2200-byte-7 = Byte 7 (raw)
spc2200-presets = Kept values
spc2200-preset-name = Locomotive or section
spc2200-presets-hint = Keep the Drive and Setup values under a name. They stay in this browser.
spc2200-save = Keep values
spc2200-replace-confirm = Replace
spc2200-replace-consequence = The values kept as { $name } are replaced by the ones shown.
spc2200-delete-consequence = The values kept as { $name } are removed from this browser.
spc2200-doubts = The maker's document does not say which address the emergency stop carries; we send address 0. That is not confirmed on hardware, so each controller is also stopped by its own address.
spc2200-drive-values-hint = The lower pulse frequency cannot be above the upper one. While armed, a value applies only when you press Enter.
spc2200-adapter = USB to RS485, half duplex, for 38400 baud.
spc2200-controller = Controller
spc2200-kind = Model railway controller
spc2200-recognise = It is named SPC2200, and feeds a track.
spc2200-wiring = A to A and B to B. Up to 16 share the pair, each with its own address from 0 to 15. Take the terminals from the maker's manual.

## Setting

setting-ImaxT = Short-circuit time
setting-CMDT = Command time-out
setting-Tfan = Fan temperature
setting-DlyT = Reply delay
setting-Umax = Maximum voltage
setting-Uimp = Pulse voltage
setting-Fa = Lower pulse frequency
setting-Fb = Upper pulse frequency
setting-Tbes = Acceleration time
setting-Tbre = Braking time

## Fault

fault-Imax =
    .title = Short circuit
    .cause = The track draws too much current. The output is still on.
    .remedy = Look for a derailed vehicle, or metal on the rails.
fault-ImaxError =
    .title = Switched off by a short circuit
    .cause = A short circuit lasted longer than the short-circuit time. The controller reports this only once.
    .remedy = Remove the cause, then clear faults to arm again.
fault-TmaxError =
    .title = Overheated
    .cause = The controller is too hot, and has switched the track voltage off.
    .remedy = Let it cool. Check the fan and the load.
