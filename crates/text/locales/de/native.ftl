### Words for programs and the command line. The page does not load them.

## Host

host-unusable-parameter = { $name }={ $value } ist nicht verwendbar. { $remedy }
host-watchdog-too-short = Die Zeit des Watchdogs ist zu kurz. Verwenden Sie mindestens { $least } s.
host-port-missing = Den Port { $path } gibt es nicht. Stecken Sie den Adapter ein. Der Befehl motorbench ports nennt die Namen.
host-port-busy = Ein anderes Programm belegt den Port { $path }. Ist es die Motorbench-Seite, drücken Sie dort „Trennen“.
host-port-busy-linux = Ein anderes Programm belegt den Port { $path }. Ist es die Motorbench-Seite, drücken Sie dort „Trennen“. Der Befehl fuser -v { $path } zeigt, welches es ist.
host-port-forbidden = Sie dürfen { $path } nicht öffnen. Treten Sie der Gruppe bei, der er gehört, meist dialout: Führen Sie sudo usermod -aG dialout $USER aus, und melden Sie sich neu an.
host-port-unusable = { $path } lässt sich nicht als serieller Port öffnen. Der Befehl motorbench ports nennt die Namen. Das System meldet: { $reason }
host-unplugged = Der Adapter wurde abgezogen. Stecken Sie ihn ein, und starten Sie neu.
host-reconnecting = Der Adapter wurde abgezogen. Stecken Sie ihn wieder in dieselbe Buchse, dann geht die Messung weiter.
host-backstop-not-started = Nicht scharf: Der Backstop ist nicht gestartet, also der zweite Prozess, der den Motor stoppt, wenn dieser abgebrochen wird. Prüfen Sie, ob dieses Programm andere starten darf, und versuchen Sie es erneut. Die Ursache: { $reason }
host-backstop-not-ready = Er hat sich beendet oder antwortet nicht.
host-backstop-ended = Gestoppt, weil der Backstop beendet wurde, also der zweite Prozess, der den Motor stoppt, wenn dieser abgebrochen wird. Lassen Sie den Prozess motor-backstop laufen, und starten Sie neu.
host-backstop-took-over = Das Programm hat geendet, ohne seinen Motor zu stoppen.
host-backstop-stopped = { $device } hat jetzt den Stopp bestätigt, den ein zweiter Prozess gesendet hat.
host-confirmed-late = Der Regler hat den Stopp inzwischen bestätigt. Bis dahin war er nicht steuerbar; prüfen Sie Kabel und Versorgung.
host-interrupted = Abgebrochen.
host-crashed = Der Teil von Motorbench, der mit dem Port spricht, ist abgestürzt. Bitte melden Sie das, mit der Meldung darüber.
host-hangs = Der Teil von Motorbench, der mit dem Port spricht, hängt im System. Ziehen Sie den Adapter ab, und starten Sie neu.
host-switched-off = Nicht scharf: Der Regler hat abgeschaltet. Beheben Sie die Ursache. Schalten Sie dann den Regler aus und ein, oder drücken Sie auf der Seite „Fehler löschen“.
host-left-alone = Nichts gesendet: Dieser Regler folgt seinem Empfänger. Stoppen Sie ihn mit dem Sender, oder trennen Sie die Versorgung.
host-no-value = { $reading } hat keinen Wert: { $absence }.
host-no-such-limit = { $device } hat diese Grenze nicht. Lassen Sie sie weg.
host-guard-not-a-number = Die Grenze eines Wächters ist keine Zahl, er könnte also nie auslösen. Geben Sie eine Zahl an.
host-guard-elsewhere = Ein Wächter nennt eine andere Adresse als diese Verbindung, er könnte also nie auslösen. Lassen Sie die Adresse weg.
host-other-channel = { $device } lässt sich für diesen Kanal nicht scharfschalten. Möglich sind: { $channels }.
host-needs-idle = Nicht scharf: Ein Servosignal braucht das Ruhesignal, bei dem der Motor steht. Geben Sie es als Option idle an (in der Shell --idle). Mit einer Drehrichtung sind es etwa 1000 µs, mit Umkehr etwa 1500 µs; dort ist 1000 µs Vollgas rückwärts.
host-panel-limits = Nicht scharf: Ströme und Rampen gelten nur für eine Drehzahl und würden ein Servosignal nicht begrenzen. Lassen Sie sie weg, und verwenden Sie die Gasgrenze oder einen Wächter.
host-file-exists = { $path } gibt es schon und wird nicht ersetzt. Wählen Sie einen anderen Namen, oder löschen Sie die Datei.
host-file-not-created = { $path } lässt sich nicht schreiben. Prüfen Sie, ob es den Ordner gibt und ob Sie dort schreiben dürfen. Das System meldet: { $reason }
host-recording-failed = Die Aufzeichnung endet vorzeitig, weil { $path } nicht geschrieben werden konnte. Prüfen Sie den freien Platz. Das System meldet: { $reason }
host-interface-down = Die CAN-Schnittstelle { $name } ist aus. Schalten Sie sie mit der Bitrate des Treibers ein: sudo ip link set { $name } up type can bitrate 500000
host-interface-missing = Es gibt keine CAN-Schnittstelle { $name }. Stecken Sie den Adapter ein, und sehen Sie den Namen nach mit: ip link show type can
host-needs-gear-ratio = Nichts gesendet: Dieser Treiber braucht die Übersetzung. Geben Sie sie als Option gear an (--gear in einer Shell). Sie steht im Namen des Motors hinter dem Strich.
host-no-settings = Dafür ist ein GIM mit GDS- oder GDZ-Treiber nötig, aber es antwortet: { $device }. Prüfen Sie den Port.
host-not-found = Unter ID { $id } antwortet kein Regler. Prüfen Sie seine Versorgung und seine ID.
host-other-driver = Der Aufbau nennt für dieses Gelenk eine andere Treiberart: { $device }. Schließen Sie diese an, oder korrigieren Sie den Aufbau.
host-pose-unknown = Das Gelenk kann seine Umdrehungszählung verloren haben, sodass Null und Grenzen falsch sein können. Bestätigen Sie zuerst seine Stellung.
host-no-odrive-settings = Für einen ODrive-ähnlichen Treiber gibt es hier keine Sicherungen, weil sich die Nummern seiner Einstellungen je nach Firmware verschieben. Nehmen Sie dafür das Programm des Herstellers an seinem USB-Anschluss.

