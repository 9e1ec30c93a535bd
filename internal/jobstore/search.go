package jobstore

import (
	"context"
	"crypto/sha256"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/lastleg/lastleg/internal/database"
)

// fold returns a name without letter case or accents. It is done here because the two databases would differ.
func fold(name string) string {
	plain := func(c rune) rune {
		if c == 0 || unicode.Is(unicode.Mn, c) { // PostgreSQL's text refuses U+0000
			return -1
		}
		return c
	}
	return strings.Map(plain, norm.NFD.String(cases.Fold().String(strings.ToValidUTF8(name, "\ufffd"))))
}

// labelOf returns what is indexed of one entry of metadata. A hash fits an index whatever the entry's length.
func labelOf(name, value string) []byte {
	sum := sha256.Sum256([]byte(name + "=" + value))
	return sum[:]
}

func putLabels(ctx context.Context, tx *database.Tx, job *Job) error {
	for name, value := range job.Metadata {
		_, err := tx.ExecContext(ctx, `INSERT INTO job_labels (job_id, label) VALUES ($1, $2)`, job.ID, labelOf(name, value))
		if err != nil {
			return err
		}
	}
	return nil
}

// foldBatch keeps each transaction short, so that other writes get their turn.
const foldBatch = 500

// FoldNames makes the jobs that an earlier release stored searchable by name.
func (s *Store) FoldNames(ctx context.Context) error {
	type named struct{ id, name string }
	scan := func(r database.Row) (job named, err error) {
		err = r.Scan(&job.id, &job.name)
		return job, err
	}
	for {
		jobs, err := database.Collect(ctx, s.db.Reader, scan,
			`SELECT id, name FROM jobs WHERE folded_name IS NULL ORDER BY id LIMIT $1`, foldBatch)
		if err != nil || len(jobs) == 0 {
			return err
		}
		err = s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
			for _, job := range jobs {
				if _, err := tx.ExecContext(ctx, `UPDATE jobs SET folded_name = $2 WHERE id = $1`, job.id, fold(job.name)); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
}
