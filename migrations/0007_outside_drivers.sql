-- Runs unchanged on SQLite and PostgreSQL. Offers live in the documents of routes.

ALTER TABLE routes ADD COLUMN offer_expires_at BIGINT; -- while one is pending
CREATE INDEX routes_by_expiry ON routes (offer_expires_at) WHERE offer_expires_at IS NOT NULL;

-- One for each route that has ended, and was driven or offered. It refers to nothing, so that it outlasts all.
CREATE TABLE accounts (
    id TEXT NOT NULL, -- the route's
    tenant BIGINT NOT NULL DEFAULT 0,
    document TEXT NOT NULL,
    depot TEXT NOT NULL,
    vehicle TEXT NOT NULL,
    began_at BIGINT, -- seconds
    began_at_local BIGINT, -- the same on the route's own clock, as if that were UTC's
    PRIMARY KEY (id, tenant)
);
CREATE INDEX accounts_in_order ON accounts (tenant, id) WHERE id <> '';
CREATE INDEX accounts_by_time ON accounts (tenant, began_at, id) WHERE began_at IS NOT NULL;
CREATE INDEX accounts_by_day ON accounts (tenant, began_at_local, id) WHERE began_at_local IS NOT NULL;
CREATE INDEX accounts_by_vehicle ON accounts (vehicle, tenant, id);

CREATE TABLE vehicle_links (
    token_print TEXT PRIMARY KEY,
    tenant BIGINT NOT NULL DEFAULT 0,
    vehicle TEXT NOT NULL,
    revoked_at BIGINT,
    FOREIGN KEY (vehicle, tenant) REFERENCES vehicles (id, tenant) ON DELETE CASCADE
);
CREATE INDEX vehicle_links_by_vehicle ON vehicle_links (vehicle, tenant);

ALTER TABLE depots ADD COLUMN auto_replan BIGINT; -- 1 if its settings have that
CREATE INDEX depots_that_replan ON depots (tenant, id) WHERE auto_replan IS NOT NULL;
ALTER TABLE jobs ADD COLUMN automatic BIGINT; -- 1 if auto_replan has made it

-- A row for each cause, so that those who add one wait for nobody. A job takes all that its depot has.
CREATE TABLE replan_causes (
    id TEXT NOT NULL,
    tenant BIGINT NOT NULL DEFAULT 0,
    depot TEXT NOT NULL,
    due_at BIGINT NOT NULL,
    PRIMARY KEY (depot, tenant, id),
    FOREIGN KEY (depot, tenant) REFERENCES depots (id, tenant) ON DELETE CASCADE
);
