package dataset

import (
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/table"
)

// examine judges the columns by their first values, as for a text, and chooses.
func (r *arrayReader) examine(format FileFormat, columns []Column, signal variable) error {
	s, t := r.src, table.OfArray(r.rows, r.width)
	for i, v := range r.vectors {
		var first table.Column
		if c := &columns[r.width+i]; v.open != nil && (c.Role == RoleClock || c.Role == RoleLabel) {
			values, err := v.first(int64(t.Rows))
			if err != nil {
				return err
			}
			if first = table.OfArray(values, 1).Columns[0]; c.Role == RoleLabel && first.Fraction {
				c.Role, c.Reason = RoleOther, "its numbers are not whole, as labels are"
			}
		}
		t.Columns = append(t.Columns, first)
	}
	isEMG := signal.role() == RoleEMG
	for j := range columns {
		c := &columns[j]
		c.Number, t.Columns[j].Name, t.Columns[j].Unit, t.Columns[j].Rate = j+1, c.Name, c.Unit, c.Rate
		if isEMG && j < r.width && (c.Name == "" || r.width == 1) {
			c.Role = RoleEMG
		}
	}
	s.assignRoles(t, columns)
	clocks := s.assignRates(t, columns)
	var err error
	if r.choice, err = s.choose(format, columns); err != nil {
		return err
	}
	if r.pace = s.newPace(t, columns, clocks, r.channels[0]); r.pace.step == 0 {
		r.pace.column = -1
	}
	if slices.Contains(r.channels, r.label) {
		r.label = -1
	}
	return nil
}

// textLabels gives the label of each string of v, and names the classes.
func (s *source) textLabels(v variable) (elements, error) {
	texts, err := v.texts()
	if err != nil {
		return nil, err
	}
	labels, row := newTextLabels(table.OfArray(nil, 1), 0), table.Row{Texts: make([][]byte, 1)}
	numbers := make([]float64, len(texts))
	for i, text := range texts {
		row.Texts[0] = append(row.Texts[0][:0], strings.TrimSpace(text)...)
		label, err := labels.of(s, &row)
		if err != nil {
			return nil, err
		}
		numbers[i] = float64(label)
	}
	return heldElements(numbers), nil
}
