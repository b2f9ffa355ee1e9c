## Run file

run-file-at-row = Row { $row }: { $cause }
run-file-too-large = It is larger than { $megabytes } MB. Remove columns or rows.
run-file-other-channel = This device does not take { $found }. Use one of: { $titles }.
run-file-unclosed-quote = a quotation mark is never closed. Close or remove it.
run-file-too-many-cells = it has more cells than the titles. With decimal commas, separate the cells by semicolons.
run-file-empty = the time or the setpoint is missing. Fill it in, or remove the row.
run-file-ambiguous = “{ $cell }” could have a thousands or a decimal mark. Remove the mark, or add a zero at the end.
run-file-not-a-number = “{ $cell }” is no number or time in the column's unit. Correct it, or start the row with # and a space to skip it.
run-file-too-short = A run needs at least two rows with different times. Add one.
run-file-too-many-rows = A run has at most { $rows } rows. Keep only those at which the slope changes.
run-file-time-out-of-range = the time is out of range. Use 0 to { $hours } hours.
run-file-out-of-order = the time is earlier than in the row before. Put the rows in order.
run-file-third = this is a third setpoint at the same time. Two make a jump; remove the one between.
run-file-out-of-range = the setpoint is out of range. Use { $min } to { $max }, or change the device's limits.
run-file-too-steep = the ramp is faster than the speed limit, { $rate } per second. Give it more time, or raise the limit.
run-file-choosing = Choose the file's columns first, or cancel.
run-file-opening = Opening the file…
run-file-reader-failed = It is damaged, or has too many cells to fit into memory. Save only the columns of the run, as CSV.
run-file-no-reader = The part of this page that reads run files could not be loaded. Check your network, and reload.
run-file-dropped = Rows dropped that do not change the plan: { $rows }.
run-file-skipped = Rows skipped for having no setpoint: { $rows }.
run-file-counted-from = Time counts from the first row, which has { $first }.
run-file-ambiguous-time = “{ $cell }” could be hours and minutes, or minutes and seconds. Write times as h:mm:ss.
run-file-formula = the file holds a formula, but not its value. Open it in a spreadsheet, and save it again.
run-file-several-devices = This column has rows of several devices. Choose one.
run-file-empty-column = The setpoint's column is empty. Choose another one.
run-file-unclear = Choose the columns of the time and the setpoint, and their units.
run-file-workbook-old = It is an .xls workbook, or has a password. Save it as .xlsx, .ods or CSV, without a password.
run-file-workbook-damaged = It is a damaged workbook, or another kind of archive. Save it again as .xlsx, .ods or CSV.
run-file-workbook-too-large = The workbook unpacks to more than { $megabytes } MB. Save only the sheet with the run, or save that as CSV.
run-file-too-many-corners = Without the rows that change nothing, { $left } are left, and a run has at most { $rows }. Choose a column of setpoints, not of measurements, or cut out a shorter part.
run-file-too-long = It has more than { $rows } rows. Cut out the part that you need.
run-file-no-table = Its first 100 rows start no table of times and setpoints. Use CSV, .xlsx or .ods, with a column time and one of: { $titles }.
run-file-refused = The last file was not opened. Open another, or keep the previous run.

## Columns

columns-title = Columns of { $file }
columns-first-rows = First rows
columns-sheet = Sheet
columns-pick-sheet = This workbook has several tables. Choose a sheet.
columns-same = The time and the setpoint need different columns.
columns-time-unit = Unit of the time
columns-unit = Unit of the setpoint
columns-device = Rows of
columns-device-at = Port { $port }, address { $address }
columns-fraction = 1 is 100 %
columns-fraction-why = A workbook stores 20 % as 0.2, and the first rows have no number above 1. Choose their unit.
columns-untitled = Column { $number }
columns-use = Use these columns
columns-choose = Choose columns
columns-incomplete = The choice does not give a run yet.
columns-remembered = As you chose before for these titles:
columns-setpoint-is = “{ $setpoint }” sets { $channel }, in { $unit }.
columns-time-is = “{ $time }” is the time, in { $unit }.
columns-clock-is = “{ $time }” is the time.
