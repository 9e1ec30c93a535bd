package provider

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/model"
)

// Help describes the form of a provider, for a flag's help.
const Help = "A source of road times that a profile's provider may name: NAME=osrm:URL, NAME=valhalla:URL or NAME=osm:FILE, " +
	"then any of ,mode=car|bicycle|foot ,radius=METRES ,locations=N ,concurrency=N ,pairs=N ,timeout=DURATION ,retries=N. Repeatable."

// settings are a provider's options.
type settings struct {
	mode string
	// radius is how many metres a location may lie from a road.
	radius int
	// locations bounds a problem's, since its matrices grow with their square.
	locations int
	// concurrency bounds the requests to a server, or the searches of an extract, that are under way at once.
	concurrency int

	// pairs is the most cells that one request to a server asks for.
	pairs int
	// timeout is for one attempt at a request, and retries counts the attempts after the first.
	timeout time.Duration
	retries int
}

// kinds gives each kind of provider its own defaults and the modes that it takes.
var kinds = map[string]struct {
	pairs int
	modes []string
}{
	"osrm":     {pairs: 10_000, modes: []string{"car", "bicycle", "foot"}},
	"valhalla": {pairs: 2_500, modes: slices.Sorted(maps.Keys(valhallaCostings))},
	"osm":      {modes: []string{string(osm.Car), string(osm.Bicycle), string(osm.Foot)}},
}

var (
	// specPattern takes milliseconds to compile, which every solver's process would otherwise pay.
	specPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([\p{L}\p{N}_.-]{1,64})=(\w+):(.+)$`) })
	// lastOption is matched from the end, so that an address may hold commas of its own.
	lastOption = regexp.MustCompile(`,\s*(\w+)=([^,/\\&]*)$`)
)

func parse(spec string) (*provider, error) {
	match := specPattern().FindStringSubmatch(strings.TrimSpace(spec))
	if match == nil {
		// The text isn't quoted, as it may hold a password.
		return nil, errors.New("a provider has the form NAME=osrm:URL, NAME=valhalla:URL or NAME=osm:FILE")
	}
	p := &provider{name: match[1]}
	if err := p.configure(match[2], match[3]); err != nil {
		return nil, fmt.Errorf("provider %q: %w", p.name, err)
	}
	return p, nil
}

func (p *provider) configure(kind, address string) error {
	defaults, known := kinds[kind]
	if !known {
		return fmt.Errorf("the kind must be osrm, valhalla or osm, not %q", kind)
	}
	p.settings = settings{
		mode: "car", radius: osm.DefaultSnapRadius, locations: 5_000, concurrency: 4, pairs: defaults.pairs, timeout: time.Minute, retries: 4,
	}
	if kind == "osm" {
		p.concurrency = runtime.GOMAXPROCS(0)
	}
	for option := lastOption.FindStringSubmatch(address); option != nil; option = lastOption.FindStringSubmatch(address) {
		if err := p.set(option[1], strings.TrimSpace(option[2]), kind != "osm"); err != nil {
			return err
		}
		address = strings.TrimSuffix(address, option[0])
	}
	if !slices.Contains(defaults.modes, p.mode) {
		return fmt.Errorf("mode must be one of %s, not %q", strings.Join(defaults.modes, ", "), p.mode)
	}

	if kind == "osm" {
		if info, err := os.Stat(address); err != nil {
			return err
		} else if !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not a file", address)
		}
		p.source = newExtract(address, p.settings)
		return nil
	}
	base, err := url.Parse(address)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Hostname() == "" {
		return errors.New("the address must be a URL that begins with http:// or https://")
	}
	if c := newClient(base, p.settings); kind == "osrm" {
		p.source = newServer(osrm{c, p.settings}, p.settings)
	} else {
		p.source = newServer(valhalla{c, p.settings}, p.settings)
	}
	return nil
}

func (s *settings) set(name, value string, remote bool) error {
	whole := func(target *int, least, most int) (err error) {
		if *target, err = strconv.Atoi(value); err != nil || *target < least || *target > most {
			return fmt.Errorf("%s must be a whole number from %d to %d, not %q", name, least, most, value)
		}
		return nil
	}
	if !remote && (name == "pairs" || name == "timeout" || name == "retries") {
		return fmt.Errorf("%s applies only to a server", name)
	}
	switch name {
	case "mode":
		s.mode = value
		return nil
	case "radius":
		return whole(&s.radius, 1, 100_000)
	case "locations":
		return whole(&s.locations, 1, model.DefaultLimits().MatrixSide)
	case "concurrency":
		return whole(&s.concurrency, 1, 256)
	case "pairs":
		return whole(&s.pairs, 1, 1_000_000)
	case "retries":
		return whole(&s.retries, 0, 20)
	case "timeout":
		var err error
		if s.timeout, err = time.ParseDuration(value); err != nil || s.timeout <= 0 {
			return fmt.Errorf("timeout must be a duration such as 30s, not %q", value)
		}
		return nil
	}
	return fmt.Errorf("there is no option %q; there are mode, radius, locations, concurrency, pairs, timeout and retries", name)
}
