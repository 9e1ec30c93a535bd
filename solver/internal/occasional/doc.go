// Package occasional plans for a shop whose customers may deliver on their way home, after Dahle, Andersson and
// Christiansen, "The Vehicle Routing Problem with Dynamic Occasional Drivers".
//
// Who comes, the turnout, is known only at the reveal, so this is a two-stage stochastic program. The first stage gives
// each van that leaves before the reveal a committed prefix: its first stops, at the last of which it waits for the
// news. Each scenario's recourse gives the vans the tails of their routes, and whole routes to the drivers who came and
// the vans that stayed.
//
// When goods are parcels, what a van has aboard is the same in every scenario and nobody can relieve it, so its best
// route is too. Such a van's prefix is its whole route.
//
// Each scenario has a working solution of package working, which the loop of package lns changes. The search has three
// steps:
//   - Deterministic plans for a few turnouts give a first stage, or several that race each other.
//   - The first stage is annealed together with the recourse of a few scenarios that stand for all. A move replans a
//     part of one scenario with perfect information, takes the prefixes from that, and repairs the other scenarios.
//   - With the first stage fixed, each scenario's recourse is annealed alone, from that of similar scenarios.
//
// The last step also serves for the baselines, the estimate and a revealed problem. Package policy has the exact
// method.
package occasional
