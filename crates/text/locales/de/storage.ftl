## Storage

storage-unavailable = Der Browser lässt diese Seite nichts speichern, oder sein Speicher ist voll. Diese Änderung gilt nur bis zum Neuladen. Erlauben Sie Websitedaten oder schaffen Sie Platz.
storage-newer = Eine neuere Version von Motorbench hat in diesem Browser Einstellungen gespeichert. Sie bleiben unangetastet, Änderungen gelten hier also nur bis zum Neuladen. Mit Strg+Umschalt+R laden Sie die neuere Version.
storage-damaged = Die in diesem Browser gespeicherten Einstellungen sind unlesbar, daher gelten die Standardwerte. Der unlesbare Text bleibt für den Support im Speicher der Website.
storage-not-persistent = Ihre Arbeit ist in diesem Browser gespeichert. Er hat dauerhaften Speicher verweigert und kann sie löschen, wenn der Platz knapp wird. Speichern Sie Wichtiges als Datei, oder installieren Sie die Seite als App.
storage-bring-back = Zurückholen
storage-discard = Verwerfen
storage-discard-confirm = Änderungen verwerfen
storage-discard-consequence = Es wird endgültig aus diesem Browser entfernt.
storage-gim-edits = Änderungen von vorher, die nicht geschrieben wurden: { $items }.
storage-gim-backup = Ihre Änderungen an der Sicherung { $name } wurden nicht gespeichert.
storage-spc2200-values = Werte, die Sie vorher für diese Adresse eingegeben haben, liegen beiseite: { $values }.
