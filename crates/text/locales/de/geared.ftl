## Geared

geared-ratio = Übersetzung
geared-ratio-question = Wie ist die Übersetzung?
geared-ratio-hint = Sie steht meist im Namen des Motors hinter dem Strich: 8 beim GIM6010-8.
geared-ratio-hint-gdz = Messen Sie sie: Ein GDZ zählt vielleicht an der Abtriebswelle, dann ist sie 1. Sonst steht sie im Namen des Motors hinter dem Strich, etwa 8 beim GIM6010-8.
geared-ratio-remembered = { $ratio } verwenden, wie zuletzt
geared-ratio-from-link = Der Link gibt die Übersetzung { $ratio } vor.
geared-ratio-doubt = Als Übersetzung ist { $ratio } angegeben, der Treiber hat aber { $stored } gespeichert. Ist sie zu hoch, dreht die Welle schneller und weiter als angezeigt. Prüfen Sie das, bevor Sie fahren.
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
geared-done = { $what }: erledigt.
geared-broken-off = { $what }: abgebrochen, nichts wurde gespeichert. Starten Sie den Treiber neu, damit wieder gilt, was er gespeichert hat.
geared-position-unclear = Die Position wurde nicht gehalten, weil die Welle nicht zur Ruhe kam. Lassen Sie sie stillstehen und schalten Sie erneut scharf.
geared-shared-bus = Ein anderes Protokoll oder Programm nutzt diesen Bus, deshalb werden nur noch Stopps gesendet. Ziehen Sie das Gerät ab, oder beenden Sie das Programm.

## Speaker

speaker-odrive = einen ODrive-ähnlichen Treiber
speaker-gdz = einen GDZ-Treiber
speaker-gim = einen Treiber mit dem eigenen Protokoll von SteadyWin
speaker-mit = einen Treiber im MIT-Modus
speaker-extended = ein Gerät mit 29-Bit-Telegrammen, etwa einen GDK
speaker-unknown = ein anderes Gerät oder Programm
