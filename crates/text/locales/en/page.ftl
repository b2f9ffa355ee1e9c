## App

app-name = Motorbench
app-no-emergency-stop = This page is no substitute for a hardware emergency stop.
app-untried = Motorbench is built from the makers' documents and has not been tried on hardware yet.
app-help = Help
app-more-help = More help
app-close-help = Close help
app-help-not-loaded = The help could not be loaded. Check your network, then close the help and open it again.
app-language-not-loaded = The language “{ $language }” could not be loaded. Check your network, and try again.
app-version = Version { $version }
app-licences = Licences
app-framed = This page is embedded in another site, so it can only watch.
app-own-tab = Open it in its own tab to drive
app-guide = Guide
app-troubleshooting = Troubleshooting
app-messages = Messages

## Update

update-ready = A new version of Motorbench is ready.
update-disconnect-first = Disconnect first.
update-apply = Update now
update-later = Later
update-offline = Works offline
update-loses-results = The update discards the results that this browser has not kept. Save them first.

## Unit

unit-rpm = rpm
unit-turns = turns

## Common

common-cancel = Cancel
common-close = Close
common-remove = Remove
common-delete = Delete
common-delete-confirm = Delete now
common-load = Load
common-save = Save

## Start

start-lead = Watch, drive, set up and diagnose your motor controller, in the browser.
start-device = Device
start-connect = Connect
start-demo = Try a demo
start-only-reads = Plug in a USB-serial adapter and press Connect. That only reads: nothing moves until you press Arm.
start-options = Options
start-detect = Detect
start-gim-id = GIM ID to try
start-detect-hint = Detection finds an SLS, an SLR, an SPC2200 at any address, or a GIM at this ID on RS485. For CAN, choose GIM.
start-granted = Adapters that you have allowed
start-use-adapter = Use
start-forget-adapter = Forget
start-chooser-warning = A motor is armed, and Esc does not stop it while the browser's list of ports is open.
start-simulate = Use a simulated device in place of a port
start-adapter = Adapter
start-demo-of = Demo: { $device }
start-drawing = The computer leads by USB to the adapter, and that by { $kind } to the { $device }.
start-recognise = Device
start-wiring = Wiring

## Form

form-ignored = The link's { $name }={ $value } was ignored. { $remedy }
form-one-of = Use one of: { $options }.
form-no-address = This device has no address. Name one that has, such as { $example }.
form-no-can-adapter = It is the serial rate of a CAN adapter. Add { $slcan } or { $usbcan }.
form-no-gear = Only a GIM has a gear ratio. Add { $example }, or leave it out.
form-no-socketcan = Only the motorbench command on Linux can reach SocketCAN. Here, use an SLCAN or USB-CAN-A adapter.
form-only-can = This driver has only CAN. Use { $slcan } or { $usbcan }.

## Connect

connect-no-serial = This browser has no Web Serial. Open the page in Chrome or Edge on a computer. The demo works here too.
connect-insecure = This page is served over plain HTTP, where browsers switch Web Serial off. Open it over HTTPS or from localhost. The demo works here too.
connect-nothing-chosen = No port was chosen. If the list was empty, plug the adapter in, try another USB cable, and press Connect again.
connect-forbidden = The browser did not allow choosing a port. Open the page in a tab of its own, and allow serial ports in the site's settings. The browser says: { $reason }
connect-gone = The adapter disappeared while connecting. Plug it in and press Connect again.
connect-already-open = This page has that port open already. Choose another, or disconnect it first.
connect-refused = The port would not open, probably because another program has it. The browser says: { $reason }
connect-other-tab = Another Motorbench tab has this port. Press Disconnect there, or close that tab, and connect again.
connect-embedded = This page is embedded or served in a way that forbids Web Serial. Open it in a tab of its own. If that does not help, its server's Permissions-Policy must allow serial.
connect-no-worker = The part of this page that talks to ports did not load. Check your network, and reload the page.
connect-other-build = Parts of this page come from different versions. Reload it with Ctrl+Shift+R.
connect-odrive-usb = That is the driver's own USB port, where a CAN adapter's commands would move the motor. Nothing was sent. Connect a CAN adapter to the driver's CAN socket, and choose that.

## Bar

bar-stop-all = Stop all
bar-escape = Esc
bar-disconnect = Disconnect
bar-rate = { $rate } replies/s
bar-answering = Answering
bar-no-data = No data
bar-waiting = Waiting for an answer
bar-silent = No answer
bar-unplugged = Unplugged
bar-closing = Disconnecting
bar-searching = Searching

## State

