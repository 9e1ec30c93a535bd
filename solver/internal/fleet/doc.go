// Package fleet plans routes that don't depend on each other: the standard variant, and whatever reduces to it.
//
// Its chain ruins a few neighbouring routes, may make one larger move while they have room (exchange their tails,
// change a vehicle, clear a route), and inserts the removed jobs again, each at its cheapest place. Flat routes may be
// overloaded at a price that adapts, so that the search can pass between tightly packed plans.
//
// Solve builds a first plan, then makes room for missing jobs or saves vehicles where that matters, then anneals, and
// at last tries every job that is still left out in every place.
package fleet
