-- What format 2 adds to format 1, besides record.sql. A later format is reached by a migration; this file never changes.

ALTER TABLE schedules ADD COLUMN basis TEXT NOT NULL DEFAULT '';  -- a fingerprint of what it was made from
ALTER TABLE schedules ADD COLUMN mishaps TEXT NOT NULL DEFAULT '[]';  -- JSON: what discarding it can take back

CREATE INDEX publications_by_schedule ON publications (schedule);

CREATE TABLE works (                   -- every work that the workspace has ever held
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    status TEXT NOT NULL,              -- as its last entry in the record has it
    status_day TEXT NOT NULL,
    listed INTEGER NOT NULL DEFAULT 1, -- 0 while the office's whole list lacks it
    listed_status TEXT,                -- what the last import said of it
    same_job TEXT,                     -- a fingerprint of the rows that were said to be no new job
    archived INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX works_in_the_tables ON works (archived);
CREATE INDEX works_on_the_list ON works (listed);

CREATE TABLE archive (                 -- settled works, taken out of the tables
    work INTEGER PRIMARY KEY REFERENCES works ON DELETE CASCADE,
    state TEXT NOT NULL,               -- done, cancelled or closed
    finished TEXT,                     -- its last day, if all its days had gone by
    deadline TEXT,
    base TEXT NOT NULL,
    team TEXT NOT NULL,
    type TEXT NOT NULL,
    was_named TEXT,                    -- the name that it gave up to a new job
    named_until TEXT,
    rows TEXT NOT NULL                 -- JSON: its rows, by table
);
CREATE INDEX archive_for_history ON archive (state, finished, deadline, base, team, type);
CREATE INDEX archive_by_old_name ON archive (was_named) WHERE was_named IS NOT NULL;

CREATE TABLE draws (                   -- the materials that archived works took
    work INTEGER NOT NULL REFERENCES archive ON DELETE CASCADE,
    item TEXT NOT NULL,
    base TEXT NOT NULL,
    day TEXT NOT NULL,
    quantity TEXT NOT NULL
);
CREATE INDEX draws_by_work ON draws (work);
CREATE INDEX draws_by_shelf ON draws (item, base, day, quantity);

CREATE TABLE counts (                  -- when each row of `stock` was counted
    item TEXT NOT NULL,
    base TEXT NOT NULL,
    day TEXT NOT NULL,
    draws_from TEXT NOT NULL,
    received TEXT NOT NULL,
    PRIMARY KEY (item, base)
);

CREATE TABLE tallies (                 -- each month's sums for History. They can always be made again
    month TEXT PRIMARY KEY,
    rows TEXT NOT NULL
);
