// Package roadplan plans routes on a road network: it chooses the way of each leg and the time of each stop, around the
// moments at which no remote operator is free, and solves the standard variant on roads.
//
// A Timetabler keeps, stop by stop, the least cost of being there as a function of the time. That function is piecewise
// linear: ways and windows cut it into pieces, and waiting, driving slowly and lateness give them slopes.
package roadplan
