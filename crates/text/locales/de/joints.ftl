## A joint

joint-zero = Hier Null
joint-zero-unset = Keine Null gesetzt. Positionen zählen wie im Treiber.
joint-zero-in-driver = Die Null ist im Treiber gespeichert.
joint-zero-in-setup = Die Null steht im Aufbau. Andere Programme zählen ab der Null des Treibers.
joint-zero-void = Der Nullpunkt gilt nicht mehr, weil der Treiber jetzt anders zählt. Setzen Sie ihn neu.
joint-zero-consequence = Die jetzige Stellung wird zur Position 0. Halten Sie das Gelenk still, bis das bestätigt ist.
joint-zero-consequence-gim = Der Treiber speichert das dauerhaft, also zählen auch andere Programme von dort. Vorher wird eine Sicherung gespeichert.
joint-zero-consequence-gdz = Der Treiber speichert das dauerhaft, also zählen auch andere Programme von dort. Sein früherer Nullpunkt lässt sich nicht zurückholen.
joint-zero-consequence-odrive = Dieser Treiber kann keinen Nullpunkt speichern, also bewahrt ihn der Aufbau auf.
joint-zero-moves-limits = Die kleinste und die größte Position zählen dann vom neuen Nullpunkt.
joint-no-limit = keine
joint-zeroed-in-driver = Die neue Null ist im Treiber gespeichert, und die Position wurde als null zurückgelesen.
joint-zeroed-in-setup = Die neue Null steht im Aufbau, weil der Treiber sie nicht speichert.
joint-zero-unproven = Das Gelenk hat sich bewegt, oder seine Position ließ sich nicht zurücklesen, also ist der Nullpunkt unbekannt. Halten Sie das Gelenk still, und setzen Sie ihn neu.
joint-pose-confirmed = Die Stellung ist bestätigt.

## The set-up's file

setup-name-too-long = Ein Name hat höchstens { $longest } Zeichen. Kürzen Sie ihn.
setup-bracket-in-name = In einem Plan beginnt mit einer Klammer die Einheit. Wählen Sie einen Namen ohne Klammer.
setup-name-taken = Ein anderes Gelenk heißt „{ $name }“. Wählen Sie einen anderen Namen.
setup-id-taken = Ein anderes Gelenk hat ID { $id }. Jedes braucht eine eigene.
setup-limits-need-zero = Ein ODrive-artiger Treiber hat ohne Nullpunkt keine bleibende Position. Setzen Sie den Nullpunkt vor den Grenzen.
setup-too-many = Ein Aufbau hat höchstens { $most } Gelenke. Entfernen Sie zuerst eines.
setup-too-large = Sie ist größer als { $limit } KiB und damit kein Aufbau. Wählen Sie eine Datei, die Motorbench als Aufbau gespeichert hat.
setup-foreign = Sie ist kein Aufbau. Wählen Sie eine Datei, die Motorbench als Aufbau gespeichert hat.
setup-broken = Sie ist in Zeile { $line }, Spalte { $column } beschädigt. Prüfen Sie dort Kommas, Anführungszeichen und Klammern.
setup-newer = Sie hat Version { $version }, und dieses Motorbench liest Version { $known }. Verwenden Sie ein neueres Motorbench.
setup-lacks = „{ $key }“ fehlt oder hat die falsche Form. Ergänzen Sie es, oder speichern Sie den Aufbau erneut.
setup-twice = „{ $key }“ kommt zweimal vor. Entfernen Sie eines.
setup-unknown-key = „{ $key }“ ist unbekannt. Verwenden Sie name, device, id, gear, zero, offset_deg, reversed, lowest_deg, highest_deg oder holds_for.
setup-bad-value = „{ $key }“ kann nicht { $value } sein. { $remedy }
setup-use-id = Verwenden Sie eine ganze Zahl.
setup-use-degrees = Verwenden Sie eine Gradzahl innerhalb von tausend Umdrehungen, mit Dezimalpunkt und ohne Einheit.
setup-in-joint = Gelenk { $number }: { $cause }

## A run for several joints

