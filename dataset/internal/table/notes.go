package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"
)

// Notes is the other lines above the rows, without comment marks and quotes, and
// with a tab between cells. A row of keys over a row of values becomes a note
// for each key.
type Notes []string

func (t *Table) notes(above []line, header int) (notes Notes) {
	var keys []string
	for i, l := range above {
		if i == header || i > header && !isComment(l.text) {
			continue
		}
		cells := Texts(l.text, t.Separator)
		gap := "\t"
		if t.Separator == ' ' && bytes.IndexByte(l.text, '\t') >= 0 {
			cells = Texts(l.text, '\t')
		} else if t.Separator == ' ' && bytes.IndexByte(l.text, '"') < 0 {
			gap = " "
		}
		if len(cells) == 0 {
			continue
		}
		if len(keys) > 2 && len(cells) > 2 && len(cells) <= len(keys) {
			for j, value := range cells {
				notes = append(notes, keys[j]+"\t"+value)
			}
		}
		if keys = cells; slices.ContainsFunc(cells, func(c string) bool { return strings.ContainsAny(c, "0123456789:=") }) {
			keys = nil
		}
		notes = append(notes, strings.ReplaceAll(strings.Join(cells, gap), `"`, ""))
	}
	return notes
}

const (
	numeral = `\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?`
	// A bare "frequency" or "rate" counts only at the start of a note, as it may
	// be that of a filter or a serial port.
	rateWords = `(?:sampl(?:e|ing)[\s_-]?(?:rate|freq(?:uency)?)|abtast(?:rate|frequenz)|(?:\b|_)(?:fs|sfreq|srate)|^(?:frequency|rate))(?:[\s_]*(?:in )?[(\[]?(k?)hz[)\]]?)?`
	between   = `[\s:=,;]*`
)

var (
	rateKey    = regexp.MustCompile(`(?i)^` + rateWords + between + `$`)
	statedRate = regexp.MustCompile(`(?i)(?:` + rateWords + `|sampled at)` + between + `(` + numeral + `)\s*(k?)`)
	perSecond  = regexp.MustCompile(`(?i)(` + numeral + `)\s*samples ?(?:/|per) ?s`)
	period     = regexp.MustCompile(`(?i)(?:sampl(?:e|ing)[ _](?:interval|period)|^interval)` + between + `(` + numeral + `)\s*(m?)s|(` + numeral + `) ?(m?)s(?:ec)?/sample`)
)

// Rates returns the distinct sampling rates that the notes state.
func (n Notes) Rates() (rates []float64) {
	const most = 16
	add := func(rate float64) {
		if rate > 0 && !math.IsInf(rate, 0) && len(rates) < most && !slices.Contains(rates, rate) {
			rates = append(rates, rate)
		}
	}
	for _, note := range n {
		for _, m := range statedRate.FindAllStringSubmatch(note, -1) {
			add(hertz(m[2], m[1]+m[3]))
		}
		if m := perSecond.FindStringSubmatch(note); m != nil {
			add(hertz(m[1], ""))
		}
		if m := period.FindStringSubmatch(note); m != nil {
			add(kilo(m[2]+m[4]) / decimalIn(m[1]+m[3]))
		}
	}
	return rates
}

// hertz returns a stated rate, or 0. A note need not have the decimal mark of
// the rows; 1,000 and 1.000 Hz are both a thousand, as no EMG has 1 Hz.
func hertz(number, prefix string) float64 {
	v := decimalIn(number) * kilo(prefix)
	if v < 10 && strings.ContainsAny(number, ".,") && markOf([]byte(number)) == 0 {
		v = math.Round(1000 * v)
	}
	if v > 0 && !math.IsInf(v, 0) {
		return v
	}
	return 0
}

func decimalIn(number string) float64 {
	cell := []byte(number)
	v, kind := Dialect{}.Value(cell)
	if kind == Ambiguous {
		v, _ = Dialect{Decimal: ','}.Value(cell)
	}
	return v
}

// kilo is the factor of a rate in kHz, or of a period in ms.
func kilo(prefix string) float64 {
	if prefix != "" {
		return 1000
	}
	return 1
}

// Find returns the submatches of every match in the notes.
func (n Notes) Find(pattern *regexp.Regexp) (matches [][]string) {
	for _, note := range n {
		matches = append(matches, pattern.FindAllStringSubmatch(note, MaxColumns)...)
	}
	return matches
}
