-- Runs unchanged on SQLite and PostgreSQL. Nodes of format 2 go on working beside it.

CREATE TABLE route_links (
    token_print TEXT PRIMARY KEY, -- a hash, so that a copy of the database opens no route
    route_id TEXT NOT NULL REFERENCES routes (id) ON DELETE CASCADE
);
CREATE INDEX route_links_by_route ON route_links (route_id);

CREATE INDEX jobs_by_dispatch ON jobs (depot, dispatched_at) WHERE dispatched_at IS NOT NULL;
