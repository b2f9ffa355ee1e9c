## Geared

geared-ratio = Gear ratio
geared-ratio-question = What is the gear ratio?
geared-ratio-hint = It usually follows the dash in the motor's name: 8 for a GIM6010-8.
geared-ratio-hint-gdz = Measure it: a GDZ may count at the output shaft, and then it is 1. Otherwise it follows the dash in the motor's name, such as 8 for a GIM6010-8.
geared-ratio-remembered = Use { $ratio }, as last time
geared-ratio-from-link = The link gives the gear ratio { $ratio }.
geared-ratio-doubt = The gear ratio is given as { $ratio }, but the driver has { $stored } stored. With too high a ratio, the shaft turns faster and further than shown. Check it before you drive.
geared-measure = Measure by hand
geared-measuring = Turn the output shaft exactly once. Turns counted: { $turns }
geared-use-ratio = Use { $ratio }
geared-use-measured = Use it
geared-off = Motor off
geared-on = Motor on
geared-on-in = Motor on: { $mode }
geared-calibrating = Calibrating
geared-homing = Homing
geared-other-state = State { $number }
geared-calibrate = Calibrate
geared-calibration-runs = Calibrating. Keep clear until it ends by itself. Stop calls it off.
geared-save-gains = Save gains
geared-gains-hint = Enter applies a gain at once, also while running. It lasts until the driver restarts, unless you save it.
geared-gain-unknown = Cannot be read
geared-restart = Restart driver
geared-restart-confirm = Restart now
geared-restart-consequence = The driver forgets gains that were not saved, and how many turns the shaft has made.
geared-done = { $what }: done.
geared-broken-off = { $what }: broken off, and nothing was saved. Restart the driver to return to what it has stored.
geared-position-unclear = The position was not held, because the shaft did not come to rest. Let it stand still, and arm again.
geared-shared-bus = Another protocol or another program uses this bus, so nothing but stops is sent. Unplug that device, or end that program.

## Speaker

speaker-odrive = an ODrive-style driver
speaker-gdz = a GDZ driver
speaker-gim = a driver with SteadyWin's own protocol
speaker-mit = a driver in MIT mode
speaker-extended = a device with 29-bit frames, such as a GDK
speaker-unknown = another device or program
