package osm

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmxml"
)

// visitor receives the kinds of element for which it has a function. It must not keep them.
type visitor struct {
	node func(*osm.Node)
	way  func(*osm.Way)
}

// scan reads an extract, whose format it tells from the first bytes.
func scan(ctx context.Context, path string, visit visitor) error {
	file, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err) // The caller names the file.
	}
	defer file.Close()
	buffered := bufio.NewReaderSize(file, 1<<16)
	head, err := buffered.Peek(64)
	var text io.Reader = buffered
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case len(head) > 0 && head[0] == 0 && bytes.Contains(head, []byte(pbfHeaderBlock)):
		return scanPBF(ctx, buffered, visit)
	case bytes.HasPrefix(head, []byte("BZh")):
		text = bzip2.NewReader(buffered)
	case bytes.HasPrefix(head, []byte{0x1f, 0x8b}):
		if text, err = gzip.NewReader(buffered); err != nil {
			return err
		}
	case !bytes.HasPrefix(bytes.TrimLeft(head, "\ufeff \t\r\n"), []byte("<")):
		return errors.New("it is neither OpenStreetMap PBF nor XML in UTF-8")
	}

	scanner := osmxml.New(ctx, text)
	defer scanner.Close()
	for scanner.Scan() {
		if node, ok := scanner.Object().(*osm.Node); ok && visit.node != nil {
			visit.node(node)
		} else if way, ok := scanner.Object().(*osm.Way); ok && visit.way != nil {
			visit.way(way)
		}
	}
	return scanner.Err()
}
