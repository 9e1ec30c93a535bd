package main

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"path/filepath"
	"runtime/debug"
	"time"

	"github.com/lastleg/lastleg/internal/travel/provider"
)

// importMaps checks the providers, with --map as the first, and imports that map before any request has to wait for it.
func (c *serveCommand) importMaps(ctx context.Context, where *storage, log *slog.Logger) error {
	c.MapDir = cmp.Or(c.MapDir, filepath.Join(where.Data, "maps"))
	c.Provider = provider.WithMap(c.Map, c.Provider)
	providers, err := provider.ParseIn(c.MapDir, c.Provider)
	if err != nil {
		return fmt.Errorf("--map or --provider: %w", err)
	}
	const pause = 5 * time.Second
	var logged time.Time
	providers.Library.Notice = func(notice string) { log.Warn(notice) }
	providers.Library.Progress = func(step string, share float64) {
		if time.Since(logged) >= pause {
			log.Info("importing the map", "step", step, "percent", int(100*share))
			logged = time.Now()
		}
	}
	defer debug.FreeOSMemory()
	return providers.ImportDefaults(ctx)
}
