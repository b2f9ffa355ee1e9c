## Recording

recording-title = Aufzeichnungen
recording-traffic = Telegramme
recording-save = Aufzeichnung speichern
recording-open = Aufzeichnung öffnen
recording-opening = Aufzeichnung wird geöffnet
recording-reset-extremes = Min/Max löschen
recording-extremes = { $min } bis { $max }
recording-extremes-meaning = Kleinster und größter Wert seit dem Verbinden oder seit „Min/Max löschen“
recording-copy-link = Link kopieren
recording-link-copied = Kopiert:
recording-always-on = Aufzeichnung läuft, nur lokal.
recording-library-hint = Jede Verbindung wird in diesem Browser aufgezeichnet, zusammen bis zu 500 MiB, und nichts verlässt diesen Computer, solange Sie nicht teilen. Die Seite löscht keine von selbst. Sie können auch eine Aufzeichnung oder einen Supportbericht auf diese Seite ziehen.
recording-not-stored = Die Aufzeichnung kann nicht abgelegt werden: Der Speicher des Browsers ist voll oder gesperrt. Das Fahren ist nicht betroffen. Löschen Sie alte Aufzeichnungen oder erlauben Sie Websitedaten, oder speichern Sie sie als Datei, bevor Sie die Seite schließen.
recording-partly-stored = Dem Speicher des Browsers fehlt ein Teil dieser Aufzeichnung, weil er geleert wurde oder voll war. „Aufzeichnung speichern“ speichert auch, was nur noch diese Seite hat.
recording-unstored = Die Aufzeichnung von { $time } liegt nicht ganz im Speicher des Browsers. Speichern Sie sie, bevor Sie die Seite schließen.
recording-discard = Aufzeichnung verwerfen
recording-discard-confirm = Jetzt verwerfen
recording-discard-consequence = Der Teil, den der Browser nicht abgelegt hat, geht endgültig verloren.
recording-nearly-full = Die abgelegten Aufzeichnungen belegen fast ihre ganzen { $limit } MiB. Darüber hinaus wird nichts mehr abgelegt.
recording-full = Die Aufzeichnung kann nicht abgelegt werden, weil die anderen die ganzen { $limit } MiB belegen. Das Fahren ist nicht betroffen.
recording-make-room = Die ältesten löschen
recording-make-room-consequence =
    { $count ->
        [1] Die Aufzeichnung von { $from } wird endgültig entfernt. Sie ist die älteste ohne „Behalten“.
       *[other] { $count } Aufzeichnungen, von { $from } bis { $to }, werden endgültig entfernt. Sie sind die ältesten ohne „Behalten“.
    }
recording-all-kept = Alle sind mit „Behalten“ markiert. Löschen Sie einige in der Liste der Aufzeichnungen.
recording-in-progress = Sie wird noch aufgezeichnet.
recording-nothing-yet = Es wurde noch nichts aufgezeichnet.
recording-saving = Die Datei wird gespeichert
recording-show-older = Ältere Aufzeichnungen zeigen
recording-entry = { $time } · { $devices } · { $minutes } min · { $size } KiB
recording-keep = Behalten
recording-delete-consequence = Diese Aufzeichnung wird endgültig aus diesem Browser entfernt.
recording-replay = Wiedergabe
recording-play = Abspielen
recording-speed = Wiedergabetempo
recording-position = Gezeigter Zeitpunkt
recording-next-fault = Nächster Fehler
recording-close = Wiedergabe schließen
recording-while-armed = Solange ein Motor scharf ist, lässt sich keine Aufzeichnung öffnen. Drücken Sie zuerst „Alles stoppen“.
recording-not-opened = { $name } wurde nicht geöffnet. { $problem }
recording-foreign = Das ist keine Aufzeichnung und kein Supportbericht von Motorbench. Wählen Sie eine mit „Aufzeichnung speichern“ oder „Bericht speichern“ erstellte Datei.
recording-newer = Die Datei hat Formatversion { $version }, diese Seite kennt Version 1. Mit Strg+Umschalt+R laden Sie das neueste Motorbench.
recording-too-large = Die Datei ist größer als { $limit } MiB und damit keine Aufzeichnung von Motorbench. Wählen Sie eine mit „Aufzeichnung speichern“ erstellte Datei.
recording-empty = Nichts darin ist lesbar: Die Datei ist leer oder ganz beschädigt. Lassen Sie sie erneut speichern und senden.
recording-unreadable = Die Datei ließ sich nicht lesen. Kopieren Sie sie in einen lokalen Ordner und öffnen Sie sie erneut.
recording-damaged = Die Datei ist beschädigt: Zwischen { $after } und { $before } fehlen { $bytes } Bytes.
recording-damaged-start = Der Anfang der Datei ist beschädigt: Vor { $before } fehlen { $bytes } Bytes.
recording-cut-off = Die Datei bricht nach { $after } ab: Ihre letzten { $bytes } Bytes sind unlesbar, und alles Weitere fehlt.
recording-more-gaps = Es gibt weitere Lücken.
recording-lacks = Die Aufzeichnung enthält nichts { $when }.
recording-between = zwischen { $after } und { $before }
recording-before = vor { $before }
recording-after = nach { $after }
recording-setpoint = Vorgabe { $value }
recording-not-live = Dies ist eine Aufzeichnung. Nichts hier ist aktuell, und nichts lässt sich steuern.

