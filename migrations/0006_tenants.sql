-- Runs unchanged on SQLite and PostgreSQL. Every table gets the column `tenant`, and all that is stored becomes tenant 0's.
--
-- A planner takes `tenant` for selective, and would read all of a large tenant's rows to find one. So an index that begins
-- with it is partial, and serves only statements that repeat its condition. For a whole table that is `id <> ''`.

CREATE TABLE tenants (
    tenant BIGINT PRIMARY KEY, -- never used again, so nothing can be left over for a later tenant of the same id
    id TEXT UNIQUE, -- NULL while what it stored is being removed
    document TEXT NOT NULL,
    webhook_secret TEXT,
    removed_at BIGINT
);
INSERT INTO tenants (tenant, id, document) VALUES (0, 'default', '{"id":"default"}');

CREATE TABLE api_keys (
    id TEXT PRIMARY KEY,
    tenant BIGINT NOT NULL REFERENCES tenants (tenant) ON DELETE CASCADE,
    locator TEXT NOT NULL UNIQUE, -- a hash of the key's start, by which it is found
    key_print TEXT NOT NULL, -- a hash of all of it
    name TEXT NOT NULL,
    scopes TEXT NOT NULL, -- a JSON list
    created_at BIGINT NOT NULL,
    last_used_at BIGINT
);
CREATE INDEX api_keys_by_tenant ON api_keys (tenant, id);

-- The ids of these tables are ours, and unique among all tenants.
ALTER TABLE jobs ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE job_problems ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE job_plans ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE job_dispatches ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE job_demands ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE job_depots ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE routes ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE route_depots ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE route_links ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE revoked_links ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE completions ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;
ALTER TABLE webhook_outbox ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0; -- an empty url means the tenant's own webhook
ALTER TABLE event_counter ADD COLUMN tenant BIGINT NOT NULL DEFAULT 0;

ALTER TABLE jobs ADD COLUMN actor TEXT; -- JSON: who has submitted or canceled it
ALTER TABLE jobs ADD COLUMN erased BIGINT; -- 1 once someone has been erased from its documents

-- The keys of the others gain the tenant, for which SQLite has to make a table anew.
ALTER TABLE depots RENAME TO old_depots;
ALTER TABLE depot_states RENAME TO old_depot_states;
ALTER TABLE tasks RENAME TO old_tasks;
ALTER TABLE task_labels RENAME TO old_task_labels;
ALTER TABLE route_tasks RENAME TO old_route_tasks;
ALTER TABLE vehicles RENAME TO old_vehicles;
ALTER TABLE vehicle_labels RENAME TO old_vehicle_labels;
ALTER TABLE idempotency_keys RENAME TO old_idempotency_keys;
ALTER TABLE events RENAME TO old_events;

CREATE TABLE depots (
    id TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    document TEXT NOT NULL,
    settings TEXT,
    settings_print TEXT,
    PRIMARY KEY (id, tenant)
);
INSERT INTO depots SELECT id, 0, document, settings, settings_print FROM old_depots;

CREATE TABLE depot_states (
    depot TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    closed_until TEXT,
    options_print TEXT,
    options TEXT,
    shared_job TEXT,
    PRIMARY KEY (depot, tenant),
    FOREIGN KEY (depot, tenant) REFERENCES depots (id, tenant) ON DELETE CASCADE
);
INSERT INTO depot_states SELECT depot, 0, closed_until, options_print, options, shared_job FROM old_depot_states;

CREATE TABLE tasks (
    id TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    depot TEXT NOT NULL,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    document TEXT NOT NULL,
    due_at BIGINT,
    ended_at BIGINT,
    format BIGINT,
    opens_at BIGINT,
    closes_at BIGINT,
    to_tell BIGINT,
    PRIMARY KEY (id, tenant)
);
INSERT INTO tasks
SELECT id, 0, depot, kind, status, document, due_at, ended_at, format, opens_at, closes_at, to_tell FROM old_tasks;

CREATE TABLE task_labels (
    label TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    id TEXT NOT NULL,
    PRIMARY KEY (label, tenant, id),
    FOREIGN KEY (id, tenant) REFERENCES tasks (id, tenant) ON DELETE CASCADE
);
INSERT INTO task_labels SELECT label, 0, id FROM old_task_labels;

CREATE TABLE route_tasks (
    task_id TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    route_id TEXT NOT NULL REFERENCES routes (id) ON DELETE CASCADE,
    PRIMARY KEY (task_id, tenant, route_id),
    FOREIGN KEY (task_id, tenant) REFERENCES tasks (id, tenant) ON DELETE CASCADE
);
INSERT INTO route_tasks SELECT task_id, 0, route_id FROM old_route_tasks;

CREATE TABLE vehicles (
    id TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    document TEXT NOT NULL,
    format BIGINT,
    PRIMARY KEY (id, tenant)
);
INSERT INTO vehicles SELECT id, 0, document, format FROM old_vehicles;

