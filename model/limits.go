package model

import (
	"reflect"
	"time"

	"github.com/lastleg/lastleg/internal/document"
)

// MaxNumber bounds every time, distance, load and cost. Up to it a float64 still resolves a ten-thousandth,
// so sums of such numbers keep to the checker's tolerance.
const MaxNumber = 1e12

// Limits bound what a document may hold. A field left at zero takes its default.
type Limits struct {
	// Bytes bounds a document, both as sent and unpacked.
	Bytes int64
	// SpreadsheetBytes bounds a spreadsheet, unpacked, and SpreadsheetCells its cells.
	SpreadsheetBytes int64
	SpreadsheetCells int
	// Nesting bounds how deep arrays and objects lie in one another.
	Nesting int
	// Text bounds the bytes of one id, name or note.
	Text int

	Locations int
	// MatrixSide bounds the rows and the columns of a matrix.
	MatrixSide int
	Profiles   int
	// Vehicles bounds the entries of a fleet, whatever their counts.
	Vehicles int
	// Jobs bounds orders and shipments together.
	Jobs int
	// Windows is for one visit or break, and Breaks for one vehicle.
	Windows int
	Breaks  int
	// Loads bounds the different load names in a problem.
	Loads int
	// Skills is for one vehicle or job.
	Skills int
	// Assistants is for one vehicle.
	Assistants int
	Edges      int
	// Drivers bounds the occasional drivers, and Scenarios their listed combinations.
	Drivers   int
	Scenarios int
	// CrowdSupply bounds the crowd drivers who may turn up.
	CrowdSupply int
	// Items bounds every other array or object.
	Items int

	// TimeLimit and Threads bound the options of those names.
	TimeLimit time.Duration
	Threads   int

	// Faults bounds how many faults one error lists.
	Faults int
}

// DefaultLimits returns limits well above real use.
func DefaultLimits() Limits {
	return Limits{
		Bytes: 1 << 30, SpreadsheetBytes: 256 << 20, SpreadsheetCells: 10_000_000, Nesting: 32, Text: 32 << 10,
		Locations: 1_000_000, MatrixSide: 10_000, Profiles: 64, Vehicles: 50_000, Jobs: 100_000,
		Windows: 400, Breaks: 32, Loads: 64, Skills: 10_000, Assistants: 64, Edges: 3_000_000,
		Drivers: 1_000, Scenarios: 10_000, CrowdSupply: 1_000_000, Items: 1_000_000,
		TimeLimit: 24 * time.Hour, Threads: 256, Faults: 1_000,
	}
}

// OrDefaults returns the limits with the default in place of each that isn't positive.
func (l Limits) OrDefaults() Limits {
	given, defaults := reflect.ValueOf(&l).Elem(), reflect.ValueOf(DefaultLimits())
	for i := range given.NumField() {
		if given.Field(i).Int() <= 0 {
			given.Field(i).Set(defaults.Field(i))
		}
	}
	return l
}

func (l Limits) documentOptions(rules string) document.Options {
	options := document.Bounds(l, MaxNumber)
	options.Rules = rules
	return options
}
