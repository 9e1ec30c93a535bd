// Package feature knows which features a problem uses, and which of them each mode and method honours.
//
// Support is an allow-list: a method honours the features that its row in table.go lists, and Refusals names every
// other one that a problem uses. So a new rule is refused everywhere until a method declares that it keeps it.
//
// To add a rule, give it a Feature, find it in uses.go, assign its fields in fields_test.go, and list it for the
// methods that honour it. Then rewrite docs/features.md:
//
//	go test ./solver/internal/feature -update
package feature
