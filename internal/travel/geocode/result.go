package geocode

import "fmt"

// Precision says how exact a position is.
type Precision string

// The precisions. None is for an address that wasn't found.
const (
	House  Precision = "house"
	Street Precision = "street"
	Town   Precision = "town"
	None   Precision = "none"
)

// Candidate is a place that an address may mean.
type Candidate struct {
	Address   string    `json:"address"`
	Lat       float64   `json:"lat"`
	Lon       float64   `json:"lon"`
	Precision Precision `json:"precision"`
}

func (c Candidate) String() string {
	return fmt.Sprintf("%s (%s at %.6f, %.6f)", c.Address, c.Precision, c.Lat, c.Lon)
}

// Result is the answer for one address. Its position is the first candidate's.
type Result struct {
	// Address is as it was asked for.
	Address   string    `json:"address"`
	Lat       *float64  `json:"lat"`
	Lon       *float64  `json:"lon"`
	Precision Precision `json:"precision"`
	// Doubtful says that a person should choose among the candidates, and Reason why.
	Doubtful   bool        `json:"doubtful"`
	Reason     string      `json:"reason,omitempty"`
	Corrected  bool        `json:"corrected,omitempty"`
	Candidates []Candidate `json:"candidates"`
}

// MostCandidates bounds a result's.
const MostCandidates = 5

// The reasons for doubt that every source has.
const (
	ReasonUnknown   = "no such address was found"
	ReasonAmbiguous = "several places fit equally well"
	ReasonStreet    = "only the street was found"
	ReasonTown      = "only the town was found"
	ReasonMismatch  = "part of the address doesn't fit what was found"
)

// NewResult takes the first of some candidates. It is doubtful if there is a reason, or if that is not a house.
func NewResult(address string, candidates []Candidate, reason string) Result {
	if len(candidates) == 0 {
		return Result{Address: address, Precision: None, Doubtful: true, Reason: ReasonUnknown, Candidates: []Candidate{}}
	}
	best := candidates[0]
	switch best.Precision {
	case Street:
		reason = ReasonStreet
	case Town:
		reason = ReasonTown
	}
	return Result{
		Address:    address,
		Lat:        &best.Lat,
		Lon:        &best.Lon,
		Precision:  best.Precision,
		Doubtful:   reason != "",
		Reason:     reason,
		Candidates: candidates[:min(len(candidates), MostCandidates)],
	}
}
