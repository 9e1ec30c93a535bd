package rendezvous

import (
	"os"
	"strconv"
)

func env(name string, v float64) float64 {
	if f, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return f
	}
	return v
}

var tune = struct {
	removed, blink, wander, together, reshape, radial, vanFirst, vanShare, crewFirst, relief, hot, cold, round, vans, rent float64
	places                                                                                                                 int
}{env("removed", 10), env("blink", 0.02), env("wander", 0.3), env("together", 1), env("reshape", 0.15), env("radial", 0.4), env("vanFirst", 0.6), env("vanShare", 0.6),
	env("crewFirst", 0.2), env("relief", 0.03), env("hot", 1), env("cold", 0.02), env("round", 1), env("vans", 0.05), env("rent", 0.5), int(env("places", 2))}

var env2 = env("rentp", 0.8)
