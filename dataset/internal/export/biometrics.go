package export

import (
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
)

// Biometrics' DataLog and DataLite describe each channel in a sentence, and have no header.
func init() { register(layout{name: "Biometrics", header: biometricsHeader}) }

var (
	biometricsChannel = regexp.MustCompile(`(?i)^"?channel \w+: '(.*)'[ \t,;|"]+\d+ values(?:.*?units: ?([^\s,;|"]*))?`)
	biometricsDigital = regexp.MustCompile(`(?i)^"?digitals\b`)
	biometricsRate    = regexp.MustCompile(`(?i)(\d+(?:[.,]\d+)?) samples per second`)
)

func biometricsHeader(x *text) (*table.Header, error) {
	if !strings.Contains(x.lower, " values") || !slices.ContainsFunc(x.head, biometricsChannel.MatchString) {
		return nil, nil
	}
	h := new(table.Header)
	for len(h.Columns) <= table.MaxColumns {
		line, n, err := x.next()
		if err != nil {
			return nil, err
		}
		line = strings.ReplaceAll(line, "\u00a0", " ")
		// A slow channel is "extrapolated from 50 to 1000 samples per second", which
		// is the only statement of the rate.
		if m := biometricsRate.FindStringSubmatch(line); m != nil {
			h.Rate = max(h.Rate, number(m[1]))
		}
		switch m := biometricsChannel.FindStringSubmatch(line); {
		case m != nil:
			h.Columns = append(h.Columns, column.Column{Name: m[1], Unit: strings.TrimSuffix(m[2], ".")})
		case biometricsDigital.MatchString(line):
			h.Columns = append(h.Columns, column.Column{Name: "Digitals", Role: column.Event})
		case len(h.Columns) > 0 && isRow(strings.TrimLeft(line, padding)):
			if x.PutBack(line, n); len(h.Columns) == 1 && !strings.ContainsAny(line, "\t|.") {
				h.Separator = ';' // so that a comma is a decimal one
			}
			return h, nil
		}
	}
	return h, nil
}
