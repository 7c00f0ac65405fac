-- What format 3 adds to the record. A file that comes from format 1 has these tables already, with its record.

CREATE TABLE IF NOT EXISTS break_entries (   -- a team's break; a day with no row here has it at the usual time
    day_entry INTEGER PRIMARY KEY,
    starts INTEGER,                          -- both NULL if it has none
    ends INTEGER
);

CREATE TABLE IF NOT EXISTS window_entries (  -- the window that customers had been told of, for an outage's stop
    day_entry INTEGER NOT NULL,
    work INTEGER NOT NULL,
    phase INTEGER NOT NULL,
    starts INTEGER,                          -- the stop's
    announced_start INTEGER NOT NULL,
    announced_end INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS window_entries_by_day ON window_entries (day_entry);

CREATE TABLE IF NOT EXISTS site_entries (    -- a stop that was not at its work's own site
    day_entry INTEGER NOT NULL,
    work INTEGER NOT NULL,
    phase INTEGER NOT NULL,
    suffix TEXT NOT NULL,                    -- what its site's name adds to the work's, which may be renamed
    PRIMARY KEY (day_entry, work, phase)
);
