device-spc2200 = SPC2200

## Spc2200

spc2200-address = Adresse
spc2200-at = Adresse { $address }
spc2200-name = Name
spc2200-scan-done = Suche beendet. Antwortende Regler: { $count }.
spc2200-scan-empty = Suche beendet: An keiner Adresse antwortet ein Regler. Prüfen Sie die Versorgung und ob A und B vertauscht sind.
spc2200-synchronise = Synchronisation
spc2200-synchronised = Die Synchronisation wurde an alle Regler gesendet. Die Regler bestätigen sie nicht.
spc2200-step = Fahrstufe
spc2200-step-slider = Fahrregler
spc2200-direction = Fahrtrichtung
spc2200-left = Links
spc2200-right = Rechts
spc2200-limits = Max. { $volts } V, Impulse { $pulses } V
spc2200-fan-running = Lüfter läuft
spc2200-watchdog-off = Der Befehls-Timeout ist aus. Reißt die Verbindung ab, fährt der Zug weiter.
spc2200-drive-values = Fahreinstellungen
spc2200-setup = Setup
spc2200-setup-hint = Setup-Werte sind nicht aus dem Regler auslesbar. Scharfschalten sendet die hier gezeigten.
spc2200-setup-current = Der Regler hat diese Werte bestätigt.
spc2200-send-setup = Setup schreiben
spc2200-send-setup-confirm = Jetzt schreiben
spc2200-send-setup-consequence = Das ersetzt Kurzschlussdauer, Befehls-Timeout, „Temperatur Lüfter ein“ und Antwort-Delay des Reglers. Die alten Werte sind nicht auslesbar und gehen verloren.
spc2200-timeout-too-short = Nicht scharf: Bei { $armed } scharfen Reglern kann dieser Bus nur alle { $needed } s einen Befehl zusichern, und der Befehls-Timeout an Adresse { $address } ist kürzer. Erhöhen Sie ihn auf mindestens { $needed } s.
spc2200-frequencies-crossed = Nichts gesendet: Die untere Impuls-Frequenz (Fa) liegt über der oberen (Fb). Ändern Sie eine der beiden.
spc2200-device-type = Gerätetyp
spc2200-software-version = Softwareversion
spc2200-byte-7 = Byte 7 (roh)
spc2200-presets = Gemerkte Werte
spc2200-preset-name = Lok oder Abschnitt
spc2200-presets-hint = Merken Sie Fahreinstellungen und Setup unter einem Namen vor. Die Werte bleiben in diesem Browser.
spc2200-save = Werte merken
spc2200-replace-confirm = Ersetzen
spc2200-replace-consequence = Die als { $name } gemerkten Werte werden durch die gezeigten ersetzt.
spc2200-delete-consequence = Die als { $name } gemerkten Werte werden aus diesem Browser entfernt.
spc2200-doubts = Die Unterlagen des Herstellers nennen keine Adresse für den Notstopp; wir senden Adresse 0. Das ist nicht an Hardware bestätigt, daher wird jeder Regler auch über seine eigene Adresse gestoppt.
spc2200-drive-values-hint = Die untere Impuls-Frequenz darf nicht über der oberen liegen. Im scharfen Zustand gilt ein Wert erst mit der Eingabetaste.
spc2200-adapter = USB auf RS485, halbduplex, für 38400 Baud.
spc2200-controller = Regler
spc2200-kind = Fahrregler für Modellbahnen
spc2200-recognise = Er heißt SPC2200 und speist ein Gleis.
spc2200-wiring = A an A und B an B. Bis zu 16 teilen sich das Adernpaar, jeder mit eigener Adresse von 0 bis 15. Die Klemmen stehen im Handbuch des Herstellers.

## Setting

setting-ImaxT = Kurzschlussdauer
setting-CMDT = Befehls-Timeout
setting-Tfan = Temperatur Lüfter ein
setting-DlyT = Antwort-Delay
setting-Umax = Max. Ausgangsspannung
setting-Uimp = Impulsspannung
setting-Fa = Impuls-Frequenz unten
setting-Fb = Impuls-Frequenz oben
setting-Tbes = Beschleunigungszeit
setting-Tbre = Bremszeit

## Fault

fault-Imax =
    .title = Kurzschluss
    .cause = Das Gleis zieht zu viel Strom. Der Ausgang ist noch eingeschaltet.
    .remedy = Nach einem entgleisten Fahrzeug oder Metall auf den Schienen suchen.
fault-ImaxError =
    .title = Wegen Kurzschluss abgeschaltet
    .cause = Ein Kurzschluss hielt länger an als die Kurzschlussdauer. Der Regler meldet das nur einmal.
    .remedy = Ursache beheben und Fehler löschen, um wieder scharfzuschalten.
fault-TmaxError =
    .title = Übertemperatur
    .cause = Der Regler ist zu heiß und hat die Fahrspannung abgeschaltet.
    .remedy = Abkühlen lassen. Lüfter und Last prüfen.
