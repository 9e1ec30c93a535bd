package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/lastleg/lastleg/model"
)

const standardStream = "-"

// inFile puts the file's name before an error about its content.
func inFile(path string, err error) error {
	if err == nil || path == standardStream {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// readFile reads a file or, for "-", standard input. It gives up when ctx ends, since a pipe may never close.
func readFile(ctx context.Context, con console, path string) ([]byte, error) {
	type result struct {
		data []byte
		err  error
	}
	done := make(chan result, 1)
	go func() {
		data, err := readBounded(con, path, model.DefaultLimits().Bytes)
		done <- result{data, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case read := <-done:
		if read.err != nil {
			return nil, inputError{read.err}
		}
		return read.data, nil
	}
}

func readBounded(con console, path string, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("%s is larger than the limit of %d bytes", path, limit)
	stream := con.in
	if path != standardStream {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit {
				return nil, tooLarge
			}
			return os.ReadFile(path) // It allocates once.
		}
		stream = file
	}
	data, err := io.ReadAll(io.LimitReader(stream, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}
