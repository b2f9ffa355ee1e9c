## A joint

joint-zero = Zero here
joint-zero-unset = No zero is set, so positions count as the driver does.
joint-zero-in-driver = The zero is stored in the driver.
joint-zero-in-setup = The zero is kept in the set-up. Other programs count from the driver's own.
joint-zero-void = The zero no longer holds, because the driver counts differently now. Set it again.
joint-zero-consequence = The present pose becomes position 0. Hold the joint still until that is confirmed.
joint-zero-consequence-gim = The driver stores that permanently, so other programs count from there too. A backup is saved first.
joint-zero-consequence-gdz = The driver stores that permanently, so other programs count from there too. Its earlier zero cannot be brought back.
joint-zero-consequence-odrive = This driver cannot store a zero, so the set-up keeps it.
joint-zero-moves-limits = The lowest and the highest position then count from the new zero.
joint-no-limit = none
joint-zeroed-in-driver = The new zero is stored in the driver, and the position has read back as zero.
joint-zeroed-in-setup = The new zero is kept in the set-up, because the driver does not store it.
joint-zero-unproven = The joint has moved, or its position could not be read back, so the zero is not known. Keep the joint still, and set its zero again.
joint-pose-confirmed = The pose is confirmed.

## The set-up's file

setup-name-too-long = A name has at most { $longest } characters. Shorten it.
setup-bracket-in-name = In a plan, a bracket begins the unit. Choose a name without one.
setup-name-taken = Another joint is called “{ $name }”. Choose another name.
setup-id-taken = Another joint has ID { $id }. Each needs its own.
setup-limits-need-zero = An ODrive-style driver has no lasting position without a zero. Set the zero before the limits.
setup-too-many = A set-up has at most { $most } joints. Remove one first.
setup-too-large = It is larger than { $limit } KiB, so it is no set-up. Choose a file that Motorbench has saved as a set-up.
setup-foreign = It is no set-up. Choose a file that Motorbench has saved as one.
setup-broken = It is damaged at line { $line }, column { $column }. Check the commas, quotes and brackets there.
setup-newer = It has version { $version }, and this Motorbench reads version { $known }. Use a newer Motorbench.
setup-lacks = “{ $key }” is missing or has the wrong form. Add it, or save the set-up again.
setup-twice = “{ $key }” is there twice. Remove one.
setup-unknown-key = “{ $key }” is not known. Use name, device, id, gear, zero, offset_deg, reversed, lowest_deg, highest_deg or holds_for.
setup-bad-value = “{ $key }” cannot be { $value }. { $remedy }
setup-use-id = Use a whole number.
setup-use-degrees = Use a number of degrees within a thousand turns, with a decimal point and no unit.
setup-in-joint = Joint { $number }: { $cause }

## A run for several joints

joints-file-too-many = It has more than { $most } joints. Take some out.
joints-file-no-names = No column names the joint of each row. Add one with the title “joint”, or give each joint a column such as “knee (deg)”.
joints-file-unit = The column “{ $title }” is a joint's, but has no unit that it can follow. Add one, as in “knee (deg)”, or choose the columns.
joints-file-twice = “{ $name }” is there twice, and a joint follows one setpoint. Remove or rename one of the two.
joints-file-skipped = Empty cells: { $cells }. A joint goes straight on to its next value there.
joints-file-left-out = No joint follows these columns: { $titles }.

## Setting a joint up

