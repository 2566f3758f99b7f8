-- Runs unchanged on SQLite and PostgreSQL. It adds no column to `jobs`, which nodes of format 1 read with `*`.

-- due_at: when a task's last window or a route's hours end, in whole seconds of the caller's time. It is NULL only
-- in rows of format 1, which a node fills in when it starts.
ALTER TABLE tasks ADD COLUMN due_at BIGINT;
ALTER TABLE tasks ADD COLUMN ended_at BIGINT;
CREATE INDEX tasks_by_due ON tasks (due_at) WHERE ended_at IS NULL;
CREATE INDEX tasks_by_end ON tasks (ended_at) WHERE ended_at IS NOT NULL;

ALTER TABLE routes ADD COLUMN due_at BIGINT;
ALTER TABLE routes ADD COLUMN ended_at BIGINT;
ALTER TABLE routes ADD COLUMN rest TEXT; -- of one that has ended and keeps its booking: where and when its driver is free
CREATE INDEX routes_by_due ON routes (due_at) WHERE ended_at IS NULL;
CREATE INDEX routes_by_end ON routes (ended_at) WHERE ended_at IS NOT NULL;
CREATE INDEX routes_bookings ON routes (vehicle, booking, due_at, id, status, rest) WHERE booking IS NOT NULL;

CREATE TABLE depot_states (
    depot TEXT PRIMARY KEY REFERENCES depots (id) ON DELETE CASCADE,
    closed_until TEXT,
    options_print TEXT, -- changes whenever the options do
    options TEXT -- JSON with the timezone, travel and rules of the last job dispatched
);
INSERT INTO depot_states (depot, options_print, options)
SELECT depots.id, job_id, problem
FROM depots JOIN job_problems ON job_id = (
    SELECT id FROM jobs WHERE jobs.depot = depots.id AND dispatched_at IS NOT NULL ORDER BY dispatched_at DESC LIMIT 1
);

-- Of a job that has been dispatched, or is to be. It takes the place of job_plans.route_ids.
CREATE TABLE job_dispatches (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    report TEXT NOT NULL
);
INSERT INTO job_dispatches (job_id, report)
SELECT job_id, '{"status":"dispatched","routes":' || route_ids || '}' FROM job_plans WHERE route_ids IS NOT NULL;

-- Of a job that has not ended, and has several threads or is a short re-plan.
CREATE TABLE job_demands (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    threads BIGINT NOT NULL,
    is_short BIGINT NOT NULL
);

CREATE TABLE events (
    id BIGINT PRIMARY KEY,
    kind TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    data TEXT NOT NULL
);
CREATE INDEX events_by_age ON events (created_at);

-- One row. A writer holds it from taking its ids until it commits, so ids rise in the order of the commits.
CREATE TABLE event_counter (
    last_id BIGINT NOT NULL,
    removed_until BIGINT NOT NULL
);
INSERT INTO event_counter (last_id, removed_until) VALUES (0, 0);