state-watching = Watching
state-stopped = Stop confirmed
state-stopping = Stopping
state-armed = Armed
state-stop-unconfirmed = Stop not confirmed

## Alarm

alarm-stop-unconfirmed = Cut the power! The { $device } has not confirmed the stop, so the motor may still be moving.
alarm-still-moving = Cut the power! The { $device } took the stop, but the motor is not slowing down.
alarm-abandoned = Cut the power! Disconnected without a confirmed stop, so the motor may still be moving: { $devices }.
alarm-worker-restarted = The part of this page that talks to ports crashed and was restarted. It sends the stops, and everything stays disarmed.
alarm-worker-given-up = The part of this page that talks to ports keeps crashing, so nothing can be stopped from here. Cut the power, then reload the page.
alarm-on-bus = { $device } at address { $addresses }
alarm-dismiss = The motor is safe
alarm-no-keyboard = Esc will not stop the motor: this window does not have the keyboard. Click here to give it back.
alarm-discarded = The browser discarded this tab to save memory, which closed any port. To prevent that, install this page as an app, or keep this site active in the browser's Performance settings.
alarm-discarded-moving = Cut the power! The browser discarded this tab without a stop, so the motor may still be moving: { $devices }.

## Stop

stop-user = Stop all was pressed.
stop-single = Stop was pressed.
stop-disconnecting = Stopped for disconnecting.
stop-leaving-page = Stopped because the page was being left.
stop-tab-hidden = Stopped because this tab was hidden. To drive on while it is hidden, tick Keep driving in the background.
stop-page-silent = Stopped because the page did not respond for 2 s.
stop-slept = Stopped because the computer slept or stalled.
stop-worker-crashed = Stopped because the part of Motorbench that talks to ports crashed.
stop-link-lost = Stopped because the link was interrupted. Check the cable before you arm again.
stop-switched-off = Stopped because the controller switched off. Deal with the fault before you arm again.
stop-rejected = Stopped because the controller does not accept the drive commands. Check its faults and the cable.
stop-limit-broken = Stopped because the motor went beyond a limit that you set, or because its speed could no longer be read.
stop-releasing = Disarmed for the release.
stop-guard = Stopped by a guard, or because a guarded controller was lost. Deal with the cause before you arm again.
stop-run-fault = Stopped because a fault cut a motor's power during a test run.
stop-cut-off = Stopped because a fault cut the motor's power. It stays stopped when the fault is over, until you arm again.
stop-restarted = Stopped because the controller seems to have restarted. Check its supply before you arm again.
stop-not-following = Stopped because a shaft did not follow its setpoint. Check whether it is blocked or overloaded, and check its gains and the cable.
stop-by-program = Stopped by the program.
stop-program-silent = Stopped because the program did not respond in time.
stop-misheard = Stopped because the driver answered a command that was never sent. The line damages frames, so check the cable.
stop-wrong-idle = Disarmed because the idle signal drove the motor.

## Drive

drive-arm = Arm
drive-arm-anyway = Arm anyway
drive-keep-driving = Keep driving in the background
drive-halt = Halt
drive-stop = Stop
drive-mode = Mode
drive-more = More
drive-running = A test run is setting the value. Stop or Esc ends it.
drive-stopping = The stop is repeated until the controller confirms it.

## Refusal

refusal-not-armed = Nothing was sent: press Arm first.
refusal-while-armed = Writing is locked while armed. Press Stop all first.
refusal-not-answering = Nothing was sent: the controller is not answering. Check its power and the cable.
refusal-switched-off = Not armed: the controller has switched off. Remove the cause, and press Clear faults.
refusal-stop-unconfirmed = Nothing was sent: the last stop is not confirmed yet. If that lasts, cut the power.
refusal-busy = Nothing was sent: an earlier command is still under way. Try again when it is done.
refusal-still-turning = Nothing was sent: the motor is still turning. Stop it, and wait until it stands.
refusal-brake-is-on = Not started: release the parking brake first.
refusal-beyond-limit = Nothing changed: the present target or load would lie outside the limit. Lower it, or raise the limit.
refusal-unsupported = Nothing was sent: this controller has no such command.
refusal-other-mode = Not started: the run is for another drive mode. Stop, choose that mode, and arm again.
refusal-cut-off = Nothing was sent: a fault has cut the motor's power. Deal with it first.
refusal-watch-only = Nothing was sent: inside another site, nothing can be armed or changed. Open Motorbench in a tab of its own.
refusal-unsteady = Nothing was sent: the last readings of the shaft disagree. Let it stand still, and try again. If this stays, check the cable.
refusal-paused = Nothing was sent: this tab is hidden. Bring it to the front first.
refusal-needs-gear-ratio = Nothing was sent: give the gear ratio first.
refusal-shared-bus = Nothing was sent: another protocol or another program uses this bus. Unplug or end it first.
refusal-pose-unknown = Not armed: the joint may have lost its count of turns. Confirm its pose first.
refusal-only-position = Nothing was sent: a joint with a lowest or highest position follows only positions. Drive it by position, or clear those limits.
refusal-limits-crossed = The lowest position must lie below the highest. Correct one of them.

