package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

// console holds the standard streams.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// terminalWidth returns the columns of a stream that is a terminal, and 0 for any other.
func terminalWidth(stream io.Writer) int {
	file, ok := stream.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// say writes one line on standard error.
func (c console) say(format string, args ...any) {
	_, _ = fmt.Fprintln(c.err, grid.Printable(fmt.Sprintf(format, args...))) // There is nowhere else to report to.
}

func (c console) warn(warnings []model.Fault) {
	for _, warning := range warnings {
		if warning.Code == sheet.CodeColumns {
			c.say("note: %s", warning)
		} else {
			c.say("warning: %s", warning)
		}
	}
}

func (c console) list(faults []model.Fault) {
	for _, fault := range faults {
		c.say("  %s [%s]", fault, fault.Code)
	}
}

// complain writes an error, with each of its faults on a line of its own.
func (c console) complain(err error) {
	var faults model.Faults
	if !errors.As(err, &faults) {
		for line := range strings.SplitSeq("lastleg: "+err.Error(), "\n") {
			c.say("%s", line)
		}
		return
	}
	place, _, _ := strings.Cut(err.Error(), faults.Error())
	c.say("lastleg: %s%s", place, counted(len(faults), "fault"))
	c.list(faults)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
