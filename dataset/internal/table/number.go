package table

import (
	"bytes"
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/semg-go/semg/internal/textfile"
)

// Kind is what a cell holds.
type Kind int

// The kinds.
const (
	Empty     Kind = iota
	Number         // also NaN and Inf
	Absent         // NA, null, #N/A and the like
	Ambiguous      // 1,234 while the decimal mark is not known
	Damaged        // digits and punctuation that make no number
	Text
)

// numeric reports whether a cell stands where a number is meant.
func (k Kind) numeric() bool { return k != Empty && k != Text }

var (
	absent = regexp.MustCompile(`(?i)^(na|n/a|null|none|-+|\?|\.|[-+]?nan(\(ind\))?|-?1\.#(ind|qnan)0*)$`)
	// The thousands of a number whose decimal mark is a point, and a comma.
	groupedForPoint = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([,'’\x{a0}\x{202f}\x{2009}]\d{3})+(\.\d*)?$`)
	groupedForComma = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([.'’\x{a0}\x{202f}\x{2009}]\d{3})+(,\d*)?$`)
	date            = regexp.MustCompile(`^(\d{4}-\d\d?-\d\d?|\d\d?-\d\d?-\d{2,4}|\d\d?\.\d\d?\.\d{2,4})( |$)`)
	openedList      = regexp.MustCompile(`[\[(]-?\d[\d.]*$`)
)

// Value returns the number in a cell, or NaN for another kind.
func (d Dialect) Value(cell []byte) (float64, Kind) {
	if len(cell) == 0 {
		return math.NaN(), Empty
	}
	if v, end := scanNumber(cell, 0, d.mark()); end == len(cell) {
		return v, Number
	}
	const longest = 512
	if c := cell[0]; len(cell) > longest || len(cell) > len("infinity") && c > '9' && c < 0x80 && !openedList.Match(cell) && !absent.Match(cell) {
		return math.NaN(), Text
	}
	return d.unusualValue(cell)
}

func (d Dialect) unusualValue(cell []byte) (float64, Kind) {
	digits := cell
	switch point, comma := d.Decimal != ',' && groupedForPoint.Match(cell), d.Decimal != '.' && groupedForComma.Match(cell); {
	case point && d.Decimal == 0 && markOf(cell) == 0 && bytes.IndexByte(cell, ',') >= 0:
		return math.NaN(), Ambiguous
	case point:
		digits = without(cell, ",'’\u00a0\u202f\u2009")
	case comma && (d.Decimal == ',' || markOf(cell) == ','):
		digits = without(cell, ".'’\u00a0\u202f\u2009")
	}
	if v, ok := textfile.Number(digits); ok && cell[0] != ',' && cell[len(cell)-1] != ',' {
		return v, Number
	}
	switch {
	case absent.Match(cell), spreadsheetError.Match(cell):
		return math.NaN(), Absent
	case openedList.Match(cell), cell[0]|0x20 != 'e' && bytes.ContainsFunc(cell, unicode.IsDigit) && !bytes.ContainsFunc(cell, isWordy) && !date.Match(cell):
		return math.NaN(), Damaged
	}
	return math.NaN(), Text
}

// isWordy reports whether no number, however damaged, would have r.
func isWordy(r rune) bool {
	return r == ':' || r == '/' || r == '_' || unicode.IsLetter(r) && r != 'e' && r != 'E'
}

func without(cell []byte, marks string) []byte {
	return bytes.Map(func(r rune) rune {
		if strings.ContainsRune(marks, r) {
			return -1
		}
		return r
	}, cell)
}

// markOf returns the decimal mark that a number proves, or 0. 1,234 proves none.
func markOf(cell []byte) byte {
	last := bytes.LastIndexAny(cell, ".,")
	if last < 0 {
		return 0
	}
	mark, whole := cell[last], bytes.TrimLeft(cell[:last], "+-−")
	switch {
	case bytes.IndexByte(whole, mark) >= 0:
		return '.' + ',' - mark
	case len(cell)-last == 4 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && !bytes.ContainsAny(cell, "eE"):
		return 0
	}
	return mark
}

// scanNumber parses the plain decimal number at b[i:] and returns its end, or
// -1. The result is that of strconv.ParseFloat.
func scanNumber(b []byte, i int, mark byte) (v float64, end int) {
	if i >= len(b) {
		return 0, -1
	}
	start := i
	var sign uint64
	if b[i] == '-' {
		sign = 1
	}
	i += int(sign)
	var m uint64
	first := i
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		m = 10*m + uint64(b[i]-'0')
	}
	digits, exp := i-first, 0
	if i < len(b) && b[i] == mark {
		i++
		point := i
		for ; i < len(b) && b[i]-'0' <= 9; i++ {
			m = 10*m + uint64(b[i]-'0')
		}
		digits, exp = digits+i-point, point-i
	}
	if digits == 0 {
		return 0, -1
	}
	if i < len(b) && b[i]|0x20 == 'e' {
		e, after := scanExponent(b, i+1)
		if after < 0 {
			return 0, -1
		}
		i, exp = after, exp+e
	}
	switch {
	case digits <= 15 && exp <= 0 && -exp < len(powersOf10): // both are exact, so the quotient is rounded once
		v = float64(int64(m)) / powersOf10[-exp]
	case exp <= 0 && -exp < len(powersOf5) && (digits <= 19 || significant(b[first:i]) <= 19):
		v = divide(m, -exp)
	default:
		return parseSlowly(b[start:i], i)
	}
	return math.Float64frombits(math.Float64bits(v) | sign<<63), i
}

// shortInteger returns the whole number that eight bytes start with, and its
// length, which is 0 if there is none. Counts have random signs and lengths, so
// it does not branch on either.
func shortInteger(word uint64) (v float64, size int) {
	const ones = 0x0101010101010101
	sign := (word&0xff ^ '-' - 1) >> 63
	digits := word>>(8*sign&8) ^ '0'*ones
	n := bits.TrailingZeros64((digits+0x76*ones|digits)&(0x80*ones)) / 8
	digits <<= (64 - 8*n) & 63
	digits = digits * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	digits = digits * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	digits = digits * (10000<<32 + 1) >> 32
	return math.Float64frombits(math.Float64bits(float64(int64(digits))) | sign<<63), n + min(n, int(sign))
}

func scanExponent(b []byte, i int) (exp, end int) {
	sign := 1
	if i < len(b) && (b[i] == '-' || b[i] == '+') {
		sign = int(',') - int(b[i]) // the comma lies between them
		i++
	}
	first := i
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		exp = 10*exp + int(b[i]-'0')
	}
	if i == first || i-first > 4 {
		return 0, -1
	}
	return sign * exp, i
}

// significant bounds the count of digits after the leading zeros.
func significant(number []byte) int { return len(bytes.TrimLeft(number, "0.,")) }

func parseSlowly(number []byte, end int) (float64, int) {
	if bytes.IndexByte(number, ',') >= 0 {
		number = bytes.Replace(number, []byte(","), []byte("."), 1)
	}
	v, _ := strconv.ParseFloat(string(number), 64) // the syntax is checked, and an overflow is infinite
	return v, end
}

var powersOf10 = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

var powersOf5 = func() (p [28]uint64) {
	p[0] = 1
	for i := 1; i < len(p); i++ {
		p[i] = 5 * p[i-1]
	}
	return p
}()

// divide returns m/10^k, correctly rounded. It divides by 5^k in integers, to
// 62 bits or more, and a remainder sets the lowest bit so that it breaks a tie.
func divide(m uint64, k int) float64 {
	up, down := bits.LeadingZeros64(m), bits.LeadingZeros64(powersOf5[k])
	m <<= up
	q, rest := bits.Div64(m>>2, m<<62, powersOf5[k]<<down)
	if rest != 0 {
		q |= 1
	}
	const bias = 1023
	return float64(int64(q)) * math.Float64frombits(uint64(bias+down-up-62-k)<<52)
}
