-- Every new column has a default, so that a node of the release before can go on working during an upgrade.
-- For its sake jobs.ticket stays too, though solves no longer have a row in River's table.

-- +goose Up
ALTER TABLE jobs ADD COLUMN threads BIGINT NOT NULL DEFAULT 1;
ALTER TABLE jobs ADD COLUMN plan_summary TEXT; -- the stored plan's cost and required jobs left out
ALTER TABLE jobs ADD COLUMN metadata TEXT;
ALTER TABLE jobs ADD COLUMN folded_name TEXT;  -- the name as it is searched; the server fills it in where it is NULL
CREATE INDEX jobs_unfolded ON jobs (id) WHERE folded_name IS NULL;

CREATE TABLE job_labels (
    job_id TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    label  BYTEA NOT NULL, -- SHA-256 of one entry of the job's metadata, as name=value
    PRIMARY KEY (job_id, label)
);
CREATE INDEX job_labels_by_label ON job_labels (label, job_id);

ALTER TABLE webhooks ADD COLUMN previous_secret TEXT NOT NULL DEFAULT ''; -- also signs, until previous_until
ALTER TABLE webhooks ADD COLUMN previous_until BIGINT NOT NULL DEFAULT 0;
ALTER TABLE webhooks ADD COLUMN disabled BOOLEAN NOT NULL DEFAULT FALSE;
