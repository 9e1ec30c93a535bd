package main

import (
	"io"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// writeProblem writes a problem with a line for each location, vehicle, order or edge, so that people can edit it.
func (f outputFlag) writeProblem(con console, problem *model.Problem) error {
	return f.write(con, func(w io.Writer) error { return problem.WriteJSON(&lineBreaker{out: w}) })
}

// lineBreaker breaks compact JSON into lines as it passes, down to the elements of the outermost arrays.
type lineBreaker struct {
	out io.Writer
	// depth counts the open arrays and objects. The outer ones, as many as broken, have a line for each part.
	depth, broken    int
	inList           bool // the innermost broken one is an array
	quoted, escaping bool
}

func (b *lineBreaker) Write(text []byte) (int, error) {
	laid := make([]byte, 0, len(text)+len(text)/16)
	newLine := func() { laid = append(append(laid, '\n'), strings.Repeat("  ", b.broken)...) }
	for _, c := range text {
		switch {
		case b.quoted:
			b.quoted, b.escaping = b.escaping || c != '"', !b.escaping && c == '\\'
		case c == '"':
			b.quoted = true
		case c == '}' || c == ']':
			if b.depth--; b.depth < b.broken {
				b.broken, b.inList = b.depth, false
				newLine()
			}
		case c == '{' || c == '[':
			if b.depth++; !b.inList {
				b.broken, b.inList = b.depth, c == '['
			}
		}
		laid = append(laid, c)
		if !b.quoted && b.depth == b.broken && (c == ',' || c == '{' || c == '[') {
			newLine()
		}
	}
	if _, err := b.out.Write(laid); err != nil {
		return 0, err
	}
	return len(text), nil
}
