// Package mip solves linear and mixed-integer programs with HiGHS (Huangfu and Hall, "Parallelizing the dual revised
// simplex method"), which runs in this process as WebAssembly.
//
// A Model always minimises. Columns and rows are numbered from 0 in the order of adding, and reach HiGHS in bulk at the
// next solve. A model keeps its basis, so a solve after a change starts warm. Methods that change a model return no
// error: the first failure is kept, and Solve returns it.
//
// Each model has an instance of HiGHS and a heap of its own. One model is for one goroutine at a time; several models
// may be solved side by side.
//
// The WebAssembly file comes from the npm package "highs" and is not committed. Without it the package still builds,
// and Available says how to get it.
package mip
