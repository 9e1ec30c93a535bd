package osm

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmxml"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MostBytes bounds a PBF or packed extract. Plain XML may be xmlBulk times as large.
const (
	MostBytes = 1 << 30
	xmlBulk   = 8
)

// visitor receives a file's elements, which it must not keep, and the share of the file that has been read.
type visitor struct {
	node     func(*osm.Node)
	way      func(*osm.Way)
	relation func(*osm.Relation)
	progress func(share float64)
}

// meter reports how much of a file has been read.
type meter struct {
	file       io.Reader
	read, size int64
	progress   func(share float64)
}

func (m *meter) Read(into []byte) (int, error) {
	count, err := m.file.Read(into)
	m.read += int64(count)
	m.progress(float64(m.read) / float64(max(1, m.size)))
	return count, err
}

// scan reads an extract, whose format it tells from the first bytes.
func scan(ctx context.Context, path string, visit visitor) error {
	file, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err) // The caller names the file.
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	buffered := bufio.NewReaderSize(&meter{file: file, size: info.Size(), progress: visit.progress}, 1<<16)
	head, err := buffered.Peek(64)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	isPBF := len(head) > 0 && head[0] == 0 && bytes.Contains(head, []byte(pbfHeaderBlock))
	isBzip2 := bytes.HasPrefix(head, []byte("BZh"))
	isGzip := bytes.HasPrefix(head, []byte{0x1f, 0x8b})
	most := int64(MostBytes)
	if !isPBF && !isBzip2 && !isGzip {
		most *= xmlBulk
	}
	switch {
	case info.Size() > most:
		return fmt.Errorf("it has %d MiB, over the limit of %d MiB; cut it to the area that you serve, as with "+
			"`osmium extract`", info.Size()>>20, most>>20)
	case isPBF:
		return scanPBF(ctx, buffered, visit)
	case isBzip2:
		return scanXML(ctx, bzip2.NewReader(buffered), visit)
	case isGzip:
		text, err := gzip.NewReader(buffered)
		if err != nil {
			return err
		}
		return scanXML(ctx, text, visit)
	}
	return scanXML(ctx, buffered, visit)
}

var declaredEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)`)

// asUTF8 follows a byte-order mark, or else the encoding that the XML declares.
func asUTF8(file io.Reader) io.Reader {
	buffered := bufio.NewReader(file)
	head, _ := buffered.Peek(256) // An error comes again with the next read.
	decoder := unicode.UTF8.NewDecoder()
	if match := declaredEncoding.FindSubmatch(head); match != nil {
		if declared, err := htmlindex.Get(string(match[1])); err == nil {
			decoder = declared.NewDecoder()
		}
	}
	return transform.NewReader(buffered, unicode.BOMOverride(decoder))
}

func scanXML(ctx context.Context, file io.Reader, visit visitor) error {
	text := bufio.NewReader(asUTF8(file))
	head, _ := text.Peek(256)
	if !bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) {
		return errors.New("it is neither OpenStreetMap PBF nor XML")
	}
	if end := bytes.Index(head, []byte("?>")); end >= 0 && bytes.HasPrefix(head, []byte("<?xml")) {
		_, _ = text.Discard(end + len("?>")) // The encoding that it declares no longer holds.
	}
	scanner := osmxml.New(ctx, text)
	defer scanner.Close()
	for scanner.Scan() {
		switch element := scanner.Object().(type) {
		case *osm.Node:
			visit.node(element)
		case *osm.Way:
			visit.way(element)
		case *osm.Relation:
			visit.relation(element)
		}
	}
	return scanner.Err()
}
