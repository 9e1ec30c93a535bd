package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/lastleg/lastleg/model"
)

// progressBar redraws one line of a terminal. On any other stream it writes nothing.
type progressBar struct {
	stream io.Writer
	width  int
	began  time.Time
}

func newProgressBar(stream io.Writer) progressBar {
	return progressBar{stream: stream, width: terminalWidth(stream), began: time.Now()}
}

func (b progressBar) draw(share float64, text string) {
	const cells = 24
	filled := int(cells * min(1, max(0, share)))
	b.overwrite(fmt.Sprintf("[%s%s] %s", strings.Repeat("#", filled), strings.Repeat(".", cells-filled), text))
}

func (b progressBar) clear() { b.overwrite("") }

// overwrite pads with spaces and uses no escape codes, so that it works on every terminal.
func (b progressBar) overwrite(line string) {
	if b.width > 0 {
		_, _ = fmt.Fprintf(b.stream, "\r%-*.*s\r", b.width-1, b.width-1, line) // A lost frame harms nothing.
	}
}

// search draws the state of one solve.
func (b progressBar) search(options model.Options, progress model.Progress) {
	share := progress.Seconds / options.Limit().Seconds()
	if options.MaxIterations != nil && *options.MaxIterations > 0 {
		share = max(share, float64(progress.Iterations)/float64(*options.MaxIterations))
	}
	text := fmt.Sprintf("%.1f s  cost %.2f", progress.Seconds, progress.Cost)
	if progress.Unassigned > 0 {
		text += fmt.Sprintf("  %.4g left out", progress.Unassigned)
	}
	b.draw(share, text+"  Ctrl-C keeps this plan")
}

// runs draws how many of several solves are done.
func (b progressBar) runs(done, total int) {
	text := fmt.Sprintf("%d of %d runs", done, total)
	if done > 0 {
		left := time.Since(b.began) / time.Duration(done) * time.Duration(total-done)
		text += fmt.Sprintf(", about %s left", left.Round(time.Second))
	}
	b.draw(float64(done)/float64(max(1, total)), text)
}
