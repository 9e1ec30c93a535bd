package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/kong"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/study"
)

// settings is a flag that may be repeated, and whose value may itself look like a flag: --vary --orders=50,100.
type settings []study.Axis

func (s *settings) Decode(ctx *kong.DecodeContext) error {
	token := ctx.Scan.Pop()
	if token.IsEOL() {
		return errors.New("expected TARGET=VALUE")
	}
	axis, err := study.ParseAxis(fmt.Sprint(token.Value))
	*s = append(*s, axis)
	return err
}

var (
	word   = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|\S)+`)
	quoted = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
)

// splitWords splits at spaces that are outside quotes, as a shell does.
func splitWords(line string) []string {
	words := word.FindAllString(line, -1)
	for i := range words {
		words[i] = quoted.ReplaceAllString(words[i], "$1$2")
	}
	return words
}

// expandStudyFiles replaces each @FILE by the arguments in it. A line holds a flag, whose value is the rest of the
// line, or else a problem's path.
func expandStudyFiles(ctx context.Context, con console, args []string) ([]string, error) {
	var expanded []string
	for _, arg := range args {
		path, isFile := strings.CutPrefix(arg, "@")
		if !isFile {
			expanded = append(expanded, arg)
			continue
		}
		data, err := readFile(ctx, con, path)
		if err != nil {
			return nil, err
		}
		if data = document.UTF8(data); !utf8.Valid(data) {
			return nil, badInput("%s is in a legacy encoding: save it as UTF-8", path)
		}
		for line := range strings.Lines(strings.ReplaceAll(string(data), "\r", "\n")) {
			if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "#") {
				expanded = append(expanded, flagAndValue.ReplaceAllString(line, "$1="))
			}
		}
	}
	return expanded, nil
}

var flagAndValue = regexp.MustCompile(`^(--[a-z-]+)\s+`)
