## App

app-name = Motorbench
app-no-emergency-stop = Diese Seite ersetzt keinen Not-Aus-Schalter.
app-untried = Motorbench beruht auf den Unterlagen der Hersteller und ist noch nicht an Hardware erprobt.
app-help = Hilfe
app-more-help = Weitere Hilfe
app-close-help = Hilfe schließen
app-help-not-loaded = Die Hilfe ließ sich nicht laden. Prüfen Sie das Netzwerk, schließen Sie die Hilfe und öffnen Sie sie erneut.
app-language-not-loaded = Die Sprache „{ $language }“ ließ sich nicht laden. Prüfen Sie das Netzwerk und versuchen Sie es erneut.
app-version = Version { $version }
app-licences = Lizenzen
app-framed = Diese Seite ist in eine fremde Seite eingebettet und kann deshalb nur beobachten.
app-own-tab = Zum Fahren in eigenem Tab öffnen
app-guide = Anleitung
app-troubleshooting = Fehlersuche
app-messages = Meldungen

## Update

update-ready = Eine neue Version von Motorbench liegt bereit.
update-disconnect-first = Trennen Sie zuerst die Verbindung.
update-apply = Jetzt aktualisieren
update-later = Später
update-offline = Läuft offline
update-loses-results = Das Update verwirft die Ergebnisse, die dieser Browser nicht gemerkt hat. Speichern Sie sie vorher.

## Common

common-cancel = Abbrechen
common-close = Schließen
common-remove = Entfernen
common-delete = Löschen
common-delete-confirm = Jetzt löschen
common-load = Laden
common-save = Speichern

## Unit

unit-rpm = U/min
unit-turns = Umdr.

## Start

start-lead = Motorregler beobachten, steuern, einstellen und diagnostizieren, direkt im Browser.
start-device = Gerät
start-connect = Verbinden
start-demo = Demo starten
start-only-reads = Stecken Sie einen USB-Seriell-Adapter ein und drücken Sie „Verbinden“. Dabei wird nur gelesen: Nichts bewegt sich, bevor Sie scharfschalten.
start-options = Optionen
start-detect = Erkennen
start-gim-id = Zu prüfende GIM-ID
start-detect-hint = Erkannt werden SLS, SLR, SPC2200 an jeder Adresse und ein GIM mit dieser ID an RS485. Wählen Sie für CAN das Gerät GIM.
start-granted = Von Ihnen erlaubte Adapter
start-use-adapter = Verwenden
start-forget-adapter = Vergessen
start-chooser-warning = Ein Motor ist scharf, und Esc stoppt ihn nicht, solange die Portliste des Browsers offen ist.
start-simulate = Simuliertes Gerät statt eines Ports verwenden
start-adapter = Adapter
start-demo-of = Demo: { $device }
start-drawing = Der Computer führt über USB zum Adapter und dieser über { $kind } zum { $device }.
start-recognise = Gerät
start-wiring = Anschluss

## Form

form-ignored = { $name }={ $value } im Link wurde ignoriert. { $remedy }
form-one-of = Erlaubt sind: { $options }.
form-no-address = Dieses Gerät hat keine Adresse. Nennen Sie eines mit Adresse, etwa { $example }.
form-no-can-adapter = Das ist die serielle Rate eines CAN-Adapters. Ergänzen Sie { $slcan } oder { $usbcan }.
form-no-gear = Nur ein GIM hat eine Übersetzung. Ergänzen Sie { $example }, oder lassen Sie sie weg.
form-no-socketcan = SocketCAN erreicht nur der Befehl motorbench unter Linux. Nutzen Sie hier einen SLCAN- oder USB-CAN-A-Adapter.
form-only-can = Dieser Treiber hat nur CAN. Verwenden Sie { $slcan } oder { $usbcan }.

## Connect

