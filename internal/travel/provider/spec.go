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
	"github.com/lastleg/lastleg/internal/travel/roadmap"
	"github.com/lastleg/lastleg/model"
)

// Help describes the form of a provider, for a flag's help.
const Help = "A source of road times or addresses: NAME=osm:FILE, or NAME=KIND:URL for osrm, valhalla, nominatim, photon " +
	"or pelias, then options such as ,mode=bicycle ,height=3.2 ,radius=METRES or ,rate=N. Repeatable."

// MapHelp describes the flag for WithMap.
const MapHelp = "An OpenStreetMap extract, or a file that `lastleg import` made of one. It looks addresses up, draws " +
	"streets, and gives road times to every problem on it that sets no travel of its own."

// WithMap puts the provider that --map stands for, if it names a file, before the others.
func WithMap(path string, specs []string) []string {
	if path == "" {
		return specs
	}
	return append([]string{"map=osm:" + path + ",default=true"}, specs...)
}

// settings are a provider's options.
type settings struct {
	kind string
	mode string
	// size is the vehicle's, where a profile gives none.
	size osm.Size
	// radius is how many metres a location may lie from a road.
	radius int
	// locations bounds a problem's, since its matrices grow with their square, and addresses those of one lookup.
	locations, addresses int
	// concurrency bounds the requests to a server, or the searches of an extract, that are under way at once.
	concurrency int
	// isDefault gives road times to problems that ask for none, and geometry the shapes of legs.
	isDefault, geometry bool

	// pairs is the most cells that one request to a server asks for.
	pairs int
	// rate is in requests a second.
	rate float64
	// timeout is for one attempt at a request, and retries counts the attempts after the first.
	timeout time.Duration
	retries int
}

var (
	routingOptions   = []string{"mode", "radius", "locations", "concurrency", "geometry"}
	sizeOptions      = []string{osm.Height: "height", osm.Width: "width", osm.Length: "length", osm.Weight: "weight"}
	serverOptions    = []string{"timeout", "retries"}
	geocodingOptions = slices.Concat([]string{"addresses", "concurrency", "rate"}, serverOptions)
)

// kinds gives each kind of provider its options, its modes and its own defaults.
var kinds = map[string]struct {
	options, modes []string
	defaults       settings
}{
	"osm": {
		slices.Concat(routingOptions, sizeOptions, []string{"addresses", "default"}),
		osm.ModeNames[:],
		settings{addresses: 200_000, geometry: true},
	},
	"osrm": {
		slices.Concat(routingOptions, serverOptions, []string{"pairs"}),
		osm.ModeNames[:],
		settings{pairs: 10_000, concurrency: 4},
	},
	"valhalla": {
		slices.Concat(routingOptions, sizeOptions, serverOptions, []string{"pairs"}),
		slices.Sorted(maps.Keys(valhallaCostings)),
		settings{pairs: 2_500, concurrency: 4},
	},
	// The public Nominatim allows one request a second, from one thread. The others state no figure.
	"nominatim": {options: geocodingOptions, defaults: settings{addresses: 1_000, rate: 1, concurrency: 1}},
	"photon":    {options: geocodingOptions, defaults: settings{addresses: 5_000, rate: 5, concurrency: 2}},
	"pelias":    {options: geocodingOptions, defaults: settings{addresses: 5_000, rate: 5, concurrency: 2}},
}

var (
	// specPattern takes milliseconds to compile, which every solver's process would otherwise pay.
	specPattern = sync.OnceValue(
		func() *regexp.Regexp { return regexp.MustCompile(`^([\p{L}\p{N}_.-]{1,64})=(\w+):(.+)$`) },
	)
	// lastOption is matched from the end, so that an address may hold commas of its own.
	lastOption = regexp.MustCompile(`,\s*(\w+)=([^,/\\&]*)$`)
)

func parse(spec string, library *roadmap.Library) (*provider, error) {
	match := specPattern().FindStringSubmatch(strings.TrimSpace(spec))
	if match == nil {
		// The text isn't quoted, as it may hold a password.
		return nil, errors.New("a provider has the form NAME=osm:FILE or NAME=KIND:URL")
	}
	p := &provider{name: match[1]}
	address, err := p.configure(match[2], match[3])
	if err == nil {
		err = p.connect(address, library)
	}
	if err != nil {
		return nil, fmt.Errorf("provider %q: %w", p.name, err)
	}
	return p, nil
}