## Options and files

cli-bad-option = --{ $name } { $value } ist nicht verwendbar. { $remedy }
cli-needs-option = Die Datei ist nicht eindeutig. Ergänzen Sie --{ $option } mit einem dieser Werte: { $options }.
cli-port-and-file = Nennen Sie einen Port und dann eine Datei, oder --demo und eine Datei.
cli-unreadable = Prüfen Sie den Namen, und ob Sie die Datei lesen dürfen. Das System meldet: { $reason }
cli-is-device = Das ist ein Gerät, etwa ein Port. Nennen Sie erst den Port und dann die Datei.
cli-newer-format = Die Datei hat die Formatversion { $version }, die dieses Motorbench nicht kennt. Installieren Sie das neueste Motorbench.
cli-no-recording = Das ist keine Aufzeichnung und kein Supportbericht von Motorbench. Verwenden Sie eine Datei, die mit --record oder auf der Seite gespeichert wurde.
cli-no-backup = Das ist keine GIM-Sicherung von Motorbench. Verwenden Sie eine Datei, die mit motorbench gim backup oder auf der Seite gespeichert wurde.
cli-file-failed = { $path } konnte nicht ganz geschrieben werden. Prüfen Sie den freien Platz. Das System meldet: { $reason }
cli-output-failed = Die Ausgabe konnte nicht ganz geschrieben werden. Prüfen Sie den freien Platz. Das System meldet: { $reason }
cli-same-file = Zwei Ausgaben nennen dieselbe Datei. Geben Sie jeder eine eigene.
cli-name-too-long = Verwenden Sie höchstens { $longest } Zeichen.
cli-no-sheets = Nur eine Arbeitsmappe hat Blätter. Lassen Sie --sheet weg.
cli-one-part = Die Datei hat keine Zeilen mehrerer Geräte oder Gelenke. Lassen Sie --rows-of weg.
cli-add-option = Ergänzen Sie --{ $option } mit einem dieser Werte: { $options }.
cli-or-all-rows = Sind sie ein einziger Plan, ergänzen Sie --all-rows.
cli-guard-form = Nennen Sie einen Messwert und seine Grenzen, etwa temperature:max=80 oder speed:min=900:max=1100:hold=2.
cli-guard-empty = min liegt über max, er würde also immer auslösen. Tauschen Sie die beiden.

## Questions

cli-yes-or-no = [j/N]
cli-answers-for-yes = j ja y yes
cli-ask-run = Motor starten?
cli-ask-idle = Dieses Ruhesignal trotzdem verwenden?
cli-ask-write = Dauerhaft schreiben?
cli-no-terminal = Nichts getan, weil es kein Terminal für die Rückfrage gibt. Ergänzen Sie { $option }, um fortzufahren.
cli-declined = Nichts getan.

