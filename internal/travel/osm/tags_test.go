package osm

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/osm"
)

func tagsOf(text string) (tags osm.Tags) {
	for pair := range strings.SplitSeq(text, ",") {
		key, value, isTag := strings.Cut(pair, "=")
		if !isTag {
			tags[len(tags)-1].Value += "," + pair
			continue
		}
		tags = append(tags, osm.Tag{Key: key, Value: value})
	}
	return tags
}

func TestSpeedsByTags(t *testing.T) {
	// Forward and backward km/h for a car, a bicycle and a walker.
	for tags, want := range map[string][6]float64{
		"residential":                              {35, 35, 15, 15, 5, 5},
		"residential,maxspeed=10":                  {10, 10, 10, 10, 5, 5},
		"primary,maxspeed=30 mph":                  {48.28, 48.28, 15, 15, 5, 5},
		"primary,maxspeed=DE:zone30":               {30, 30, 15, 15, 5, 5},
		"primary,maxspeed=FR:rural":                {75, 75, 15, 15, 5, 5},
		"primary,maxspeed=0":                       {75, 75, 15, 15, 5, 5},
		"primary,maxspeed=60;80":                   {60, 60, 15, 15, 5, 5},
		"primary,maxspeed=70,maxspeed:backward=40": {70, 40, 15, 15, 5, 5},
		"service,maxspeed=walk":                    {5, 5, 5, 5, 5, 5},
		"primary,oneway=yes":                       {75, 0, 15, 0, 5, 5},
		"primary,oneway=-1":                        {0, 75, 0, 15, 5, 5},
		"primary,oneway=reversible":                {0, 0, 0, 0, 5, 5},
		"primary,oneway=yes,oneway:bicycle=no":     {75, 0, 15, 15, 5, 5},
		"primary,oneway=1,cycleway:left=opposite":  {75, 0, 15, 15, 5, 5},
		"primary,junction=roundabout":              {37.5, 0, 15, 0, 5, 5},
		"primary,junction=roundabout,oneway=no":    {37.5, 37.5, 15, 15, 5, 5},
		"unclassified,sac_scale=hiking":            {20, 20, 15, 15, 5, 5},
		"motorway":                                 {105},
		"motorway,access=yes,maxspeed=none":        {105},
		"trunk,motorroad=yes":                      {90, 90},
		"service,access=private":                   {25, 25, 15, 15, 5, 5},
		"primary,motor_vehicle:forward=no":         {0, 75, 15, 15, 5, 5},
		"primary,vehicle:backward=no":              {75, 0, 15, 0, 5, 5},
		"primary,smoothness=impassable":            {0, 0, 15, 15, 5, 5},
		"service,access=private;delivery":          {25, 25, 15, 15, 5, 5},
		"service,access=no,foot=yes":               {0, 0, 0, 0, 5, 5},
		"service,vehicle=no,motorcar=destination":  {25, 25, 0, 0, 5, 5},
		"service,area=yes":                         {0, 0, 15, 15, 5, 5},
		"pedestrian":                               {0, 0, 5, 5, 5, 5},
		"pedestrian,motor_vehicle=delivery":        {10, 10, 5, 5, 5, 5},
		"footway,access=yes,bicycle=designated":    {0, 0, 10, 10, 5, 5},
		"cycleway,bicycle=dismount":                {0, 0, 5, 5, 5, 5},
		"steps,bicycle=yes":                        {0, 0, 0, 0, 2.5, 2.5},
		"construction,motorcar=yes":                {},
	} {
		for i, mode := range []Mode{Car, Bicycle, Foot} {
			road, _ := ReadRoad(tagsOf("highway=" + tags))
			for side, kmh := range road.Kmh[mode] {
				if math.Abs(float64(kmh)-want[2*i+side]) > 0.01 {
					t.Errorf("%s by %s: got %v km/h, want %v", tags, mode, road.Kmh[mode], want[2*i:2*i+2])
				}
			}
		}
	}
}

func TestBarriers(t *testing.T) {
	// For a car, a bicycle and a walker.
	for tags, want := range map[string][3]Access{
		"barrier=gate":                      {},
		"barrier=gate,access=private":       {Private, Private, Private},
		"barrier=gate,access=no,foot=yes":   {Closed, Closed},
		"barrier=gate,locked=yes":           {Closed, Closed, Closed},
		"barrier=bollard":                   {Closed},
		"barrier=bollard,motor_vehicle=yes": {},
		"barrier=sump_buster":               {Closed},
		"barrier=stile":                     {Closed, Closed},
		"amenity=parking,access=no":         {},
	} {
		if got := ReadControl(tagsOf(tags)).Access; got != want {
			t.Errorf("%s: got %v, want %v", tags, got, want)
		}
	}
}

func TestLimitsOfSize(t *testing.T) {
	for tags, want := range map[string]Size{
		"maxheight=3,5":                        {Height: 3.5},
		"maxheight=4,maxheight:physical=3.8 m": {Height: 3.8},
		`maxheight=10'6"`:                      {Height: 3.2},
		"maxheight=default":                    {},
		"maxwidth=220 cm":                      {Width: 2.2},
		"maxlength=12":                         {Length: 12},
		"maxweight=7500 kg":                    {Weight: 7.5},
		"hgv=no,maxweight=18":                  {Weight: HeavyTonnes},
	} {
		got, _ := readLimits(tagsOf(tags))
		for measure := range want {
			if math.Abs(float64(got[measure]-want[measure])) > 0.01 {
				t.Errorf("%s: got %v, want %v", tags, got, want)
			}
		}
	}
}
