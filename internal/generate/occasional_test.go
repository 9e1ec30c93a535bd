package generate

import "testing"

// The figures are the first and the thousandth of Python's random.Random(seed).random().
func TestMersenneFollowsPython(t *testing.T) {
	for seed, want := range map[int64][2]float64{
		1:             {0.13436424411240122, 0.7062615472551386},
		0:             {0.8444218515250481, 0.4804125346981437},
		-7:            {0.32383276483316237, 0.37786262968738116},
		1099511627781: {0.5043802970418443, 0.8339863868477599},
	} {
		random := newMersenne(seed)
		got := [2]float64{random.uniform()}
		for range 999 {
			got[1] = random.uniform()
		}
		if got != want {
			t.Errorf("seed %d gives %v, want %v", seed, got, want)
		}
	}
}

func TestOccasionalDriversHeadForThePapersPlaces(t *testing.T) {
	for recipe, homes := range map[Occasional][][2]float64{
		{Drivers: 2}:              {{40, 50}, {50, 40}},
		{Drivers: 3}:              {{30, 50}, {50, 50}, {50, 30}},
		{Drivers: 2, Heading: 90}: {{50, 10}, {40, 0}},
	} {
		for driver, want := range homes {
			if home := recipe.home(driver); *home.X != want[0] || *home.Y != want[1] {
				t.Errorf("%+v: driver %d lives at %v, %v", recipe, driver, *home.X, *home.Y)
			}
		}
	}
}
