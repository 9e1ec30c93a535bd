package document

import (
	"math"
	"strconv"
)

// exactDigits is how many decimal digits always fit a float64 exactly.
const exactDigits = 15

var powersOfTen = [exactDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

func startsNumber(c byte) bool { return c == '-' || c-'0' <= 9 }

// scanNumber reads the JSON number at an offset and returns where it ends, or -1 if it is malformed.
func scanNumber(data []byte, begin int) (value float64, end int) {
	at := begin
	negative := at < len(data) && data[at] == '-'
	if negative {
		at++
	}
	first, mantissa, decimals := at, int64(0), 0
	for ; at < len(data) && data[at]-'0' <= 9; at++ {
		mantissa = mantissa*10 + int64(data[at]-'0')
	}
	digits := at - first
	if digits == 0 || digits > 1 && data[first] == '0' {
		return 0, -1
	}
	if at < len(data) && data[at] == '.' {
		for at++; at < len(data) && data[at]-'0' <= 9; at++ {
			mantissa = mantissa*10 + int64(data[at]-'0')
			decimals++
		}
		if decimals == 0 {
			return 0, -1
		}
	}
	if digits+decimals > exactDigits || at < len(data) && data[at]|0x20 == 'e' {
		return scanLongNumber(data, begin, at)
	}
	// Both operands are exact, so the quotient is correctly rounded.
	if value = float64(mantissa); decimals > 0 {
		value /= powersOfTen[decimals]
	}
	if negative {
		value = 0 - value // unlike negation, this leaves no -0
	}
	return value, at
}

// scanLongNumber finishes a number that has an exponent or many digits, whose fraction ends at an offset.
func scanLongNumber(data []byte, begin, at int) (value float64, end int) {
	if at < len(data) && data[at]|0x20 == 'e' {
		if at++; at < len(data) && (data[at] == '+' || data[at] == '-') {
			at++
		}
		for at < len(data) && data[at]-'0' <= 9 {
			at++
		}
	}
	value, err := strconv.ParseFloat(string(data[begin:at]), 64)
	if err != nil && !math.IsInf(value, 0) {
		return 0, -1
	}
	return value, at
}

// AppendNumber appends a finite number in the shortest form that reads back the same.
func AppendNumber(out []byte, value float64) []byte {
	size := math.Abs(value)
	if size >= 1e21 || size > 0 && size < 1e-6 {
		return strconv.AppendFloat(out, value, 'g', -1, 64)
	}
	// Most cells have three decimals at most, and integers print several times faster than floats.
	thousandths := uint64(size*1000 + 0.5)
	if value < 0 || value >= 1e12 || float64(thousandths)/1000 != value {
		return strconv.AppendFloat(out, value, 'f', -1, 64)
	}
	out = strconv.AppendUint(out, thousandths/1000, 10)
	if fraction := thousandths % 1000; fraction > 0 {
		out = append(out, '.')
		for ; fraction > 0; fraction = fraction % 100 * 10 {
			out = append(out, byte('0'+fraction/100))
		}
	}
	return out
}

// Number spells a number for a message.
func Number(value float64) string { return string(AppendNumber(nil, value)) }
