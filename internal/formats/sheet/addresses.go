package sheet

import (
	"github.com/lastleg/lastleg/internal/formats/internal/origin"
	"github.com/lastleg/lastleg/model"
)

// noSeparator leaves each line whole.
const noSeparator = '\x1f'

// isListOfAddresses reports whether a sheet begins with the one heading that is enough by itself.
func isListOfAddresses(g *grid) bool {
	return len(g.rows) > 0 && len(g.rows[0].cells) == 1 &&
		orderHeadings.understand(g.rows[0].cells[0].text, nil).role == roleAddress
}

// ReadAddresses returns a location for each row of a sheet that has columns of addresses, whatever else it holds. Each
// has its address, which may be blank, and any coordinates beside it. The error is model.Faults.
func ReadAddresses(file File, options Options, limits model.Limits) ([]model.Location, error) {
	limits = limits.OrDefaults()
	r := &reader{options: options, limits: limits, findings: findings{most: limits.Faults}, origins: origin.Map[place]{}}
	locations := r.addresses(file)
	r.conclude()
	if len(r.faults) > 0 {
		return nil, model.Faults(plainFaults(r.faults))
	}
	return locations, nil
}

func (r *reader) addresses(file File) (locations []model.Location) {
	g, _ := r.chooseGrids(file)
	if r.closed {
		return nil
	}
	t := r.newTable(g, orderHeadings, nil)
	if t == nil {
		return nil
	}
	r.settlePlaces(t)
	if len(t.all(addressRoles...)) == 0 {
		r.fail(model.CodeRequired, place{table: t}, "the sheet has no addresses: head a column address")
		return nil
	}
	for _, source := range t.rows {
		location := model.Location{Address: &model.Address{}}
		if read := r.newRecord(t, source, "").location(); read != nil && read.Address != nil {
			location = *read
		}
		locations = append(locations, location)
	}
	return locations
}
