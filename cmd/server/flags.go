package main

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"github.com/dustin/go-humanize"

	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/internal/web"
	"github.com/lastleg/lastleg/model"
)

// storage is where every command finds the data.
type storage struct {
	Data                string `default:"data" placeholder:"DIR" help:"The folder of the SQLite database (default: data)."`
	DatabaseURL         string `placeholder:"URL" help:"A PostgreSQL database to use instead, which any number of nodes may share."`
	DatabaseConnections int    `default:"8" help:"The most connections to PostgreSQL, beside two that only listen."`
}

// serveCommand holds the service's flags. A number must be positive unless its field is tagged zero.
type serveCommand struct {
	Listen    string `default:"127.0.0.1:8080" help:"The address to serve on."`
	LogLevel  string `default:"info" enum:"debug,info,warn,error" help:"The least level to log: debug, info, warn or error."`
	LogFormat string `default:"auto" enum:"auto,json,text" help:"json, text, or auto for text on a terminal and JSON elsewhere."`

	AllowUnauthenticated bool     `group:"Access" help:"Serve an address other than loopback without API keys."`
	AllowedHosts         []string `group:"Access" placeholder:"NAME" help:"Further host names of a server without keys, or * for any."`
	AllowedOrigins       []string `group:"Access" placeholder:"ORIGIN" help:"Other websites whose pages may use the API, such as https://dispatch.example."`

	Map           string   `group:"Road times" placeholder:"FILE" help:"${map_help}"`
	MapDir        string   `group:"Road times" placeholder:"DIR" help:"Where imported maps and geocoders' answers are kept (default: maps in --data)."`
	Provider      []string `group:"Road times" sep:";" placeholder:"NAME=KIND:WHERE" help:"${provider_help}"`
	VROOMEstimate bool     `group:"Road times" name:"vroom-estimate" help:"Let a VROOM request without matrices travel in straight lines, and not ask the provider named after its profile."`
	VROOMGeometry bool     `group:"Road times" name:"vroom-geometry" help:"Give every VROOM reply its geometry, as vroom-express's setting does."`
	VROOMCORS     bool     `group:"Access" name:"vroom-cors" help:"Let any website's page use /vroom, as vroom-express does."`

	MapTiles       web.Tiles `group:"The page" placeholder:"URL" help:"The map's background, such as https://tiles.example/{z}/{x}/{y}.png. Without it the page draws the streets of --map."`
	MapAttribution string    `group:"The page" placeholder:"TEXT" help:"The credit that the source of tiles asks for."`

	Workers          int           `group:"Work" zero:"" default:"${cores}" help:"How many threads to solve with at once; 0 makes an API node."`
	SolverMemory     byteSize      `group:"Work" default:"4GiB" help:"The most memory for one solve."`
	SolverNice       int           `group:"Work" zero:"" default:"10" help:"How far below the server's a solver's priority is."`
	SolverGrace      time.Duration `group:"Work" default:"30s" help:"How long a solver may overrun its time limit before it is killed. It must cover compiling HiGHS."`
	CheckWorkers     int           `group:"Work" default:"${check_workers}" help:"How many requests to read, judge or draw at once, each in a child process."`
	CheckMemory      byteSize      `group:"Work" default:"4GiB" help:"The most memory for one of those."`
	CheckTimeout     time.Duration `group:"Work" default:"5m" help:"The most time for one of those."`
	TravelTimeout    time.Duration `group:"Work" default:"30m" help:"How long a job may take to load, and to fetch its travel times."`
	MaxAttempts      int           `group:"Work" default:"3" help:"How many solvers may die on one job before it fails."`
	MaxTakeovers     int           `group:"Work" default:"10" help:"How many lost nodes one job may outlive."`
	Lease            time.Duration `group:"Work" default:"20s" help:"How long a silent node keeps its jobs."`
	Tick             time.Duration `group:"Work" default:"500ms" help:"How often progress is stored and streamed, and keys are read again."`
	Retention        time.Duration `group:"Work" zero:"" default:"0" help:"How long to keep a finished job, such as 720h; 0 keeps it for good."`
	WebhookBackoff   time.Duration `group:"Work" default:"5s" help:"The wait before a webhook's first retry. Each later wait is twice as long."`
	ShutdownPatience time.Duration `group:"Work" default:"20s" help:"How long a clean stop may take."`

	MaxQueued     int           `group:"Limits of the service" default:"10000" help:"Jobs in the queue; API keys divide it by their shares."`
	MaxWait       time.Duration `group:"Limits of the service" default:"1h" help:"The longest Prefer: wait."`
	MaxWaiters    int           `group:"Limits of the service" default:"10000" help:"Requests held open on this node, event streams included."`
	MaxUploading  byteSize      `group:"Limits of the service" default:"2GiB" help:"Request bodies and replies in this node's memory at once; never less than --max-body."`
	ClientTimeout time.Duration `group:"Limits of the service" default:"30s" help:"How long a client may stall while it sends or reads."`

	Limits limitFlags `embed:"" prefix:"max-" group:"Limits of a problem"`
}

