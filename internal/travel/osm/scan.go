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
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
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
	}
	return scanXML(ctx, text, visit)
}

// asUTF8 follows a byte-order mark, and replaces what isn't UTF-8. All that we read of a map or an area is ASCII, so
// that loses nothing of a file in a legacy encoding.
func asUTF8(text io.Reader) io.Reader {
	return transform.NewReader(text, unicode.BOMOverride(unicode.UTF8.NewDecoder()))
}

func scanXML(ctx context.Context, file io.Reader, visit visitor) error {
	text := bufio.NewReader(asUTF8(file))
	head, _ := text.Peek(256) // An error comes again with the next read.
	if !bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) {
		return errors.New("it is neither OpenStreetMap PBF nor XML")
	}
	if end := bytes.Index(head, []byte("?>")); end >= 0 && bytes.HasPrefix(head, []byte("<?xml")) {
		_, _ = text.Discard(end + len("?>")) // The encoding that it declares no longer holds.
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