connect-no-serial = Dieser Browser hat kein Web Serial. Öffnen Sie die Seite in Chrome oder Edge auf einem Computer. Die Demo läuft auch hier.
connect-insecure = Diese Seite kommt über unverschlüsseltes HTTP, wo Browser Web Serial abschalten. Öffnen Sie sie über HTTPS oder von localhost. Die Demo läuft auch hier.
connect-nothing-chosen = Es wurde kein Port gewählt. War die Liste leer, stecken Sie den Adapter ein, versuchen Sie ein anderes USB-Kabel und drücken Sie erneut „Verbinden“.
connect-forbidden = Der Browser hat die Portauswahl nicht erlaubt. Öffnen Sie die Seite in einem eigenen Tab und erlauben Sie serielle Ports in den Website-Einstellungen. Der Browser meldet: { $reason }
connect-gone = Der Adapter ist beim Verbinden verschwunden. Stecken Sie ihn ein und drücken Sie erneut „Verbinden“.
connect-already-open = Diese Seite hat den Port bereits geöffnet. Wählen Sie einen anderen, oder trennen Sie ihn zuerst.
connect-refused = Der Port ließ sich nicht öffnen, vermutlich belegt ihn ein anderes Programm. Der Browser meldet: { $reason }
connect-other-tab = Ein anderer Motorbench-Tab belegt diesen Port. Drücken Sie dort „Trennen“ oder schließen Sie den Tab, und verbinden Sie erneut.
connect-embedded = Diese Seite ist so eingebettet oder ausgeliefert, dass Web Serial verboten ist. Öffnen Sie sie in einem eigenen Tab. Hilft das nicht, muss die Permissions-Policy des Servers serial erlauben.
connect-no-worker = Der Teil dieser Seite, der die Ports bedient, wurde nicht geladen. Prüfen Sie das Netzwerk und laden Sie die Seite neu.
connect-other-build = Teile dieser Seite stammen aus verschiedenen Versionen. Laden Sie sie mit Strg+Umschalt+R neu.
connect-odrive-usb = Das ist der eigene USB-Anschluss des Treibers, an dem die Befehle für einen CAN-Adapter den Motor bewegen würden. Nichts wurde gesendet. Schließen Sie einen CAN-Adapter an die CAN-Buchse des Treibers an, und wählen Sie diesen.

## Bar

bar-stop-all = Alles stoppen
bar-escape = Esc
bar-disconnect = Trennen
bar-rate = { $rate } Antworten/s
bar-answering = Antwortet
bar-no-data = Keine Daten
bar-waiting = Warte auf Antwort
bar-silent = Keine Antwort
bar-unplugged = Abgezogen
bar-closing = Wird getrennt
bar-searching = Suche läuft

## State

state-watching = Beobachten
state-stopped = Stopp bestätigt
state-stopping = Wird gestoppt
state-armed = Scharf
state-stop-unconfirmed = Stopp nicht bestätigt

## Alarm

alarm-stop-unconfirmed = Strom abschalten! { $device } hat den Stopp nicht bestätigt, der Motor läuft womöglich noch.
alarm-still-moving = Strom abschalten! { $device } hat den Stopp angenommen, aber der Motor wird nicht langsamer.
alarm-abandoned = Strom abschalten! Ohne bestätigten Stopp getrennt, der Motor läuft womöglich noch: { $devices }.
alarm-worker-restarted = Der Teil dieser Seite, der die Ports bedient, ist abgestürzt und wurde neu gestartet. Er sendet die Stopps, und nichts bleibt scharf.
alarm-worker-given-up = Der Teil dieser Seite, der die Ports bedient, stürzt immer wieder ab. Von hier lässt sich nichts stoppen. Schalten Sie den Strom ab und laden Sie dann die Seite neu.
alarm-on-bus = { $device } an Adresse { $addresses }
alarm-dismiss = Der Motor ist gesichert
alarm-no-keyboard = Esc stoppt den Motor nicht: Dieses Fenster hat die Tastatur nicht. Klicken Sie hierher, um sie zurückzugeben.
alarm-discarded = Der Browser hat diesen Tab verworfen, um Speicher zu sparen, und dabei offene Ports geschlossen. Um das zu verhindern, installieren Sie die Seite als App, oder lassen Sie sie in den Leistungseinstellungen des Browsers immer aktiv.
alarm-discarded-moving = Strom abschalten! Der Browser hat diesen Tab ohne Stopp verworfen, der Motor läuft womöglich noch: { $devices }.