## Watching

cli-no-ports = Kein USB-Adapter gefunden. Stecken Sie ihn ein, oder versuchen Sie ein anderes Kabel. Mit --all erscheinen auch die übrigen Ports.
cli-connected = Verbunden mit { $device } an { $port }.
cli-connected-demo = Verbunden mit einer Simulation: { $device }.
cli-stopped-bus = Der Stopp ging an jeden Treiber, der zu hören ist: { $ids }. Mit --id geht er nur an einen.
cli-try-via = Ein GIM an CAN braucht --via slcan, usbcan oder socketcan, und einer mit einer anderen ID als 1 braucht --id.
cli-no-voltage-class = Spannungen brauchen die Spannungsklasse des SLS. Ergänzen Sie --voltage 24, 42 oder 60.
cli-other-sensors = Für einen anderen Sensor am Powermodul ergänzen Sie --beta und --r25.
cli-missed = Die Ausgabe wurde nicht rechtzeitig gelesen, daher fehlen darin { $count } Messungen. Eine Aufzeichnung enthält alle.
cli-clear-faults = Der Befehl kann keine Fehler löschen: Schalten Sie den Regler aus und ein, oder verwenden Sie die Seite.
cli-no-faults = Keine Fehler
cli-faults = Fehler: { $faults }

## Runs

cli-plan = Der Lauf dauert { $length } s und gibt { $channel } zwischen { $lowest } und { $highest } vor.
cli-plan-refused = { $file } lässt sich nicht ausführen. { $cause }
cli-limit-option = Die Option dafür ist { $option }.
cli-conditions = Dabei gilt: { $conditions }.
cli-run-consequence = Der Motor wird sich bewegen und am Ende gestoppt. Strg+C stoppt ihn früher, ersetzt aber keinen Not-Aus-Schalter.
cli-run-consequence-sinus = Danach folgt der Motor seinem Empfänger und läuft wieder an, wenn dieser Gas gibt.
cli-run-consequence-throttle = Der Empfänger gibt mit { $width } µs Gas. Danach folgt ihm der Motor wieder und läuft sofort an.
cli-run-consequence-gim = Ein gestoppter GIM hält seine Last nicht. Bei gezogenem Kabel kann nichts einen GIM stoppen.
cli-plug-in-again = Stecken Sie den Adapter wieder in dieselbe Buchse, dann wird der Stopp gesendet. Der Befehl wartet darauf { $seconds } s.
cli-bad-line = Beschädigte oder fehlende Antworten auf dieser Verbindung: { $count }. Ein verfälschtes Telegramm kann einen Lauf beenden; prüfen Sie daher zuerst das Kabel.
cli-run-flawed = Der Lauf ist fehlgeschlagen, wegen des Fehlers oder der Warnung des Wächters weiter oben.
cli-level-too-short = Eine Stufe endet vor der Einschwingzeit und hat daher keine Werte. Verringern Sie --settling.
cli-no-levels = Der Plan hält keine Stufe, daher hat die Tabelle keine Zeilen. Den Verlauf erhalten Sie mit --results oder --record.

## Staying awake

cli-awake-purpose = Verbindung zu einem Motorregler
cli-awake-no-answer = Es antwortet nicht.
cli-not-awake = Der Computer ließ sich nicht wach halten. Im Ruhezustand zeichnet er nichts auf und kann keinen Motor stoppen; schalten Sie daher den automatischen Ruhezustand aus. Das System meldet: { $reason }

## Backups

cli-backup-incomplete = In der Sicherung fehlt, was nicht gelesen werden konnte: { $items }. Beheben Sie etwaige Fehler, prüfen Sie das Kabel, und versuchen Sie es erneut.
cli-diff-incomplete = Nicht lesbar und daher nicht verglichen: { $items }. Beheben Sie etwaige Fehler, prüfen Sie das Kabel, und versuchen Sie es erneut.
cli-left-out = { $change } wird ausgelassen, weil es nur für einen Antrieb oder Bus gilt. Zum Schreiben ergänzen Sie --also { $name }.
cli-driver-changed = Nichts geschrieben, weil sich die Werte des Treibers seit der Anzeige geändert haben. Starten Sie neu.
cli-backup-taken = Die bisherigen Werte des Treibers stehen in { $path }.
cli-writes-incomplete = Nur { $verified } von { $total } Änderungen wurden geschrieben und geprüft. Beheben Sie die Ursache, und stellen Sie erneut wieder her. Dabei wird nur geschrieben, was noch abweicht.
cli-no-gear-ratio = Drehzahl und Position der Welle brauchen die Übersetzung. Ergänzen Sie --gear 8, oder die Zahl hinter dem Strich im Namen des Motors.
cli-position-unknown = Dieser Treiber nennt seine Position erst bei eingeschaltetem Motor. Ein Sollwert jenseits der Weggrenze beendet den Lauf dann, bevor er sich bewegt.