// configure takes the options off an address.
func (s *settings) configure(kind, address string) (string, error) {
	k, known := kinds[kind]
	if !known {
		return "", fmt.Errorf("the kind must be one of %s, not %q", strings.Join(slices.Sorted(maps.Keys(kinds)), ", "), kind)
	}
	*s = k.defaults
	s.kind = kind
	s.mode = "car"
	s.radius = roadmap.DefaultSnapRadius
	s.locations = 5_000
	s.timeout = time.Minute
	s.retries = 4
	if s.concurrency == 0 {
		s.concurrency = runtime.GOMAXPROCS(0)
	}
	for option := lastOption.FindStringSubmatch(address); option != nil; option = lastOption.FindStringSubmatch(address) {
		if !slices.Contains(k.options, option[1]) {
			return "", fmt.Errorf("there is no option %q for %s; there are %s", option[1], kind, strings.Join(k.options, ", "))
		}
		if err := s.set(option[1], strings.TrimSpace(option[2])); err != nil {
			return "", err
		}
		address = strings.TrimSuffix(address, option[0])
	}
	if k.modes != nil && !slices.Contains(k.modes, s.mode) {
		return "", fmt.Errorf("mode must be one of %s, not %q", strings.Join(k.modes, ", "), s.mode)
	}
	return address, nil
}

func (p *provider) connect(address string, library *roadmap.Library) error {
	if p.kind == "osm" {
		if info, err := os.Stat(address); err != nil {
			return err
		} else if !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not a file", address)
		}
		e := newExtract(address, p.settings, library)
		p.source = e
		p.geocoder = e
		return nil
	}
	base, err := url.Parse(address)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Hostname() == "" {
		return errors.New("the address must be a URL that begins with http:// or https://")
	}
	c := newClient(base, p.settings)
	switch p.kind {
	case "osrm":
		p.source = newServer(osrm{c, p.settings}, p.settings)
	case "valhalla":
		p.source = newServer(valhalla{c, p.settings}, p.settings)
	default:
		cache := &answerCache{library: library, server: p.kind + base.Host + base.Path}
		c.pace = cache.pacer(time.Duration(float64(time.Second) / p.rate))
		p.geocoder = &geocodingServer{p.kind, c, cache}
	}
	return nil
}

func (s *settings) set(name, value string) (err error) {
	whole := func(least, most int) (int, error) {
		number, err := strconv.Atoi(value)
		if err != nil || number < least || number > most {
			return 0, fmt.Errorf("%s must be a whole number from %d to %d, not %q", name, least, most, value)
		}
		return number, nil
	}
	decimal := func(least, most float64) (float64, error) {
		number, err := strconv.ParseFloat(value, 64)
		if err != nil || !(number >= least && number <= most) {
			return 0, fmt.Errorf("%s must be a number from %v to %v, not %q", name, least, most, value)
		}
		return number, nil
	}
	truth := func() (bool, error) {
		if value != "true" && value != "false" {
			return false, fmt.Errorf("%s must be true or false, not %q", name, value)
		}
		return value == "true", nil
	}
	switch name {
	case "mode":
		s.mode = value
	case "radius":
		s.radius, err = whole(1, 100_000)
	case "locations":
		s.locations, err = whole(1, model.DefaultLimits().MatrixSide)
	case "addresses":
		s.addresses, err = whole(1, model.DefaultLimits().Locations)
	case "concurrency":
		s.concurrency, err = whole(1, 256)
	case "pairs":
		s.pairs, err = whole(1, 1_000_000)
	case "retries":
		s.retries, err = whole(0, 20)
	case "rate":
		s.rate, err = decimal(0.01, 10_000)
	case "default":
		s.isDefault, err = truth()
	case "geometry":
		s.geometry, err = truth()
	case "timeout":
		s.timeout, err = time.ParseDuration(value)
		if err != nil || s.timeout <= 0 {
			return fmt.Errorf("timeout must be a duration such as 30s, not %q", value)
		}
	default:
		var measure float64
		measure, err = decimal(0.1, 100)
		s.size[slices.Index(sizeOptions, name)] = float32(measure)
	}
	return err
}
