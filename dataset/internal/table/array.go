package table

// OfArray returns a Table that has nothing but the profiles of the first rows of
// an array, so that its columns can be judged as those of a text are.
func OfArray(rows []float64, width int) *Table {
	t := &Table{Columns: make([]Column, width), Rows: len(rows) / width}
	for i, v := range rows {
		t.Columns[i%width].add(v, i/width)
	}
	return t
}
