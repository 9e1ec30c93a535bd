package rule

import (
	"testing"

	"github.com/lastleg/lastleg/model"
)

func TestMaxDrivingCountsTheWayHome(t *testing.T) {
	why := model.Reason{Code: "max_driving", Message: "needs 600 s of driving; van drives at most 599 s"}
	expectLimit(t, `, "max_driving": 599`, 400, false, why)
}

func BenchmarkMaxDriving(b *testing.B) { benchmarkAllows(b, `, "max_driving": 599`) }