## Stop

stop-user = „Alles stoppen“ wurde gedrückt.
stop-single = Von Hand gestoppt.
stop-disconnecting = Zum Trennen gestoppt.
stop-leaving-page = Gestoppt, weil die Seite verlassen wurde.
stop-tab-hidden = Gestoppt, weil dieser Tab verdeckt war. Soll der Motor dabei weiterlaufen, wählen Sie „Im Hintergrund weiterfahren“.
stop-page-silent = Gestoppt, weil die Seite 2 s lang nicht reagiert hat.
stop-slept = Gestoppt, weil der Computer im Ruhezustand war oder stockte.
stop-worker-crashed = Gestoppt, weil der Teil von Motorbench abgestürzt ist, der die Ports bedient.
stop-link-lost = Gestoppt, weil die Verbindung unterbrochen war. Prüfen Sie das Kabel, bevor Sie wieder scharfschalten.
stop-switched-off = Gestoppt, weil der Regler abgeschaltet hat. Beheben Sie den Fehler, bevor Sie wieder scharfschalten.
stop-rejected = Gestoppt, weil der Regler die Fahrbefehle nicht annimmt. Prüfen Sie seine Fehler und das Kabel.
stop-limit-broken = Gestoppt, weil der Motor eine Ihrer Grenzen überschritten hat oder seine Drehzahl nicht mehr lesbar war.
stop-releasing = Für die Übergabe entschärft.
stop-guard = Von einem Wächter gestoppt, oder weil ein überwachter Regler ausgefallen ist. Beheben Sie die Ursache, bevor Sie wieder scharfschalten.
stop-run-fault = Gestoppt, weil ein Fehler während eines Testlaufs einen Motor stromlos geschaltet hat.
stop-cut-off = Gestoppt, weil ein Fehler den Motor stromlos geschaltet hat. Er bleibt auch nach dem Fehler gestoppt, bis Sie wieder scharfschalten.
stop-restarted = Gestoppt, weil der Regler offenbar neu gestartet ist. Prüfen Sie seine Versorgung, bevor Sie wieder scharfschalten.
stop-not-following = Gestoppt, weil eine Welle ihrem Sollwert nicht gefolgt ist. Prüfen Sie, ob sie blockiert oder überlastet ist, außerdem ihre Verstärkungen und das Kabel.
stop-by-program = Vom Programm gestoppt.
stop-program-silent = Gestoppt, weil das Programm nicht rechtzeitig reagiert hat.
stop-misheard = Gestoppt, weil der Treiber auf einen Befehl geantwortet hat, der nie gesendet wurde. Die Leitung verfälscht Telegramme, prüfen Sie also das Kabel.
stop-wrong-idle = Entschärft, weil das Ruhesignal den Motor angetrieben hat.

## Drive

# It has a soft hyphen, for the narrow button.
drive-arm = Scharf­schalten
drive-arm-anyway = Trotzdem scharfschalten
drive-keep-driving = Im Hintergrund weiterfahren
drive-halt = Anhalten
drive-stop = Stopp
drive-mode = Betriebsart
drive-more = Mehr
drive-running = Ein Testlauf gibt den Wert vor. „Stopp“ oder Esc beendet ihn.
drive-stopping = Der Stopp wird wiederholt, bis der Regler ihn bestätigt.

## Refusal

