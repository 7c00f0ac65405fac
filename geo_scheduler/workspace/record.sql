-- The record of format 2. Its tables are only ever added to: a correction is a new entry.

CREATE TABLE work_entries (
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    source TEXT NOT NULL,
    work INTEGER NOT NULL,
    what TEXT NOT NULL,                -- a status, or 'renamed'
    detail TEXT NOT NULL               -- the name before
);
CREATE INDEX work_entries_by_work ON work_entries (work);

CREATE TABLE renamings (               -- of teams, bases and items, which the other entries know by name
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    kind TEXT NOT NULL,
    old TEXT NOT NULL,
    new TEXT NOT NULL
);

CREATE TABLE day_entries (             -- what a team had been told when its day began, or by an emergency
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    why TEXT NOT NULL,                 -- 'published', 'emergency' or 'taken back'
    replaces INTEGER,
    publication INTEGER NOT NULL,      -- the first that shows the day so
    day TEXT NOT NULL,
    team TEXT NOT NULL,
    base TEXT NOT NULL,
    leaves INTEGER,
    returns INTEGER,
    reserve INTEGER NOT NULL,
    overtime INTEGER NOT NULL
);
CREATE INDEX day_entries_by_day ON day_entries (day);
CREATE INDEX day_entries_replaced ON day_entries (replaces) WHERE replaces IS NOT NULL;
CREATE INDEX day_entries_amending ON day_entries (id) WHERE why != 'published';
CREATE VIEW days_told AS
    SELECT * FROM day_entries AS entry WHERE NOT EXISTS (SELECT 1 FROM day_entries WHERE replaces = entry.id);

CREATE TABLE stop_entries (
    day_entry INTEGER NOT NULL,
    work INTEGER NOT NULL,
    phase INTEGER NOT NULL,
    teams TEXT NOT NULL,               -- JSON, lead first
    took_over TEXT NOT NULL,           -- JSON
    minutes INTEGER NOT NULL,
    starts INTEGER,
    ends INTEGER,
    driving INTEGER NOT NULL,          -- to it, and home from the day's last
    type TEXT NOT NULL,
    call_out INTEGER NOT NULL
);
CREATE INDEX stop_entries_by_day ON stop_entries (day_entry);
CREATE INDEX stop_entries_by_work ON stop_entries (work);

CREATE TABLE report_entries (
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL,
    source TEXT NOT NULL,              -- 'tablet', 'supervisor', 'table' or 'absence'
    work INTEGER NOT NULL,
    phase INTEGER NOT NULL,
    day TEXT NOT NULL,
    team TEXT NOT NULL,                -- empty for the office's word
    status TEXT NOT NULL,
    minutes_left INTEGER NOT NULL,
    minutes INTEGER,                   -- the stop's length, as the report gave it
    reason TEXT NOT NULL,
    early INTEGER NOT NULL,            -- whether it was made before its day
    published_minutes INTEGER,         -- the stop's length as then published, for an early one
    cells TEXT NOT NULL                -- JSON: the report as a row of `progress`
);
CREATE INDEX report_entries_by_work ON report_entries (work);
CREATE INDEX report_entries_by_day ON report_entries (day);

CREATE TABLE withdrawals (             -- of reports, when their import is undone
    report INTEGER PRIMARY KEY,
    at TEXT NOT NULL
);
CREATE VIEW reports_made AS
    SELECT * FROM report_entries WHERE id NOT IN (SELECT report FROM withdrawals);
