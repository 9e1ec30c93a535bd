package render

import (
	"fmt"
	"io"
	"strings"

	"github.com/lastleg/lastleg/internal/svg"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

const (
	pictureWidth = 1200
	margin       = 24
	mapWidth     = 800
	panelLeft    = margin + mapWidth + margin
	panelRight   = pictureWidth - margin
	lineHeight   = 18

	alarm        = "#d12d2d"
	remoteColour = "#ffd23f"
)

// picture is a map with a panel of figures beside it, and a timeline below.
type picture struct {
	*plan
	svg.Canvas
	colour map[string]string
	// backdrop is what all its maps have under the routes.
	backdrop []roadmap.Feature
}

func writeSVG(w io.Writer, shown *plan) error {
	p := &picture{plan: shown}
	p.colour = p.colours()
	p.Text(svg.Point{X: margin, Y: 36}, p.title(), svg.Font{Size: 20, Bold: true, MaxWidth: pictureWidth - 4*margin})
	p.Text(svg.Point{X: margin, Y: 56}, p.headline(), svg.Font{Size: 13, Colour: svg.Faint, MaxWidth: pictureWidth - 2*margin})

	const top = 72
	bottom := p.drawPanel(top)
	if mapBottom := p.drawMaps(top); mapBottom > top {
		bottom = p.drawTimeline(max(bottom, mapBottom)+margin, panelRight)
	} else {
		bottom = max(bottom, p.drawTimeline(top, margin+mapWidth))
	}
	return p.Write(w, pictureWidth, bottom+margin, p.title())
}

// panelLine is a name, with a figure at the right.
type panelLine struct{ name, figure, colour string }

// drawPanel returns where the panel ends.
func (p *picture) drawPanel(top float64) float64 {
	var totals, routes, baselines, leftOut, warnings []panelLine
	for _, f := range p.totals() {
		totals = append(totals, panelLine{name: f.name, figure: f.value.Text})
	}
	shown := p.likeliest(1)[0]
	for _, r := range shown.routes {
		name := r.title() + ", " + counted(r.visits(), "visit")
		if late := lateCount(p.entries(r)); late > 0 {
			name += fmt.Sprintf(", %d late", late)
		}
		if r.CrowdRank > 0 {
			name += fmt.Sprintf(", rank %d", r.CrowdRank)
		}
		if r.FallbackProbability != nil && p.uncertain() {
			name += ", " + percent(*r.FallbackProbability).Text + "% fallback"
		}
		routes = append(routes, panelLine{name, money(r.Cost).Text, p.colour[r.driver]})
	}
	for _, b := range p.solution.Baselines {
		name := strings.ReplaceAll(b.Name, "_", " ")
		if saving := p.saving(b).Text; saving != "" {
			name += " (saving " + saving + "%)"
		} else if b.Unassigned > 0 {
			name += fmt.Sprintf(" (%.3g left out)", b.Unassigned)
		}
		baselines = append(baselines, panelLine{name: name, figure: money(b.Cost).Text})
	}
	for _, job := range shown.unassigned {
		leftOut = append(leftOut, panelLine{name: job.ID + ": " + reasonText(job)})
	}
	for _, warning := range p.solution.Warnings {
		warnings = append(warnings, panelLine{name: warning.Message})
	}

	where := ""
	if shown.scenario > 0 {
		where = fmt.Sprintf(" in scenario %d", shown.scenario)
	}
	y := p.drawSection(top, "Totals", totals, len(totals))
	y = p.drawSection(y, "Routes"+where, routes, 14)
	y = p.drawSection(y, "In the other maps", p.otherDrivers(), 10)
	y = p.drawSection(y, "Baselines", baselines, len(baselines))
	y = p.drawSection(y, "Left out"+where, leftOut, 6)
	return p.drawSection(y, "Warnings", warnings, 3)
}

// otherDrivers gives the colours of those who drive only in the less likely of the scenarios that are shown.
func (p *picture) otherDrivers() []panelLine {
	var lines []panelLine
	seen := map[string]bool{}
	for i, d := range p.likeliest(mostMaps) {
		for _, r := range d.routes {
			if i > 0 && !seen[r.driver] {
				lines = append(lines, panelLine{name: r.driver, colour: p.colour[r.driver]})
			}
			seen[r.driver] = true
		}
	}
	return lines
}

func (p *picture) drawSection(top float64, title string, lines []panelLine, most int) float64 {
	if len(lines) == 0 {
		return top
	}
	if len(lines) > most {
		lines = append(lines[:most-1], panelLine{name: fmt.Sprintf("and %d more", len(lines)-most+1)})
	}
	y := top + 12
	p.Text(svg.Point{X: panelLeft, Y: y}, title, svg.Font{Bold: true, Size: 13})
	p.Line(svg.Point{X: panelLeft, Y: y + 6}, svg.Point{X: panelRight, Y: y + 6}, svg.Style{Stroke: svg.Rule})
	y += 4
	for _, line := range lines {
		y += lineHeight
		left := float64(panelLeft)
		if first, rest := svg.Wrap(line.name, 12, panelRight-left); line.figure == "" && line.colour == "" && first != "" && rest != "" {
			p.Text(svg.Point{X: left, Y: y}, first, svg.Font{})
			line.name, left, y = rest, left+12, y+lineHeight-3
		}
		if line.colour != "" {
			p.Rect(svg.Point{X: left, Y: y - 9}, 10, 10, svg.Style{Fill: line.colour})
			left += 16
		}
		p.Text(svg.Point{X: left, Y: y}, line.name, svg.Font{MaxWidth: panelRight - left - svg.TextWidth(line.figure, 12)})
		if line.figure != "" {
			p.Text(svg.Point{X: panelRight, Y: y}, line.figure, svg.Font{Anchor: "end"})
		}
	}
	return y + lineHeight
}

// key draws a row of symbols with their meanings.
type key struct {
	canvas *svg.Canvas
	at     svg.Point
}

func (k *key) add(shown bool, meaning string, symbol func(centre svg.Point)) {
	if !shown {
		return
	}
	symbol(svg.Point{X: k.at.X + 8, Y: k.at.Y - 4})
	k.canvas.Text(svg.Point{X: k.at.X + 21, Y: k.at.Y}, meaning, svg.Font{Size: 11, Colour: svg.Faint})
	k.at.X += 32 + svg.TextWidth(meaning, 11)
}

func (k *key) addLine(shown bool, meaning string, style svg.Style) {
	k.add(shown, meaning, func(c svg.Point) { k.canvas.Line(svg.Point{X: c.X - 8, Y: c.Y}, svg.Point{X: c.X + 8, Y: c.Y}, style) })
}
