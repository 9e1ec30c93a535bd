// Package search is the one engine: simulated annealing over ruin-and-recreate moves, after Christiaens and Vanden
// Berghe, "Slack Induction by String Removals for Vehicle Routing Problems".
//
// A variant supplies a WorkingSolution, which knows how to change its plan and how to undo the change. Anneal supplies
// the loop, annealing run, restarts, threads, the deadline and progress. Strings chooses what to remove, and Sorter the
// order in which it goes back.
//
// With a fixed number of iterations nothing but the final cut-off reads the clock, so the same seed and threads give
// the same plan.
package search
