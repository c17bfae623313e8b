package column

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/semg-go/semg/internal/input"
)

// Declaration returns the note by which a written file marks its channels.
func Declaration(first, last int) string {
	return fmt.Sprintf("channels in columns %d-%d", first, last)
}

var declaration = regexp.MustCompile(`(?i)channels in columns (\d{1,9})-(\d{1,9})`)

// Declared returns the indices of the first channel and after the last, if a text
// has a [Declaration].
func Declared(text string) (start, end int, ok bool) {
	m := declaration.FindStringSubmatch(text)
	if m == nil {
		return 0, 0, false
	}
	first, _ := strconv.Atoi(m[1]) // the pattern admits only numbers that fit
	last, _ := strconv.Atoi(m[2])
	return first - 1, last, 1 <= first && first <= last
}

// Unguard takes off the apostrophe that keeps a formula text.
func Unguard(text string) string {
	if input.IsFormula(text) {
		return strings.TrimPrefix(text, "'")
	}
	return text
}
