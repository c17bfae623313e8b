package export

import (
	"encoding/csv"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
)

func init() { register(layout{name: plain, header: writtenHeader}) }

// writtenHeader reads what WriteCSV writes. Its comment tells which columns are the
// channels, so their names are taken letter for letter.
func writtenHeader(x *text) (*table.Header, error) {
	if len(x.head) == 0 || !strings.HasPrefix(strings.TrimLeft(x.head[0], `"`), "#") {
		return nil, nil
	}
	start, end, ok := column.Declared(x.head[0])
	if !ok {
		return nil, nil
	}
	comment, above, _ := x.next() // it is in the head
	line, number, err := x.Take()
	if err != nil {
		return nil, err
	}
	for _, separator := range ",;\t" {
		r := csv.NewReader(strings.NewReader(line))
		r.Comma = separator
		names, err := r.Read()
		if err != nil || len(names) < end || !slices.Contains([]string{"", "time"}, strings.Join(names[:start], ",")) ||
			!slices.Contains([]string{"", "label", "label,class"}, strings.Join(names[end:], ",")) {
			continue
		}
		h := &table.Header{Separator: byte(separator), Columns: writtenColumns(names, start, end, strings.Contains(comment, "with units"))}
		if len(names) == 1 {
			h.Separator = ';' // so that a comma is a decimal one
		}
		if rates := (table.Notes{comment}).Rates(); len(rates) == 1 {
			h.Rate = rates[0]
		}
		return h, nil
	}
	x.Warnf("the header no longer fits the comment on line %d, so the channels are found by the general rules", above)
	x.PutBack(line, number)
	x.PutBack(comment, above)
	return nil, nil
}

func writtenColumns(names []string, start, end int, withUnits bool) (columns []column.Column) {
	for j, name := range names {
		c := column.Column{Name: column.Unguard(name), Role: column.EMG}
		switch i := strings.LastIndex(c.Name, " ["); {
		case j < start:
			c.Role, c.Unit = column.Clock, "s"
		case j >= end:
			c.Role = column.Label
		case withUnits && i >= 0:
			c.Name, c.Unit = c.Name[:i], strings.TrimSuffix(c.Name[i+2:], "]")
		default: // the name stays whole, but may tell a unit
			named := c
			table.SetName(&named, c.Name)
			c.Unit = named.Unit
		}
		columns = append(columns, c)
	}
	return columns
}