refusal-not-armed = Nichts gesendet: Bitte zuerst scharfschalten.
refusal-while-armed = Im scharfen Zustand ist Schreiben gesperrt. Drücken Sie zuerst „Alles stoppen“.
refusal-not-answering = Nichts gesendet: Der Regler antwortet nicht. Prüfen Sie Versorgung und Kabel.
refusal-switched-off = Nicht scharf: Der Regler hat abgeschaltet. Beheben Sie die Ursache, und drücken Sie „Fehler löschen“.
refusal-stop-unconfirmed = Nichts gesendet: Der letzte Stopp ist noch nicht bestätigt. Bleibt das so, schalten Sie den Strom ab.
refusal-busy = Nichts gesendet: Ein früherer Befehl läuft noch. Versuchen Sie es danach erneut.
refusal-still-turning = Nichts gesendet: Der Motor dreht noch. Stoppen Sie ihn und warten Sie, bis er steht.
refusal-brake-is-on = Nicht gestartet: Lösen Sie zuerst die Feststellbremse.
refusal-beyond-limit = Nichts geändert: Die aktuelle Vorgabe oder Last läge außerhalb der Grenze. Senken Sie sie, oder erhöhen Sie die Grenze.
refusal-unsupported = Nichts gesendet: Dieser Regler kennt den Befehl nicht.
refusal-other-mode = Nicht gestartet: Der Testlauf ist für eine andere Betriebsart. Stoppen Sie, wählen Sie diese und schalten Sie erneut scharf.
refusal-cut-off = Nichts gesendet: Ein Fehler hat den Motor stromlos geschaltet. Beheben Sie ihn zuerst.
refusal-watch-only = Nichts gesendet: In einer fremden Seite lässt sich nichts scharfschalten oder ändern. Öffnen Sie Motorbench in einem eigenen Tab.
refusal-unsteady = Nichts gesendet: Die letzten Messwerte der Welle widersprechen sich. Lassen Sie sie stillstehen und versuchen Sie es erneut. Bleibt das so, prüfen Sie das Kabel.
refusal-paused = Nichts gesendet: Dieser Tab ist verdeckt. Holen Sie ihn zuerst nach vorn.
refusal-needs-gear-ratio = Nichts gesendet: Geben Sie zuerst die Übersetzung an.
refusal-shared-bus = Nichts gesendet: Ein anderes Protokoll oder Programm nutzt diesen Bus. Ziehen Sie es ab oder beenden Sie es zuerst.
refusal-pose-unknown = Nicht scharf: Das Gelenk kann seine Umdrehungszählung verloren haben. Bestätigen Sie zuerst seine Stellung.
refusal-only-position = Nichts gesendet: Ein Gelenk mit kleinster oder größter Position folgt nur Positionen. Fahren Sie es über die Position, oder löschen Sie diese Grenzen.
refusal-limits-crossed = Die kleinste Position muss unter der größten liegen. Korrigieren Sie eine davon.

## Write

write-done = { $what }: vom Regler bestätigt.
write-rejected = { $what }: vom Regler abgelehnt, nichts wurde geändert. Sie können es erneut versuchen.
write-unknown = { $what }: einmal gesendet, aber nicht bestätigt. Es kann ausgeführt worden sein; prüfen Sie das, bevor Sie es wiederholen.
write-not-sent = { $what }: wegen eines Stopps oder einer Unterbrechung nicht gesendet. Nichts wurde geändert.

## Number

number-decimal-mark = ,
number-not-a-number = Geben Sie eine Zahl von { $min } bis { $max } ein.
number-ambiguous = Das kann { $thousands } oder { $decimal } heißen. Geben Sie ein, was Sie meinen.
number-wrong-unit = Das ist nicht die Einheit dieses Felds. Geben Sie eine Zahl von { $min } bis { $max } ein.
number-out-of-range = Außerhalb des Bereichs: Erlaubt ist { $min } bis { $max }.
number-between-steps = Erlaubt sind Schritte von { $step }.
number-discard = Eingabe verwerfen
number-enter-applies = Die Eingabetaste übernimmt den Wert

## Failure

