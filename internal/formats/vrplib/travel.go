package vrplib

import (
	"cmp"

	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

// shape says which cells of each row a matrix lists.
type shape struct{ below, diagonal, above bool }

// A triangle listed by columns is the opposite triangle listed by rows.
var shapes = map[string]shape{
	"FULL_MATRIX": {true, true, true},
	"LOWER_ROW":   {true, false, false}, "UPPER_COL": {true, false, false},
	"UPPER_ROW": {false, false, true}, "LOWER_COL": {false, false, true},
	"LOWER_DIAG_ROW": {true, true, false}, "UPPER_DIAG_COL": {true, true, false},
	"UPPER_DIAG_ROW": {false, true, true}, "LOWER_DIAG_COL": {false, true, true},
}

// span returns the columns that row i lists.
func (s shape) span(i, side int) (from, to int) {
	from, to = 0, side
	if !s.below {
		from = i + 1
	}
	if !s.above {
		to = i
	}
	if s.diagonal {
		from, to = min(from, i), max(to, i+1)
	}
	return from, to
}

func (in *instance) addTravel(problem *model.Problem, nodes int) {
	profile := model.Profile{ID: "road"}
	points, weights := cmp.Or(in.sections["NODE_COORD"], in.sections["DISPLAY_DATA"]), in.sections["EDGE_WEIGHT"]
	switch kind := in.keyword("EDGE_WEIGHT_TYPE"); {
	case kind == "EXPLICIT" && weights == nil:
		in.Fail(in.lineOf("EDGE_WEIGHT_TYPE"), "EXPLICIT needs an EDGE_WEIGHT_SECTION")
	case kind == "EXPLICIT" || kind == "" && weights != nil:
		profile.Distances = in.matrix(weights, nodes)
	case kind != "EUC_2D" && kind != "EXACT_2D" && kind != "":
		in.Refuse(in.lineOf("EDGE_WEIGHT_TYPE"), "the EDGE_WEIGHT_TYPE %.40q is not supported; these are: EUC_2D, EXACT_2D, EXPLICIT", kind)
	case weights != nil:
		in.Fail(weights.line, "an EDGE_WEIGHT_SECTION needs the EDGE_WEIGHT_TYPE EXPLICIT, not %s", kind)
	case in.sections["NODE_COORD"] == nil:
		in.Fail(0, "there is no NODE_COORD_SECTION and no EDGE_WEIGHT_SECTION")
	case kind != "EXACT_2D":
		profile.Rounding = in.rounding()
	}
	problem.Profiles = []model.Profile{profile}
	for node := 0; node < nodes && !in.Failed(); node++ {
		if points == nil {
			problem.Locations = append(problem.Locations, model.Location{ID: textfile.ID(node)})
		} else {
			in.AddLocation(problem, points.rows[node].line, points.rows[node].values[0], points.rows[node].values[1])
		}
	}
}

func (in *instance) matrix(weights *section, side int) model.Matrix {
	format := cmp.Or(in.keyword("EDGE_WEIGHT_FORMAT"), "FULL_MATRIX")
	listed, known := shapes[format]
	if !known {
		in.Refuse(in.lineOf("EDGE_WEIGHT_FORMAT"), "the EDGE_WEIGHT_FORMAT %.40q is not supported", format)
		return nil
	}
	expected := 0
	for i := range in.Count(in.lineOf("DIMENSION"), "the side of the matrix", float64(side), in.Limits.MatrixSide) {
		from, to := listed.span(i, side)
		expected += to - from
	}
	if len(weights.flat) != expected {
		in.Fail(weights.line, "%s of %d nodes has %d numbers, but this section has %d", format, side, expected, len(weights.flat))
	}
	if in.Failed() {
		return nil
	}
	in.Mark(weights.line, "/profiles/0/distances")
	cells, rest, triangle := weights.flat, weights.flat, listed.below != listed.above
	if triangle {
		cells = make([]float64, side*side)
	}
	matrix := make(model.Matrix, side)
	for i := range matrix {
		matrix[i] = cells[i*side : (i+1)*side : (i+1)*side]
		for j, to := listed.span(i, side); triangle && j < to; j++ {
			cells[i*side+j], cells[j*side+i], rest = rest[0], rest[0], rest[1:]
		}
	}
	return matrix
}
