## Live view

live-title = Live-Ansicht
live-recording-title = Live-Ansicht von { $devices }
live-share = Live teilen
live-start = Teilen starten
live-stop = Teilen beenden
live-offer = Ein Techniker kann diese Seite aus der Ferne mitverfolgen, mit einem Link und ohne Installation.
live-set-up = Techniker zusehen lassen
live-lead = Nichts verlässt diesen Computer, bevor Sie Teilen starten drücken.
live-what = Gesendet werden die letzten 10 Minuten, bis zu 2 Minuten um jeden früheren Fehler oder Befund und alles Weitere, von jedem Port, der verbunden ist oder war: Messwerte, Fehler, Ihre Befehle, Einstellungen, Ihre Namen für Regler und der Typ des Adapters. Der Browser dessen, der zusieht, speichert das.
live-who = Sie erhalten einen Link. Jeder, der ihn hat, kann zusehen.
live-who-invited = Sie sind einer Einladung gefolgt. Wer sie geschickt hat, kann zusehen, und jeder andere, der sie hat.
live-cannot-drive = Wer zusieht, kann nichts fahren, stoppen oder ändern. Das Stoppen bleibt Ihre Aufgabe.
live-way = Alles läuft verschlüsselt über das Relay { $host }. Es sieht nur Ihre Internetadresse, Größen und Zeiten.
live-way-unknown = Alles läuft verschlüsselt über ein Relay, also einen Server, der Nachrichten weiterreicht.
live-relay = Relay
live-no-relay = Es ist kein Relay eingestellt. Bitten Sie Ihren Support oder den Betreiber dieser Seite um einen Link mit Relay. Jeder MQTT-Broker mit WebSocket genügt, etwa Mosquitto. Ohne Relay senden Sie den Bericht.
why-no-relay = Dafür fehlt die Adresse eines Relays.
live-relay-scheme = Die Adresse eines Relays beginnt mit wss://, etwa wss://relay.example.com/mqtt.
live-relay-unencrypted = Ein Relay auf einem anderen Computer braucht wss://. Nur localhost und 127.0.0.1 dürfen ws:// haben.
live-relay-malformed = Das ist keine Adresse eines Relays. Schreiben Sie sie wie wss://relay.example.com:8884/mqtt, ohne Leerzeichen und mit höchstens 300 Zeichen.
live-report-instead = Stattdessen Bericht speichern
live-inviter-watches = Wer Sie eingeladen hat, kann jetzt zusehen und braucht keinen Link von Ihnen. Andere können mit diesem Link oder Code zusehen.
live-link-not-yet = Niemand kann zusehen, bis { $host } antwortet. Beenden Sie das Teilen, um die Adresse zu berichtigen.
live-pass-on = Senden Sie diesen Link an Ihren Techniker, oder lesen Sie den Code mit einem Telefon. Jeder, der ihn hat, kann zusehen.
live-ends = Das Teilen läuft weiter, wenn Sie diese Ansicht schließen. Es endet mit Teilen beenden, mit dem Trennen des letzten Ports oder mit dem Schließen der Seite.
live-copy = Diesen Link kopieren
live-copied = Kopiert.
live-qr-code = Der Link als QR-Code
live-sharing =
    { $viewers ->
        [0] Sie teilen live. Niemand sieht zu.
        [1] Sie teilen live mit 1 Zuschauer.
       *[other] Sie teilen live mit { $viewers } Zuschauern.
    }
live-connecting = Verbindung zum Relay { $host } wird aufgebaut.
live-unreachable = Das Relay { $host } ist nicht erreichbar. Die Seite versucht es weiter. Prüfen Sie das Netzwerk und die Adresse des Relays.
live-refused = Das Relay { $host } weist diese Seite ab. Fragen Sie seinen Betreiber nach Benutzername und Passwort.
live-misbehaving = Das Relay { $host } sendet zu viel oder Unsinn. Die Seite hat aufgelegt und versucht es wieder.
live-bad-code = Der Code am Ende dieses Links ist abgeschnitten oder verändert. Bitten Sie noch einmal um den Link, und kopieren Sie ihn ganz.
live-while-connected = Eine Live-Ansicht lässt sich nicht öffnen, solange ein Port verbunden ist. Öffnen Sie den Link in einem anderen Tab.
live-insecure = Der Browser verschlüsselt nur für Seiten, die über HTTPS oder von localhost kommen. Öffnen Sie die Seite so.
live-worker-failed = Die Live-Ansicht ist beendet, weil ihr Code nicht geladen wurde oder abgestürzt ist. Das Fahren ist nicht betroffen. Prüfen Sie das Netzwerk, und starten Sie sie neu.
live-invite-title = Kunden zum Teilen einladen
live-invite-lead = Für den Support: Füllen Sie das Formular oben für das Gerät des Kunden aus. Sie erhalten einen Link zum Versenden, und diese Seite zeigt dann, was der Kunde teilt.
live-invite = Einladung erstellen
live-invited = Sie wurden eingeladen zu teilen, was diese Seite zeigt. Verbinden Sie zuerst. Die Seite fragt Sie dann und sendet nichts, bevor Sie zustimmen.
live-send-invitation = Falls Ihr Kunde noch nicht teilt, senden Sie ihm diese Einladung. Er öffnet sie in Chrome, verbindet und drückt Teilen starten.
live-leave = Live-Ansicht verlassen
live-only-watches = Diese Seite sieht nur zu. Sie kann nichts stoppen. Um einen Motor zu stoppen, sagen Sie es der Person am Gerät.
live-now = Live, { $time }
live-last = Nicht live. Letzte Daten: { $time }
live-nothing-yet = Noch keine Daten
live-waiting = Unter diesem Link teilt niemand. Der Kunde hat noch nicht begonnen oder schon aufgehört, oder der Link ist falsch.
live-full = Es sehen schon { $most } Zuschauer zu, mehr geht nicht. Sie kommen dazu, sobald einer geht.
live-catching-up = Frühere Daten werden geholt: { $percent } %. Endet das nicht, ist die Leitung zu langsam, und eine kleinere Abfragerate hilft.
live-late = Die Daten kommen etwa { $seconds } s zu spät. Das Relay oder eines der Netzwerke ist langsam.
live-no-data = Die Seite des Kunden antwortet, sendet aber keine Daten. Sie ist wohl beschäftigt oder hängt.
live-silent = Die Seite des Kunden antwortet nicht. Sie wurde geschlossen, oder ihr Computer schläft oder hat kein Netz.
live-ended = Der Kunde teilt nicht mehr. Sie können die Aufzeichnung noch speichern.
live-gap =
    { $count ->
        [1] Zwischen { $after } und { $before } kam nichts an.
       *[other] Es gibt { $count } Lücken. Die letzte liegt zwischen { $after } und { $before }.
    }
live-rejected = Veränderte oder wiederholte Nachrichten, die verworfen wurden: { $count }.