## Joints

cli-setup-saved = Der Aufbau ist in { $path } gespeichert.
cli-setup-other-device = Der Aufbau sagt nicht, welche Treiber an diesem Port sind, oder nennt andere. Ergänzen Sie --device mit einem von: { $options }.
cli-angle-form = Geben Sie einen Winkel mit Einheit an, etwa -45deg oder 0.8rad.
cli-joint-by-id = ID { $id }
cli-limits-of-setup = Im Aufbau ist die kleinste Position { $lowest } und die größte { $highest }.
cli-joints-missing = Diese Gelenke des Aufbaus antworten nicht: { $joints }. Prüfen Sie Versorgung, Kabel und --last.
cli-pose-reads = { $joint } zeigt { $angle }, und das muss auf { $within } genau stimmen.
cli-pose-doubt = Ohne Versorgung kann ein Treiber die Zahl seiner Umdrehungen verlieren. Steht ein Gelenk woanders, geben Sie das an, etwa mit --pose knie=40deg.
cli-ask-pose = Steht jedes Gelenk dort, wo es angezeigt wird?
cli-port-and-changes = Nennen Sie einen Port oder --demo und dann die Änderungen, etwa id=2.
cli-bad-change = { $pair } ist nicht verwendbar, also wurde nichts geändert. { $remedy }
cli-set-twice = Der Name steht doppelt da. Entfernen Sie einen.
cli-needs-setup = Dafür ist ein Aufbau nötig. Ergänzen Sie --setup mit dem Namen seiner Datei, die neu sein darf.
cli-zero-needs-setup = Der Treiber hat keinen Nullpunkt übernommen, also kann ihn nur ein Aufbau aufbewahren. Ergänzen Sie --setup mit dem Namen seiner Datei, die neu sein darf.
cli-renumbered = Der Treiber antwortet jetzt unter der ID { $id }.
cli-joint-form = Geben Sie den Namen eines Gelenks im Plan und seine ID an, etwa knie=3.
cli-joint-not-in-plan = Sie hat kein Gelenk „{ $name }“. Verwenden Sie in --joint eines von: { $options }.
cli-joint-unknown = Für „{ $name }“ ist kein Treiber bekannt. Ergänzen Sie --joint "{ $name }=ID" mit seiner ID oder mit none, um es auszulassen.
cli-joint-twice = „{ $first }“ und „{ $second }“ würden beide die ID { $id } bewegen. Geben Sie jedem mit --joint eine eigene.
cli-joint-absent = „{ $name }“ (ID { $id }) ist nicht zu erreichen.
cli-no-joint-left = Alle Gelenke sind ausgelassen. Geben Sie einem mit --joint eine ID.
cli-id-with-joints = Die Gelenke des Plans haben ihre eigenen IDs. Lassen Sie die Option weg.
cli-or-joints = Gehört jede Spalte zu einem Gelenk, ergänzen Sie --setup mit der Datei des Aufbaus oder für jede --joint NAME=ID.
cli-joints-hold = Die Gelenke halten ihre Stellung. Stützen Sie die Last ab, und schalten Sie sie dann mit der Eingabetaste stromlos.
cli-joint-lets-go = { $joint } hält nicht mehr.
cli-gear-differs = Der Aufbau hat { $kept } für { $joint }. Lassen Sie die Option weg, oder korrigieren Sie die Datei und setzen Sie den Nullpunkt neu.
cli-not-in-setup = Die ID { $id } steht nicht im Aufbau, hat also keinen Nullpunkt und keine Grenzen.
cli-name-the-joint = Nennen Sie mit --id ein Gelenk des Aufbaus, oder lassen Sie --setup weg.
cli-which-joint = Nichts wurde geändert, denn es antwortet der Treiber von „{ $name }“. Ist er gemeint, ergänzen Sie --id { $id }. Prüfen Sie sonst, ob der neue Aktuator an ist, und geben Sie seine ID an.
cli-id-in-doubt = Im Aufbau hat das Gelenk noch die ID { $from }. Findet gim scan seinen Treiber unter der ID { $to }, korrigieren Sie das in der Datei.
cli-to-replace = Ersetzt dieser Treiber den jenes Gelenks, ändern Sie nur seine ID.
cli-replaces-driver = Er wird der Treiber von { $joint }, dessen Nullpunkt Sie dann neu setzen müssen.
