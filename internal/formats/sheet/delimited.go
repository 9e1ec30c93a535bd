package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

var (
	lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
	// separatorLine is Excel's way of naming the separator.
	separatorLine = regexp.MustCompile(`^"?(?i:sep)=([,;|\t])"?\n`)
	// keptAsText is how exports stop Excel from dropping leading zeros.
	keptAsText = regexp.MustCompile(`^="([^"]*)"$`)
)

// decode returns the file as UTF-8.
func (r *reader) decode(name string, data []byte) string {
	if data = document.UTF8(data); utf8.Valid(data) {
		return string(data)
	}
	if r.options.Encoding != "" {
		named, err := htmlindex.Get(r.options.Encoding)
		if err == nil {
			data, err = named.NewDecoder().Bytes(data)
		}
		if err != nil {
			r.stop(model.CodeInvalidValue, "%.40q is not a known encoding; examples are windows-1250, shift_jis and macintosh", r.options.Encoding)
		}
		return string(data)
	}
	// Byte by byte, so that a UTF-8 file with one stray letter keeps its others.
	var text strings.Builder
	for rest := data; len(rest) > 0; {
		c, size := utf8.DecodeRune(rest)
		if c == utf8.RuneError && size == 1 {
			c = charmap.Windows1252.DecodeByte(rest[0])
		}
		text.WriteRune(c)
		rest = rest[size:]
	}
	r.warn(CodeAssumed, place{}, "%s: the file is not UTF-8, so it was read as Windows-1252; "+
		"if names look wrong, save it as CSV UTF-8 or name its encoding", name)
	return text.String()
}

func (r *reader) readDelimited(name string, data []byte) *grid {
	text := strings.TrimSuffix(lineEnds.Replace(r.decode(name, data)), "\x1a")
	var separator rune
	if named := separatorLine.FindStringSubmatch(text); named != nil {
		text, separator = text[len(named[0]):], rune(named[1][0])
	} else {
		separator = likeliestSeparator(text)
	}
	if strings.Count(text, string(separator)) > r.limits.SpreadsheetCells {
		r.stop(model.CodeTooLarge, "%s has more cells than the limit of %d", name, r.limits.SpreadsheetCells)
		return nil
	}
	g, err := split(text, separator, false, r.mostRows())
	if errors.Is(err, csv.ErrBareQuote) || errors.Is(err, csv.ErrQuote) && separator == '\t' {
		// A lone inch mark is harmless, as long as leniency lets no open quote swallow other cells.
		if lenient, lenientErr := split(text, separator, true, r.mostRows()); lenientErr == nil {
			g, err = lenient, nil
		}
	}
	var malformed *csv.ParseError
	switch {
	case errors.As(err, &malformed):
		r.stop(model.CodeUnreadable, "%s, line %d: a double quote is out of place or never closed; inside a quoted cell, write it twice", name, malformed.StartLine)
	case len(g.rows) > r.mostRows():
		r.stop(model.CodeTooLarge, "%s has more rows than the limit of %d", name, r.limits.Jobs)
	default:
		g.name = name
		return g
	}
	return nil
}

// likeliestSeparator is the one under which the most headings are recognised or, with hardly any, are found.
func likeliestSeparator(text string) (best rune) {
	text, most := text[:min(len(text), 1<<16)], -1
	for _, separator := range ",;\t|" {
		g := &grid{}
		for line := range strings.Lines(text) {
			if g.add(0, strings.Split(line, string(separator))); len(g.rows) == headerSearchRows {
				break
			}
		}
		_, ofOrders := findHeader(g, orderHeadings)
		_, ofVehicles := findHeader(g, vehicleHeadings)
		score := max(ofOrders, ofVehicles) * maxColumns
		if header := findUnknownHeader(g); header >= 0 && score < 2*maxColumns {
			score += min(len(g.rows[header].cells), maxColumns-1)
		}
		if score > most {
			best, most = separator, score
		}
	}
	// In a list of addresses, the commas are the addresses' own.
	firstLine, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	heading, _ := split(firstLine, best, true, 1)
	if most < 2*maxColumns && !strings.ContainsAny(firstLine, ",;\t|") && isListOfAddresses(heading) {
		return noSeparator
	}
	return best
}

// split reads up to one more row than the most wanted.
func split(text string, separator rune, lenient bool, mostRows int) (*grid, error) {
	g, records := &grid{separator: separator}, csv.NewReader(strings.NewReader(text))
	records.Comma, records.FieldsPerRecord, records.ReuseRecord = separator, -1, true
	records.LazyQuotes, records.TrimLeadingSpace = lenient, separator != '\t'
	wrapped := 0 // line breaks inside cells, which don't begin a row
	for len(g.rows) <= mostRows {
		record, err := records.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return g, err
		}
		line, _ := records.FieldPos(0)
		number := line - wrapped
		for i, field := range record {
			wrapped += strings.Count(field, "\n")
			if lenient && strings.ContainsRune(field, separator) && strings.ContainsAny(field, "\n\"") {
				return g, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
			}
			if strings.HasPrefix(field, `="`) {
				record[i] = keptAsText.ReplaceAllString(field, "$1")
			}
		}
		if len(record) > 1 || !strings.HasPrefix(record[0], "```") { // a code fence came along from a chat
			g.add(number, record)
		}
	}
	return g, nil
}
