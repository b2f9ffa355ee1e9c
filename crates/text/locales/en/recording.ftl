## Recording

recording-title = Recordings
recording-traffic = Traffic
recording-save = Save recording
recording-open = Open recording
recording-opening = Opening the recording
recording-reset-extremes = Reset min/max
recording-extremes = { $min } to { $max }
recording-extremes-meaning = Lowest and highest since connecting, or since Reset min/max
recording-copy-link = Copy link
recording-link-copied = Copied:
recording-always-on = Recording, on this computer only.
recording-library-hint = Every connection is recorded in this browser, up to 500 MiB in all, and nothing leaves this computer unless you share it. The page deletes none by itself. You can also drop a recording or a support report on this page.
recording-not-stored = The recording cannot be stored: the browser's storage is full or forbidden. Driving is not affected. Delete old recordings or allow site data, or save it as a file before you close this page.
recording-partly-stored = The browser's storage lacks a part of this recording, because it was cleared or full. Save recording also saves what only this page still holds.
recording-unstored = The recording of { $time } is not all in the browser's storage. Save it before you close this page.
recording-discard = Discard recording
recording-discard-confirm = Discard now
recording-discard-consequence = The part that the browser has not stored is lost for good.
recording-nearly-full = The stored recordings take nearly all of their { $limit } MiB. Beyond that, nothing more is stored.
recording-full = The recording cannot be stored, because the others take all { $limit } MiB. Driving is not affected.
recording-make-room = Delete the oldest
recording-make-room-consequence =
    { $count ->
        [1] The recording of { $from } is removed for good. It is the oldest that is not marked Keep.
       *[other] { $count } recordings, from { $from } to { $to }, are removed for good. They are the oldest that are not marked Keep.
    }
recording-all-kept = All are marked Keep. Delete some in the list of recordings.
recording-in-progress = It is still being recorded.
recording-nothing-yet = Nothing has been recorded yet.
recording-saving = Saving the file
recording-show-older = Show older recordings
recording-entry = { $time } · { $devices } · { $minutes } min · { $size } KiB
recording-keep = Keep
recording-delete-consequence = This recording is removed from this browser for good.
recording-replay = Replay
recording-play = Play
recording-speed = Replay speed
recording-position = Moment shown
recording-next-fault = Next fault
recording-close = Close replay
recording-while-armed = A recording cannot be opened while a motor is armed. Press Stop all first.
recording-not-opened = { $name } was not opened. { $problem }
recording-foreign = It is no Motorbench recording or support report. Choose a file made with Save recording or Save report.
recording-newer = It has format version { $version }, and this page knows version 1. Reload with Ctrl+Shift+R to get the newest Motorbench.
recording-too-large = It is larger than { $limit } MiB, which no Motorbench recording is. Choose a file made with Save recording.
recording-empty = Nothing in it is readable: it is empty, or damaged throughout. Ask for it to be saved and sent again.
recording-unreadable = The file could not be read. Copy it to a local folder and open it again.
recording-damaged = The file is damaged: { $bytes } bytes between { $after } and { $before } are missing.
recording-damaged-start = The file's start is damaged: { $bytes } bytes before { $before } are missing.
recording-cut-off = The file is cut off after { $after }: its last { $bytes } bytes cannot be read, and whatever followed is missing.
recording-more-gaps = There are further gaps.
recording-lacks = The recording has nothing { $when }.
recording-between = between { $after } and { $before }
recording-before = before { $before }
recording-after = after { $after }
recording-setpoint = Set { $value }
recording-not-live = This is a recording. Nothing here is live, and nothing can be driven.

## Traffic

traffic-filter = Frames
traffic-all = All
traffic-sent = Sent
traffic-received = Received
traffic-commands = Commands
traffic-errors = Errors
traffic-copy = Copy rows
traffic-count = { $count } frames
traffic-position = First frame shown
traffic-time = Time
traffic-port = Port
traffic-direction = Direction
traffic-bytes = Bytes
traffic-meaning = Meaning
traffic-other = Detection, or adapter set-up
traffic-unasked = Answers no request
traffic-to = To { $address }: { $what }
traffic-status = Status request
traffic-stop = Stop
traffic-emergency-stop = Emergency stop, to all
traffic-drive = Drive at { $step } %, { $direction }
traffic-servo = Servo override, { $width } µs
traffic-panel = Control panel: { $switches }, speed { $share } %
traffic-read = Read { $what }
traffic-write = Write { $what } = { $value }
traffic-control = { $mode } { $target } over { $duration } ms
traffic-start-motor = Start motor
traffic-stop-control = Stop control
traffic-version = Firmware version
traffic-acknowledged = Acknowledged
traffic-no-fault = No fault
traffic-no-reply = Error: no reply
traffic-only-echo = Error: only the echo
traffic-garbage = Error: no reply among these bytes
traffic-damaged = Error: cut off, or wrong checksum
traffic-doubtful = A surprising value, which is asked for again
traffic-rejected = Error: rejected (NACK)
traffic-wrong-length = Error: wrong length for this device
traffic-stop-motor = Stop motor
traffic-from = From { $address }: { $what }
traffic-no-readings = no new readings
traffic-limits = Set limits: { $speed } rotor turns/s, { $current } A
traffic-ramp = Ramp
traffic-read-endpoint = Read property { $number }
traffic-set = Set { $what }
traffic-store = Write permanently: { $what }
traffic-target = Target
traffic-timeout = Set time-out: { $millis } ms

## Export

export-title = What Export CSV writes
export-range = Range
export-whole = Whole recording
export-visible = As in the chart
export-dialect = CSV format
export-standard = Standard
export-german = German Excel
export-csv = Export CSV

## Report

report-title = Support report
report-note = What happened?
report-save = Save report
report-update = Update preview
report-preview = The file holds what you see below, and the recording. It is only saved; you decide who gets it.
report-how-to-open = To replay the recording, give this file to Open recording in Motorbench.
report-devices = Devices and settings
report-charts = Charts
report-details = Technical details
report-app = Motorbench
report-browser = Browser
report-period = Period (UTC)
report-from-to = { $from } to { $to }
report-recording = Recording
report-holds-part = This file holds only the stretches below ({ $size } KiB, times in UTC): their traffic, the settings, your note and your names for controllers. A replay has no findings from other times.
report-holds-all = This file holds the whole recording ({ $size } KiB): the traffic, the settings, your note and your names for controllers.
report-adapter = Adapter
report-chart = { $place }, over { $seconds } s. Dashed lines are faults.
report-lane = { $reading }: { $min } to { $max }
report-timeline = Faults and events (UTC)
report-left-out = { $count } earlier events are only in the recording.
report-no-faults = No fault was reported.
report-no-faults-in-part = No fault was reported in the part that the recording has.
report-first = { $title } ({ $code }), first at { $time }
report-save-this = Save this report
