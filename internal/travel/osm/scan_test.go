package osm

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/osm"
	"golang.org/x/text/encoding/unicode"
	"google.golang.org/protobuf/encoding/protowire"
)

const townFile = "testdata/town.osm"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func bytesField(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

func numberField(number protowire.Number, value uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), value)
}

func differences(values []int64) (packed []byte) {
	previous := int64(0)
	for _, value := range values {
		packed, previous = protowire.AppendVarint(packed, protowire.EncodeZigZag(value-previous)), value
	}
	return packed
}

func fileBlock(kind string, packed bool, data []byte) []byte {
	blob := bytesField(1, data)
	if packed {
		var buffer bytes.Buffer
		writer := zlib.NewWriter(&buffer)
		must(writer.Write(data))
		must(0, writer.Close())
		blob = slices.Concat(numberField(2, uint64(len(data))), bytesField(3, buffer.Bytes()))
	}
	header := slices.Concat(bytesField(1, []byte(kind)), numberField(3, uint64(len(blob))))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob)
}

// townAsPBF writes the town with dense, packed nodes, or with plain, unpacked ones.
func townAsPBF(t *testing.T, dense bool) []byte {
	table, texts := bytesField(1), byte(0)
	text := func(s string) byte {
		table, texts = append(table, bytesField(1, []byte(s))...), texts+1
		return texts
	}
	tagFields := func(tags osm.Tags) []byte {
		var keys, values []byte
		for _, tag := range tags {
			keys, values = append(keys, text(tag.Key)), append(values, text(tag.Value))
		}
		return slices.Concat(bytesField(2, keys), bytesField(3, values))
	}
	var ids, lats, lons []int64
	var nodes, ways, denseTags []byte
	must(0, scan(t.Context(), townFile, visitor{
		node: func(n *osm.Node) {
			id, lat, lon := int64(n.ID), int64(math.Round(n.Lat*1e7)), int64(math.Round(n.Lon*1e7))
			ids, lats, lons = append(ids, id), append(lats, lat), append(lons, lon)
			nodes = append(nodes, bytesField(1, numberField(1, protowire.EncodeZigZag(id)), tagFields(n.Tags),
				numberField(8, protowire.EncodeZigZag(lat)), numberField(9, protowire.EncodeZigZag(lon)))...)
			for _, tag := range n.Tags {
				denseTags = append(denseTags, text(tag.Key), text(tag.Value))
			}
			denseTags = append(denseTags, 0)
		},
		progress: func(float64) {},
		way: func(w *osm.Way) {
			var refs []int64
			for _, node := range w.Nodes {
				refs = append(refs, int64(node.ID))
			}
			ways = append(
				ways,
				bytesField(3, numberField(1, uint64(w.ID)), tagFields(w.Tags), bytesField(8, differences(refs)))...)
		},
	}))
	if dense {
		nodes = bytesField(
			2,
			bytesField(1, differences(ids)),
			bytesField(8, differences(lats)),
			bytesField(9, differences(lons)),
			bytesField(10, denseTags),
		)
	}
	return slices.Concat(fileBlock("OSMHeader", dense, bytesField(4, []byte("OsmSchema-V0.6"))),
		fileBlock("OSMData", dense, slices.Concat(bytesField(1, table), bytesField(2, nodes), bytesField(2, ways))))
}

func readBytes(t *testing.T, folder string, data []byte) (*Extract, error) {
	path := filepath.Join(folder, "extract")
	must(0, os.WriteFile(path, data, 0o600))
	return Read(t.Context(), path, func(float64) {})
}

func TestEveryFormatGivesTheSameMap(t *testing.T) {
	xml, want := must(os.ReadFile(townFile)), must(Read(t.Context(), townFile, func(float64) {}))
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	must(writer.Write(xml))
	must(0, writer.Close())
	for name, data := range map[string][]byte{
		"dense PBF": townAsPBF(t, true), "plain PBF": townAsPBF(t, false), "gzip": packed.Bytes(),
		"UTF-16":                   must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(bytes.Replace(xml, []byte("UTF-8"), []byte("UTF-16"), 1))),
		"Latin-1":                  []byte(strings.NewReplacer("UTF-8", "ISO-8859-1", "</way>", "<tag k='note' v='All\xe9e'/></way>").Replace(string(xml))),
		"byte-order mark and CRLF": append([]byte("\ufeff"), bytes.ReplaceAll(xml, []byte("\n"), []byte("\r\n"))...),
	} {
		if got, err := readBytes(t, t.TempDir(), data); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s gives another map, or the error %v", name, err)
		}
	}
}

func TestBadFilesAreExplained(t *testing.T) {
	xml, pbf := must(os.ReadFile(townFile)), townAsPBF(t, true)
	for _, c := range []struct {
		data []byte
		want string
	}{
		{nil, "neither"},
		{[]byte(`{"type": "FeatureCollection"}`), "neither"},
		{[]byte("<html><body>Not found</body></html>"), "no roads"},
		{xml[:len(xml)-100], "XML syntax error"},
		{pbf[:len(pbf)-1], "cut short"},
		{fileBlock("OSMHeader", false, bytesField(4, []byte("HistoricalInformation"))), "HistoricalInformation"},
	} {
		if _, err := readBytes(t, t.TempDir(), c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestAnyDamagedByteOfAPBFIsSurvived(t *testing.T) {
	ignore := visitor{func(*osm.Node) {}, func(*osm.Way) {}, func(*osm.Relation) {}, func(float64) {}}
	pbf, refused := townAsPBF(t, false), 0
	for i := range pbf {
		damaged := slices.Clone(pbf)
		damaged[i] ^= 0x91
		if scanPBF(t.Context(), bytes.NewReader(damaged), ignore) != nil {
			refused++
		}
	}
	if refused < len(pbf)/4 {
		t.Errorf("only %d of %d damaged files were refused", refused, len(pbf))
	}
}
