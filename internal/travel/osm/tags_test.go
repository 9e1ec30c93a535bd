package osm

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/osm"
)

func tagsOf(text string) (tags osm.Tags) {
	for pair := range strings.SplitSeq(text, ",") {
		key, value, _ := strings.Cut(pair, "=")
		tags = append(tags, osm.Tag{Key: key, Value: value})
	}
	return tags
}

func TestSpeedsByTags(t *testing.T) {
	// Forward and backward km/h for a car, a bicycle and a walker.
	for tags, want := range map[string][6]float64{
		"residential":                              {25, 25, 15, 15, 5, 5},
		"residential,maxspeed=10":                  {10, 10, 10, 10, 5, 5},
		"primary,maxspeed=30 mph":                  {48.28, 48.28, 15, 15, 5, 5},
		"primary,maxspeed=DE:zone30":               {30, 30, 15, 15, 5, 5},
		"primary,maxspeed=FR:rural":                {50, 50, 15, 15, 5, 5},
		"primary,maxspeed=0":                       {50, 50, 15, 15, 5, 5},
		"primary,maxspeed=60;80":                   {60, 60, 15, 15, 5, 5},
		"primary,maxspeed=70,maxspeed:backward=40": {70, 40, 15, 15, 5, 5},
		"service,maxspeed=walk":                    {5, 5, 5, 5, 5, 5},
		"primary,oneway=yes":                       {50, 0, 15, 0, 5, 5},
		"primary,oneway=-1":                        {0, 50, 0, 15, 5, 5},
		"primary,oneway=reversible":                {0, 0, 0, 0, 5, 5},
		"primary,oneway=yes,oneway:bicycle=no":     {50, 0, 15, 15, 5, 5},
		"primary,oneway=1,cycleway:left=opposite":  {50, 0, 15, 15, 5, 5},
		"primary,junction=roundabout":              {50, 0, 15, 0, 5, 5},
		"primary,junction=roundabout,oneway=no":    {50, 50, 15, 15, 5, 5},
		"motorway":                                 {100},
		"motorway,access=yes,maxspeed=none":        {100},
		"trunk,motorroad=yes":                      {70, 70},
		"service,access=private":                   {},
		"service,access=private;delivery":          {15, 15, 15, 15, 5, 5},
		"service,access=no,foot=yes":               {0, 0, 0, 0, 5, 5},
		"service,vehicle=no,motorcar=destination":  {15, 15, 0, 0, 5, 5},
		"service,area=yes":                         {0, 0, 15, 15, 5, 5},
		"pedestrian":                               {0, 0, 5, 5, 5, 5},
		"pedestrian,motor_vehicle=delivery":        {10, 10, 5, 5, 5, 5},
		"footway,access=yes,bicycle=designated":    {0, 0, 10, 10, 5, 5},
		"cycleway,bicycle=dismount":                {0, 0, 5, 5, 5, 5},
		"steps,bicycle=yes":                        {0, 0, 0, 0, 2.5, 2.5},
		"construction,motorcar=yes":                {},
	} {
		for i, mode := range []Mode{Car, Bicycle, Foot} {
			w, usable := mode.readWay(tagsOf("highway=" + tags))
			if math.Abs(w.forward-want[2*i]) > 0.01 || math.Abs(w.backward-want[2*i+1]) > 0.01 || usable != (w.forward+w.backward > 0) {
				t.Errorf("%s by %s: got %v and %v km/h, want %v", tags, mode, w.forward, w.backward, want[2*i:2*i+2])
			}
		}
	}
}

func TestBarriers(t *testing.T) {
	for tags, want := range map[string][3]bool{
		"barrier=gate":                      {},
		"barrier=gate,access=private":       {true, true, true},
		"barrier=bollard":                   {true},
		"barrier=bollard,motor_vehicle=yes": {},
		"barrier=stile":                     {true, true},
		"access=no":                         {},
	} {
		if got := [3]bool{Car.isBarred(tagsOf(tags)), Bicycle.isBarred(tagsOf(tags)), Foot.isBarred(tagsOf(tags))}; got != want {
			t.Errorf("%s bars a car, a bicycle and a walker: got %v, want %v", tags, got, want)
		}
	}
}