joints-file-too-many = Sie hat mehr als { $most } Gelenke. Entfernen Sie einige.
joints-file-no-names = Keine Spalte nennt das Gelenk jeder Zeile. Ergänzen Sie eine mit dem Titel „Gelenk“, oder geben Sie jedem Gelenk eine Spalte wie „Knie (Grad)“.
joints-file-unit = Die Spalte „{ $title }“ gehört zu einem Gelenk, hat aber keine Einheit, der es folgen kann. Ergänzen Sie eine wie in „Knie (Grad)“, oder wählen Sie die Spalten.
joints-file-twice = „{ $name }“ kommt zweimal vor, und ein Gelenk folgt einer Vorgabe. Entfernen Sie eines von beiden, oder benennen Sie es um.
joints-file-skipped = Leere Zellen: { $cells }. Ein Gelenk fährt dort geradlinig zu seinem nächsten Wert.
joints-file-left-out = Diesen Spalten folgt kein Gelenk: { $titles }.

## Setting a joint up

joint-name = Name des Gelenks
joint-reversed = Richtung umkehren
joint-is-reversed = Die Richtung ist umgekehrt.
joint-zero-confirm = Nullpunkt setzen
joint-lowest = Kleinste Position
joint-highest = Größte Position
joint-lowest-here = Hier die kleinste
joint-highest-here = Hier die größte
joint-lowest-remove = Keine kleinste
joint-highest-remove = Keine größte
joint-limits = Kleinste Position: { $lowest }. Größte Position: { $highest }.
joint-limits-hint = Geben Sie jede Grenze ein, oder bewegen Sie das Gelenk von Hand dorthin. Eine Vorgabe oder ein Plan jenseits davon wird abgelehnt, bevor sich etwas bewegt. Ein Gelenk mit Grenzen folgt nur Positionen.
joint-id-on-other-port = An einem anderen Port hatte ein Treiber dieselbe ID, und das Gelenk des Aufbaus gehört zu ihm. Geben Sie diesem Treiber unter „Aufbau“ eine andere ID. Ist er dieses Gelenk, verbinden Sie nur seinen Port.
joint-pose-question = Ausgeschaltet kann ein Treiber die Zahl seiner Umdrehungen verlieren. Steht jedes Gelenk auf { $within } genau hier? Sonst korrigieren Sie es unter Einstellungen › Gelenk.
joint-pose-confirm = Stellung bestätigen
joint-stands-hint = Steht das Gelenk woanders als angezeigt, geben Sie ungefähr an, wo, und bestätigen Sie die Stellung. Sein Nullpunkt bleibt so genau, wie er war.
joint-stands-at = Es steht etwa bei
why-unsteady = Das Gelenk bewegt sich oder wird noch gelesen. Halten Sie es still.
why-no-position = Das Gelenk hat keine Position. Setzen Sie seinen Nullpunkt, oder bestätigen Sie seine Stellung.
why-no-limit = Diese Grenze ist nicht gesetzt.
why-pose-unknown = Das Gelenk hat vielleicht die Zahl seiner Umdrehungen verloren. Bestätigen Sie zuerst seine Stellung.
why-zero-void = Der Nullpunkt gilt nicht mehr. Setzen Sie ihn unter Einstellungen › Gelenk neu.
why-only-position = Ein Gelenk mit Grenzen folgt nur Positionen. Wählen Sie diese Betriebsart unter „Mehr“.

## Setting a machine up