## Write

write-done = { $what }: acknowledged by the controller.
write-rejected = { $what }: the controller rejected it, so nothing changed. You can try again.
write-unknown = { $what }: sent once, but not acknowledged. It may have been carried out, so check before you repeat it.
write-not-sent = { $what }: not sent, because of a stop or a lost link. Nothing changed.

## Number

number-decimal-mark = .
number-not-a-number = Enter a number from { $min } to { $max }.
number-ambiguous = This could mean { $thousands } or { $decimal }. Type the one you mean.
number-wrong-unit = That is not this field's unit. Enter a number from { $min } to { $max }.
number-out-of-range = Out of range: use { $min } to { $max }.
number-between-steps = Use steps of { $step }.
number-discard = Discard entry
number-enter-applies = Enter applies the value

## Failure

failure-silence = Nothing comes back. Check that the controller has power, that the right device and address are chosen, and that TX and RX (or A and B) are not swapped.
failure-echo = Only our own bytes come back. On RS485, check the controller's power and address, and A and B. Otherwise TX is shorted to RX.
failure-noise = Only garbage comes back: bytes arrive, but none of them is a reply. Check that the right device and port are chosen, and the ground connection.
failure-damaged = Replies arrive damaged. Check the cable and its ground, and keep it away from the motor leads.
failure-nack = The controller rejects every request. Check that the right device is chosen, and the cable towards the controller.
failure-adapter = The CAN adapter reports errors. Check the bit rate, the 120 Ω termination, and that CAN high and low are not swapped.
failure-too-short = The reply is too short: { $length } bytes instead of { $needed }. If this is an SLR, choose SLR, or let Motorbench look.
failure-too-long = The reply has { $length } bytes, which is too long for this device. If this is an SLS, choose SLS, or let Motorbench look.
failure-silence-detecting = Nothing comes back from any supported device. Check that the controller has power, and that TX and RX (or A and B) are not swapped. For a GIM, check the ID, or choose its CAN adapter.
failure-silence-on-can = Nothing comes back over CAN. Check the driver's power and ID, the 120 Ω termination at both ends, and that the right kind of adapter is chosen. Then search again. If you do not know the ID, connect without one and scan the bus.
failure-other-device = Another device answers than the one that you chose: { $device }.
failure-latency-timer = Round trips near 16 ms on an FTDI adapter come from its latency timer, which holds short replies back.
failure-unheard-protocols = A GIM can also be silent because it is a GDK, is set to MIT mode, CANopen or Modbus, or has firmware of revision 1.8. For a GDZ on CAN from before protocol 3.05, choose GDZ as the driver.
failure-mixed-bus = This bus has { $first } and { $second }. The frames of one can be commands to the other, so nothing more is sent. Give each protocol a bus of its own, or unplug one.

## Line

line-title = Link
line-rate = Poll rate
line-rate-max = As fast as possible
line-polls = Polls per second
line-round-trip = Round trip
line-timeouts = Time-outs
line-damaged = Checksum errors
line-nacks = NACKs
line-longest-gap = Longest keepalive gap
line-gap-reply = { $time }, waiting for a reply
line-gap-timer = { $time }, as planned
line-gap-computer = { $time }, waiting for this computer
line-gap-others = { $time }, waiting for other controllers
line-polling = Connection
line-rate-hint = How often the page asks for readings. A low rate never slows down a stop or the check of a limit.

## Demo

demo-badge = Demo
demo-title = Demo: provoke a fault
demo-lead = This device is simulated. No port is open.

## Mishap

mishap-overheating = Cooling fails
mishap-flat-battery = Battery runs flat
mishap-overvoltage = Supply rises
mishap-loose-phase = Motor lead comes off
mishap-short-circuit = Short circuit
mishap-power-loss = Last one loses power
mishap-failsafe = Failsafe trips
mishap-broken-cable = Data cable breaks
mishap-weak-supply = Supply sags under load
mishap-one-way-supply = Braking lifts the supply
mishap-broken-sensor = Sensor breaks
mishap-signal-loss = Receiver goes silent
mishap-noisy-line = Data line is noisy
mishap-restart = Controller restarts
mishap-blocked-shaft = Shaft is blocked
mishap-receiver-throttle = Receiver gives throttle
mishap-hanging-load = Load hangs on the shaft

