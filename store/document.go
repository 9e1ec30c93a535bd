package store

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// Kind names one of a job's documents.
type Kind string

// The documents of a job, all JSON.
const (
	// Problem is the problem as it was understood.
	Problem Kind = "problem"
	// Warnings are those from reading it.
	Warnings Kind = "warnings"
	// Resolved is the problem with its providers' travel times filled in.
	Resolved Kind = "resolved"
	// Plan is the best solution so far, and the result once the job has succeeded.
	Plan Kind = "plan"
)

// Documents holds some of a job's documents.
type Documents map[Kind][]byte

// The codecs are made on first use, so that a solver's process never pays for them. Their options are fixed and valid.
var (
	packer = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<20))
		return encoder
	})
	unpacker = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0))
		return decoder
	})
)

// packed holds documents as they are stored. Packing comes before a transaction, to keep that short.
type packed map[Kind][]byte

func (documents Documents) pack() packed {
	all := make(packed, len(documents))
	for kind, body := range documents {
		if len(body) > 0 {
			all[kind] = packer().EncodeAll(body, nil)
		}
	}
	return all
}

func (documents packed) put(ctx context.Context, tx *transaction, id string) error {
	for kind, body := range documents {
		_, err := tx.ExecContext(ctx, `INSERT INTO documents (job_id, kind, body) VALUES ($1, $2, $3)
			ON CONFLICT (job_id, kind) DO UPDATE SET body = excluded.body`, id, string(kind), body)
		if err != nil {
			return fmt.Errorf("store the %s: %w", kind, err)
		}
	}
	return nil
}

// Document returns a document of a job, or ErrNotFound.
func (s *Store) Document(ctx context.Context, job *Job, kind Kind) ([]byte, error) {
	body, err := s.packedDocument(ctx, job, kind)
	if err != nil {
		return nil, err
	}
	return unpacker().DecodeAll(body, nil)
}

// OpenDocument is Document for one that is only passed on: it is unpacked as it is read.
func (s *Store) OpenDocument(ctx context.Context, job *Job, kind Kind) (io.ReadCloser, error) {
	body, err := s.packedDocument(ctx, job, kind)
	if err != nil {
		return nil, err
	}
	decoder, err := zstd.NewReader(bytes.NewReader(body), zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func (s *Store) packedDocument(ctx context.Context, job *Job, kind Kind) (body []byte, err error) {
	err = s.reader.QueryRowContext(ctx, `SELECT body FROM documents WHERE job_id = $1 AND kind = $2`,
		job.ID, string(kind)).Scan(&body)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, ErrNotFound
	}
	return body, err
}
