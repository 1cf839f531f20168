-- Times are Unix seconds, days are local dates as YYYY-MM-DD, and durations are nanoseconds.

PRAGMA application_id = 0x54534852;

CREATE TABLE settings (
    key   TEXT PRIMARY KEY,
    value ANY NOT NULL
) STRICT, WITHOUT ROWID;

-- Ids are never used twice, so a session cannot outlive its account and become someone else.
CREATE TABLE accounts (
    id              INTEGER PRIMARY KEY AUTOINCREMENT,
    name            TEXT NOT NULL UNIQUE,
    code            TEXT,
    password_hash   TEXT,
    password_resets INTEGER NOT NULL DEFAULT 0,
    must_change     INTEGER NOT NULL DEFAULT 0,
    operator        INTEGER NOT NULL DEFAULT 0,
    guest           INTEGER NOT NULL DEFAULT 0,
    disabled        INTEGER NOT NULL DEFAULT 0,
    cpu_per_run     INTEGER NOT NULL DEFAULT 0,
    cpu_per_day     INTEGER NOT NULL DEFAULT 0,
    memory          INTEGER NOT NULL DEFAULT 0,
    storage         INTEGER NOT NULL DEFAULT 0,
    sessions        INTEGER NOT NULL DEFAULT 0,
    stored          INTEGER NOT NULL DEFAULT 0, -- charge for current files
    retained        INTEGER NOT NULL DEFAULT 0, -- charge for earlier versions
    cpu_day         TEXT,                       -- the day that cpu_used is for
    cpu_used        INTEGER NOT NULL DEFAULT 0,
    created         INTEGER NOT NULL DEFAULT (unixepoch()),
    last_logon      INTEGER
) STRICT;
CREATE INDEX accounts_guests ON accounts (id) WHERE guest;

CREATE TABLE public_keys (
    user        INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    fingerprint TEXT NOT NULL,
    line        TEXT NOT NULL,
    PRIMARY KEY (user, fingerprint)
) STRICT;

CREATE TABLE libraries (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    owner      INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    name       TEXT NOT NULL,
    read_hash  TEXT,
    write_hash TEXT,
    files      INTEGER NOT NULL DEFAULT 0,
    bytes      INTEGER NOT NULL DEFAULT 0,
    UNIQUE (owner, name)
) STRICT;

CREATE TABLE grants (
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    grantee TEXT NOT NULL,                                  -- a user-id, @code or ALL
    level   INTEGER NOT NULL CHECK (level BETWEEN 1 AND 3), -- RUN, READ, WRITE
    PRIMARY KEY (library, grantee)
) STRICT, WITHOUT ROWID;
CREATE INDEX grants_by_grantee ON grants (grantee);

-- A row is a current file, or an earlier version of one if it is retired.
CREATE TABLE files (
    id       INTEGER PRIMARY KEY,
    library  INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    owner    INTEGER NOT NULL, -- the library's
    name     TEXT NOT NULL,
    version  INTEGER NOT NULL,
    retired  INTEGER NOT NULL DEFAULT 0,
    edited   INTEGER NOT NULL DEFAULT 0, -- whether it has been changed in place
    program  INTEGER NOT NULL,
    dialect  TEXT,
    records  INTEGER NOT NULL,
    bytes    INTEGER NOT NULL,
    charge   INTEGER AS (max(bytes, 32)), -- so that empty files are not free
    author   INTEGER NOT NULL,            -- who last wrote it; the account may be gone
    modified INTEGER NOT NULL DEFAULT (unixepoch()),
    stamp    INTEGER NOT NULL,            -- a random number, drawn again at every change
    UNIQUE (library, name, version)
) STRICT;
CREATE UNIQUE INDEX files_current ON files (library, name) WHERE NOT retired;
CREATE INDEX files_retired ON files (owner, id) WHERE retired;

-- A file's text, in runs of whole records that each end in a newline.
CREATE TABLE chunks (
    file  INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
    first INTEGER NOT NULL, -- the number of its first record, from 0
    text  TEXT NOT NULL,
    UNIQUE (file, first)
) STRICT;

CREATE TABLE workspaces (
    id      INTEGER PRIMARY KEY,
    user    INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
    slot    INTEGER NOT NULL,
    name    TEXT,
    library TEXT,
    stamp   INTEGER,
    dialect TEXT NOT NULL,
    text    TEXT NOT NULL,
    UNIQUE (user, slot)
) STRICT;

-- The ledger and the audit log name users as text, so that they outlast the accounts.
CREATE TABLE ledger (
    user       TEXT NOT NULL,
    code       TEXT NOT NULL,
    day        TEXT NOT NULL,
    cpu        INTEGER NOT NULL,
    connect_ms INTEGER NOT NULL,
    runs       INTEGER NOT NULL,
    PRIMARY KEY (user, code, day)
) STRICT, WITHOUT ROWID;

CREATE TABLE counters (
    user     TEXT NOT NULL,
    code     TEXT NOT NULL,
    day      TEXT NOT NULL,
    position INTEGER NOT NULL,
    total    INTEGER NOT NULL,
    PRIMARY KEY (user, code, day, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE audit (
    id        INTEGER PRIMARY KEY,
    at        INTEGER NOT NULL DEFAULT (unixepoch()),
    actor     TEXT NOT NULL,
    action    TEXT NOT NULL,
    subject   TEXT NOT NULL,
    detail    TEXT NOT NULL,
    permanent INTEGER NOT NULL
) STRICT;

-- The running totals follow the files, whatever statement changes them.
CREATE TRIGGER file_added AFTER INSERT ON files BEGIN
    UPDATE accounts SET stored = stored + new.charge WHERE id = new.owner;
    UPDATE libraries SET files = files + 1, bytes = bytes + new.bytes WHERE id = new.library;
END;

CREATE TRIGGER file_changed AFTER UPDATE OF bytes, retired ON files WHEN NOT old.retired BEGIN
    UPDATE accounts
    SET stored = stored - old.charge + iif(new.retired, 0, new.charge),
        retained = retained + iif(new.retired, new.charge, 0)
    WHERE id = new.owner;
    UPDATE libraries
    SET files = files - new.retired, bytes = bytes - old.bytes + iif(new.retired, 0, new.bytes)
    WHERE id = new.library;
END;

CREATE TRIGGER file_removed AFTER DELETE ON files BEGIN
    UPDATE accounts
    SET stored = stored - iif(old.retired, 0, old.charge),
        retained = retained - iif(old.retired, old.charge, 0)
    WHERE id = old.owner;
    UPDATE libraries SET files = files - 1, bytes = bytes - old.bytes
    WHERE id = old.library AND NOT old.retired;
END;

-- A name that is given out again inherits nothing.
CREATE TRIGGER account_removed AFTER DELETE ON accounts BEGIN
    DELETE FROM grants WHERE grantee = old.name;
END;

INSERT INTO settings VALUES ('accounts_version', 0);

-- PUBLIC belongs to an account that is nobody's and cannot log on.
INSERT INTO accounts (id, name, disabled) VALUES (0, 'PUBLIC', 1);
INSERT INTO libraries (id, owner, name) VALUES (0, 0, 'PUBLIC');
INSERT INTO grants VALUES (0, 'ALL', 2);
