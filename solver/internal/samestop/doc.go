// Package samestop plans vans that wait at a stop while their robots serve orders nearby, one order a robot.
//
// The model is that of Chen, Demir and Huang, "An adaptive large neighborhood search heuristic for the vehicle routing
// problem with time windows and delivery robots". A visit is a host, where the van stands, and the sorties launched
// there. The host is an order that the driver serves, a parking place, or the route's start or end.
//
// A robot that would be early leaves later, so it never waits and a sortie's cost doesn't depend on the timetable.
// That makes a visit one segment.Duration, and a route judges any change to one visit in constant time. Robots are
// numbered only when the plan is written out: how many a route uses follows from its sorties and its load.
//
// Three methods share that evaluation:
//
//   - Search runs the shared ruin-and-recreate loop. An order comes back as a stop, as a sortie, or as the new host of
//     a visit, and whole visits move within and between routes.
//   - Adapt is the paper's adaptive large neighbourhood search, on the same working solution.
//   - Prove solves a linear relaxation over visits and legs on HiGHS, and then extends partial plans for as long as
//     the relaxation's duals leave them a chance of beating the best plan known.
package samestop