setup-add = Nächsten Aktuator hinzufügen
setup-add-hint = Alle Aktuatoren kommen mit derselben ID. Schließen Sie immer nur einen neuen an, und geben Sie ihm einen Namen und eine eigene ID.
setup-none-new = Kein neuer Aktuator antwortet. Schließen Sie einen an, und schalten Sie ihn ein. Hat er nicht die ID 1, drücken Sie „Bus absuchen“.
setup-found = Der neue Aktuator mit der ID { $id }
setup-new-id = Neue ID
setup-golden = Mustersicherung öffnen
setup-golden-hint = Sollen alle Aktuatoren dieselbe Sicherung erhalten, öffnen Sie diese. Sie bleibt für den nächsten geöffnet.
setup-golden-differs = { $file }. Zu schreibende Einstellungen: { $count }.
setup-add-this = Diesen Aktuator hinzufügen
setup-name-consequence = Das Gelenk wird „{ $name }“ heißen.
setup-renumber-consequence = Treiber { $from } speichert die ID { $to } dauerhaft und startet dafür womöglich neu. Das tut jeder Treiber mit der ID { $from } an diesem Bus, schließen Sie also nur einen an.
setup-adding = Schreiben und Zurücklesen
setup-added = „{ $name }“ antwortet unter der ID { $id }. Schließen Sie den nächsten Aktuator an, oder setzen Sie unter „Gelenk“ Nullpunkte und Grenzen.
setup-not-added = „{ $name }“ wurde nicht hinzugefügt. { $cause }
setup-id-unconfirmed = Der Treiber hat seine neue ID nicht bestätigt. Haben zwei Treiber die ID { $id }, ziehen Sie einen ab. Suchen Sie dann den Bus ab, um zu sehen, wo jeder antwortet.
setup-save = Aufbau speichern
setup-open = Aufbau öffnen
setup-hint = Dieser Browser bewahrt Namen, Nullpunkte, Richtungen und Grenzen der Gelenke auf. Die Datei ist für das Kommando und für Kollegen.
setup-joints = Gelenke
setup-elsewhere = Der Aufbau hat Gelenke unter anderen IDs: { $ids }. Zum Verbinden genügt jede davon als Treiber-ID.
setup-look = Gelenke suchen
setup-replaces = { $file } weicht vom Aufbau in diesem Browser ab und würde ihn ersetzen. Speichern Sie ihn zuerst, falls Sie ihn noch brauchen.
setup-replace = Aufbau ersetzen
setup-forget = Gelenk entfernen
setup-forget-consequence = { $joint } verliert Namen, Richtung, Grenzen und einen Nullpunkt, den nur der Aufbau hat. Der Treiber wird nicht verändert.
why-no-joints = Noch kein Gelenk hat einen Namen, einen Nullpunkt oder eine Grenze.

## Moving joints together

joints-use-all = Als mehrere Gelenke fahren
joints-arm = Alle scharfschalten
joints-arm-first = Drücken Sie zuerst „Alle scharfschalten“.
joints-ready = Gelenke fahren zuerst sanft in ihre erste Stellung. Dann folgen alle einer Uhr.
joints-one-clock = Alle starten zusammen und folgen einer Uhr.
joints-unassigned = Wählen Sie unten für jedes Gelenk ein Gerät, oder lassen Sie es aus.
joints-follower = Gerät
joints-nobody = Noch kein Gerät
joints-left-out = Ausgelassen
joints-other-channel = Sein Gerät kann einer solchen Vorgabe nicht folgen. Wählen Sie ein anderes.
joints-needs-idle = Geben Sie zuerst auf seiner Karte das Ruhesignal ein.
joints-idle-doubted = Sein Ruhesignal ist zweifelhaft. Schalten Sie es auf seiner eigenen Karte scharf.
joints-export = Abweichungen exportieren
joints-close = Lauf schließen

## Teaching

teach = Anlernen
teach-title = Bewegen Sie die Gelenke von Hand
teach-hint = Der Stillstand vor und nach Ihrer Bewegung wird ausgelassen, und der Lauf bleibt in den Grenzen jedes Gelenks.
teach-finish = Lauf erstellen
teach-nothing = Kein Gelenk hat sich bewegt. Bewegen Sie jetzt eines, oder drücken Sie „Abbrechen“.
teach-cut-short = Das Anlernen ist beendet, weil { $joint } verstummt ist oder jetzt anders zählt. Der Lauf erhält nur, was davor kam.
teach-shifted = Sein Nullpunkt, seine Richtung oder seine ID hat sich seit dem Anlernen geändert. Lernen Sie den Lauf neu an.
teach-name = Angelernter Lauf
teach-slowing = Faktor für die Dauer
teach-smoothing = Geglättet über
teach-set-aside = Ein angelernter Lauf wurde nicht gespeichert. Seine Gelenke: { $joints }.
