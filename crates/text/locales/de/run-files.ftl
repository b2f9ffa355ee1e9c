## Run file

run-file-at-row = Zeile { $row }: { $cause }
run-file-too-large = Die Datei ist größer als { $megabytes } MB. Entfernen Sie Spalten oder Zeilen.
run-file-other-channel = Dieses Gerät nimmt { $found } nicht an. Erlaubt sind: { $titles }.
run-file-unclosed-quote = Ein Anführungszeichen wird nie geschlossen. Schließen oder entfernen Sie es.
run-file-too-many-cells = Sie hat mehr Zellen als die Titelzeile. Trennen Sie bei Dezimalkommas die Zellen mit Semikolons.
run-file-empty = Zeit oder Vorgabe fehlt. Ergänzen Sie sie oder entfernen Sie die Zeile.
run-file-ambiguous = „{ $cell }“ kann ein Tausender- oder ein Dezimalzeichen enthalten. Entfernen Sie es oder hängen Sie eine Null an.
run-file-not-a-number = „{ $cell }“ ist keine Zahl oder Zeit in der Einheit der Spalte. Korrigieren Sie das, oder überspringen Sie die Zeile mit # und Leerzeichen am Anfang.
run-file-too-short = Ein Lauf braucht mindestens zwei Zeilen mit verschiedenen Zeiten. Fügen Sie eine hinzu.
run-file-too-many-rows = Ein Lauf hat höchstens { $rows } Zeilen. Behalten Sie nur die, an denen sich die Steigung ändert.
run-file-time-out-of-range = Die Zeit liegt außerhalb des Bereichs. Erlaubt sind 0 bis { $hours } Stunden.
run-file-out-of-order = Die Zeit ist früher als in der Zeile davor. Sortieren Sie die Zeilen.
run-file-third = Das ist die dritte Vorgabe zur selben Zeit. Zwei ergeben einen Sprung; entfernen Sie die mittlere.
run-file-out-of-range = Die Vorgabe liegt außerhalb des Bereichs. Verwenden Sie { $min } bis { $max }, oder ändern Sie die Grenzen des Geräts.
run-file-too-steep = Die Rampe ist schneller als die Drehzahlgrenze von { $rate } pro Sekunde. Geben Sie ihr mehr Zeit oder erhöhen Sie die Grenze.
run-file-choosing = Wählen Sie zuerst die Spalten der Datei, oder brechen Sie ab.
run-file-opening = Die Datei wird geöffnet …
run-file-reader-failed = Die Datei ist beschädigt oder hat zu viele Zellen für den Speicher. Speichern Sie nur die Spalten des Laufs, als CSV.
run-file-no-reader = Der Teil dieser Seite, der Dateien mit Läufen liest, ließ sich nicht laden. Prüfen Sie das Netzwerk und laden Sie neu.
run-file-dropped = Weggelassene Zeilen, die den Plan nicht ändern: { $rows }.
run-file-skipped = Übersprungene Zeilen ohne Vorgabe: { $rows }.
run-file-counted-from = Die Zeit zählt ab der ersten Zeile; dort steht { $first }.
run-file-ambiguous-time = „{ $cell }“ kann Stunden und Minuten oder Minuten und Sekunden bedeuten. Schreiben Sie Zeiten als h:mm:ss.
run-file-formula = Die Datei enthält eine Formel, aber nicht deren Wert. Öffnen Sie sie in einer Tabellenkalkulation und speichern Sie sie erneut.
run-file-several-devices = Diese Spalte hat Zeilen mehrerer Geräte. Wählen Sie eines.
run-file-empty-column = Die Spalte der Vorgabe ist leer. Wählen Sie eine andere.
run-file-unclear = Wählen Sie die Spalten der Zeit und der Vorgabe sowie deren Einheiten.
run-file-workbook-old = Das ist eine .xls-Arbeitsmappe oder eine mit Kennwort. Speichern Sie sie ohne Kennwort als .xlsx, .ods oder CSV.
run-file-workbook-damaged = Das ist eine beschädigte Arbeitsmappe oder ein anderes Archiv. Speichern Sie erneut als .xlsx, .ods oder CSV.
run-file-workbook-too-large = Die Arbeitsmappe ist entpackt größer als { $megabytes } MB. Speichern Sie nur das Blatt mit dem Lauf, oder speichern Sie es als CSV.
run-file-too-many-corners = Ohne die Zeilen, die nichts ändern, bleiben { $left }, ein Lauf hat aber höchstens { $rows }. Wählen Sie eine Spalte mit Vorgaben statt Messwerten, oder schneiden Sie einen kürzeren Teil heraus.
run-file-too-long = Die Datei hat mehr als { $rows } Zeilen. Schneiden Sie den nötigen Teil heraus.
run-file-no-table = In den ersten 100 Zeilen beginnt keine Tabelle mit Zeiten und Vorgaben. Verwenden Sie CSV, .xlsx oder .ods, mit der Spalte time und einer von: { $titles }.
run-file-refused = Die letzte Datei wurde nicht geöffnet. Öffnen Sie eine andere, oder behalten Sie den vorigen Lauf.

## Columns

columns-title = Spalten von { $file }
columns-first-rows = Erste Zeilen
columns-sheet = Blatt
columns-pick-sheet = Diese Arbeitsmappe hat mehrere Tabellen. Wählen Sie ein Blatt.
columns-same = Zeit und Vorgabe brauchen verschiedene Spalten.
columns-time-unit = Einheit der Zeit
columns-unit = Einheit der Vorgabe
columns-device = Zeilen von
columns-device-at = Port { $port }, Adresse { $address }
columns-fraction = 1 ist 100 %
columns-fraction-why = Eine Arbeitsmappe speichert 20 % als 0,2, und die ersten Zeilen haben keine Zahl über 1. Wählen Sie ihre Einheit.
columns-untitled = Spalte { $number }
columns-use = Diese Spalten verwenden
columns-choose = Spalten wählen
columns-incomplete = Die Auswahl ergibt noch keinen Lauf.
columns-remembered = Wie zuvor für diese Spaltentitel gewählt:
columns-setpoint-is = „{ $setpoint }“ stellt { $channel }, in { $unit }.
columns-time-is = „{ $time }“ ist die Zeit, in { $unit }.
columns-clock-is = „{ $time }“ ist die Zeit.
