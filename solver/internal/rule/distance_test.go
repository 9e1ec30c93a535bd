package rule

import (
	"testing"

	"github.com/lastleg/lastleg/model"
)

func TestMaxDistanceCountsTheWayHome(t *testing.T) {
	why := model.Reason{Code: "max_distance", Message: "needs a route of 6000 m; van drives at most 4000 m"}
	expectLimit(t, `, "max_distance": 4000`, 4000, false, why)
}

func BenchmarkMaxDistance(b *testing.B) { benchmarkAllows(b, `, "max_distance": 4000`) }
