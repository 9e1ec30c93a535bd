// Package maptest draws small maps for tests.
package maptest

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
)

// Step is the metres from one column or row of a sketch to the next.
const Step = 111.195

// Sketch is a map on the equator, drawn as text. Each letter is a node.
type Sketch struct {
	Picture string
	// Ways and Nodes give tags, as "highway=primary oneway=yes". A way is named by its nodes, as "abc", and is residential
	// unless its tags say otherwise.
	Ways, Nodes map[string]string
	// Restrictions are such as "no_left_turn ab b bd": the rule, from, via and to. More tags may follow.
	Restrictions []string
}

// At returns a node's position.
func (s Sketch) At(node rune) orb.Point {
	for row, line := range strings.Split(s.Picture, "\n") {
		if column := strings.IndexRune(strings.TrimLeft(line, "\t"), node); column >= 0 {
			return orb.Point{float64(column+1) / 1000, float64(50-row) / 1000}
		}
	}
	panic("the sketch has no node " + string(node))
}

func tagsOf(text string) (xml string) {
	for tag := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(tag, "=")
		xml += fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, value)
	}
	return xml
}

// XML writes the sketch to a file, and returns its path.
func (s Sketch) XML(t testing.TB) string {
	t.Helper()
	var xml strings.Builder
	xml.WriteString(`<osm version="0.6">`)
	for node := 'A'; node <= 'z'; node++ {
		if strings.ContainsRune(s.Picture, node) {
			at := s.At(node)
			fmt.Fprintf(
				&xml,
				`<node id="%d" lat="%f" lon="%f">%s</node>`,
				node,
				at.Lat(),
				at.Lon(),
				tagsOf(s.Nodes[string(node)]),
			)
		}
	}
	ways := slices.Sorted(maps.Keys(s.Ways))
	for i, way := range ways {
		fmt.Fprintf(&xml, `<way id="%d">`, i+1)
		for _, node := range way {
			fmt.Fprintf(&xml, `<nd ref="%d"/>`, node)
		}
		if !strings.Contains(s.Ways[way], "highway=") {
			xml.WriteString(tagsOf("highway=residential"))
		}
		xml.WriteString(tagsOf(s.Ways[way]) + "</way>")
	}
	for i, restriction := range s.Restrictions {
		fmt.Fprintf(&xml, `<relation id="%d">%s</relation>`, i+1, restrictionOf(strings.Fields(restriction), ways))
	}
	path := filepath.Join(t.TempDir(), "sketch.osm")
	if err := os.WriteFile(path, []byte(xml.String()+"</osm>"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func restrictionOf(words, ways []string) (xml string) {
	tags := "type=restriction restriction=" + words[0]
	for strings.Contains(words[len(words)-1], "=") {
		tags += " " + words[len(words)-1]
		words = words[:len(words)-1]
	}
	for i, member := range words[1:] {
		role := "via"
		if i == 0 {
			role = "from"
		} else if i == len(words)-2 {
			role = "to"
		}
		if len(member) == 1 {
			xml += fmt.Sprintf(`<member type="node" ref="%d" role="via"/>`, member[0])
		} else {
			xml += fmt.Sprintf(`<member type="way" ref="%d" role="%s"/>`, slices.Index(ways, member)+1, role)
		}
	}
	return xml + tagsOf(tags)
}

// Osmium has a command of osmium, such as cat, turn an extract into a file of some name. It returns that file's path.
func Osmium(t testing.TB, command, extract, name string) string {
	t.Helper()
	if _, err := exec.LookPath("osmium"); err != nil {
		t.Skip("osmium is not installed")
	}
	path := filepath.Join(t.TempDir(), name)
	if output, err := exec.Command("osmium", command, extract, "-o", path).CombinedOutput(); err != nil {
		t.Fatalf("osmium %s: %v\n%s", command, err, output)
	}
	return path
}

// Public returns the path of a real extract.
func Public(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("LASTLEG_TESTDATA")
	if folder == "" {
		t.Skip("LASTLEG_TESTDATA is unset")
	}
	return filepath.Join(folder, "inputs", "roads", name+".osm.pbf")
}
