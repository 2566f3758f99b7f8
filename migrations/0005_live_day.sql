-- Runs unchanged on SQLite and PostgreSQL.

-- Apart from the document, which every completion reads: settings may hold a large matrix.
ALTER TABLE depots ADD COLUMN settings TEXT;
ALTER TABLE depots ADD COLUMN settings_print TEXT; -- changes whenever the settings do
