package occasional

import (
	"os"
	"strconv"
)

func env(name string, v float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv("OD_"+name), 64); err == nil {
		return x
	}
	return v
}

var tune = struct {
	borrow, removed, copying, hope, polishHope, recut, sketchHope, sketchRemoved, retime, keepCut, randomCut float64
	morningShare, hot, cold, replanHot, seeds, joint                                                         float64
	seedTries, polish, represent                                                                             int
}{
	env("borrow", 0.03), env("removed", 10), env("copying", 0.3), env("hope", 2), env("polishHope", 0.7), env("recut", 0.15), env("sketchHope", 0.5), env("sketchRemoved", 10), env("retime", 0.3), env("keepCut", 0.55), env("randomCut", 0.2),
	env("morningShare", 0.25), env("hot", 1), env("cold", 0.03), env("replanHot", 0.5), env("seeds", 0.15), env("joint", 0.6),
	int(env("seedTries", 1)), int(env("polish", 3)), int(env("represent", 9)),
}