joint-name = Joint name
joint-reversed = Reverse the direction
joint-is-reversed = The direction is reversed.
joint-zero-confirm = Set the zero
joint-lowest = Lowest position
joint-highest = Highest position
joint-lowest-here = Lowest here
joint-highest-here = Highest here
joint-lowest-remove = No lowest
joint-highest-remove = No highest
joint-limits = Lowest position: { $lowest }. Highest position: { $highest }.
joint-limits-hint = Type each limit, or move the joint there by hand. A target or a plan beyond them is refused before anything moves. A joint with limits follows only positions.
joint-id-on-other-port = Another port has had a driver with this ID, and the set-up's joint is that one. Give this driver another ID, under Set-up. If it is that joint, connect only its port.
joint-pose-question = A driver can lose its count of turns while it is off. Does each joint stand here, within { $within }? If not, correct it under Settings › Joint.
joint-pose-confirm = Confirm the pose
joint-stands-hint = If the joint stands elsewhere than it reads, say roughly where, and press Confirm the pose. Its zero stays as exact as it was.
joint-stands-at = It stands near
why-unsteady = The joint moves, or is still being read. Hold it still.
why-no-position = The joint has no position. Set its zero, or confirm its pose.
why-no-limit = This limit is not set.
why-pose-unknown = The joint may have lost its count of turns. Confirm its pose first.
why-zero-void = The joint's zero no longer holds. Set it again, under Settings › Joint.
why-only-position = A joint with limits follows only positions. Choose that mode under More.

## Setting a machine up

setup-add = Add the next actuator
setup-add-hint = All actuators come with the same ID. Connect one new one at a time, and give it a name and an ID of its own.
setup-none-new = No new actuator answers. Connect one, and switch it on. If its ID is not 1, press Scan the bus.
setup-found = The new actuator at ID { $id }
setup-new-id = New ID
setup-golden = Open golden backup
setup-golden-hint = If you have a backup that all actuators are to share, open it. It stays open for the next.
setup-golden-differs = { $file }. Settings that will be written: { $count }.
setup-add-this = Add this actuator
setup-name-consequence = The joint will be called “{ $name }”.
setup-renumber-consequence = Driver { $from } stores ID { $to } permanently, and may restart for that. Every driver with ID { $from } on this bus does so, so connect only one.
setup-adding = Writing and reading back
setup-added = “{ $name }” answers at ID { $id }. Connect the next actuator, or set the zeros and limits under Joint.
setup-not-added = “{ $name }” was not added. { $cause }
setup-id-unconfirmed = The driver has not confirmed its new ID. If two drivers have ID { $id }, unplug one. Then scan the bus to see where each answers.
setup-save = Save set-up
setup-open = Open set-up
setup-hint = This browser keeps the joints' names, zeros, directions and limits. The file is for the command and for colleagues.
setup-joints = Joints
setup-elsewhere = The set-up has joints at other IDs: { $ids }. Any of them will do as the Driver ID for Connect.
setup-look = Look for the joints
setup-replaces = { $file } differs from the set-up in this browser, which it would replace. Save that first if you still need it.
setup-replace = Replace the set-up
setup-forget = Remove the joint
setup-forget-consequence = { $joint } loses its name, its direction, its limits and any zero that only the set-up has. The driver is not changed.
why-no-joints = No joint has a name, a zero or a limit yet.

## Moving joints together

joints-use-all = Run as several joints
joints-arm = Arm all
joints-arm-first = Press Arm all first.
joints-ready = Joints first go gently to their first pose. Then all follow one clock.
joints-one-clock = All start together, and follow one clock.
joints-unassigned = Choose a device for each joint below, or leave the joint out.
joints-follower = Device
joints-nobody = No device yet
joints-left-out = Left out
joints-other-channel = Its device cannot follow such a setpoint. Choose another.
joints-needs-idle = Enter the idle signal on its drive card first.
joints-idle-doubted = Its idle signal is in doubt. Arm it on its own drive card.
joints-export = Export errors
joints-close = Close run

## Teaching

teach = Teach
teach-title = Move the joints by hand
teach-hint = The standstill before and after your movement is left out, and the run stays within each joint's limits.
teach-finish = Make the run
teach-nothing = No joint has moved. Move one now, or press Cancel.
teach-cut-short = Teaching has stopped, because { $joint } fell silent or counts differently now. The run gets only what came before.
teach-shifted = Its zero, its direction or its ID has changed since it was taught. Teach the run again.
teach-name = Taught run
teach-slowing = Times as long
teach-smoothing = Smoothed over
teach-set-aside = A taught run was not saved. Its joints: { $joints }.
