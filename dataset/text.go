package dataset

import (
	"fmt"

	"github.com/semg-go/semg/dataset/internal/table"
)

// openText reads a delimited text up to its samples.
func openText(s *source) (decoder, error) {
	text := s.opt.Text
	t, err := table.Open(s, table.Options{
		Dialect:    table.Dialect{Separator: byte(text.Separator), Decimal: byte(text.Decimal)},
		HeaderLine: text.HeaderLine,
		Layout:     table.Layout(s.opt.Layout),
	}, s.budget, s.warnf)
	if err != nil {
		return nil, err
	}
	columns := make([]Column, len(t.Columns))
	format, err := s.describeExport(t, columns)
	if err != nil {
		return nil, err
	}
	for j, c := range t.Columns {
		columns[j].Number, columns[j].Name, columns[j].Unit = j+1, c.Name, c.Unit
	}
	s.assignRoles(t, columns)
	for j, c := range t.Columns {
		if c.Group != "" && c.Name != "" {
			columns[j].Name = fmt.Sprintf("%s: %s", c.Group, c.Name)
		}
	}
	clocks := s.assignRates(t, columns)
	chosen, err := s.choose(format, columns)
	if err != nil {
		return nil, err
	}
	return newTextRows(s, t, columns, chosen, s.newPace(t, columns, clocks, chosen.channels[0])), nil
}
