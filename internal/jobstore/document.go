package jobstore

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/lastleg/lastleg/internal/database"
)

// Kind names one of a job's documents.
type Kind string

// The documents of a job, all JSON.
const (
	// Problem is the problem as it was understood.
	Problem Kind = "problem"
	// Warnings are those from reading it, and then also from fetching its travel times.
	Warnings Kind = "warnings"
	// Resolved is the problem with its providers' travel times filled in.
	Resolved Kind = "resolved"
	// Plan is the best solution so far, and the result once the job has succeeded.
	Plan Kind = "plan"
)

// Packed is a document as it is stored: compressed with Zstandard. Child processes pack and unpack, so the server holds
// only this form. An empty one stands for none.
type Packed []byte

// Window is what unpacking a document as a stream keeps in memory.
const Window = 1 << 20

// The codecs are made on first use. Their options are fixed and valid.
var (
	packer = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil,
			zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(Window), zstd.WithEncoderConcurrency(1))
		return encoder
	})
	unpacker = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0))
		return decoder
	})
)

// Pack compresses a document.
func Pack(document []byte) Packed {
	if len(document) == 0 {
		return nil
	}
	return packer().EncodeAll(document, nil)
}

// Unpack returns the whole document.
func (p Packed) Unpack() ([]byte, error) { return unpacker().DecodeAll(p, nil) }

// Size returns the length of what Unpack would return, or 0 for a document too short to state it.
func (p Packed) Size() int64 {
	var header zstd.Header
	_ = header.Decode(p) // Unpack reports a damaged one
	return int64(header.FrameContentSize)
}

// Open is Unpack for a document that is only passed on.
func (p Packed) Open() (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(bytes.NewReader(p), zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func putDocuments(ctx context.Context, tx *database.Tx, id string, documents map[Kind]Packed) error {
	for kind, body := range documents {
		if len(body) == 0 {
			continue
		}
		_, err := tx.ExecContext(ctx, `INSERT INTO documents (job_id, kind, body) VALUES ($1, $2, $3)
			ON CONFLICT (job_id, kind) DO UPDATE SET body = excluded.body`, id, string(kind), []byte(body))
		if err != nil {
			return fmt.Errorf("store the %s: %w", kind, err)
		}
	}
	return nil
}

// Document returns the first of these kinds that a job has, or ErrNotFound.
func (s *Store) Document(ctx context.Context, id string, kinds ...Kind) (Packed, error) {
	for _, kind := range kinds {
		var body []byte
		row := s.db.Reader.QueryRowContext(ctx, `SELECT body FROM documents WHERE job_id = $1 AND kind = $2`, id, string(kind))
		if err := row.Scan(&body); !errors.Is(err, sql.ErrNoRows) {
			return body, err
		}
	}
	return nil, ErrNotFound
}
