-- One text serves SQLite and PostgreSQL. Times are Unix milliseconds on the database's clock.

-- +goose Up
CREATE TABLE jobs (
    id              TEXT PRIMARY KEY,
    key_name        TEXT NOT NULL,   -- empty on a server without API keys
    name            BYTEA NOT NULL,  -- bytes, because PostgreSQL's text refuses U+0000
    status          TEXT NOT NULL,
    variant         TEXT NOT NULL,
    method          TEXT NOT NULL,
    orders          BIGINT NOT NULL,
    budget          BIGINT NOT NULL, -- milliseconds that the solve may take
    revealed_from   TEXT NOT NULL,
    idempotency_key TEXT,
    fingerprint     BYTEA,
    created_at      BIGINT NOT NULL,
    started_at      BIGINT,
    finished_at     BIGINT,

    turn_start      BIGINT NOT NULL, -- the job's place in the fair queue, in virtual time
    turn_end        BIGINT NOT NULL,
    ticket          BIGINT NOT NULL, -- its newest row in river_job
    attempt         BIGINT NOT NULL DEFAULT 0, -- counts claims, and so fences off earlier workers
    lease_until     BIGINT,
    crashes         BIGINT NOT NULL DEFAULT 0,
    takeovers       BIGINT NOT NULL DEFAULT 0,
    stop_requested  BOOLEAN NOT NULL DEFAULT FALSE,

    plan_version    BIGINT NOT NULL DEFAULT 0,
    progress        TEXT,
    failure         TEXT
);

-- Each filter of the listing has an index, so that a page costs the same however many jobs there are.
CREATE INDEX jobs_newest ON jobs (key_name, created_at, id);
CREATE INDEX jobs_by_status ON jobs (key_name, status, created_at, id);
CREATE INDEX jobs_by_variant ON jobs (key_name, variant, created_at, id);
CREATE INDEX jobs_by_both ON jobs (key_name, status, variant, created_at, id);

CREATE UNIQUE INDEX jobs_idempotency ON jobs (key_name, idempotency_key) WHERE idempotency_key IS NOT NULL;
CREATE INDEX jobs_queue ON jobs (status, turn_start) WHERE status = 'queued';
CREATE INDEX jobs_backlog ON jobs (key_name, status, turn_end) WHERE status = 'queued';
CREATE INDEX jobs_running ON jobs (status) WHERE status = 'running';
CREATE INDEX jobs_finished ON jobs (finished_at) WHERE finished_at IS NOT NULL;

CREATE TABLE documents (
    job_id TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    kind   TEXT NOT NULL,
    body   BYTEA NOT NULL, -- JSON, compressed with Zstandard
    PRIMARY KEY (job_id, kind)
);

CREATE TABLE api_keys (
    name           TEXT PRIMARY KEY,
    hash           BYTEA,           -- SHA-256 of the secret; NULL once revoked
    previous_hash  BYTEA,           -- the secret before a rotation, good until previous_until
    previous_until BIGINT NOT NULL DEFAULT 0,
    rate           BIGINT NOT NULL, -- requests a second
    share          BIGINT NOT NULL,
    created_at     BIGINT NOT NULL
);

CREATE TABLE webhooks (
    id       TEXT PRIMARY KEY,
    url      TEXT NOT NULL,
    secret   TEXT NOT NULL,
    key_name TEXT NOT NULL -- empty for an endpoint that hears of every job
);
