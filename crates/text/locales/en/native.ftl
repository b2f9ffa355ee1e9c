### Words for programs and the command line. The page does not load them.

## Host

host-unusable-parameter = { $name }={ $value } cannot be used. { $remedy }
host-watchdog-too-short = The watchdog's time is too short. Use { $least } s or more.
host-port-missing = There is no port { $path }. Plug the adapter in. The command motorbench ports lists the names.
host-port-busy = Another program has the port { $path }. If that is the Motorbench page, press Disconnect there.
host-port-busy-linux = Another program has the port { $path }. If that is the Motorbench page, press Disconnect there. The command fuser -v { $path } shows which one it is.
host-port-forbidden = You have no permission to open { $path }. Join the group that owns it, which is mostly dialout: run sudo usermod -aG dialout $USER, then log out and in.
host-port-unusable = { $path } cannot be opened as a serial port. The command motorbench ports lists the names. The system says: { $reason }
host-unplugged = The adapter was unplugged. Plug it in, and start again.
host-reconnecting = The adapter was unplugged. Plug it in again, in the same socket, and the readings go on.
host-backstop-not-started = Not armed: the backstop did not start, which is the second process that stops the motor if this one is killed. Check that this program may start others, and try again. The cause: { $reason }
host-backstop-not-ready = It has ended, or does not answer.
host-backstop-ended = Stopped because the backstop was ended, which is the second process that stops the motor if this one is killed. Leave the process motor-backstop running, and start again.
host-backstop-took-over = The program has ended without stopping its motor.
host-backstop-stopped = The { $device } has now confirmed the stop that a second process has sent.
host-confirmed-late = The controller has confirmed the stop by now. It was out of control until then, so check the cable and the supply.
host-interrupted = Interrupted.
host-crashed = The part of Motorbench that talks to the port crashed. Please report this, with the message above.
host-hangs = The part of Motorbench that talks to the port hangs in the system. Unplug the adapter, and start again.
host-switched-off = Not armed: the controller has switched off. Remove the cause, then switch the controller off and on, or press Clear faults in the page.
host-left-alone = Nothing was sent: this controller obeys its receiver. Stop it with its transmitter, or cut the power.
host-no-value = { $reading } has no value: { $absence }.
host-no-such-limit = The { $device } has no such limit. Leave it out.
host-guard-not-a-number = A guard's bound is no number, so it could never trip. Give it a number.
host-guard-elsewhere = A guard names another address than this connection's, so it could never trip. Leave the address out.
host-other-channel = The { $device } cannot be armed for this channel. Use one of: { $channels }.
host-needs-idle = Not armed: a servo signal needs the idle signal, at which the motor stands still. Give it as the option idle (--idle in a shell). It is about 1000 µs one-way, but about 1500 µs in a reversing set-up, where 1000 µs is full reverse.
host-panel-limits = Not armed: currents and ramps hold only for a speed, and would not limit a servo signal. Leave them out, and use the throttle limit or a guard.
host-file-exists = { $path } exists already, and is not replaced. Choose another name, or remove it.
host-file-not-created = { $path } cannot be written. Check that its folder exists, and that you may write there. The system says: { $reason }
host-recording-failed = The recording ends early, because { $path } could not be written. Check the free space. The system says: { $reason }
host-interface-down = The CAN interface { $name } is down. Bring it up with the driver's bit rate: sudo ip link set { $name } up type can bitrate 500000
host-interface-missing = There is no CAN interface { $name }. Plug the adapter in, and look its name up with: ip link show type can
host-needs-gear-ratio = Nothing was sent: this driver needs the gear ratio. Give it as the option gear (--gear in a shell). It follows the dash in the motor's name.
host-no-settings = This needs a GIM with a GDS or GDZ driver, but the { $device } answers. Check the port.
host-not-found = No controller answers at ID { $id }. Check its power and its ID.
host-other-driver = The set-up has another kind of driver for this joint: { $device }. Connect that one, or correct the set-up.
host-pose-unknown = The joint may have lost its count of turns, so its zero and limits may be wrong. Confirm its pose first.
host-no-odrive-settings = An ODrive-style driver has no backups here, because the numbers of its settings shift between builds. Use the maker's tool on its USB port for that.

