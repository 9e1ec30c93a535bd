package osm

// PBF is decoded here and not by paulmach/osm's osmpbf. That package links to the system's zlib wherever cgo is on, so
// a plain `go install` would need a C toolchain, and it panics in its own goroutines on a file without dense nodes. The
// field numbers are those of the format's fileformat.proto and osmformat.proto.

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/paulmach/osm"
	"google.golang.org/protobuf/encoding/protowire"
)

const (
	pbfHeaderBlock = "OSMHeader"
	pbfDataBlock   = "OSMData"
	// The format's own limits.
	mostHeaderBytes = 64 << 10
	mostBlockBytes  = 32 << 20
)

var errDamaged = errors.New("the PBF file is damaged or cut short")

// pbfReader decodes one file. After the first fault its loops end early, and err says why.
type pbfReader struct {
	visit visitor
	err   error

	// These hold for one block.
	strings                           []string
	granularity, latOffset, lonOffset int64

	node     osm.Node
	way      osm.Way
	relation osm.Relation
}

func scanPBF(ctx context.Context, file io.Reader, visit visitor) error {
	r := &pbfReader{visit: visit}
	for r.err == nil && ctx.Err() == nil {
		var headerSize uint32
		if err := binary.Read(file, binary.BigEndian, &headerSize); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errDamaged
		}
		header := r.message(r.take(file, uint64(headerSize), mostHeaderBytes))
		switch blob := r.take(file, header[3].number, mostBlockBytes); string(header[1].data) {
		case pbfHeaderBlock:
			r.checkFeatures(r.unpack(blob))
		case pbfDataBlock:
			r.block(r.unpack(blob))
		}
	}
	return errors.Join(r.err, ctx.Err())
}

func (r *pbfReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *pbfReader) take(file io.Reader, size, most uint64) []byte {
	data := make([]byte, min(size, most))
	if _, err := io.ReadFull(file, data); err != nil || size == 0 || size > most {
		r.fail(errDamaged)
	}
	return data
}

func (r *pbfReader) unpack(blob []byte) []byte {
	const raw, zlibData = 1, 3
	fields := r.message(blob)
	if fields[raw].data != nil || r.err != nil {
		return fields[raw].data
	}
	if fields[zlibData].data == nil {
		r.fail(errors.New("the PBF file is packed with something other than zlib; rewrite it with `osmium cat`"))
		return nil
	}
	var data []byte
	unpacked, err := zlib.NewReader(bytes.NewReader(fields[zlibData].data))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(unpacked, mostBlockBytes+1))
	}
	if err != nil || len(data) > mostBlockBytes {
		r.fail(errDamaged)
	}
	return data
}

func (r *pbfReader) checkFeatures(header []byte) {
	const requiredFeatures = 4
	known := []string{"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"}
	for number, f := range r.fields(header) {
		if feature := string(f.data); number == requiredFeatures && !slices.Contains(known, feature) {
			r.fail(fmt.Errorf("the PBF file needs the feature %.60q; use a plain extract", feature))
		}
	}
}

func (r *pbfReader) block(data []byte) {
	const stringTable, group, granularity, latOffset, lonOffset = 1, 2, 17, 19, 20
	const plainNode, denseNodes, way, relation = 1, 2, 3, 4
	fields := r.message(data)
	r.granularity = int64(fields[granularity].number)
	r.latOffset = int64(fields[latOffset].number)
	r.lonOffset = int64(fields[lonOffset].number)
	if r.granularity == 0 {
		r.granularity = 100
	}
	r.strings = r.strings[:0]
	for _, f := range r.fields(fields[stringTable].data) {
		r.strings = append(r.strings, strings.ToValidUTF8(string(f.data), "\ufffd"))
	}
	for number, f := range r.fields(data) {
		if number != group {
			continue
		}
		for kind, element := range r.fields(f.data) {
			switch kind {
			case plainNode:
				r.plainNode(r.message(element.data))
			case denseNodes:
				r.denseNodes(r.message(element.data))
			case way:
				r.readWay(r.message(element.data))
			case relation:
				r.readRelation(r.message(element.data))
			}
		}
	}
}

// The fields that nodes, dense nodes and ways have in common.
const (
	fieldID, fieldKeys, fieldValues = 1, 2, 3
	fieldLat, fieldLon              = 8, 9
)

func (r *pbfReader) plainNode(fields message) {
	signed := func(number int) int64 { return protowire.DecodeZigZag(fields[number].number) }
	r.node.Tags = r.tags(r.node.Tags[:0], &fields)
	r.visitNode(signed(fieldID), signed(fieldLat), signed(fieldLon))
}

