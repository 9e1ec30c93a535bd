// Package route is the one route evaluator: what a sequence of stops costs a vehicle, whether it keeps the rules, where
// a job fits into it, and its timetable.
//
// Each vehicle pays only for the rules that bind it, which NewEvaluator works out once:
//
//   - With capacity alone, a Route keeps its legs and one total of each load.
//   - Windows add each stop's earliest departure and latest arrival.
//   - Pickups, shipments and reloads add the peak load, and where that leaves doubt the load at each stop.
//   - A longest duration, or a price on waiting, adds a Span before and after each stop.
//
// All of those judge a place in constant time. One break is fitted in between the spans. More breaks, several windows,
// priced lateness, reloads and releases use the same checks as a filter, and then price the most promising places from
// scratch.
package route
