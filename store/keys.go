package store

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"regexp"
	"time"

	"github.com/lastleg/lastleg/internal/database"
)

// Key is an API key without its secret. Its name owns its jobs, whatever becomes of the secret.
type Key struct {
	Name string
	// Rate is in requests a second, on each node.
	Rate int
	// Share is its weight wherever keys compete: in the queue, among the workers, and for a node's memory.
	Share     int
	CreatedAt time.Time

	hash, previousHash []byte
	previousUntil      time.Time
}

// Revoked reports whether the key has no secret.
func (k *Key) Revoked() bool { return k.hash == nil }

// hashOf returns what is stored of a secret. A secret is 130 random bits, so a fast hash is enough.
func hashOf(secret string) []byte {
	sum := sha256.Sum256([]byte(secret))
	return sum[:]
}

// Opens reports, in constant time, whether a secret is the key's.
func (k *Key) Opens(secret string, now time.Time) bool {
	hash := hashOf(secret)
	current := subtle.ConstantTimeCompare(hash, k.hash) == 1
	previous := subtle.ConstantTimeCompare(hash, k.previousHash) == 1
	return current || previous && now.Before(k.previousUntil)
}

func newSecret() string { return "llk_" + rand.Text() }

var keyName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$`)

// CreateKey adds a key and returns its secret, which is not stored. With adopt, the key takes over the jobs that were
// submitted while the server had no keys.
func (s *Store) CreateKey(ctx context.Context, key Key, adopt bool) (secret string, err error) {
	if !keyName.MatchString(key.Name) {
		return "", fmt.Errorf("the name %q won't do: use up to 64 letters, digits, dots, hyphens and underscores, "+
			"beginning with a letter or digit", key.Name)
	}
	if key.Rate < 1 || key.Share < 1 {
		return "", errors.New("a key's rate and share must each be at least 1")
	}
	secret = newSecret()
	return secret, s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		added, err := database.Collect(ctx, tx, database.ScanText, `
			INSERT INTO api_keys (name, hash, rate, share, created_at) VALUES ($1, $2, $3, $4, `+s.db.Now+`)
			ON CONFLICT (name) DO NOTHING RETURNING name`, key.Name, hashOf(secret), key.Rate, key.Share)
		if err == nil && len(added) == 0 {
			return fmt.Errorf("there is already a key named %q: rotate it to get a new secret", key.Name)
		}
		if err == nil && adopt {
			_, err = tx.ExecContext(ctx, `UPDATE jobs SET key_name = $1 WHERE key_name = ''`, key.Name)
		}
		return err
	})
}

// RotateKey gives a key, even a revoked one, a new secret. The old one stays good for overlap.
func (s *Store) RotateKey(ctx context.Context, name string, overlap time.Duration) (secret string, err error) {
	secret = newSecret()
	var until int64
	if overlap > 0 {
		until = time.Now().Add(overlap).UnixMilli()
	}
	return secret, s.db.ChangeSome(ctx, `UPDATE api_keys SET previous_hash = hash, previous_until = $3, hash = $2 WHERE name = $1`,
		name, hashOf(secret), until)
}

// RevokeKey ends a key's secrets. Its jobs stay, and the server goes on asking for keys even if it was the last.
func (s *Store) RevokeKey(ctx context.Context, name string) error {
	return s.db.ChangeSome(ctx, `UPDATE api_keys SET hash = NULL, previous_hash = NULL WHERE name = $1`, name)
}

// SetKeyLimits changes a key's rate and share. A nil one stays as it is.
func (s *Store) SetKeyLimits(ctx context.Context, name string, rate, share *int) error {
	if rate != nil && *rate < 1 || share != nil && *share < 1 {
		return errors.New("a key's rate and share must each be at least 1")
	}
	return s.db.ChangeSome(ctx, `UPDATE api_keys SET rate = coalesce($2, rate), share = coalesce($3, share) WHERE name = $1`,
		name, rate, share)
}

// Keys returns every key, revoked ones too, by name.
func (s *Store) Keys(ctx context.Context) ([]Key, error) {
	return database.Collect(ctx, s.db.Reader, func(r database.Row) (key Key, err error) {
		var created, until int64
		err = r.Scan(&key.Name, &key.Rate, &key.Share, &created, &key.hash, &key.previousHash, &until)
		key.CreatedAt = time.UnixMilli(created).UTC()
		key.previousUntil = time.UnixMilli(until)
		return key, err
	}, `SELECT name, rate, share, created_at, hash, previous_hash, previous_until FROM api_keys ORDER BY name`)
}