// denseNodes reads columns of differences, and one list of keys and values in which a 0 ends each node's.
func (r *pbfReader) denseNodes(fields message) {
	const fieldTags = 10
	ids, lats, lons, tags := fields[fieldID].data, fields[fieldLat].data, fields[fieldLon].data, fields[fieldTags].data
	var id, lat, lon int64
	for len(ids) > 0 && r.err == nil {
		id, lat, lon = id+r.difference(&ids), lat+r.difference(&lats), lon+r.difference(&lons)
		r.node.Tags = r.node.Tags[:0]
		for len(tags) > 0 {
			key := r.next(&tags)
			if key == 0 {
				break
			}
			r.node.Tags = append(r.node.Tags, osm.Tag{Key: r.text(key), Value: r.text(r.next(&tags))})
		}
		r.visitNode(id, lat, lon)
	}
}

func (r *pbfReader) visitNode(id, lat, lon int64) {
	r.node.ID = osm.NodeID(id)
	r.node.Lat = r.degrees(r.latOffset, lat)
	r.node.Lon = r.degrees(r.lonOffset, lon)
	r.visit.node(&r.node)
}

func (r *pbfReader) degrees(offset, steps int64) float64 {
	return float64(offset+r.granularity*steps) / 1e9
}

// readWay also reads the positions that a file with locations on ways has in place of most nodes.
func (r *pbfReader) readWay(fields message) {
	const fieldNodes, fieldLats, fieldLons = 8, 9, 10
	r.way.ID = osm.WayID(fields[fieldID].number)
	r.way.Tags = r.tags(r.way.Tags[:0], &fields)
	r.way.Nodes = r.way.Nodes[:0]
	lats := fields[fieldLats].data
	lons := fields[fieldLons].data
	var id, lat, lon int64
	for nodes := fields[fieldNodes].data; len(nodes) > 0; {
		id += r.difference(&nodes)
		node := osm.WayNode{ID: osm.NodeID(id)}
		if fields[fieldLats].data != nil {
			lat += r.difference(&lats)
			lon += r.difference(&lons)
			node.Lat = r.degrees(r.latOffset, lat)
			node.Lon = r.degrees(r.lonOffset, lon)
		}
		r.way.Nodes = append(r.way.Nodes, node)
	}
	r.visit.way(&r.way)
}

var memberTypes = map[uint64]osm.Type{0: osm.TypeNode, 1: osm.TypeWay, 2: osm.TypeRelation}

func (r *pbfReader) readRelation(fields message) {
	const fieldRoles, fieldMembers, fieldTypes = 8, 9, 10
	r.relation.ID = osm.RelationID(fields[fieldID].number)
	r.relation.Tags = r.tags(r.relation.Tags[:0], &fields)
	r.relation.Members = r.relation.Members[:0]
	roles := fields[fieldRoles].data
	types := fields[fieldTypes].data
	var id int64
	for members := fields[fieldMembers].data; len(members) > 0; {
		id += r.difference(&members)
		member := osm.Member{Ref: id, Role: r.text(r.next(&roles)), Type: memberTypes[r.next(&types)]}
		r.relation.Members = append(r.relation.Members, member)
	}
	r.visit.relation(&r.relation)
}

func (r *pbfReader) tags(tags osm.Tags, fields *message) osm.Tags {
	for keys, values := fields[fieldKeys].data, fields[fieldValues].data; len(keys) > 0; {
		tags = append(tags, osm.Tag{Key: r.text(r.next(&keys)), Value: r.text(r.next(&values))})
	}
	return tags
}

func (r *pbfReader) text(index uint64) string {
	if index >= uint64(len(r.strings)) {
		r.fail(errDamaged)
		return ""
	}
	return r.strings[index]
}

// next takes a number off a packed list.
func (r *pbfReader) next(list *[]byte) uint64 {
	value, size := protowire.ConsumeVarint(*list)
	if size < 0 {
		r.fail(errDamaged)
		size = len(*list)
	}
	*list = (*list)[size:]
	return value
}

func (r *pbfReader) difference(list *[]byte) int64 { return protowire.DecodeZigZag(r.next(list)) }

// field is a number or a run of bytes.
type field struct {
	number uint64
	data   []byte
}

// message holds the last value of each field, by its number.
type message [21]field

func (r *pbfReader) message(data []byte) (m message) {
	for number, f := range r.fields(data) {
		if int(number) < len(m) {
			m[number] = f
		}
	}
	return m
}

func (r *pbfReader) fields(data []byte) iter.Seq2[protowire.Number, field] {
	return func(yield func(protowire.Number, field) bool) {
		for len(data) > 0 && r.err == nil {
			number, kind, size := protowire.ConsumeField(data)
			if size < 0 {
				r.fail(errDamaged)
				return
			}
			_, _, tagSize := protowire.ConsumeTag(data)
			var f field
			switch kind {
			case protowire.VarintType:
				f.number, _ = protowire.ConsumeVarint(data[tagSize:])
			case protowire.BytesType:
				f.data, _ = protowire.ConsumeBytes(data[tagSize:])
			}
			if data = data[size:]; !yield(number, f) {
				return
			}
		}
	}
}