// limitFlags has a field of the same name for each of model.Limits.
type limitFlags struct {
	Bytes            byteSize      `name:"body" default:"${Bytes}" help:"A request's body, as sent and unpacked."`
	SpreadsheetBytes byteSize      `default:"${SpreadsheetBytes}" help:"A spreadsheet, unpacked."`
	SpreadsheetCells int           `default:"${SpreadsheetCells}" help:"Cells of one sheet."`
	Nesting          int           `default:"${Nesting}" help:"How deep arrays and objects lie in one another."`
	Text             int           `default:"${Text}" help:"Bytes of one id, name or note."`
	Locations        int           `default:"${Locations}" help:"Locations."`
	MatrixSide       int           `default:"${MatrixSide}" help:"Rows of a matrix."`
	Profiles         int           `default:"${Profiles}" help:"Profiles."`
	Vehicles         int           `default:"${Vehicles}" help:"Entries of the fleet, whatever their counts."`
	Jobs             int           `name:"orders" default:"${Jobs}" help:"Orders and shipments together."`
	Windows          int           `default:"${Windows}" help:"Windows of one visit or break."`
	Breaks           int           `default:"${Breaks}" help:"Breaks of one vehicle."`
	Loads            int           `default:"${Loads}" help:"Different load names."`
	Skills           int           `default:"${Skills}" help:"Skills of one vehicle or order."`
	Assistants       int           `default:"${Assistants}" help:"Assistants on one vehicle."`
	Edges            int           `default:"${Edges}" help:"Edges of a road network."`
	Drivers          int           `default:"${Drivers}" help:"Occasional drivers."`
	Scenarios        int           `default:"${Scenarios}" help:"Listed scenarios."`
	CrowdSupply      int           `default:"${CrowdSupply}" help:"Crowd drivers who may turn up."`
	Items            int           `default:"${Items}" help:"Entries of any other array or object."`
	TimeLimit        time.Duration `default:"${TimeLimit}" help:"options.time_limit."`
	Threads          int           `default:"${Threads}" help:"options.threads."`
	Faults           int           `default:"${Faults}" help:"Faults listed in one error."`
}

func (flags limitFlags) limits() (limits model.Limits) {
	into := reflect.ValueOf(&limits).Elem()
	for field, value := range reflect.ValueOf(flags).Fields() {
		into.FieldByName(field.Name).SetInt(value.Int())
	}
	return limits
}

// defaults gives the flags those of their defaults that are decided elsewhere.
func defaults() kong.Vars {
	limits := model.DefaultLimits()
	vars := kong.Vars{"cores": strconv.Itoa(runtime.GOMAXPROCS(0)), "provider_help": provider.Help}
	vars["map_help"] = provider.MapHelp
	vars["check_workers"] = strconv.Itoa(max(4, runtime.GOMAXPROCS(0)))
	for field, value := range reflect.ValueOf(limits).Fields() {
		vars[field.Name] = fmt.Sprint(value)
	}
	vars["Bytes"] = fmt.Sprintf("%dMiB", limits.Bytes>>20)
	vars["SpreadsheetBytes"] = fmt.Sprintf("%dMiB", limits.SpreadsheetBytes>>20)
	return vars
}

// ticksPerLease is the least number of chances that a worker has to renew its lease.
const ticksPerLease = 4

// Validate checks every flag. Kong calls it.
func (c *serveCommand) Validate(context *kong.Context) (err error) {
	for _, flag := range context.Flags() {
		switch {
		case !flag.Target.CanInt():
		case flag.Target.Int() < 0:
			err = errors.Join(err, fmt.Errorf("--%s can't be negative", flag.Name))
		case flag.Target.Int() == 0 && !flag.Tag.Has("zero"):
			err = errors.Join(err, fmt.Errorf("--%s can't be 0", flag.Name))
		}
	}
	for _, origin := range c.AllowedOrigins {
		if parsed, _ := url.Parse(origin); parsed == nil || parsed.Host == "" || origin != strings.ToLower(parsed.Scheme+"://"+parsed.Host) {
			err = errors.Join(err, fmt.Errorf("--allowed-origins: %q is not an origin, such as https://dispatch.example", origin))
		}
	}
	if c.Lease < ticksPerLease*c.Tick {
		err = errors.Join(err, fmt.Errorf("--lease must be at least %d times --tick", ticksPerLease))
	}
	return err
}

// byteSize reads sizes such as 512MiB and 2GB.
type byteSize int64

func (size *byteSize) UnmarshalText(text []byte) error {
	bytes, err := humanize.ParseBytes(string(text))
	if err != nil || bytes > math.MaxInt64 {
		return fmt.Errorf("%q is not a size, such as 512MiB", text)
	}
	*size = byteSize(bytes)
	return nil
}