## Options and files

cli-bad-option = --{ $name } { $value } cannot be used. { $remedy }
cli-needs-option = The file leaves a doubt. Add --{ $option } with one of: { $options }.
cli-port-and-file = Name a port and then a file, or --demo and a file.
cli-unreadable = Check its name, and that you may read it. The system says: { $reason }
cli-is-device = It is a device, such as a port. Name the port first, and then the file.
cli-newer-format = It has format version { $version }, which this Motorbench does not know. Install the newest Motorbench.
cli-no-recording = It is no Motorbench recording or support report. Use a file made with --record, or with Save recording or Save report in the page.
cli-no-backup = It is no Motorbench GIM backup. Use a file made with motorbench gim backup, or with Save backup in the page.
cli-file-failed = { $path } could not be written in full. Check the free space. The system says: { $reason }
cli-output-failed = The output could not be written in full. Check the free space. The system says: { $reason }
cli-same-file = Two outputs name the same file. Give each its own.
cli-name-too-long = Use at most { $longest } characters.
cli-no-sheets = Only a workbook has sheets. Leave --sheet out.
cli-one-part = It does not have rows of several devices or joints. Leave --rows-of out.
cli-add-option = Add --{ $option } with one of: { $options }.
cli-or-all-rows = If they are one plan, add --all-rows.
cli-guard-form = Give a reading and its bounds, such as temperature:max=80 or speed:min=900:max=1100:hold=2.
cli-guard-empty = Its min lies above its max, so it would always trip. Swap them.

## Questions

cli-yes-or-no = [y/N]
cli-answers-for-yes = y yes
cli-ask-run = Start the motor?
cli-ask-idle = Use this idle signal all the same?
cli-ask-write = Write permanently?
cli-no-terminal = Nothing was done, because there is no terminal on which to ask. Add { $option } to go ahead.
cli-declined = Nothing was done.

## Watching

cli-no-ports = No USB adapter was found. Plug it in, or try another cable. With --all, the other ports are listed too.
cli-connected = Connected to the { $device } on { $port }.
cli-connected-demo = Connected to a simulated { $device }.
cli-stopped-bus = The stop went to every driver that is heard: { $ids }. With --id it goes to one alone.
cli-try-via = A GIM on CAN needs --via slcan, usbcan or socketcan, and one with another ID than 1 needs --id.
cli-no-voltage-class = Voltages need the voltage class of the SLS. Add --voltage 24, 42 or 60.
cli-other-sensors = For another sensor at the power stage, add --beta and --r25.
cli-missed = The output was not read in time, so { $count } samples are missing from it. A recording has them all.
cli-clear-faults = The command cannot clear faults: switch the controller off and on, or use the page.
cli-no-faults = No faults
cli-faults = Faults: { $faults }

## Runs

cli-plan = The run takes { $length } s, and sets { $channel } between { $lowest } and { $highest }.
cli-plan-refused = { $file } cannot be run. { $cause }
cli-limit-option = The option for that is { $option }.
cli-conditions = It runs with: { $conditions }.
cli-run-consequence = The motor will move, and is stopped at the end. Ctrl-C stops it earlier, but is no substitute for a hardware emergency stop.
cli-run-consequence-sinus = Afterwards the motor obeys its receiver, and starts again if that gives throttle.
cli-run-consequence-throttle = The receiver is giving throttle with { $width } µs. Afterwards the motor obeys it again, and starts at once.
cli-run-consequence-gim = A stopped GIM does not hold its load. Nothing can stop a GIM through a pulled cable.
cli-plug-in-again = Plug the adapter in again, in the same socket, and the stop is sent. The command waits { $seconds } s for that.
cli-bad-line = Replies that were damaged or missing on this connection: { $count }. A damaged frame can end a run, so check the cable before you blame the motor.
cli-run-flawed = The run has failed, because of the fault or the guard's warning above.
cli-level-too-short = A level is over before the settling time, so it has no figures. Lower --settling.
cli-no-levels = The plan holds no level, so the table has no rows. Use --results or --record to get its course.

