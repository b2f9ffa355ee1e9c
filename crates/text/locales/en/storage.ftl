## Storage

storage-unavailable = The browser does not let this page store anything, or its storage is full, so this change lasts only until you reload. Allow site data for this page, or free some space.
storage-newer = A newer version of Motorbench has stored settings in this browser. They are left untouched, so changes here last only until you reload. Reload with Ctrl+Shift+R to get that version.
storage-damaged = Settings stored in this browser cannot be read, so the defaults are used. The unreadable text is kept in the site's storage, for your support engineer.
storage-not-persistent = Your work is stored in this browser, which may delete it when the disk runs low: it denied persistent storage. Save what matters as a file, or install this page as an app.
storage-bring-back = Bring it back
storage-discard = Discard it
storage-discard-confirm = Discard my edits
storage-discard-consequence = It is removed from this browser for good.
storage-gim-edits = Changes from before that were not written: { $items }.
storage-gim-backup = Your edits to the backup { $name } were not saved.
storage-spc2200-values = Values that you entered for this address before are set aside: { $values }.
