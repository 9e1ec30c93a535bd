package bench

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
)

// Record is one row of a CSV file of reference values, by column.
type Record map[string]string

// Number returns a column's value, or NaN if it is empty.
func (r Record) Number(column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil || math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

// readRecords reads a CSV file that has the column key, and the named columns of numbers, whose cells may be empty.
func readRecords(path, key string, numbers ...string) ([]Record, error) {
	header, records, err := readCSV(path)
	if err != nil {
		return nil, err
	}
	for _, column := range append([]string{key}, numbers...) {
		if !slices.Contains(header, column) {
			return nil, fmt.Errorf("%s has no column %q", path, column)
		}
	}
	return records, checkNumbers(path, records, numbers...)
}

func readCSV(path string) (header []string, records []Record, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(document.UTF8(data))).ReadAll()
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	} else if len(rows) == 0 {
		return nil, nil, fmt.Errorf("%s is empty", path)
	}
	for _, name := range rows[0] {
		header = append(header, strings.ToLower(strings.TrimSpace(name)))
	}
	for _, row := range rows[1:] {
		record := Record{}
		for i, cell := range row {
			record[header[i]] = strings.TrimSpace(cell)
		}
		records = append(records, record)
	}
	return header, records, nil
}

func checkNumbers(path string, records []Record, columns ...string) error {
	for i, record := range records {
		for _, column := range columns {
			if record[column] != "" && math.IsNaN(record.Number(column)) {
				return fmt.Errorf("%s, row %d, column %s: %q is not a number", path, i+2, column, record[column])
			}
		}
	}
	return nil
}