## Staying awake

cli-awake-purpose = Talking to a motor controller
cli-awake-no-answer = It does not answer.
cli-not-awake = The computer could not be kept awake. Asleep, it records nothing and cannot stop a motor, so switch its automatic sleep off. The system says: { $reason }

## Backups

cli-backup-incomplete = The backup lacks what could not be read: { $items }. Deal with any fault, check the cable, and try again.
cli-diff-incomplete = These could not be read, so they were not compared: { $items }. Deal with any fault, check the cable, and try again.
cli-left-out = { $change } is left out, because it belongs to one actuator or bus. To write it, add --also { $name }.
cli-driver-changed = Nothing was written, because the driver's values have changed since they were shown. Start again.
cli-backup-taken = The driver's present values are in { $path }.
cli-writes-incomplete = Only { $verified } of { $total } changes were written and verified. Deal with the cause, and restore again. That writes only what still differs.
cli-no-gear-ratio = The speed and the position of the shaft need the gear ratio. Add --gear 8, or whatever follows the dash in the motor's name.
cli-position-unknown = This driver tells its position only once the motor is on. A target beyond the travel limit then ends the run before it moves.

## Joints

cli-setup-saved = The set-up is saved in { $path }.
cli-setup-other-device = The set-up does not say which drivers are on this port, or names others. Add --device with one of: { $options }.
cli-angle-form = Give an angle with its unit, such as -45deg or 0.8rad.
cli-joint-by-id = ID { $id }
cli-limits-of-setup = In the set-up, the lowest position is { $lowest }, and the highest { $highest }.
cli-joints-missing = These joints of the set-up do not answer: { $joints }. Check their power, their cables and --last.
cli-pose-reads = { $joint } reads { $angle }, which has to be right within { $within }.
cli-pose-doubt = A driver can lose its count of turns while its power is off. If a joint stands elsewhere, say where, as in --pose knee=40deg.
cli-ask-pose = Does each joint stand where it reads?
cli-port-and-changes = Name a port or --demo, and then the changes, such as id=2.
cli-bad-change = { $pair } cannot be used, so nothing was changed. { $remedy }
cli-set-twice = The name is there twice. Remove one.
cli-needs-setup = That needs a set-up. Add --setup with the name of its file, which may be new.
cli-zero-needs-setup = The driver has not taken a zero, so only a set-up can keep it. Add --setup with the name of its file, which may be new.
cli-renumbered = The driver now answers at ID { $id }.
cli-joint-form = Give a joint's name in the plan and its ID, such as knee=3.
cli-joint-not-in-plan = It has no joint “{ $name }”. In --joint, use one of: { $options }.
cli-joint-unknown = No driver is known for “{ $name }”. Add --joint "{ $name }=ID" with its ID, or with none to leave it out.
cli-joint-twice = “{ $first }” and “{ $second }” would both move ID { $id }. Give each its own with --joint.
cli-joint-absent = “{ $name }” (ID { $id }) cannot be reached.
cli-no-joint-left = Every joint is left out. Give one an ID with --joint.
cli-id-with-joints = The plan's joints have their own IDs. Leave it out.
cli-or-joints = If each column is a joint's, add --setup with the set-up's file, or --joint NAME=ID for each.
cli-joints-hold = The joints hold their pose. Support the load, then press Enter to cut their power.
cli-joint-lets-go = { $joint } no longer holds.
cli-gear-differs = The set-up has { $kept } for { $joint }. Leave the option out, or correct the file and set the zero again.
cli-not-in-setup = ID { $id } is not in the set-up, so it has no zero and no limits.
cli-name-the-joint = Name a joint of the set-up with --id, or leave --setup out.
cli-which-joint = Nothing was changed, because the driver that answers is “{ $name }”. If you mean it, add --id { $id }. Otherwise check that the new actuator is on, and give its ID.
cli-id-in-doubt = The set-up still has the joint at ID { $from }. If gim scan finds its driver at ID { $to }, correct that in the file.
cli-to-replace = If this driver replaces that joint's, change only its ID.
cli-replaces-driver = It becomes the driver of { $joint }, whose zero then has to be set again.
