package roadmap

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sync/semaphore"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/mapfile"
)

// Extension is the usual ending of a map file's name.
const Extension = ".llmap"

// Library opens maps, and keeps what it had to work out in a folder that any number of processes may share.
type Library struct {
	// Folder is made when it is first needed. If it is empty or can't be written, each process works in its own memory.
	Folder   string
	Progress Progress
	// Notice, if set, hears of a file that is rebuilt or can't be kept.
	Notice func(string)
}

func (l Library) notice(format string, args ...any) {
	if l.Notice != nil {
		l.Notice(fmt.Sprintf(format, args...))
	}
}

// DefaultFolder is the user's cache, unless LASTLEG_MAP_DIR names another.
func DefaultFolder() string {
	if folder := os.Getenv("LASTLEG_MAP_DIR"); folder != "" {
		return folder
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(cache, "lastleg", "maps")
}

// Map is an open map. It is safe to share, and stays open for the life of the process.
type Map struct {
	*contents
	library Library
	// building guards routers. Unlike a mutex, waiting for it ends with the context.
	building *semaphore.Weighted
	routers  map[Vehicle]*Router
	car      *Router
}

func (l Library) newMap(c *contents) *Map {
	car := &Router{&c.ForCars, newTurnGraph(c, c.classOf(Vehicle{}))}
	return &Map{contents: c, library: l, building: semaphore.NewWeighted(1), routers: map[Vehicle]*Router{}, car: car}
}

// Car returns a small car's router.
func (m *Map) Car() *Router { return m.car }

// Geocoder returns the map's addresses.
func (m *Map) Geocoder() *geocode.Index { return &m.Addresses }

// Import turns an extract into a map file.
func (l Library) Import(ctx context.Context, extract, path string) (*Map, error) {
	if mapfile.Recognise(extract) {
		return nil, fmt.Errorf("%s is a map file already; give the extract that it was made from", extract)
	}
	c, err := importExtract(ctx, extract, l.Progress)
	if err != nil {
		return nil, fmt.Errorf("reading the map %s: %w", extract, err)
	}
	if err := mapfile.Write(path, version, c); err != nil {
		return nil, fmt.Errorf("writing the map %s: %w", path, err)
	}
	return l.newMap(c), nil
}

// Open opens a map file, or an extract's. It imports the extract unless the folder has a sound file made from it as it
// is now.
func (l Library) Open(ctx context.Context, path string) (*Map, error) {
	if mapfile.Recognise(path) || filepath.Ext(path) == Extension {
		c := new(contents)
		if _, err := mapfile.Open(path, version, c); err != nil {
			return nil, fmt.Errorf("the map %s can't be used: %w; import its extract again", path, err)
		}
		return l.newMap(c), nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, fmt.Errorf("reading the map %s: %w", path, errors.Unwrap(err))
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("%.60s-%.6x%s", filepath.Base(path), sha256.Sum256([]byte(absolute)), Extension)
	current := func(c *contents) bool {
		return c.About[0].ExtractBytes == info.Size() && c.About[0].ExtractTime == info.ModTime().UnixNano()
	}
	c, err := openOrBuild(ctx, l, name, current, func() (*contents, error) {
		return importExtract(ctx, path, l.Progress)
	})
	if err != nil {
		return nil, fmt.Errorf("reading the map %s: %w", path, err)
	}
	return l.newMap(c), nil
}

// Router returns a vehicle's router, which it builds if neither the map nor the folder has it.
func (m *Map) Router(ctx context.Context, vehicle Vehicle) (*Router, error) {
	class := m.classOf(vehicle)
	if class == m.car.graph.vehicle {
		return m.car, nil
	}
	if err := m.building.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer m.building.Release(1)
	if router := m.routers[class]; router != nil {
		return router, nil
	}
	graph := newTurnGraph(m.contents, class)
	name := fmt.Sprintf(
		"%s-%.8x%s",
		class.Mode,
		sha256.Sum256(fmt.Append(nil, m.About[0].Digest, class)),
		routingExtension,
	)
	built, err := openOrBuild(ctx, m.library, name, func(*routing) bool { return true }, func() (*routing, error) {
		m.library.dropOldRoutings()
		built, err := graph.contract(ctx, m.library.Progress)
		return &built, err
	})
	if err != nil {
		return nil, err
	}
	m.routers[class] = &Router{built, graph}
	return m.routers[class], nil
}

const (
	routingExtension = ".llroutes"
	// mostRoutings bounds the files of other vehicles in a folder, since users choose their sizes.
	mostRoutings = 16
)

func (l Library) dropOldRoutings() {
	entries, _ := os.ReadDir(l.Folder) // What can't be listed can't be dropped.
	var routings []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && filepath.Ext(entry.Name()) == routingExtension {
			routings = append(routings, info)
		}
	}
	slices.SortFunc(routings, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range routings[min(len(routings), mostRoutings-1):] {
		_ = os.Remove(filepath.Join(l.Folder, old.Name()))
		_ = os.Remove(filepath.Join(l.Folder, old.Name()+lockExtension))
	}
}

const lockExtension = ".lock"

// openOrBuild returns a file of the folder, which it makes if there is no sound and current one. Of several processes
// one builds, and the others wait for it.
func openOrBuild[T any](
	ctx context.Context, l Library, name string, current func(*T) bool, build func() (*T, error),
) (*T, error) {
	path := filepath.Join(l.Folder, name)
	open := func() (*T, error) {
		opened := new(T)
		file, err := mapfile.Open(path, version, opened)
		if err == nil && !current(opened) {
			err = errors.Join(errors.New("its extract has changed"), file.Close())
		}
		return opened, err
	}
	if l.Folder == "" {
		return build()
	}
	if opened, err := open(); err == nil {
		return opened, nil
	}
	lock := flock.New(path + lockExtension)
	defer lock.Close()
	err := os.MkdirAll(l.Folder, 0o755)
	if err == nil {
		_, err = lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		l.notice("the imported map can't be kept for the next time: %v", err)
		return build()
	}

	opened, err := open()
	if err == nil {
		return opened, nil
	} else if !errors.Is(err, fs.ErrNotExist) {
		l.notice("rebuilding %s, because %v", path, err)
	}
	built, err := build()
	if err != nil {
		return nil, err
	}
	if err := mapfile.Write(path, version, built); err != nil {
		l.notice("the imported map can't be kept for the next time: %v", err)
		return built, nil
	}
	return open()
}
