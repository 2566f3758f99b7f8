-- Runs unchanged on SQLite and PostgreSQL. Times are milliseconds since 1970 on the database's clock.
-- Documents are JSON text, so that a caller's metadata comes back exactly as it was written.

CREATE TABLE jobs (
    id TEXT PRIMARY KEY, -- UUIDv7, so ids sort by age
    status TEXT NOT NULL,
    depot TEXT, -- of a job made by select
    tasks BIGINT NOT NULL,
    vehicles BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    started_at BIGINT,
    ended_at BIGINT,
    attempt BIGINT NOT NULL DEFAULT 0, -- fences every write by a worker
    lost_attempts BIGINT NOT NULL DEFAULT 0, -- those whose lease ran out
    lease_until BIGINT NOT NULL DEFAULT 0,
    cancel_requested BIGINT NOT NULL DEFAULT 0,
    progress TEXT,
    summary TEXT,
    error TEXT,
    dispatched_at BIGINT
);
CREATE INDEX jobs_unended ON jobs (id) WHERE ended_at IS NULL;
CREATE INDEX jobs_by_status ON jobs (status, id);
CREATE INDEX jobs_by_end ON jobs (ended_at) WHERE ended_at IS NOT NULL;

-- The large documents stand apart, so that a heartbeat does not rewrite them.
CREATE TABLE job_problems (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    problem TEXT NOT NULL,
    basis TEXT -- of a job made by select: fingerprints of what it was made from
);

CREATE TABLE job_plans (
    job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    plan TEXT NOT NULL,
    ways_back TEXT, -- of a job made by select: for each route, the drives by way of the depot at its end
    route_ids TEXT -- once dispatched
);

CREATE TABLE depots (
    id TEXT PRIMARY KEY,
    document TEXT NOT NULL
);

CREATE TABLE tasks (
    id TEXT PRIMARY KEY,
    depot TEXT NOT NULL,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    document TEXT NOT NULL
);
CREATE INDEX tasks_by_depot ON tasks (depot, status, id);

CREATE TABLE vehicles (
    id TEXT PRIMARY KEY,
    document TEXT NOT NULL
);

CREATE TABLE routes (
    id TEXT PRIMARY KEY,
    depot TEXT NOT NULL,
    vehicle TEXT NOT NULL,
    booking TEXT, -- the availability that it holds, for as long as it does
    status TEXT NOT NULL,
    document TEXT NOT NULL
);
CREATE UNIQUE INDEX routes_one_per_availability ON routes (vehicle, booking);
CREATE INDEX routes_by_depot ON routes (depot, status, id);

CREATE TABLE route_tasks (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    route_id TEXT NOT NULL REFERENCES routes (id) ON DELETE CASCADE,
    PRIMARY KEY (task_id, route_id)
);
CREATE INDEX route_tasks_by_route ON route_tasks (route_id);

CREATE TABLE idempotency_keys (
    id TEXT PRIMARY KEY,
    request TEXT NOT NULL, -- a hash of the path, the query and the body
    answer TEXT,
    created_at BIGINT NOT NULL
);
CREATE INDEX idempotency_keys_by_age ON idempotency_keys (created_at);

CREATE TABLE webhook_outbox (
    id TEXT PRIMARY KEY,
    url TEXT NOT NULL,
    payload TEXT NOT NULL,
    attempts BIGINT NOT NULL DEFAULT 0,
    due_at BIGINT NOT NULL
);
CREATE INDEX webhook_outbox_by_due ON webhook_outbox (url, due_at);
