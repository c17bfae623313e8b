package device

import (
	"slices"
	"strings"
	"unicode"
)

// Words that mark a cell of a line as a clock, a counter or a label.
var (
	wholeNames = strings.Fields("t ts s ms sec secs seconds millis milliseconds micros microseconds sample samples n i no nr id row count")
	nameParts  = strings.Fields(`time times timestamp datetime date clock elapsed zeit temps tiempo tempo
		index idx seq nseq sequence counter frame frames packet packets number num
		label labels class gesture stimulus target movement pose category`)
)

// notChannel reports whether a sensor's name for a cell says that it holds no
// signal. A name with a digit, such as S1 or T3, is an electrode's.
func notChannel(name string) bool {
	if strings.ContainsAny(name, "0123456789") {
		return false
	}
	var spaced strings.Builder
	last := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(last) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		last = r
	}
	words := strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
	return len(words) == 1 && slices.Contains(wholeNames, words[0]) ||
		slices.ContainsFunc(words, func(word string) bool { return slices.Contains(nameParts, word) })
}
