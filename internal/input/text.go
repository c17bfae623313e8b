package input

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// Text returns a text field of a binary file up to any zero byte and without the
// blanks around it. What is not UTF-8 is taken as Latin-1.
func Text(field []byte) string {
	field, _, _ = bytes.Cut(field, []byte{0})
	if utf8.Valid(field) {
		return string(bytes.TrimSpace(field))
	}
	var text strings.Builder
	for _, c := range field {
		text.WriteRune(rune(c))
	}
	return strings.TrimSpace(text.String())
}
