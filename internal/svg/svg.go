// Package svg draws the few shapes that maps, timelines and plots need. All text is escaped.
package svg

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
)

// The colours of text and rules.
const (
	Ink   = "#1f2933"
	Faint = "#66727f"
	Rule  = "#dde2e7"
)

// Point is a position in pixels, from the top left.
type Point struct{ X, Y float64 }

// Style says how a shape is painted. An empty colour paints nothing.
type Style struct {
	Fill, Stroke string
	Width        float64
	// Dash is a pattern such as "4 3".
	Dash string
	// Opacity is 1 when left out.
	Opacity float64
	// Tip is shown while the pointer rests on the shape.
	Tip string
}

// Font says how text is set. The zero Font is 12 pixels of Ink, beginning at its point.
type Font struct {
	Size   float64
	Colour string
	Bold   bool
	// Anchor is "start", "middle" or "end".
	Anchor string
	// Upright turns the text a quarter to the left.
	Upright bool
	// Slant turns it by some degrees clockwise.
	Slant float64
	// Halo rims the letters in white, so that they can be read over a map.
	Halo bool
	// MaxWidth, if not 0, shortens longer text.
	MaxWidth float64
}

// Canvas collects shapes, each above those before it.
type Canvas struct {
	body  bytes.Buffer
	clips int
}

// Write writes the picture, on white.
func (c *Canvas) Write(w io.Writer, width, height float64, title string) error {
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" `+
		`font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">`+"\n"+
		`<title>%s</title>`+"\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n",
		number(width), number(height), escape(title), c.body.Bytes())
	return err
}

// Lines draws each run of points as one line.
func (c *Canvas) Lines(style Style, runs ...[]Point) {
	var path strings.Builder
	for _, run := range runs {
		command := "M"
		for _, p := range run {
			path.WriteString(command + number(p.X) + " " + number(p.Y))
			command = "L"
		}
	}
	if path.Len() > 0 {
		c.shape("path", `d="`+path.String()+`"`, style)
	}
}

// Line draws a straight line.
func (c *Canvas) Line(from, to Point, style Style) { c.Lines(style, []Point{from, to}) }

// Circle draws a circle.
func (c *Canvas) Circle(centre Point, radius float64, style Style) {
	c.shape("circle", fmt.Sprintf(`cx="%s" cy="%s" r="%s"`, number(centre.X), number(centre.Y), number(radius)), style)
}

// Rect draws a rectangle from its top left corner.
func (c *Canvas) Rect(corner Point, width, height float64, style Style) {
	c.shape("rect", box(corner, width, height), style)
}

// Clipped cuts whatever draw draws to a rectangle.
func (c *Canvas) Clipped(corner Point, width, height float64, draw func()) {
	c.clips++
	fmt.Fprintf(&c.body, `<clipPath id="clip%[1]d"><rect %s/></clipPath><g clip-path="url(#clip%[1]d)">`+"\n", c.clips, box(corner, width, height))
	draw()
	c.body.WriteString("</g>\n")
}

// Text sets one line with its baseline at a point.
func (c *Canvas) Text(at Point, text string, font Font) {
	if font.Size == 0 {
		font.Size = 12
	}
	if font.Colour == "" {
		font.Colour = Ink
	}
	fmt.Fprintf(&c.body, `<text x="%s" y="%s" font-size="%s" fill="%s"`, number(at.X), number(at.Y), number(font.Size), font.Colour)
	if font.Bold {
		c.body.WriteString(` font-weight="bold"`)
	}
	if font.Anchor != "" {
		fmt.Fprintf(&c.body, ` text-anchor="%s"`, font.Anchor)
	}
	if font.Upright {
		font.Slant = -90
	}
	if font.Slant != 0 {
		fmt.Fprintf(&c.body, ` transform="rotate(%s %s %s)"`, number(font.Slant), number(at.X), number(at.Y))
	}
	if font.Halo {
		c.body.WriteString(` stroke="#fff" stroke-width="2.5" paint-order="stroke"`)
	}
	if font.MaxWidth > 0 && TextWidth(text, font.Size) > font.MaxWidth {
		fmt.Fprintf(&c.body, ">%s…<title>%s</title></text>\n", escape(fitting(text, font)), escape(text))
		return
	}
	fmt.Fprintf(&c.body, ">%s</text>\n", escape(text))
}

// TextWidth estimates how many pixels a text takes.
func TextWidth(text string, size float64) float64 {
	const meanLetterWidth = 0.54
	return float64(grid.Width(text)) * size * meanLetterWidth
}

// Wrap splits a text that is too wide at the last space that fits. Without one, it is all rest.
func Wrap(text string, size, width float64) (first, rest string) {
	if TextWidth(text, size) <= width {
		return text, ""
	}
	space := strings.LastIndex(fitting(text, Font{Size: size, MaxWidth: width}), " ")
	return text[:max(0, space)], text[space+1:]
}

// fitting returns the beginning of a text that leaves room for an ellipsis.
func fitting(text string, font Font) string {
	used := TextWidth("…", font.Size)
	for i, r := range text {
		if used += TextWidth(string(r), font.Size); used > font.MaxWidth {
			return text[:i]
		}
	}
	return text
}

func (c *Canvas) shape(name, geometry string, style Style) {
	if style.Fill == "" {
		style.Fill = "none"
	}
	fmt.Fprintf(&c.body, `<%s %s fill="%s"`, name, geometry, style.Fill)
	if style.Stroke != "" {
		fmt.Fprintf(&c.body, ` stroke="%s"`, style.Stroke)
	}
	if style.Width > 0 {
		fmt.Fprintf(&c.body, ` stroke-width="%s"`, number(style.Width))
	}
	if style.Dash != "" {
		fmt.Fprintf(&c.body, ` stroke-dasharray="%s"`, style.Dash)
	}
	if style.Opacity > 0 {
		fmt.Fprintf(&c.body, ` opacity="%g"`, style.Opacity)
	}
	if style.Tip == "" {
		c.body.WriteString("/>\n")
		return
	}
	fmt.Fprintf(&c.body, "><title>%s</title></%s>\n", escape(style.Tip), name)
}

func box(corner Point, width, height float64) string {
	return fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s"`, number(corner.X), number(corner.Y), number(width), number(height))
}

func number(value float64) string { return strconv.FormatFloat(math.Round(value*10)/10, 'f', -1, 64) }

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(grid.Printable(text))) // A strings.Builder doesn't fail.
	return escaped.String()
}
