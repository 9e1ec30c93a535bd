package npm

// The files of HiGHS: the module, and the loader from which the names of its functions are read.
const (
	HiGHSModule = "build/highs.wasm"
	HiGHSLoader = "build/highs.js"
)

// HiGHS is the solver of linear and integer programs, in the version that package.json names.
var HiGHS = Package{Name: "highs", Version: "1.15.4", Files: map[string]string{
	HiGHSModule: "f13134e3e335e7bad984ff12abeb41e86e0eeeb1752ae8a85322cc6839df8acd",
	HiGHSLoader: "0bd23843c9795753f2276e9901eb2a1e66288547b6bcba84fa0665dc037b5c7c",
	"LICENSE":   "9f8d8dcf27789ac59c0d7c732d6682f148804a5e99d83e9f207d6c1882b98bfa",
}}
