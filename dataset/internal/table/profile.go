package table

import (
	"math"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/internal/input"
)

func (t *Table) profile(rows []line, width int, budget *input.Budget) error {
	const columnBytes = 256
	if err := budget.Check(int64(width), columnBytes); err != nil {
		return err
	}
	t.Columns, t.Rows = make([]column.Column, width), 0
	row := t.NewRow()
	for j := range row.Use {
		row.Use[j] = AsNumber
	}
	var cells [][]byte
	for _, l := range rows {
		if _, ok := row.Scan(l.text); ok {
			for j, v := range row.Values {
				t.Columns[j].Add(v, t.Rows)
			}
			t.Rows++
			continue
		}
		if cells = t.Cells(cells, l.text); len(cells) == 0 || isComment(l.text) || t.Repeats(l.text) {
			continue
		}
		for j, cell := range cells[:min(width, len(cells))] {
			t.addCell(&t.Columns[j].Profile, cell, t.Rows)
		}
		t.Rows++
	}
	return nil
}

func (d Dialect) addCell(p *column.Profile, cell []byte, row int) {
	if v := TimeOfDay(cell); !math.IsNaN(v) {
		p.OfDay = true
		p.Add(v, row)
		return
	}
	switch v, kind := d.Value(cell); kind {
	case Empty:
	case Text:
		p.Texts++
	default:
		p.Add(v, row)
	}
}

// TimeOfDay returns the seconds since midnight of a cell such as 12:00:53.329,
// which may have a date before it, or else NaN.
func TimeOfDay(cell []byte) (seconds float64) {
	if len(cell) < len("0:00:00") || cell[0]-'0' > 9 {
		return math.NaN()
	}
	colon := 1
	for colon < len(cell) && cell[colon] != ':' {
		colon++
	}
	if colon+6 > len(cell) || cell[colon+3] != ':' {
		return math.NaN()
	}
	hour := colon - 1
	if hour > 0 && cell[hour-1]-'0' <= 9 {
		hour--
	}
	for _, field := range [][]byte{cell[hour:colon], cell[colon+1 : colon+3], cell[colon+4:]} {
		mark := byte('.')
		if len(field) > 2 && field[2] == ',' {
			mark = ','
		}
		v, end := scanNumber(field, 0, mark)
		if end < 0 {
			return math.NaN()
		}
		seconds = 60*seconds + v
	}
	return seconds
}
