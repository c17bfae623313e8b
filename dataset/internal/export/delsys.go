package export

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
)

func init() { register(layout{name: "Delsys", describe: describeDelsys}) }

var (
	delsysMark  = regexp.MustCompile(`(?i)\btrigno\b|\bdelsys\b|^label:.*sampling frequency`)
	delsysLabel = regexp.MustCompile(`(?i)^label:\s*(.*?)\s*(sampling\sfrequency:.*?)\sunit:\s*(.*?)\s*(?:domain|$)`)
	// The example programs of the API put a bare rate after each channel's name.
	delsysAPIName = regexp.MustCompile(`^(.+?)\s*\((\d+([.,]\d+)?)\)$`)
	delsysOther   = regexp.MustCompile(`(?i)^(analog \w+|)$`)
)

func describeDelsys(_ *text, t *table.Table) (bool, error) {
	if !describeDelsysAPI(t) && !marked(t, delsysMark) {
		return false, nil
	}
	// EMGworks writes a note for each column.
	notes := make(map[string][]string)
	key := func(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }
	for _, m := range t.Notes.Find(delsysLabel) {
		notes[key(m[1])] = m
	}
	for j := range t.Columns {
		c := &t.Columns[j]
		if m, ok := notes[key(c.Name)]; ok {
			c.Unit = cmp.Or(c.Unit, m[3])
			if rates := (table.Notes{m[2]}).Rates(); len(rates) == 1 {
				c.Rate = rates[0]
			}
		}
	}
	if slices.ContainsFunc(t.Columns, func(c column.Column) bool { return column.RoleOf(c.Name) == column.EMG }) {
		for j, c := range t.Columns {
			if delsysOther.MatchString(c.Name) {
				t.Columns[j].Role = column.Other
			}
		}
		trustNames(t)
	}
	return true, nil
}

// describeDelsysAPI takes the rates from the names. A number in brackets could also
// be a sensor's, so that of an EMG channel must have a decimal mark.
func describeDelsysAPI(t *table.Table) bool {
	proven := false
	for _, c := range t.Columns {
		m := delsysAPIName.FindStringSubmatch(c.Name)
		proven = proven || m != nil && m[3] != "" && column.RoleOf(m[1]) == column.EMG && number(m[2]) >= 100
	}
	for j, c := range t.Columns {
		if m := delsysAPIName.FindStringSubmatch(c.Name); proven && m != nil {
			t.Columns[j].Name, t.Columns[j].Rate = m[1], number(m[2])
		}
	}
	return proven
}