failure-silence = Es kommt nichts zurück. Prüfen Sie, ob der Regler versorgt ist, Gerät und Adresse stimmen und TX und RX (oder A und B) nicht vertauscht sind.
failure-echo = Nur die eigenen Bytes kommen zurück. Prüfen Sie bei RS485 Versorgung und Adresse des Reglers sowie A und B. Andernfalls ist TX mit RX kurzgeschlossen.
failure-noise = Es kommen Bytes an, aber keine Antwort. Prüfen Sie, ob Gerät und Port stimmen, und die Masseverbindung.
failure-damaged = Antworten kommen beschädigt an. Prüfen Sie Kabel und Masse, und halten Sie Abstand zu den Motorleitungen.
failure-nack = Der Regler lehnt jede Anfrage ab. Prüfen Sie, ob das richtige Gerät gewählt ist, und das Kabel zum Regler.
failure-adapter = Der CAN-Adapter meldet Fehler. Prüfen Sie die Bitrate, den Abschluss mit 120 Ω und ob CAN High und Low vertauscht sind.
failure-too-short = Die Antwort ist zu kurz: { $length } statt { $needed } Bytes. Ist es ein SLR, wählen Sie SLR, oder lassen Sie Motorbench suchen.
failure-too-long = Die Antwort ist mit { $length } Bytes zu lang für dieses Gerät. Ist es ein SLS, wählen Sie SLS, oder lassen Sie Motorbench suchen.
failure-silence-detecting = Kein unterstütztes Gerät antwortet. Prüfen Sie, ob der Regler versorgt ist und TX und RX (oder A und B) nicht vertauscht sind. Prüfen Sie bei einem GIM die ID, oder wählen Sie seinen CAN-Adapter.
failure-silence-on-can = Über CAN kommt nichts zurück. Prüfen Sie Versorgung und ID des Treibers, den Abschluss mit 120 Ω an beiden Enden und die gewählte Adapterart. Suchen Sie dann erneut. Kennen Sie die ID nicht, verbinden Sie ohne ID und durchsuchen Sie den Bus.
failure-other-device = Es antwortet ein anderes Gerät als das gewählte: { $device }.
failure-latency-timer = Antwortzeiten um 16 ms kommen bei einem FTDI-Adapter von seinem Latenz-Timer, der kurze Antworten zurückhält.
failure-unheard-protocols = Ein GIM kann auch stumm sein, weil er ein GDK ist, auf MIT-Modus, CANopen oder Modbus steht oder Firmware der Revision 1.8 hat. Wählen Sie für einen GDZ an CAN mit einem Protokoll vor 3.05 den Treiber GDZ.
failure-mixed-bus = An diesem Bus gibt es { $first } und { $second }. Die Telegramme des einen können für den anderen Befehle sein, deshalb wird nichts mehr gesendet. Geben Sie jedem Protokoll einen eigenen Bus, oder ziehen Sie eines ab.

## Line

line-title = Verbindung
line-rate = Abfragerate
line-rate-max = So schnell wie möglich
line-polls = Abfragen pro Sekunde
line-round-trip = Antwortzeit
line-timeouts = Timeouts
line-damaged = Checksummenfehler
line-nacks = NACKs
line-longest-gap = Längste Keepalive-Lücke
line-gap-reply = { $time }, Warten auf eine Antwort
line-gap-timer = { $time }, wie geplant
line-gap-computer = { $time }, Warten auf diesen Computer
line-gap-others = { $time }, Warten auf andere Regler
line-polling = Verbindung
line-rate-hint = So oft fragt die Seite Messwerte ab. Eine niedrige Rate verzögert nie einen Stopp oder die Prüfung einer Grenze.

## Demo

demo-badge = Demo
demo-title = Demo: Fehler auslösen
demo-lead = Dieses Gerät ist simuliert. Kein Port ist geöffnet.

## Mishap

mishap-overheating = Kühlung fällt aus
mishap-flat-battery = Batterie wird leer
mishap-overvoltage = Versorgung steigt
mishap-loose-phase = Motorleitung löst sich
mishap-short-circuit = Kurzschluss
mishap-power-loss = Der letzte wird stromlos
mishap-failsafe = Failsafe löst aus
mishap-broken-cable = Datenkabel bricht
mishap-weak-supply = Versorgung bricht ein
mishap-one-way-supply = Bremsen hebt Spannung
mishap-broken-sensor = Sensor geht kaputt
mishap-signal-loss = Empfänger verstummt
mishap-noisy-line = Leitung ist gestört
mishap-restart = Regler startet neu
mishap-blocked-shaft = Welle blockiert
mishap-receiver-throttle = Empfänger gibt Gas
mishap-hanging-load = Last hängt an der Welle

## Chart

