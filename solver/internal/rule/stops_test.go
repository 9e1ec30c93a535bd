package rule

import (
	"testing"

	"github.com/lastleg/lastleg/model"
)

func TestMaxStopsCountsTheTasks(t *testing.T) {
	why := model.Reason{Code: "max_stops", Message: "needs 3 stops; van makes at most 2"}
	expectLimit(t, `, "max_stops": 2`, 2, true, why)
}

func BenchmarkMaxStops(b *testing.B) { benchmarkAllows(b, `, "max_stops": 2`) }
