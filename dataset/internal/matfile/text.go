package matfile

import (
	"strings"
	"unicode"
	"unicode/utf16"
)

// text reads a char array, whose rows become lines.
func (d *decoder) text(e *element, a *Array) (string, error) {
	n := a.Len()
	if n == 0 {
		return "", nil
	}
	b, typ, err := d.subelement(e)
	if err != nil || len(b) == 0 {
		return "", err
	}
	const workBytes = 8 // for each stored byte, to decode it
	if err := d.budget.Reserve(int64(len(b)), workBytes); err != nil {
		return "", err
	}
	chars, err := d.characters(b, typ)
	if err != nil {
		return "", err
	}

	// Writers disagree on what the length of a row counts beyond ASCII, which
	// matters only when there are several rows to take apart.
	rows := a.Dims[0]
	if len(chars) < n {
		chars = splitPairs(chars)
	}
	if rows > 1 && len(chars) != n {
		return "", malformed("a %s holds %d characters", a.Describe(), len(chars))
	}
	var text strings.Builder
	var units []uint16
	for row := range rows {
		if row > 0 {
			text.WriteByte('\n')
		}
		units = units[:0]
		for i := row; i < len(chars); i += rows {
			if c := chars[i]; utf16.IsSurrogate(c) {
				units = append(units, uint16(c))
			} else {
				units = utf16.AppendRune(units, c)
			}
		}
		text.WriteString(string(utf16.Decode(units)))
	}
	return text.String(), nil
}

// characters returns the elements of a char array. Those stored in 16 bits can
// be halves of a surrogate pair.
func (d *decoder) characters(b []byte, typ dataType) ([]rune, error) {
	var chars []rune
	switch typ {
	case miUTF8:
		return []rune(string(b)), nil
	case miInt8, miUint8:
		for _, c := range b {
			chars = append(chars, rune(c))
		}
	case miUint16, miUTF16:
		for ; len(b) >= 2; b = b[2:] {
			chars = append(chars, rune(d.order.Uint16(b)))
		}
	case miUTF32:
		for ; len(b) >= 4; b = b[4:] {
			chars = append(chars, rune(d.order.Uint32(b)))
		}
	default:
		return nil, malformed("text stored as type %d", typ)
	}
	return chars, nil
}

// splitPairs returns chars as MATLAB counts them, in UTF-16 units.
func splitPairs(chars []rune) []rune {
	var units []rune
	for _, c := range chars {
		if high, low := utf16.EncodeRune(c); high != unicode.ReplacementChar {
			units = append(units, high, low)
		} else {
			units = append(units, c)
		}
	}
	return units
}