chart-title = Diagramm
chart-pause = Pause
chart-zoom-in = Vergrößern
chart-zoom-out = Verkleinern
chart-earlier = Früher
chart-later = Später
chart-whole = Alles zeigen
chart-choose = Messwerte wählen
chart-hint = Ziehen vergrößert. Strg und Mausrad zoomen, Umschalt und Mausrad verschieben.
chart-armed = Scharf
chart-stop = Stopp
chart-lost = Unterbrochen

## Event

event-title = Ereignisse
event-answering = Der Regler antwortet.
event-fell-silent = Der Regler antwortet nicht.
event-port-lost = Der Adapter wurde abgezogen.
event-port-back = Der Adapter ist wieder da.
event-detected = Erkannt: { $device }.
event-not-heard = Unter ID { $id } ist kein Treiber zu hören. Was Sie sehen, ist ein anderer Treiber an diesem Bus.
event-fault-raised = Fehler: { $title } ({ $code })
event-fault-cleared = Fehler vorbei: { $title } ({ $code })
event-armed = Scharfgeschaltet.
event-stop-confirmed = Der Regler hat den Stopp bestätigt.
event-stop-unconfirmed = Der Stopp wurde nicht bestätigt.
event-still-moving = Der Motor wird nach dem Stopp nicht langsamer.

## Reading

reading-speed = Drehzahl
reading-voltage = Spannung UZK
reading-current-q = Motorstrom Iq
reading-current-d = Feldstrom Id
reading-temperature = Powermodul
reading-temperature-capacitor = Elkos
reading-signal = Signal
reading-battery-voltage = Batteriespannung
reading-current-dc = Batteriestrom
reading-power = Eingangsleistung
reading-temperature-external = Externer Sensor
reading-step = Ist-Fahrstufe
reading-step-set = Soll-Fahrstufe
reading-position = Position
reading-torque = Drehmoment
reading-temperature-motor = Motortemperatur
reading-power-output = Ausgangsleistung
reading-current-a = Phasenstrom Ia
reading-current-b = Phasenstrom Ib
reading-current-c = Phasenstrom Ic
reading-current-alpha = Strom Iα
reading-current-beta = Strom Iβ
reading-current-q-target = Vorgabe Iq
reading-current-d-target = Vorgabe Id
reading-voltage-q = Spannung Uq
reading-voltage-d = Spannung Ud
reading-voltage-alpha = Spannung Uα
reading-voltage-beta = Spannung Uβ
reading-angle-electrical = Elektrischer Winkel
reading-angle-rotor = Rotorwinkel
reading-speed-limit = Drehzahl-Limit
reading-current-limit = Motorstrom-Limit
reading-regen-limit = Rückspeise-Limit
reading-speed-max = Maximale Drehzahl
reading-current-max = Maximaler Strom
reading-derating-temperature = Verfügbar: Hitze
reading-derating-undervoltage = Verfügbar: Untersp.
reading-derating-overvoltage = Verfügbar: Übersp.

## Absence

absence-stale = alter Wert
absence-no-value = kein Wert
absence-not-fitted = nicht bestückt
absence-needs-voltage-class = Spannungsklasse wählen
absence-not-reported = nicht gemeldet
absence-unsupported = nicht unterstützt
absence-declined = abgelehnt
absence-needs-sensor = Beta und R25 prüfen
absence-sensor-shorted = Sensor kurzgeschlossen
absence-sensor-open = Sensor unterbrochen
absence-float-order-unknown = Bytefolge wird geprüft
absence-invalid-signal = ungültig ({ $width } µs)
absence-raw-word = keines (roh { $word })
absence-motor-off = Motor aus
absence-needs-gear-ratio = Übersetzung angeben
absence-pose-unknown = Stellung unbekannt

## Faults

faults-title = Fehler
faults-none = Kein Fehler ist aktiv.
faults-unknown = Fehler sind unbekannt, solange keine Messwerte ankommen.
faults-last-known = Es kommen keine Messwerte an. Diese waren zuletzt aktiv.
faults-clear = Fehler löschen
faults-elsewhere = { $device }: { $title }
faults-why = Warum?

## Severity

