// Package fleet is the search over routes that are driven side by side: the standard variant, and whatever reduces to
// it with a Coupling.
//
// Its Worker is a mode of the shared loop. An iteration ruins a few neighbouring routes, may make one larger move while
// they have room (exchange their tails, change a vehicle, move a reload, clear a route), and inserts the removed jobs
// again, each at its cheapest position. Routes may be overloaded at a price that adapts, so that the search can pass
// between tightly packed plans.
//
// Solve builds a first plan, then makes room for missing jobs or saves vehicles where that matters, then anneals, and
// at last tries every job that is still left out in every position.
package fleet
