package study

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/internal/svg"
)

// Plot says what a picture of a result shows. Every field may be left out.
type Plot struct {
	Title string
	// Labels name the axes in place of their targets.
	Labels []string
	// Figures defaults to the cost, and with one axis the baselines too.
	Figures []string
}

const (
	plotWidth               = 860
	chartLeft, chartRight   = 84, 640
	chartHeight, chartSpace = 300, 72
)

// WriteSVG draws the figures against the first axis, with a line for each value of the second.
func (r *Result) WriteSVG(w io.Writer, plot Plot) error {
	labels := make([]string, len(r.axes))
	for i, axis := range r.axes {
		labels[i] = strings.TrimPrefix(axis.Target, "--")
	}
	copy(labels, plot.Labels)
	title := cmp.Or(plot.Title, "The effect of "+strings.Join(labels, " and "))

	var canvas svg.Canvas
	canvas.Text(svg.Point{X: chartLeft, Y: 30}, title, svg.Font{Size: 16, Bold: true, MaxWidth: (plotWidth - chartLeft) * 0.9})
	top := 52.0
	for _, c := range r.charts(plot.Figures) {
		r.draw(&canvas, c, top, labels)
		top += chartHeight + chartSpace
	}
	return canvas.Write(w, plotWidth, top-12, title)
}

// scale maps a range of values to a range of pixels.
type scale struct{ low, high, from, to float64 }

func (s scale) at(value float64) float64 {
	if s.high == s.low {
		return (s.from + s.to) / 2
	}
	return s.from + (value-s.low)/(s.high-s.low)*(s.to-s.from)
}

// verticalScale spans whole steps around the chart's points.
func (c chart) verticalScale(top float64) (s scale, step float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, line := range c.series {
		for _, p := range line.points {
			low, high = min(low, p.y), max(high, p.y)
		}
	}
	if low > high {
		low, high = 0, 1
	} else if least := max(1e-3, math.Abs(high)/100); high-low < least {
		low, high = low-least, high+least
	}
	step = svg.RoundStep((high - low) / 7)
	return scale{math.Floor(low/step) * step, math.Ceil(high/step) * step, top + chartHeight, top}, step
}

func (r *Result) draw(canvas *svg.Canvas, c chart, top float64, labels []string) {
	bottom := top + chartHeight
	small := svg.Font{Size: 11, Colour: svg.Faint, Anchor: "end"}
	y, step := c.verticalScale(top)
	for _, tick := range svg.Ticks(y.low, y.high, step) {
		canvas.Line(svg.Point{X: chartLeft, Y: y.at(tick)}, svg.Point{X: chartRight, Y: y.at(tick)}, svg.Style{Stroke: svg.Rule})
		canvas.Text(svg.Point{X: chartLeft - 8, Y: y.at(tick) + 4}, grid.Number(tick, 6).Text, small)
	}
	canvas.Text(svg.Point{X: 22, Y: top + chartHeight/2}, c.unit, svg.Font{Anchor: "middle", Upright: true, MaxWidth: chartHeight})
	canvas.Text(svg.Point{X: (chartLeft + chartRight) / 2, Y: bottom + 42}, labels[0], svg.Font{Anchor: "middle", MaxWidth: chartRight - chartLeft})
	x := r.drawHorizontalAxis(canvas, bottom)

	key := svg.Point{X: chartRight + 20, Y: top + 8}
	keyText := func(text string, font svg.Font, indent float64) {
		font.MaxWidth = plotWidth - key.X - indent - 8
		canvas.Text(svg.Point{X: key.X + indent, Y: key.Y + 4}, text, font)
		key.Y += 18
	}
	if len(labels) > 1 {
		keyText(labels[1], svg.Font{Size: 11, Colour: svg.Faint}, 0)
	}
	anyPartial := false
	for _, s := range c.series {
		stroke := svg.Style{Stroke: s.colour, Width: 2, Dash: s.dash}
		line := make([]svg.Point, len(s.points))
		for i, p := range s.points {
			line[i] = svg.Point{X: x.at(p.x), Y: y.at(p.y)}
		}
		canvas.Lines(stroke, line)
		for i, p := range s.points {
			mark := svg.Style{Fill: s.colour, Stroke: s.colour, Width: 1.5, Tip: s.name + ": " + grid.Fixed(p.y, 2).Text}
			if p.partial {
				mark.Fill, anyPartial = "#fff", true
			}
			canvas.Circle(line[i], 3, mark)
		}
		if key.Y < bottom {
			canvas.Line(key, svg.Point{X: key.X + 22, Y: key.Y}, stroke)
			keyText(s.name, svg.Font{}, 28)
		}
	}
	if anyPartial {
		canvas.Circle(svg.Point{X: key.X + 11, Y: key.Y}, 3, svg.Style{Stroke: svg.Faint, Width: 1.5})
		keyText("required jobs left out", svg.Font{Size: 11, Colour: svg.Faint}, 28)
	}
}

// drawHorizontalAxis marks every value, and labels those for which there is room.
func (r *Result) drawHorizontalAxis(canvas *svg.Canvas, bottom float64) scale {
	xs, numeric := r.positions()
	inset, room := 20.0, 0.0
	if !numeric {
		room = (chartRight - chartLeft) / float64(min(len(xs), 12))
		inset = room / 2
	}
	x := scale{slices.Min(xs), slices.Max(xs), chartLeft + inset, chartRight - inset}
	canvas.Line(svg.Point{X: chartLeft, Y: bottom}, svg.Point{X: chartRight, Y: bottom}, svg.Style{Stroke: svg.Faint})
	var taken [][2]float64
	for i, value := range r.axes[0].Values {
		at, width := x.at(xs[i]), svg.TextWidth(value.Label, 11)+6
		if !numeric {
			width = min(width, room)
		}
		canvas.Line(svg.Point{X: at, Y: bottom}, svg.Point{X: at, Y: bottom + 4}, svg.Style{Stroke: svg.Faint})
		if !slices.ContainsFunc(taken, func(span [2]float64) bool { return at-width/2 < span[1]-0.5 && at+width/2 > span[0]+0.5 }) {
			taken = append(taken, [2]float64{at - width/2, at + width/2})
			canvas.Text(svg.Point{X: at, Y: bottom + 18}, value.Label, svg.Font{Size: 11, Colour: svg.Faint, Anchor: "middle", MaxWidth: room})
		}
	}
	return x
}