## Traffic

traffic-filter = Telegramme zeigen
traffic-all = Alle
traffic-sent = Gesendet
traffic-received = Empfangen
traffic-commands = Befehle
traffic-errors = Fehler
traffic-copy = Zeilen kopieren
traffic-count = { $count } Telegramme
traffic-position = Erstes gezeigtes Telegramm
traffic-time = Zeit
traffic-port = Port
traffic-direction = Richtung
traffic-bytes = Bytes
traffic-meaning = Bedeutung
traffic-other = Erkennung oder Einrichtung des Adapters
traffic-unasked = Gehört zu keiner Anfrage
traffic-to = An { $address }: { $what }
traffic-status = Statusabfrage
traffic-stop = Stopp
traffic-emergency-stop = Notstopp, an alle
traffic-drive = Fahrstufe { $step } %, { $direction }
traffic-servo = Servosignal überschreiben, { $width } µs
traffic-panel = Bedienpult: { $switches }, Drehzahl { $share } %
traffic-read = { $what } lesen
traffic-write = Schreiben: { $what } = { $value }
traffic-control = { $mode } { $target } in { $duration } ms
traffic-start-motor = Motor starten
traffic-stop-control = Anhalten
traffic-version = Firmware-Version
traffic-acknowledged = Bestätigt
traffic-no-fault = Kein Fehler
traffic-no-reply = Fehler: keine Antwort
traffic-only-echo = Fehler: nur das Echo
traffic-garbage = Fehler: keine Antwort in diesen Bytes
traffic-damaged = Fehler: abgebrochen oder falsche Checksumme
traffic-doubtful = Ein unerwarteter Wert, der noch einmal abgefragt wird
traffic-rejected = Fehler: abgelehnt (NACK)
traffic-wrong-length = Fehler: falsche Länge für dieses Gerät
traffic-stop-motor = Motor aus
traffic-from = Von { $address }: { $what }
traffic-no-readings = keine neuen Messwerte
traffic-limits = Grenzen setzen: { $speed } Rotorumdrehungen/s, { $current } A
traffic-ramp = Rampe
traffic-read-endpoint = Eigenschaft { $number } lesen
traffic-set = { $what } setzen
traffic-store = Dauerhaft schreiben: { $what }
traffic-target = Sollwert
traffic-timeout = Zeitgrenze setzen: { $millis } ms

## Export

export-title = Inhalt des CSV-Exports
export-range = Bereich
export-whole = Ganze Aufzeichnung
export-visible = Wie im Diagramm
export-dialect = CSV-Format
export-standard = Standard
export-german = Deutsches Excel
export-csv = CSV exportieren

## Report

report-title = Supportbericht
report-note = Was ist passiert?
report-save = Bericht speichern
report-update = Vorschau erneuern
report-preview = Die Datei enthält, was Sie unten sehen, und die Aufzeichnung. Sie wird nur gespeichert; wer sie bekommt, entscheiden Sie.
report-how-to-open = Zur Wiedergabe wählen Sie diese Datei in Motorbench unter „Aufzeichnung öffnen“.
report-devices = Geräte und Einstellungen
report-charts = Diagramme
report-details = Technische Angaben
report-app = Motorbench
report-browser = Browser
report-period = Zeitraum (UTC)
report-from-to = { $from } bis { $to }
report-recording = Aufzeichnung
report-holds-part = Diese Datei enthält nur die folgenden Abschnitte ({ $size } KiB, Zeiten in UTC): ihren Datenverkehr, die Einstellungen, Ihre Notiz und Ihre Namen für die Regler. Eine Wiedergabe hat keine Befunde aus anderen Zeiten.
report-holds-all = Diese Datei enthält die ganze Aufzeichnung ({ $size } KiB): den Datenverkehr, die Einstellungen, Ihre Notiz und Ihre Namen für die Regler.
report-adapter = Adapter
report-chart = { $place }, über { $seconds } s. Gestrichelte Linien sind Fehler.
report-lane = { $reading }: { $min } bis { $max }
report-timeline = Fehler und Ereignisse (UTC)
report-left-out = { $count } frühere Ereignisse stehen nur in der Aufzeichnung.
report-no-faults = Es wurde kein Fehler gemeldet.
report-no-faults-in-part = In dem Teil, den die Aufzeichnung enthält, wurde kein Fehler gemeldet.
report-first = { $title } ({ $code }), zuerst um { $time }
report-save-this = Diesen Bericht speichern
