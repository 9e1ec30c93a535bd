package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// numberFormat is what a cell's style says about the meaning of its number.
type numberFormat struct {
	temporal bool
	// mask is a format such as 000 or "A-"0000, which makes a number an id.
	mask string
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|general`)
	idMask         = regexp.MustCompile(`^(?:"[^"0]*"|\\[^0]|[- ])*0(?:0|"[^"0]*"|\\[^0]|[- ])*0$`)
)

func formatOf(book *excelize.File, styleID int) numberFormat {
	style, err := book.GetStyle(styleID)
	switch {
	case err != nil:
		return numberFormat{}
	case style.CustomNumFmt == nil:
		id := style.NumFmt // the built-in dates and times, with those of East Asia and Thailand
		return numberFormat{temporal: id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58 || id >= 71 && id <= 81}
	case idMask.MatchString(*style.CustomNumFmt):
		return numberFormat{mask: strings.NewReplacer(`"`, "", `\`, "").Replace(*style.CustomNumFmt)}
	}
	return numberFormat{temporal: strings.ContainsAny(formatLiterals.ReplaceAllString(strings.ToLower(*style.CustomNumFmt), ""), "ymdhs")}
}

// spell returns a stored number as unambiguous text.
func (f numberFormat) spell(value float64, from1904 bool) cell {
	const firstDate, lastDate = 366, 2_958_465 // below the first it is a time or a duration; the last is in 9999
	seconds := math.Round(value * secondsPerDay)
	switch {
	case f.temporal && value >= 0 && value < firstDate:
		return cell{text: fmt.Sprintf("%02d:%02d:%02d", int(seconds)/3600, int(seconds)/60%60, int(seconds)%60)}
	case f.temporal && value >= firstDate && value < lastDate:
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return cell{text: time.Unix(epoch.Unix()+int64(seconds), 0).UTC().Format(time.DateTime)}
	case f.mask != "" && value >= 0 && value < 1e15 && value == math.Trunc(value):
		return cell{text: fillMask(f.mask, strconv.FormatInt(int64(value), 10))}
	}
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if len(text) > 15 { // Excel keeps 15 digits, and saves the noise beyond them
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
		text = strconv.FormatFloat(value, 'f', -1, 64)
	}
	return cell{text, stored}
}

func fillMask(mask, digits string) string {
	filled, first := []byte(mask), strings.IndexByte(mask, '0')
	for i := len(filled) - 1; i >= 0 && digits != ""; i-- {
		if filled[i] == '0' {
			filled[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	return string(filled[:first]) + digits + string(filled[first:])
}
