// Package model holds the problem and the solution, and reads them from JSON.
//
// Times are seconds, distances metres, and costs one currency of the user's choice. Reading is strict: it reports
// every fault at once, each with its JSON Pointer. The rule and limit tags of the types give each field's own bounds;
// Validate adds the rules between fields, and the warnings. Whether a valid problem's variant and method can honour
// all of its features is for the solver to say.
package model
