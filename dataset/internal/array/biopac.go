package array

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/matfile"
)

func init() { programs = append(programs, program{regexp.MustCompile(`^isi$`), openBiopac}) }

// openBiopac reads what AcqKnowledge saves: data with a column for each channel,
// labels, units, and isi, the interval between samples.
func openBiopac(s *format.File, named map[string]matfile.Array, vars []variable) (*format.Table, error) {
	perSecond := map[string]float64{"ms": 1e3, "msec": 1e3, "s": 1, "sec": 1}[strings.ToLower(strings.TrimSpace(named["isi_units"].Text))]
	i, interval := slices.IndexFunc(vars, func(v variable) bool { return v.path == "data" }), named["isi"].Numbers
	if i < 0 || len(interval) != 1 || perSecond == 0 || s.Variable != "" && !vars[i].is(s.Variable) {
		return nil, nil
	}
	if !vars[i].isVector() {
		s.Layout = cmp.Or(s.Layout, format.SamplesInRows)
	}
	t, err := openArray(s, "Biopac", vars[i], vars)
	if err == nil && interval[0] > 0 {
		t.Rates = []float64{perSecond / interval[0]}
	}
	return t, err
}
