-- Runs unchanged on SQLite and PostgreSQL.

-- Apart from the document, which every completion reads: settings may hold a large matrix.
ALTER TABLE depots ADD COLUMN settings TEXT;
ALTER TABLE depots ADD COLUMN settings_print TEXT; -- changes whenever the settings do

-- format: that of the node which has filled in the row's columns. A node does that where it is NULL as it starts.
-- opens_at, closes_at: the first and last whole second that a task or route is about, in the caller's time.
ALTER TABLE tasks ADD COLUMN format BIGINT;
ALTER TABLE tasks ADD COLUMN opens_at BIGINT;
ALTER TABLE tasks ADD COLUMN closes_at BIGINT;
ALTER TABLE tasks ADD COLUMN to_tell BIGINT; -- 1 or NULL
CREATE INDEX tasks_to_adopt ON tasks (id) WHERE format IS NULL;
CREATE INDEX tasks_by_time ON tasks (closes_at, opens_at, id);
CREATE INDEX tasks_to_tell ON tasks (id) WHERE to_tell IS NOT NULL;

ALTER TABLE vehicles ADD COLUMN format BIGINT;
CREATE INDEX vehicles_to_adopt ON vehicles (id) WHERE format IS NULL;

ALTER TABLE routes ADD COLUMN format BIGINT;
ALTER TABLE routes ADD COLUMN opens_at BIGINT;
ALTER TABLE routes ADD COLUMN closes_at BIGINT;
ALTER TABLE routes ADD COLUMN unconfirmed BIGINT; -- 1 or NULL
ALTER TABLE routes ADD COLUMN watch_from BIGINT; -- the second from which the clock alone can make it late
ALTER TABLE routes ADD COLUMN sketch TEXT; -- of a live one: where and when it drives, for quotes
CREATE INDEX routes_to_adopt ON routes (id) WHERE format IS NULL;
CREATE INDEX routes_by_time ON routes (closes_at, opens_at, id);
CREATE INDEX routes_unconfirmed ON routes (id) WHERE unconfirmed IS NOT NULL;
CREATE INDEX routes_to_watch ON routes (watch_from) WHERE watch_from IS NOT NULL;

-- label: a hash of one key of the metadata, and its value.
CREATE TABLE task_labels (
    label TEXT NOT NULL,
    id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    PRIMARY KEY (label, id)
);
CREATE INDEX task_labels_by_id ON task_labels (id);

CREATE TABLE vehicle_labels (
    label TEXT NOT NULL,
    id TEXT NOT NULL REFERENCES vehicles (id) ON DELETE CASCADE,
    PRIMARY KEY (label, id)
);
CREATE INDEX vehicle_labels_by_id ON vehicle_labels (id);

-- The taps that drivers have handed in.
CREATE TABLE completions (
    id TEXT PRIMARY KEY,
    key_print TEXT NOT NULL UNIQUE, -- a hash of its key, and of the route that its link was made for
    route_id TEXT NOT NULL REFERENCES routes (id) ON DELETE CASCADE,
    depot TEXT NOT NULL,
    vehicle TEXT NOT NULL,
    status TEXT NOT NULL,
    document TEXT NOT NULL
);
CREATE INDEX completions_by_route ON completions (route_id, status);
CREATE INDEX completions_by_status ON completions (status, id);

ALTER TABLE route_links ADD COLUMN first_route TEXT; -- the one that it was made for, if it has gone on to another

-- Apart from route_links, so that no older node takes one for valid.
CREATE TABLE revoked_links (
    token_print TEXT PRIMARY KEY,
    route_id TEXT NOT NULL REFERENCES routes (id) ON DELETE CASCADE,
    first_route TEXT,
    revoked_at BIGINT NOT NULL
);
CREATE INDEX revoked_links_by_route ON revoked_links (route_id);

-- Of a job that has been made for several.
CREATE TABLE job_depots (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    depots TEXT NOT NULL -- a JSON list
);
