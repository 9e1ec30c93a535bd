package samestop

import (
	"os"
	"strconv"
)

func env(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return value
}

var tune = struct{ stopShare, blink, relocate, reconnect, strings, removed, longest, radial, take, bold, lifted, liftedLongest, reach, hot, cold, round float64 }{
	env("stopShare", 0.1), env("blink", 0.01), env("relocate", 0.15), env("reconnect", 0.2), env("strings", 0.25), env("removed", 4), env("longest", 4), env("radial", 14), env("take", 0.8),
	env("bold", 0.2), env("lifted", 6), env("liftedLongest", 8), env("reach", 30), env("hot", 1.5), env("cold", 0.05), env("round", 3),
}
