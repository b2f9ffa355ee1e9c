## Geared

geared-ratio = Übersetzung
geared-ratio-question = Wie ist die Übersetzung?
geared-ratio-hint = Sie steht meist im Namen des Motors hinter dem Strich: 8 beim GIM6010-8. Zählt der Treiber an der Abtriebswelle, ist sie 1. Die Messung zeigt, was gilt.
geared-ratio-remembered = { $ratio } verwenden, wie zuletzt
geared-ratio-from-link = Der Link gibt die Übersetzung { $ratio } vor.
geared-measure = Von Hand messen
geared-measuring = Drehen Sie die Abtriebswelle genau einmal herum. Gezählte Umdrehungen: { $turns }
geared-use-ratio = { $ratio } verwenden
geared-use-measured = Verwenden
geared-off = Motor aus
geared-on = Motor an
geared-on-in = Motor an: { $mode }
geared-calibrating = Kalibriert
geared-homing = Referenzfahrt
geared-other-state = Zustand { $number }
geared-calibrate = Kalibrieren
geared-calibration-runs = Kalibrierung läuft. Halten Sie Abstand, bis sie von selbst endet. „Stopp“ bricht sie ab.
geared-save-gains = Verstärkungen speichern
geared-gains-hint = Die Eingabetaste übernimmt eine Verstärkung sofort, auch im Lauf. Sie gilt bis zum Neustart des Treibers, außer Sie speichern sie.
geared-gain-unknown = Nicht lesbar
geared-restart = Treiber neu starten
geared-restart-confirm = Jetzt neu starten
geared-restart-consequence = Der Treiber vergisst nicht gespeicherte Verstärkungen, und wie viele Umdrehungen die Welle gemacht hat.
geared-position-unclear = Die Position wurde nicht gehalten, weil die Welle nicht zur Ruhe kam. Lassen Sie sie stillstehen und schalten Sie erneut scharf.
geared-shared-bus = Ein anderes Protokoll oder Programm nutzt diesen Bus, deshalb werden nur noch Stopps gesendet. Ziehen Sie das Gerät ab, oder beenden Sie das Programm.

## Speaker

speaker-odrive = einen ODrive-ähnlichen Treiber
speaker-gdz = einen GDZ-Treiber
speaker-gim = einen Treiber mit dem eigenen Protokoll von SteadyWin
speaker-mit = einen Treiber im MIT-Modus
speaker-extended = ein Gerät mit 29-Bit-Telegrammen, etwa einen GDK
speaker-unknown = ein anderes Gerät oder Programm
