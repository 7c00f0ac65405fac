-- Format 1. A later format is reached by a migration in database.py; this file never changes.

CREATE TABLE content (
    hash TEXT PRIMARY KEY,  -- SHA-256 of the uncompressed bytes
    data BLOB NOT NULL      -- short JSON as text; anything else compressed with zlib
);

CREATE TABLE parts (
    owner TEXT NOT NULL,    -- 'input', 'imported', 'roads' or 'schedule:ID'
    name TEXT NOT NULL,
    hash TEXT NOT NULL REFERENCES content,
    PRIMARY KEY (owner, name)
);
CREATE INDEX parts_by_hash ON parts (hash);

CREATE TABLE schedules (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,     -- JSON
    method TEXT NOT NULL,
    saved_at TEXT NOT NULL
);

CREATE TABLE publications (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    schedule INTEGER NOT NULL REFERENCES schedules,
    published_at TEXT NOT NULL
);

CREATE TABLE links (
    token TEXT PRIMARY KEY,
    team TEXT NOT NULL,
    made_at TEXT NOT NULL,
    revoked_at TEXT
);
CREATE UNIQUE INDEX one_live_link ON links (team) WHERE revoked_at IS NULL;

CREATE TABLE reports (
    id TEXT PRIMARY KEY,    -- chosen by the tablet, so that a report sent twice is taken once
    received_at TEXT NOT NULL
);

CREATE TABLE memory (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL     -- JSON
);
