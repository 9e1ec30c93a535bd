// Package branchprice proves plans optimal for problems whose routes are paths under windows and additive limits.
//
// It is the branch-and-price of Torres, Gendreau and Rei, "Vehicle Routing with Stochastic Supply of Crowd Vehicles and
// Time Windows". The master chooses routes so that every order is served once or left out. A fleet's routes come in
// classes, such as the ranks of crowd routes, and one labelling pass prices all classes of a fleet (cohesive pricing).
// Two heuristic passes come before the exact one, and branching is on counts of routes and then on edges.
//
// To that it adds what is usual in later work:
//   - dual stabilisation at the root;
//   - labelling from both ends, which meet where the work is even;
//   - ng-routes whose memories grow where the relaxation has cycles;
//   - rounded capacity cuts, and subset-row cuts with limited memory;
//   - completion bounds, which remove arcs and then list every route that could be in a better plan;
//   - strong branching.
//
// Every bound is worked out from the duals by Lagrangian relaxation, so it holds however inexactly HiGHS solved the
// master.
package branchprice
