-- Runs unchanged on SQLite and PostgreSQL. Nodes of format 3 go on working beside it for as long as nothing stored is a
-- shipment, waits after a breakdown or spans depots.

-- The depots that a route works for besides routes.depot.
CREATE TABLE route_depots (
    depot TEXT NOT NULL,
    route_id TEXT NOT NULL REFERENCES routes (id) ON DELETE CASCADE,
    PRIMARY KEY (depot, route_id)
);
CREATE INDEX route_depots_by_route ON route_depots (route_id);

-- The last job dispatched that planned this depot beside its jobs.depot.
ALTER TABLE depot_states ADD COLUMN shared_job TEXT;
