package provider

// Geocoding servers ask their clients to keep to a rate and to cache. Both go through the library's folder, so that
// they hold across all the processes that share it.

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sync/semaphore"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

const (
	answerLife = 30 * 24 * time.Hour
	// mostInMemory bounds the answers that a process keeps where it has no folder.
	mostInMemory = 20_000
)

// answerCache keeps one server's replies by address. It is a best effort: a failure is only a miss.
type answerCache struct {
	library *roadmap.Library
	server  string
	pruning sync.Once

	mutex    sync.Mutex
	inMemory map[string][]byte
}

// folder returns "" if there is none that can be written.
func (c *answerCache) folder() string {
	folder := filepath.Join(c.library.Folder, fmt.Sprintf("geocoded-%.8x", sha256.Sum256([]byte(c.server))))
	if c.library.Folder == "" || os.MkdirAll(folder, 0o700) != nil {
		return ""
	}
	c.pruning.Do(func() { prune(folder) })
	return folder
}

func prune(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if path := filepath.Join(folder, entry.Name()); filepath.Ext(path) == ".json" && !isFresh(path) {
			_ = os.Remove(path)
		}
	}
}

func isFresh(path string) bool {
	info, err := os.Stat(path)
	return err == nil && time.Since(info.ModTime()) < answerLife
}

func fileOf(address string) string {
	return fmt.Sprintf("%.16x.json", sha256.Sum256([]byte(geocode.Key(address))))
}

func (c *answerCache) get(address string) []byte {
	folder := c.folder()
	if path := filepath.Join(folder, fileOf(address)); folder != "" && isFresh(path) {
		reply, _ := os.ReadFile(path)
		return reply
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.inMemory[fileOf(address)]
}

func (c *answerCache) put(address string, reply []byte) {
	folder := c.folder()
	if folder != "" && os.WriteFile(filepath.Join(folder, fileOf(address)), reply, 0o600) == nil {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.inMemory == nil || len(c.inMemory) == mostInMemory {
		c.inMemory = map[string][]byte{}
	}
	c.inMemory[fileOf(address)] = reply
}

// pacer returns a function that waits for a request's turn. Each waits out the interval while it holds a lock, so no
// two end closer together than that.
func (c *answerCache) pacer(interval time.Duration) func(context.Context) error {
	turn := semaphore.NewWeighted(1)
	return func(ctx context.Context) error {
		return holding(ctx, turn, func() error {
			if folder := c.folder(); folder != "" {
				lock := flock.New(filepath.Join(folder, "turn.lock"))
				defer lock.Close()
				_, _ = lock.TryLockContext(ctx, max(time.Millisecond, interval/10)) // Without it, this process's rate holds.
			}
			select {
			case <-time.After(interval):
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	}
}