## Chart

chart-title = Chart
chart-pause = Pause
chart-zoom-in = Zoom in
chart-zoom-out = Zoom out
chart-earlier = Earlier
chart-later = Later
chart-whole = Show all
chart-choose = Choose readings
chart-hint = Drag to zoom. Ctrl and the wheel zoom, Shift and the wheel pan.
chart-armed = Armed
chart-stop = Stop
chart-lost = Link lost

## Event

event-title = Events
event-answering = The controller answers.
event-fell-silent = The controller does not answer.
event-port-lost = The adapter was unplugged.
event-port-back = The adapter is back.
event-detected = Detected: { $device }.
event-not-heard = No driver is heard at ID { $id }. What you see is another driver on this bus.
event-fault-raised = Fault: { $title } ({ $code })
event-fault-cleared = Fault over: { $title } ({ $code })
event-armed = Armed.
event-stop-confirmed = The controller confirmed the stop.
event-stop-unconfirmed = The stop was not confirmed.
event-still-moving = The motor is not slowing down after the stop.

## Reading

reading-speed = Speed
reading-voltage = Link voltage
reading-current-q = Motor current Iq
reading-current-d = Field current Id
reading-temperature = Power stage
reading-temperature-capacitor = Capacitors
reading-signal = Signal
reading-battery-voltage = Battery voltage
reading-current-dc = Battery current
reading-power = Input power
reading-temperature-external = External sensor
reading-step = Actual step
reading-step-set = Set step
reading-position = Position
reading-torque = Torque
reading-temperature-motor = Motor temperature
reading-power-output = Output power
reading-current-a = Phase current Ia
reading-current-b = Phase current Ib
reading-current-c = Phase current Ic
reading-current-alpha = Current Iα
reading-current-beta = Current Iβ
reading-current-q-target = Target Iq
reading-current-d-target = Target Id
reading-voltage-q = Voltage Vq
reading-voltage-d = Voltage Vd
reading-voltage-alpha = Voltage Vα
reading-voltage-beta = Voltage Vβ
reading-angle-electrical = Electrical angle
reading-angle-rotor = Rotor angle
reading-speed-limit = Speed limit
reading-current-limit = Current limit
reading-regen-limit = Regeneration limit
reading-speed-max = Maximum speed
reading-current-max = Maximum current
reading-derating-temperature = Available: heat
reading-derating-undervoltage = Available: low voltage
reading-derating-overvoltage = Available: high voltage

## Absence

absence-stale = old value
absence-no-value = no value
absence-not-fitted = not fitted
absence-needs-voltage-class = choose the voltage class
absence-not-reported = not reported
absence-unsupported = unsupported
absence-declined = declined
absence-needs-sensor = check Beta and R25
absence-sensor-shorted = sensor shorted
absence-sensor-open = sensor open
absence-float-order-unknown = checking byte order
absence-invalid-signal = not valid ({ $width } µs)
absence-raw-word = none (raw { $word })
absence-motor-off = motor off
absence-needs-gear-ratio = give the gear ratio
absence-pose-unknown = pose unknown

## Faults

faults-title = Faults
faults-none = No fault is active.
faults-unknown = Faults are unknown while no readings arrive.
faults-last-known = No readings arrive. These were active last.
faults-clear = Clear faults
faults-elsewhere = { $device }: { $title }
faults-why = Why?

## Severity

severity-unknown = Unknown effect
severity-limiting = Limiting
severity-retrying = Cut off, retries
severity-cut-off = Cut off
severity-switched-off = Switched off

## Bus

bus-scan = Scan the bus
bus-scanning = Scan progress

## Monitor

monitor-details = Faults, readings and events
monitor-readings = Other readings

## Tab

tab-monitor = Monitor
tab-test = Test
tab-settings = Settings
tab-support = Support

## Units

units-title = Units
units-angle = Unit of positions
units-speed = Unit of speeds
units-degrees = degrees
units-hint = They hold on the whole screen. Files and scripts stay in rpm and rad.

## Why