severity-unknown = Wirkung unbekannt
severity-limiting = Regelt ab
severity-retrying = Stromlos, läuft wieder an
severity-cut-off = Stromlos
severity-switched-off = Abgeschaltet

## Bus

bus-scan = Bus absuchen
bus-scanning = Fortschritt der Suche

## Monitor

monitor-details = Fehler, Messwerte und Ereignisse
monitor-readings = Weitere Messwerte

## Tab

tab-monitor = Monitor
tab-test = Test
tab-settings = Einstellungen
tab-support = Support

## Units

units-title = Einheiten
units-angle = Einheit der Positionen
units-speed = Einheit der Drehzahlen
units-degrees = Grad
units-hint = Sie gelten auf dem ganzen Bildschirm. Dateien und Skripte bleiben bei U/min und rad.

## Why

why-any-armed = Nicht, solange ein Motor scharf ist. Drücken Sie zuerst „Alles stoppen“.
why-armed = Nicht im scharfen Zustand. Drücken Sie zuerst „Stopp“.
why-armed-already = Er ist schon scharf.
why-braked = Lösen Sie zuerst die Feststellbremse.
why-bus-armed = Nicht, solange ein Treiber an diesem Bus scharf ist. Drücken Sie zuerst „Alles stoppen“.
why-busy = Ein früherer Auftrag läuft noch. Warten Sie kurz.
why-connecting = Ein Port wird gerade verbunden.
why-entry-refused = Korrigieren Sie zuerst „{ $field }“.
why-entry-unapplied = Drücken Sie zuerst die Eingabetaste in „{ $field }“.
why-fastest = Schalten Sie zuerst „So schnell wie möglich“ aus.
why-kept = Er ist schon genau so gemerkt.
why-no-answer = Der Regler antwortet nicht. Prüfen Sie Versorgung und Kabel.
why-no-changes = Es ist nichts geändert oder ausgewählt.
why-no-idle-offer = Dazu braucht es ein gültiges Signal vom Empfänger, bei dem der Motor steht.
why-no-lasting-fault = Kein Fehler muss gelöscht werden.
why-no-more-rows = Es gibt keine weiteren Zeilen.
why-no-name = Geben Sie zuerst einen Namen ein.
why-no-serial = Dieser Browser erreicht hier keine seriellen Ports.
why-no-value = Füllen Sie zuerst die Felder mit gültigen Zahlen.
why-not-armed = Drücken Sie zuerst „Scharfschalten“.
why-not-held = Der Empfänger steuert den Motor bereits.
why-not-recorded = Die Aufzeichnung enthält keine Einstellungen dieses Treibers.
why-not-running = Es läuft kein Testlauf.
why-not-silent = Nur ein Regler, der nicht antwortet, lässt sich entfernen.
why-not-started = Der Motor ist nicht gestartet.
why-nothing-to-stop = Diese Seite steuert diesen Motor gerade nicht.
why-old-firmware = Firmware der Revision 1.8 wird nur gelesen und gestoppt.
why-running = Ein Testlauf läuft. Drücken Sie zuerst „Lauf beenden“.
why-started = Nicht bei gestartetem Motor. Drücken Sie zuerst „Anhalten“.
why-stopping = Der letzte Stopp ist noch nicht bestätigt.
why-turning = Nicht, solange der Motor dreht. Halten Sie ihn zuerst an.
why-most-rows = Ein Lauf kann nicht mehr Zeilen haben. Entfernen Sie zuerst eine.
why-two-rows = Ein Lauf braucht mindestens zwei Zeilen.
why-unread = Der Treiber hat diesen Wert nicht geliefert.
why-unready = Der Treiber wird noch gelesen oder lässt sich nicht steuern. Siehe die Meldungen.
why-file-dialog = Drücken Sie zuerst „Alles stoppen“: Der Dateidialog würde diese Taste verdecken.
why-needs-rs485 = Ein GDZ kann das nur über RS485.
why-no-gear-ratio = Geben Sie zuerst die Übersetzung an.
why-not-turned = Drehen Sie zuerst die Abtriebswelle einmal herum.
why-unidentified = Es ist noch nicht bekannt, welche Art Treiber das ist.
why-unknown-firmware = Diese Firmware kann den Befehl anders verstehen. Nutzen Sie das Programm ihres Herstellers.

