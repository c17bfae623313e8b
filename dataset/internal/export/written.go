package export

import (
	"encoding/csv"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/table"
)

// This layout goes first, as its names may hold any other's mark.
func init() { layouts = slices.Insert(layouts, 0, layout{name: plain, header: writtenHeader}) }

// writtenHeader reads what WriteCSV writes. Its comment tells which columns are the
// channels, so their names are taken letter for letter.
func writtenHeader(x *text) (*table.Header, error) {
	i := slices.IndexFunc(x.head, func(line string) bool {
		return isRow(line) || strings.HasPrefix(strings.TrimLeft(line, `"`), "#") && strings.Contains(line, "(channels in")
	})
	start, end, ok := column.Declared(at(x.head, max(0, i)))
	if !ok || i < 0 || isRow(x.head[i]) {
		return nil, nil
	}
	var comment string
	var above int
	for range i + 1 {
		comment, above, _ = x.next() // it is in the head
	}
	line, number, err := x.Take()
	if err != nil {
		return nil, err
	}
	for _, separator := range ",;\t" {
		r := csv.NewReader(strings.NewReader(line))
		r.Comma = separator
		names, err := r.Read()
		if err != nil || len(names) < end || slices.Contains(names, "") || !slices.Contains([]string{"", "time"}, strings.Join(names[:start], ",")) ||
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
