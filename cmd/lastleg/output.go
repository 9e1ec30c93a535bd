package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// outputFlag says where a command's result goes.
type outputFlag struct {
	Output string `short:"o" placeholder:"FILE" help:"Write to this file instead of standard output."`
}

func (f outputFlag) toFile() bool { return f.Output != "" && f.Output != standardStream }

// chooseFormat returns the format that was asked for, or else the one that the output file's name implies, or else
// a table for a terminal and piped for any other reader. It also makes sure that the result can be written, so that
// no work is done in vain.
func (f outputFlag) chooseFormat(con console, asked, piped string, known []string) (string, error) {
	terminal := !f.toFile() && terminalWidth(con.out) > 0
	implied := strings.TrimPrefix(strings.ToLower(filepath.Ext(f.Output)), ".")
	format := strings.ToLower(asked)
	switch {
	case format != "":
	case slices.Contains(known, implied):
		format = implied
	case terminal || implied == "txt":
		format = "table"
	case implied != "" && f.toFile():
		return "", badInput("the name %s implies no format: add --format with one of %s", f.Output, strings.Join(known, ", "))
	default:
		format = piped
	}
	if !slices.Contains(known, format) {
		return "", badInput("--format: %q is not one of %s", asked, strings.Join(known, ", "))
	}
	if format == "xlsx" && terminal {
		return "", badInput("a workbook can't be shown on a terminal: add --output plan.xlsx")
	}
	return format, f.probe()
}

// probe tells whether the output file can be written, and leaves it as it was.
func (f outputFlag) probe() error {
	if !f.toFile() {
		return nil
	}
	info, err := os.Stat(f.Output)
	if err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil // Closing a pipe would end its reader.
	}
	absent := errors.Is(err, fs.ErrNotExist)
	file, err := os.OpenFile(f.Output, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return inputError{err}
	}
	if err := file.Close(); err != nil || !absent {
		return err
	}
	created, err := filepath.EvalSymlinks(f.Output)
	if err != nil {
		return err
	}
	return os.Remove(created)
}

func (f outputFlag) write(con console, content func(io.Writer) error) (err error) {
	stream := con.out
	if f.toFile() {
		file, createErr := os.Create(f.Output)
		if createErr != nil {
			return inputError{createErr}
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		stream = file
	}
	buffered := bufio.NewWriterSize(stream, 64<<10)
	if err := content(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

func (f outputFlag) writeJSON(con console, value any) error {
	return f.write(con, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}
