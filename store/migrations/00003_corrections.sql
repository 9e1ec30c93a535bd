-- +goose Up
CREATE TABLE corrections (
    key_name TEXT NOT NULL,
    digest   TEXT NOT NULL, -- SHA-256 of the address without its case, accents and punctuation
    address  TEXT NOT NULL,
    lat      DOUBLE PRECISION NOT NULL,
    lon      DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (key_name, digest)
);
CREATE INDEX corrections_by_address ON corrections (key_name, address);
