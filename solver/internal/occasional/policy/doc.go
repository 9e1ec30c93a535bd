// Package policy proves plans optimal for a day in two stages, with a formulation over routes.
//
// A vehicle's policy is an opening, which it drives in the first stage, before the reveal, and as its recourse a tail
// for each scenario. The master program gives every vehicle a policy so that each order is served once or left out in
// each scenario. Units of one vehicle have no names in it, and every route keeps its times, so it needs none of the
// symmetry breaking and valid inequalities of a formulation over arcs.
//
// A proof has three steps:
//   - Labelling lists every opening and every tail that no other of the same orders beats.
//   - Column generation on HiGHS finds a price for each order in each scenario.
//   - At those prices, any plan costs the Lagrangian bound plus the excess of each of its parts over the best of its
//     kind. A search through the first stages whose excess is within the gap, and each one's recourse, closes the gap.
//
// The bound is worked out from the prices, so it holds however inexactly HiGHS solved the master. A day with too many
// routes to list gets only the weaker bound of a linear program over arcs.
package policy