CREATE TABLE vehicle_labels (
    label TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    id TEXT NOT NULL,
    PRIMARY KEY (label, tenant, id),
    FOREIGN KEY (id, tenant) REFERENCES vehicles (id, tenant) ON DELETE CASCADE
);
INSERT INTO vehicle_labels SELECT label, 0, id FROM old_vehicle_labels;

CREATE TABLE idempotency_keys (
    id TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    request TEXT NOT NULL,
    answer TEXT,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (id, tenant)
);
INSERT INTO idempotency_keys SELECT id, 0, request, answer, created_at FROM old_idempotency_keys;

-- Each tenant counts its own, and they are only ever read as a range of one tenant's.
CREATE TABLE events (
    tenant BIGINT NOT NULL DEFAULT 0,
    id BIGINT NOT NULL,
    kind TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    data TEXT NOT NULL,
    actor TEXT, -- JSON
    PRIMARY KEY (tenant, id)
);
INSERT INTO events SELECT 0, id, kind, created_at, data, NULL FROM old_events;

DROP TABLE old_events;
DROP TABLE old_idempotency_keys;
DROP TABLE old_vehicle_labels;
DROP TABLE old_vehicles;
DROP TABLE old_route_tasks;
DROP TABLE old_task_labels;
DROP TABLE old_tasks;
DROP TABLE old_depot_states;
DROP TABLE old_depots;

CREATE INDEX depots_in_order ON depots (tenant, id) WHERE id <> '';

CREATE INDEX tasks_in_order ON tasks (tenant, id) WHERE id <> '';
CREATE INDEX tasks_by_depot ON tasks (depot, tenant, status, id);
CREATE INDEX tasks_by_due ON tasks (tenant, due_at) WHERE ended_at IS NULL;
CREATE INDEX tasks_by_end ON tasks (ended_at) WHERE ended_at IS NOT NULL;
CREATE INDEX tasks_by_time ON tasks (tenant, closes_at, opens_at, id) WHERE closes_at IS NOT NULL;
CREATE INDEX tasks_to_adopt ON tasks (id) WHERE format IS NULL;
CREATE INDEX tasks_to_tell ON tasks (tenant, id) WHERE to_tell IS NOT NULL;
CREATE INDEX task_labels_by_id ON task_labels (id, tenant);
CREATE INDEX route_tasks_by_route ON route_tasks (route_id);

CREATE INDEX vehicles_in_order ON vehicles (tenant, id) WHERE id <> '';
CREATE INDEX vehicles_to_adopt ON vehicles (id) WHERE format IS NULL;
CREATE INDEX vehicle_labels_by_id ON vehicle_labels (id, tenant);

CREATE INDEX idempotency_keys_by_age ON idempotency_keys (created_at);
CREATE INDEX events_by_age ON events (created_at);

-- For ON CONFLICT, which always names the tenant.
CREATE UNIQUE INDEX event_counter_of_tenant ON event_counter (tenant);
CREATE UNIQUE INDEX job_plans_of_tenant ON job_plans (job_id, tenant);
CREATE UNIQUE INDEX job_dispatches_of_tenant ON job_dispatches (job_id, tenant);
CREATE UNIQUE INDEX routes_of_tenant ON routes (id, tenant);
CREATE UNIQUE INDEX completions_of_tenant ON completions (id, tenant);

DROP INDEX jobs_unended;
DROP INDEX jobs_by_status;
DROP INDEX jobs_by_dispatch;
CREATE INDEX jobs_in_order ON jobs (tenant, id) WHERE id <> '';
CREATE INDEX jobs_unended ON jobs (tenant, id) WHERE ended_at IS NULL;
CREATE INDEX jobs_by_status ON jobs (status, tenant, id);
CREATE INDEX jobs_by_dispatch ON jobs (depot, tenant, dispatched_at) WHERE dispatched_at IS NOT NULL;

DROP INDEX routes_one_per_availability;
DROP INDEX routes_bookings;
DROP INDEX routes_by_depot;
DROP INDEX routes_by_due;
DROP INDEX routes_by_time;
DROP INDEX routes_unconfirmed;
CREATE INDEX routes_in_order ON routes (tenant, id) WHERE id <> '';
CREATE UNIQUE INDEX routes_one_per_availability ON routes (vehicle, tenant, booking);
CREATE INDEX routes_bookings ON routes (tenant, vehicle, booking, due_at, id, status, rest) WHERE booking IS NOT NULL;
CREATE INDEX routes_by_depot ON routes (depot, tenant, status, id);
CREATE INDEX routes_by_due ON routes (tenant, due_at) WHERE ended_at IS NULL;
CREATE INDEX routes_by_time ON routes (tenant, closes_at, opens_at, id) WHERE closes_at IS NOT NULL;
CREATE INDEX routes_unconfirmed ON routes (tenant, id) WHERE unconfirmed IS NOT NULL;

DROP INDEX completions_by_status;
CREATE INDEX completions_in_order ON completions (tenant, id) WHERE id <> '';
CREATE INDEX completions_by_status ON completions (status, tenant, id);
