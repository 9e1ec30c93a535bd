package roadnet

import (
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// driver is how a vehicle takes to an edge, before its speed factor and its rates.
type driver struct {
	// speed times the edges that have no duration.
	speed float64
	// Autonomous vehicles need an operator on ordinary edges. Stranded ones have none to ask.
	Autonomous, stranded bool

	enabledFactor, ordinaryFactor float64
	minTimeFactor, maxTimeFactor  float64
}

func newDriver(v *model.Vehicle, speed float64, operators *int) driver {
	a := instance.Or(v.Autonomous, model.Autonomous{})
	return driver{
		speed: speed, Autonomous: v.Autonomous != nil, stranded: v.Autonomous != nil && instance.Or(operators, 1) == 0,
		enabledFactor: instance.Or(a.EnabledCostFactor, 1), ordinaryFactor: instance.Or(a.OrdinaryCostFactor, 1),
		minTimeFactor: instance.Or(a.MinTimeFactor, 1), maxTimeFactor: instance.Or(a.MaxTimeFactor, 1),
	}
}

// passage is one edge for one driver.
type passage struct {
	length, normal, minTime, maxTime, costFactor float64
	ordinary                                     bool
}

func (d *driver) pass(edge *model.Edge) passage {
	normal := instance.Or(edge.Duration, edge.Length/d.speed)
	p := passage{length: edge.Length, normal: normal, minTime: normal, maxTime: normal, costFactor: 1}
	if d.Autonomous {
		p.minTime *= instance.Or(edge.MinTimeFactor, d.minTimeFactor)
		p.maxTime *= instance.Or(edge.MaxTimeFactor, d.maxTimeFactor)
		p.costFactor = d.enabledFactor
		p.ordinary = !edge.AVEnabled
		if p.ordinary {
			p.costFactor = d.ordinaryFactor
		}
	}
	return p
}

// operated returns the least time for which the passage holds an operator.
func (p *passage) operated() float64 {
	if p.ordinary {
		return p.minTime
	}
	return 0
}

// weighting weighs edges, in about the seconds of a typical one.
type weighting struct {
	driver
	// pricedMetre and pricedSecond are scaled by the edge's cost factor. The latter is for its normal duration.
	pricedMetre, pricedSecond float64
	metre, second, operated   float64
}

// tieBreak is the weight of what decides between ways that are otherwise equal.
const tieBreak = 1e-7

func (l *weighting) weigh(edge *model.Edge) float64 {
	p := l.pass(edge)
	if l.stranded && p.operated() > 0 {
		return math.Inf(1)
	}
	return p.costFactor*(l.pricedMetre*p.length+l.pricedSecond*p.normal) + l.metre*p.length + l.second*p.minTime +
		l.operated*p.operated()
}

// meanSpeed describes the speeds of a driver over the whole network.
type meanSpeed struct {
	// mean is in metres a second, and even says that every edge has it.
	mean float64
	even bool
}

func (d *driver) meanSpeedOn(edges []model.Edge) meanSpeed {
	var metres, seconds float64
	for i := range edges {
		p := d.pass(&edges[i])
		metres += p.length
		seconds += p.normal
	}
	if metres == 0 || seconds == 0 {
		return meanSpeed{mean: 1}
	}
	result := meanSpeed{metres / seconds, true}
	for i := 0; i < len(edges) && result.even; i++ {
		p := d.pass(&edges[i])
		result.even = math.Abs(p.length-result.mean*p.normal) <= 1e-9*p.length
	}
	return result
}

// normalised returns the one form of all weightings that give the same paths, as far as that is plain to see, with ties
// going to less time and then to less distance.
func (l weighting) normalised(p meanSpeed) weighting {
	if p.even {
		l.pricedSecond += l.pricedMetre * p.mean
		l.pricedMetre = 0
	}
	if !l.Autonomous {
		l.second += l.pricedSecond
		l.metre += l.pricedMetre
		l.pricedSecond = 0
		l.pricedMetre = 0
		if p.even {
			l.second = 1
			l.metre = 0
		}
	}
	total := (l.pricedMetre+l.metre)*p.mean + l.pricedSecond + l.second
	if total == 0 {
		l.second = 1
		total = 1
	}
	for _, weight := range []*float64{&l.pricedMetre, &l.pricedSecond, &l.metre, &l.second} {
		fraction, exponent := math.Frexp(*weight / total)
		// Rounding error must not tell two weightings apart.
		*weight = math.Ldexp(math.Round(fraction*0x1p40), exponent-40)
	}
	if l.second == 0 {
		l.second = tieBreak
	} else if l.pricedMetre+l.pricedSecond+l.metre == 0 {
		l.pricedMetre = tieBreak / p.mean
	}
	return l
}
