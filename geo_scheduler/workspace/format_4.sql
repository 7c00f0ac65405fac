-- What format 4 adds: what the tablets send besides reports. A file that comes from format 1 or 2 has these already.

CREATE TABLE IF NOT EXISTS field_entries (   -- of the record. On a team's stop, the last entry of each kind stands
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    work INTEGER NOT NULL,
    phase INTEGER NOT NULL,
    day TEXT NOT NULL,
    team TEXT NOT NULL,
    kind TEXT NOT NULL,                      -- 'arrived', 'done', 'note', 'site', 'site settled' or 'whole job'
    value TEXT NOT NULL                      -- JSON; null takes back the entry before
);
CREATE INDEX IF NOT EXISTS field_entries_by_work ON field_entries (work);
CREATE INDEX IF NOT EXISTS field_entries_by_kind ON field_entries (kind);

CREATE TABLE IF NOT EXISTS photos (
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    work INTEGER NOT NULL,
    phase INTEGER NOT NULL,
    day TEXT NOT NULL,
    team TEXT NOT NULL,
    jpeg BLOB NOT NULL
);
CREATE INDEX IF NOT EXISTS photos_by_work ON photos (work);

CREATE TABLE IF NOT EXISTS sightings (       -- the publications that a team knows of
    team TEXT NOT NULL,
    publication INTEGER NOT NULL,            -- 0 for a link that was made before the first
    how TEXT NOT NULL,                       -- 'linked', 'fetched', 'seen' by its lead, or 'told' by the supervisor
    at TEXT NOT NULL,
    PRIMARY KEY (team, publication, how)
);

CREATE TABLE IF NOT EXISTS contacts (        -- when each tablet was last in touch
    team TEXT NOT NULL,
    tablet TEXT NOT NULL,                    -- a random name that it chose; empty for the page of an earlier release
    kind TEXT NOT NULL,                      -- such as 'Android'
    on_wifi INTEGER NOT NULL,                -- whether it came by the listener for the office's Wi-Fi
    publication INTEGER NOT NULL,            -- the one that it was given; 0 for none
    at TEXT NOT NULL,
    PRIMARY KEY (team, tablet)
);
