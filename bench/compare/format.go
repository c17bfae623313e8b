package compare

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/semg-go/semg/bench/internal/timing"
	"github.com/semg-go/semg/emg"
)

// String returns the results as a table, with each speed also as a multiple of
// the first variant's.
func (results Results) String() string {
	width := len("variant")
	for _, r := range results {
		width = max(width, utf8.RuneCountInString(r.Name))
	}
	const row = "%-*s %9s %8s %9s %10s %12s %11s %10s\n"
	var table strings.Builder
	fmt.Fprintf(&table, row, width, "variant", "time", "speed-up", "Mcells/s", "memory kB", "mean error %", "max error %", "accuracy %")
	for _, r := range results {
		fmt.Fprintf(&table, row, width, r.Name, timing.Format(r.Seconds),
			fmt.Sprintf("%.1f", results[0].Seconds/r.Seconds), fmt.Sprintf("%.0f", r.CellsPerSecond/1e6),
			fmt.Sprintf("%.1f", float64(r.Bytes)/1e3), formatError(r.MeanError), formatError(r.MaxError), fmt.Sprintf("%.1f", r.Accuracy))
	}
	return table.String()
}

func formatError(percent float64) string {
	if percent >= 1 {
		return fmt.Sprintf("%.1f", percent)
	}
	return fmt.Sprintf("%.2g", percent)
}

// WriteCSV writes the results at full precision, under a header of their JSON
// names.
func (results Results) WriteCSV(w io.Writer) error {
	if w == nil {
		return fmt.Errorf("%w: the writer is nil", emg.ErrConfig)
	}
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	rows := [][]string{{"name", "seconds", "cells_per_second", "bytes", "mean_error", "max_error", "accuracy"}}
	for _, r := range results {
		rows = append(rows, []string{
			r.Name, number(r.Seconds), number(r.CellsPerSecond), strconv.FormatUint(r.Bytes, 10),
			number(r.MeanError), number(r.MaxError), number(r.Accuracy),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}