why-any-armed = Not while a motor is armed. Press Stop all first.
why-armed = Not while armed. Press Stop first.
why-armed-already = It is armed already.
why-braked = Release the parking brake first.
why-bus-armed = Not while a driver on this bus is armed. Press Stop all first.
why-busy = An earlier job is still under way. Wait a moment.
why-connecting = A port is being connected.
why-entry-refused = Correct the entry in “{ $field }” first.
why-entry-unapplied = Press Enter in “{ $field }” first.
why-fastest = Untick As fast as possible first.
why-kept = It is kept already, just as it is.
why-no-answer = The controller does not answer. Check its power and the cable.
why-no-changes = Nothing has been changed or chosen.
why-no-idle-offer = That needs a valid signal from the receiver, at which the motor stands.
why-no-lasting-fault = There is no fault that needs clearing.
why-no-more-rows = There are no further rows.
why-no-name = Enter a name first.
why-no-serial = This browser cannot reach serial ports here.
why-no-value = Fill in the fields with valid numbers first.
why-not-armed = Press Arm first.
why-not-held = The receiver has the motor already.
why-not-recorded = The recording holds no settings of this driver.
why-not-running = No test run is under way.
why-not-silent = Only a controller that does not answer can be removed.
why-not-started = The motor has not been started.
why-nothing-to-stop = This page is not driving this motor.
why-old-firmware = Firmware of revision 1.8 is only read and stopped.
why-running = A test run is under way. Press End run first.
why-started = Not while the motor is started. Press Halt first.
why-stopping = The last stop is not confirmed yet.
why-turning = Not while the motor turns. Bring it to rest first.
why-most-rows = A run cannot have more rows. Remove one first.
why-two-rows = A run needs at least two rows.
why-unread = The driver has not given this value.
why-unready = The driver is still being read, or cannot be driven. See the messages.
why-file-dialog = Press Stop all first: the file dialog would hide that button.
why-needs-rs485 = A GDZ does this only over RS485.
why-no-gear-ratio = Give the gear ratio first.
why-not-turned = Turn the output shaft once first.
why-unidentified = It is not yet known which kind of driver this is.
why-unknown-firmware = This firmware may mean something else by that command. Use its maker's tool.

## Fault

fault-undocumented =
    .title = Undocumented fault bit
    .cause = The controller set a bit that the maker's document does not explain.
    .remedy = Give the code and the firmware version to the maker.

## Adapter

adapter-usb = { $maker } adapter { $ordinal } ({ $ids })
adapter-built-in = Serial port { $ordinal }

## Port

port-add = Add port
port-title = Port { $number }
port-on-port = { $device } on port { $number }
port-on-earlier-port = { $device } on earlier port { $number }
port-title-earlier = Earlier port { $number }
port-unknown-device = Unknown device
port-detecting = Looking for a device
port-detecting-hint = This only reads, and takes a few seconds.
port-search = Look for any device
port-use-other = Use that device
port-unplugged = The adapter was unplugged. Plug it in again, and the page reconnects by itself, disarmed.
port-which-one = An adapter of this kind is back, but identical adapters cannot be told apart. Check the cables, and say whether it leads to this device.
port-it-is = It is { $adapter }
port-choose = Choose the port
port-reopening = The port is being opened again after a crash.
port-device-named = { $name } ({ $address })
port-device-on-bus = { $family } { $address }
port-devices = Devices
port-fault = Fault
port-no-device = No device has been found on this port.
port-search-again = Search again

## Remedy

remedy-the-port-is-not-listed =
    .windows = It must appear under Ports in the Device Manager; if not, install its maker's driver.
    .mac = Allow the accessory when macOS asks. Some adapters also need their maker's driver.
    .linux = It must appear as /dev/ttyUSB or /dev/ttyACM; a driver is built in. A browser packaged as a snap or flatpak needs permission for devices.
remedy-the-port-will-not-open =
    .windows = Close the maker's tool and any terminal program, or unplug the adapter for a moment.
    .mac = Close any terminal program. The command lsof /dev/cu.* shows which one has it.
    .linux = Close other programs. Your user must also be in the dialout group: run sudo usermod -aG dialout $USER, then log out and in.
remedy-nothing-comes-back =
    .windows = The Device Manager shows which COM port is your adapter's.
    .mac = Your adapter's port has usbserial or usbmodem in its name.
    .linux = Your adapter's port is a ttyUSB or ttyACM, not a ttyS.
remedy-garbage-or-damaged-replies =
    .windows = Windows may also have taken the port for a serial mouse; disable that in the Device Manager.
    .linux = ModemManager may also be talking on the port; wait half a minute, or stop it.
remedy-replies-are-slow =
    .windows = Set it to 1 ms in the Device Manager, under the port's Properties, Port Settings, Advanced.
    .mac = Apple's driver has no setting for it. For faster polling, use an adapter with another chip.
    .linux = To set it to 1 ms, run: echo 1 | sudo tee /sys/bus/usb-serial/devices/ttyUSB0/latency_timer
