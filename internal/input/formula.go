package input

import "strings"

// IsFormula reports whether a spreadsheet would run a text, or the text that is
// left without the apostrophes that guard it.
func IsFormula(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, "' \t\r\n"), "=+-@＝＋－＠") == 0
}

// Guard puts an apostrophe before a formula, so that a spreadsheet keeps it as text.
func Guard(text string) string {
	if IsFormula(text) {
		return "'" + text
	}
	return text
}
