// Package document decodes JSON strictly and reports every fault at once, each with its JSON Pointer.
//
// Decode follows a struct's json tags. It treats null, [] and {} as left out, and reports repeated keys, unknown
// fields and wrong types. Check then holds the values, decoded or built in Go, to the rules of two more tags.
//
// The limit tag names the entry of Options.Counts that bounds a list or map. The rule tag lists any of:
//
//	required    may not be left out
//	min=N       the least number allowed, in place of 0
//	max=N       the greatest, in place of Options.MaxNumber
//	signed      may be as low as -Options.MaxNumber
//	oneof=a|b   the only strings allowed
//	text        free text, which may be empty
//	kept        [] or {} is a value of its own, not the same as left out
//	nan         NaN when left out
//	loose       here and below, any finite number and any string will do
//	partial     here and below, the fields marked nan may be left out
//
// The rules of a list or map apply to its elements. A [][]float64 is a matrix, in which null reads as +Inf.
// A json.Unmarshaler is handed its number, string or boolean, and its error becomes the fault's message.
package document
