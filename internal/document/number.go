package document

import (
	"encoding/binary"
	"math"
	"math/bits"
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
	// Most cells of a matrix have three decimals at most, and can be printed from tables without a branch on their length.
	thousandths := int64(value*1000 + 0.5)
	if !(value >= 0 && value < 1e8) || float64(thousandths)/1000 != value {
		if size := math.Abs(value); size >= 1e21 || size < 1e-6 {
			return strconv.AppendFloat(out, value, 'g', -1, 64)
		}
		return strconv.AppendFloat(out, value, 'f', -1, 64)
	}
	whole, fraction := uint32(thousandths/1000), fourDigits[thousandths%1000]
	digits := uint64(fourDigits[whole/10_000]) | uint64(fourDigits[whole%10_000])<<32
	zeros := bits.TrailingZeros64(digits|1<<56) / 8
	out = binary.LittleEndian.AppendUint64(out, (digits|asciiZeros)>>(8*zeros))
	// The fraction's first digit is always 0, and makes way for the point.
	out = binary.LittleEndian.AppendUint32(out[:len(out)-zeros], (fraction|asciiZeros>>32)^('0'^'.'))
	return out[:len(out)-bits.LeadingZeros32(fraction)/8]
}

const asciiZeros = 0x3030303030303030

// fourDigits holds each number's digits as bytes from 0 to 9, with the first digit in the lowest byte.
var fourDigits = func() (table [10_000]uint32) {
	for n := range uint32(len(table)) {
		table[n] = n/1000 | n/100%10<<8 | n/10%10<<16 | n%10<<24
	}
	return table
}()

// leadingDigits returns the value and the number of the digits that eight bytes begin with, all at once: a loop's
// exit would be mispredicted on every other cell of a matrix.
func leadingDigits(text []byte) (value int64, count int) {
	digits := binary.LittleEndian.Uint64(text) ^ asciiZeros
	count = bits.TrailingZeros64((digits+0x7676767676767676|digits)&0x8080808080808080) / 8
	digits <<= uint(64 - 8*count)
	digits = (digits * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	digits = (digits * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return int64(digits * (10_000<<32 + 1) >> 32), count
}

// Number spells a number for a message.
func Number(value float64) string { return string(AppendNumber(nil, value)) }
