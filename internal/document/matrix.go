package document

import (
	"bytes"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
)

// cellsPerWorker is the least work that pays for a goroutine.
const cellsPerWorker = 1 << 16

// matrix reads the array of rows that begins here.
func (d *decoder) matrix(side int) [][]float64 {
	if rows := d.soundMatrix(side); rows != nil {
		return rows
	}
	var rows [][]float64
	d.open()
	for i := 0; d.more(']', i == 0); i++ {
		if i == side {
			d.tooLarge("has more rows than the limit of %d", side)
		}
		d.enterIndex(i)
		rows = append(rows, d.row(side))
		d.leave()
	}
	return rows
}

// row reads one row a cell at a time, naming each fault.
func (d *decoder) row(side int) (cells []float64) {
	if d.peek() != '[' {
		d.wrongType("an array of numbers: one row of the matrix")
		return nil
	}
	d.open()
	for j := 0; d.more(']', j == 0); j++ {
		if j == side {
			d.tooLarge("has more cells than the limit of %d", side)
		}
		d.enterIndex(j)
		cell := math.Inf(1)
		if startsNumber(d.peek()) {
			cell = d.finiteNumber()
		} else if !d.word("null") {
			d.wrongType("a number or null")
		}
		cells = append(cells, cell)
		d.leave()
	}
	return cells
}

// soundMatrix is the fast way for a matrix of nothing but numbers and nulls: it finds the rows by their brackets,
// and fills one array from them in parallel. For anything else it returns nil and stays where it was.
func (d *decoder) soundMatrix(side int) [][]float64 {
	texts, end := splitRows(d.data, d.at, side)
	if texts == nil {
		return nil
	}
	width := bytes.Count(texts[0], []byte{','}) + 1
	if width > side || 2*width*len(texts) > end-d.at {
		return nil
	}
	cells, rows := make([]float64, width*len(texts)), make([][]float64, len(texts))
	var (
		next    atomic.Int64
		failed  atomic.Bool
		workers sync.WaitGroup
	)
	fill := func() {
		for i := int(next.Add(1)) - 1; i < len(rows) && !failed.Load(); i = int(next.Add(1)) - 1 {
			rows[i] = cells[i*width : (i+1)*width : (i+1)*width]
			if !fillRow(rows[i], texts[i]) {
				failed.Store(true)
			}
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(cells)/cellsPerWorker) - 1 {
		workers.Go(fill)
	}
	fill()
	workers.Wait()
	if failed.Load() {
		return nil
	}
	d.at = end
	return rows
}

// splitRows returns the text of each row, from after its opening bracket through its closing one.
func splitRows(data []byte, at, side int) (texts [][]byte, end int) {
	for len(texts) < side {
		if at = skipSpace(data, at+1); at == len(data) || data[at] != '[' {
			break
		}
		length := bytes.IndexByte(data[at:], ']')
		if length < 0 {
			break
		}
		texts = append(texts, data[at+1:at+length+1])
		if at = skipSpace(data, at+length+1); at < len(data) && data[at] == ']' {
			return texts, at + 1
		} else if at == len(data) || data[at] != ',' {
			break
		}
	}
	return nil, 0
}

// fillRow reports whether the text held exactly these cells. Its closing bracket stops every scan.
func fillRow(cells []float64, text []byte) bool {
	at := 0
	for j := range cells {
		// The usual cell is short, unsigned, and followed at once by its comma.
		if at = skipSpace(text, at); at+16 < len(text) {
			mantissa, digits := leadingDigits(text[at:])
			end, decimals := at+digits, 0
			sound := digits == 1 || digits > 1 && digits < 8 && text[at] != '0'
			if sound && text[end] == '.' {
				var fraction int64
				fraction, decimals = leadingDigits(text[end+1:])
				mantissa, end, sound = mantissa*int64(powersOfTen[decimals])+fraction, end+1+decimals, decimals > 0
			}
			if sound && text[end] == ',' {
				cells[j], at = float64(mantissa)/powersOfTen[decimals], end+1
				continue
			}
		}
		if text[at] == 'n' && bytes.HasPrefix(text[at:], []byte("null")) {
			cells[j], at = math.Inf(1), at+len("null")
		} else if cells[j], at = scanNumber(text, at); at < 0 || math.Abs(cells[j]) > math.MaxFloat64 {
			return false
		}
		if text[at] != ',' {
			if at = skipSpace(text, at); text[at] != ',' {
				return text[at] == ']' && j == len(cells)-1
			}
		}
		at++
	}
	return false
}
