## Live view

live-title = Live view
live-recording-title = Live view of { $devices }
live-share = Share live
live-start = Start sharing
live-stop = Stop sharing
live-offer = An engineer can watch this page from elsewhere, with a link and without installing anything.
live-set-up = Let an engineer watch
live-lead = Nothing leaves this computer until you press Start sharing.
live-what = Sent are the last 10 minutes, up to 2 minutes around each earlier fault or finding, and all that follows, of every port that is or was connected: readings, faults, your commands, settings, your names for controllers, and the adapter's type. The viewer's browser stores that.
live-who = You get a link. Anyone who has it can watch.
live-who-invited = You came here by an invitation. Whoever sent it can watch, and so can anyone else who has it.
live-cannot-drive = The viewer cannot drive, stop or change anything. Stopping stays your job.
live-way = It goes encrypted through the relay { $host }, which sees only your internet address, sizes and times.
live-way-unknown = It goes encrypted through a relay, which is a server that passes messages on.
live-relay = Relay
live-no-relay = No relay is set. Ask your support engineer or whoever hosts this page for a link with one. Any MQTT broker with WebSocket will do, such as Mosquitto. Without one, send the report.
why-no-relay = It needs the address of a relay.
live-relay-scheme = A relay's address begins with wss://, as in wss://relay.example.com/mqtt.
live-relay-unencrypted = A relay on another computer needs wss://. Only localhost and 127.0.0.1 may have ws://.
live-relay-malformed = That is no relay's address. Write it as wss://relay.example.com:8884/mqtt, without spaces and in at most 300 characters.
live-report-instead = Save a report instead
live-inviter-watches = Whoever invited you can watch now, and needs no link from you. Anyone else can watch with this link or code.
live-link-not-yet = Nobody can watch until { $host } answers. To correct its address, press Stop sharing.
live-pass-on = Send this link to your engineer, or let a phone read the code. Anyone who has it can watch.
live-ends = Sharing goes on when you close this panel. It ends with Stop sharing, when you disconnect the last port, or when you close the page.
live-copy = Copy this link
live-copied = Copied.
live-qr-code = The link as a QR code
live-sharing =
    { $viewers ->
        [0] You are sharing live. Nobody is watching.
        [1] You are sharing live with 1 viewer.
       *[other] You are sharing live with { $viewers } viewers.
    }
live-connecting = Connecting to the relay { $host }.
live-unreachable = The relay { $host } cannot be reached. The page keeps trying. Check the network and the relay's address.
live-refused = The relay { $host } refuses this page. Ask whoever runs it for the user name and password.
live-misbehaving = The relay { $host } sends too much, or nonsense. The page has hung up, and will try again.
live-bad-code = The code at the end of this link is cut off or altered. Ask for the link again, and copy all of it.
live-while-connected = A live view cannot be opened while a port is connected. Open the link in another tab.
live-insecure = The browser encrypts only for pages that come over HTTPS or from localhost. Open this page that way.
live-worker-failed = The live view has ended, because its code did not load or has crashed. Driving is not affected. Check the network, and start it again.
live-invite-title = Invite a customer to share
live-invite-lead = For support engineers: fill in the form above for the customer's device. You get a link to send, and this page then shows what the customer shares.
live-invite = Create invitation
live-invited = You have been invited to share what this page shows. Connect first. The page then asks you, and sends nothing before you agree.
live-send-invitation = If your customer is not sharing yet, send them this invitation. They open it in Chrome, connect, and press Start sharing.
live-leave = Leave the live view
live-only-watches = This page only watches. It cannot stop anything. To stop a motor, tell the person at the device.
live-now = Live, { $time }
live-last = Not live. Last data: { $time }
live-nothing-yet = No data yet
live-waiting = Nobody is sharing under this link. The customer has not started yet or has stopped, or the link is wrong.
live-full = { $most } viewers are watching already, which is the limit. You get in when one leaves.
live-catching-up = Fetching what came before: { $percent } %. If this does not end, the line is too slow, and a lower poll rate helps.
live-late = The data comes about { $seconds } s late. The relay or one of the networks is slow.
live-no-data = The customer's page answers, but sends no data. It is probably busy, or has hung.
live-silent = The customer's page does not answer. It was closed, or its computer sleeps or has lost the network.
live-ended = The customer has stopped sharing. You can still save the recording.
live-gap =
    { $count ->
        [1] Nothing arrived between { $after } and { $before }.
       *[other] There are { $count } gaps. The last is between { $after } and { $before }.
    }
live-rejected = Altered or repeated messages that were thrown away: { $count }.
