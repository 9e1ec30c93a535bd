// Package schedule is the one exact scheduler. Given the order of a route's stops, it finds when to begin, which
// window of each stop to use and where to take the breaks, at the least cost of waiting, breaks and lateness.
//
// It works by labelling. A Label is a duration segment with a cost, for one set of choices over some consecutive
// stops. Labels concatenate, so a rule only says which labels a stop or a leg offers:
//
//   - windows.go: one label for each window.
//   - lateness.go: a cost that rises past the last window's end.
//   - breaks.go: one label for each way to pause in a leg.
//   - release.go: a departure that waits for goods.
//   - shift.go: the beginning, the end, the longest duration and the price of waiting.
//
// Forward extends the labels of a route's head by one stop, and Backward those of its tail. Join gives the cost of the
// whole. A route keeps both in a Cache, so that pricing a change takes time only for the stops that it changes.
//
// The work is polynomial in the stops, the windows and the breaks: a stop keeps a bounded number of labels for each
// set of breaks taken, and breaks.go bounds the number of those sets.
package schedule
