"""How much input is accepted. Beyond these, reading stops at once with a fault."""

MEGABYTE = 1_000_000

FILE_BYTES = 50 * MEGABYTE
TRAVEL_BYTES = 500 * MEGABYTE  # a `travel` table in a text file grows with the square of the sites
UNPACKED_BYTES = 200 * MEGABYTE
SHEET_CELLS = 10_000_000  # rows times columns, up to a sheet's last filled cell
ROWS = 200_000
COLUMNS = 500
TRAVEL_SITES = 10_000
TEAMS = 2_000
PLANNING_MONTHS = 60
SCHEDULE_DAYS = 731
YEARS = range(1970, 2101)
