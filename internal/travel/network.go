// Package travel answers how far and how long it is between a problem's locations.
//
// A profile reads its matrices where it has them and otherwise works straight lines out on demand, so memory grows
// with the number of locations and not with its square. Everything here is read-only once built, and safe to share.
package travel

import "github.com/lastleg/lastleg/model"

// Network holds the locations and profiles of one valid problem. It shares the problem's matrices.
type Network struct {
	index      map[string]int
	points     [][3]float64
	geographic bool
	first      *Profile
	profiles   map[string]*Profile
}

// New prepares the problem's profiles. Any provider must have been resolved into matrices already.
func New(problem *model.Problem) *Network {
	locations := problem.Locations
	n := &Network{
		index:      make(map[string]int, len(locations)),
		points:     points(locations),
		geographic: len(locations) > 0 && locations[0].Lat != nil,
		profiles:   make(map[string]*Profile, len(problem.Profiles)),
	}
	for i := range locations {
		n.index[locations[i].ID] = i
	}
	for i := range problem.Profiles {
		n.profiles[problem.Profiles[i].ID] = n.newProfile(&problem.Profiles[i])
	}
	if len(problem.Profiles) > 0 {
		n.first = n.profiles[problem.Profiles[0].ID]
	} else {
		n.first = n.newProfile(&model.Profile{})
	}
	return n
}

// Index returns the location's position in the problem's list.
func (n *Network) Index(locationID string) (int, bool) {
	i, ok := n.index[locationID]
	return i, ok
}

// Profile returns the profile with this id, the first or default one for "", and nil for an unknown id.
func (n *Network) Profile(id string) *Profile {
	if id == "" {
		return n.first
	}
	return n.profiles[id]
}

// Points returns a point for each location, such that Euclidean distance orders pairs as straight lines do: (x, y, 0),
// or the place on the globe in metres from its centre. It is nil unless every location has coordinates.
// Callers must not change it.
func (n *Network) Points() [][3]float64 { return n.points }

func points(locations []model.Location) [][3]float64 {
	if len(locations) == 0 {
		return nil
	}
	all := make([][3]float64, len(locations))
	geographic := locations[0].Lat != nil
	for i, place := range locations {
		switch {
		case geographic && place.Lat != nil && place.Lon != nil:
			all[i] = GlobePoint(*place.Lat, *place.Lon)
		case !geographic && place.X != nil && place.Y != nil:
			all[i] = [3]float64{*place.X, *place.Y, 0}
		default:
			return nil
		}
	}
	return all
}