## Fault

fault-undocumented =
    .title = Undokumentiertes Fehlerbit
    .cause = Der Regler hat ein Bit gesetzt, das die Unterlagen des Herstellers nicht erklären.
    .remedy = Nennen Sie dem Hersteller den Code und die Firmware-Version.

## Adapter

adapter-usb = { $maker }-Adapter { $ordinal } ({ $ids })
adapter-built-in = Serieller Port { $ordinal }

## Port

port-add = Weiterer Port
port-title = Port { $number }
port-on-port = { $device } an Port { $number }
port-on-earlier-port = { $device } am früheren Port { $number }
port-title-earlier = Früherer Port { $number }
port-unknown-device = Unbekanntes Gerät
port-detecting = Gerät wird gesucht
port-detecting-hint = Dabei wird nur gelesen. Es dauert einige Sekunden.
port-search = Nach allen Geräten suchen
port-use-other = Dieses Gerät verwenden
port-unplugged = Der Adapter wurde abgezogen. Stecken Sie ihn wieder ein: Die Seite verbindet sich von selbst, ohne scharfzuschalten.
port-which-one = Ein Adapter dieser Art ist wieder da, aber gleiche Adapter sind nicht zu unterscheiden. Prüfen Sie die Kabel und geben Sie an, ob er zu diesem Gerät führt.
port-it-is = Es ist { $adapter }
port-choose = Port wählen
port-reopening = Der Port wird nach einem Absturz neu geöffnet.
port-device-named = { $name } ({ $address })
port-device-on-bus = { $family } { $address }
port-devices = Geräte
port-fault = Fehler
port-no-device = An diesem Port wurde kein Gerät gefunden.
port-search-again = Erneut suchen

## Remedy

remedy-the-port-is-not-listed =
    .windows = Er muss im Geräte-Manager unter „Anschlüsse“ stehen; installieren Sie sonst den Treiber seines Herstellers.
    .mac = Erlauben Sie das Zubehör, wenn macOS fragt. Manche Adapter brauchen auch den Treiber ihres Herstellers.
    .linux = Er muss als /dev/ttyUSB oder /dev/ttyACM erscheinen; ein Treiber ist eingebaut. Ein Browser als Snap oder Flatpak braucht die Berechtigung für Geräte.
remedy-the-port-will-not-open =
    .windows = Schließen Sie das Programm des Herstellers und jedes Terminalprogramm, oder ziehen Sie den Adapter kurz ab.
    .mac = Schließen Sie jedes Terminalprogramm. Der Befehl lsof /dev/cu.* zeigt, welches den Port belegt.
    .linux = Schließen Sie andere Programme. Ihr Benutzer muss zudem in der Gruppe dialout sein: sudo usermod -aG dialout $USER ausführen, dann neu anmelden.
remedy-nothing-comes-back =
    .windows = Der Geräte-Manager zeigt, welcher COM-Port zu Ihrem Adapter gehört.
    .mac = Der Port Ihres Adapters hat usbserial oder usbmodem im Namen.
    .linux = Der Port Ihres Adapters ist ein ttyUSB oder ttyACM, kein ttyS.
remedy-garbage-or-damaged-replies =
    .windows = Windows kann den Port auch für eine serielle Maus halten; deaktivieren Sie diese im Geräte-Manager.
    .linux = Auch ModemManager kann auf dem Port senden; warten Sie eine halbe Minute oder beenden Sie ihn.
remedy-replies-are-slow =
    .windows = Stellen Sie ihn im Geräte-Manager auf 1 ms: Eigenschaften des Ports, Anschlusseinstellungen, Erweitert.
    .mac = Apples Treiber hat dafür keine Einstellung. Nehmen Sie für schnellere Abfragen einen Adapter mit anderem Chip.
    .linux = So stellen Sie ihn auf 1 ms: echo 1 | sudo tee /sys/bus/usb-serial/devices/ttyUSB0/latency_timer
