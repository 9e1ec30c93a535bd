package fleet

import (
	"os"
	"strconv"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func init() {
	search.Quench = env("quench", 0.1)

	route.Step, search.Explore, search.Exploit = env("step", 0), env("explore", 0.4), env("exploit", 0.5)
}

func env(name string, fallback float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return fallback
}

var tune = struct {
	removed, longest, keep, blink, force, far, open, retype, clear, tails, refund, soft, rate, over, overEnd, hot, cold, round, squeeze, ahead, region, least, shape, passes, chase, start, mix, mixRound, band, every, work, kin, again float64
	near, dwell, spread                                                                                                                                                                                                                            int
}{
	env("removed", 10), env("longest", 10), env("keep", 0.99), env("blink", 0.01), env("force", 0.15), env("far", 10),
	env("open", 0.02), env("retype", 0.08), env("clear", 0.005), env("tails", 0.3), env("refund", 1), env("soft", 0), env("rate", 3),
	env("over", 0), env("overEnd", 0.8), env("hot", 0), env("cold", 0), env("round", 1), env("squeeze", 0.5), env("ahead", 0.3), env("region", 1000), env("least", 120), env("shape", 1), env("passes", 10), env("chase", 0), env("start", 1), env("mix", 260), env("mixRound", 0.05), env("band", 0.06), env("every", 0.2), env("work", 1), env("kin", 0.6), env("again", 0.6), int(env("near", 20)), int(env("dwell", 4)), int(env("spread", 32)),
}
