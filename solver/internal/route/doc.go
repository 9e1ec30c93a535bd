// Package route is the one route: what a sequence of stops costs a vehicle, whether it keeps the rules, where a job
// fits into it, and its timetable.
//
// Rules are asked in tiers, the dear ones seldom:
//
//   - For each position: the detour, the trip's load, and the earliest and latest times of a relaxation that knows one
//     window a stop and no breaks (times.go, capacity.go).
//   - For each finalist: the rules of package rule, and package schedule, resumed from the labels that the route has
//     cached for its head and tail (timing.go).
//
// So an insertion is found in two stages. Scan gives each position a lower bound, and Best prices positions exactly in
// rising order of bound, until none can win. Where the route's own stops and vehicle leave the relaxation exact, the
// first stage is all there is.
//
// Every change to a route is one splice (splice.go), which keeps what is cached for the stops that it leaves alone.
package route
