package main

import (
	"os"
	"path/filepath"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/dataset"
)

func init() {
	for _, table := range []struct {
		name, cell     string
		rows, channels int
	}{
		{"counts, 8 x 200000", "%.0f", 200_000, 8},
		{"6 decimals, 8 x 200000", "%.6f", 200_000, 8},
		{"17 digits, 8 x 200000", "%v", 200_000, 8},
		{"counts, 1 x 1000000", "%.0f", 1_000_000, 1},
		{"counts, 8 x 1000", "%.0f", 1000, 8},
	} {
		contests = append(contests, contest{
			name: "CSV " + table.name, peer: "pandas", script: "text", function: "read_csv",
			prepare: func(in inputs) (func() error, error) {
				path := filepath.Join(in.dir, "table.csv")
				return func() error {
					_, err := dataset.ReadFile(path, dataset.Options{Rate: 1000})
					return err
				}, os.WriteFile(path, baseline.CSV(table.cell, table.rows, table.channels), 0o600)
			},
		})
	}
}
