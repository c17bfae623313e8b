package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/semg-go/semg/bench/compare"
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dataset/ucr"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// columns is the archive's three measures, and then the variants that -run chose.
type columns struct {
	Euclidean float64 `json:"euclidean"`
	Learned   float64 `json:"learned"`
	Full      float64 `json:"full"`
	Variants  []named `json:"variants,omitempty"`
}

type named struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// values points to each column in order.
func (c *columns) values() []*float64 {
	values := []*float64{&c.Euclidean, &c.Learned, &c.Full}
	for i := range c.Variants {
		values = append(values, &c.Variants[i].Value)
	}
	return values
}

// setErrors is the share of a set's test series that 1-NN gets wrong.
type setErrors struct {
	Name string `json:"name"`
	columns
	Band   int `json:"band"`   // the learned one, in percent
	Filled int `json:"filled"` // missing values
}

// archiveReport is the JSON output for several sets.
type archiveReport struct {
	Sets      []setErrors `json:"sets"`
	MeanRanks columns     `json:"mean_ranks"`
}

func (c config) runArchive(ctx context.Context, out io.Writer, variants []compare.Variant, progress emg.Progress) error {
	files, err := ucr.Find(c.data)
	if err != nil {
		return fmt.Errorf("-archive needs -data with a set or a folder of sets: %w", err)
	}
	var r archiveReport
	for i, file := range files {
		set, err := ucr.ReadSet(file)
		if err != nil {
			return err
		}
		row, err := scoreSet(ctx, set, variants)
		if err != nil {
			return fmt.Errorf("%s: %w", set.Name, err)
		}
		r.Sets = append(r.Sets, row)
		progress.Report(i+1, len(files))
	}
	r.rank()
	switch {
	case c.json && len(r.Sets) == 1:
		return json.NewEncoder(out).Encode(r.Sets[0])
	case c.json:
		return json.NewEncoder(out).Encode(r)
	case c.csv:
		return csv.NewWriter(out).WriteAll(r.rows('g', -1))
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range r.rows('f', 4) {
		if _, err := fmt.Fprintln(table, strings.Join(row, "\t")); err != nil {
			return err
		}
	}
	return table.Flush()
}

func scoreSet(ctx context.Context, set ucr.Set, variants []compare.Variant) (row setErrors, err error) {
	row.Name, row.Filled = set.Name, set.Filled
	opt := dtw.Options{Cost: dtw.Squared}
	if row.Band, _, err = dtw.LearnBand(ctx, set.Training, opt, nil); err != nil {
		return row, err
	}
	for i, band := range []dtw.Constraint{dtw.Band(0), dtw.BandPercent(float64(row.Band)), {}} {
		opt.Constraint = band
		model, err := classify.NearestDTW{DTW: opt}.Train(ctx, set.Training)
		if err != nil {
			return row, err
		}
		*row.values()[i], err = errorRate(ctx, set.Testing, parallel.Workers(len(set.Testing)), func(s emg.Signal) (emg.Label, error) {
			d, err := model.Classify(s, 0)
			return d.Label, err
		})
		if err != nil {
			return row, err
		}
	}
	for _, v := range variants {
		rate, err := errorRate(ctx, set.Testing, 1, func(s emg.Signal) (emg.Label, error) { return nearestLabel(v, set.Training, s) })
		if err != nil {
			return row, fmt.Errorf("variant %s: %w", v.Name(), err)
		}
		row.Variants = append(row.Variants, named{v.Name(), rate})
	}
	return row, nil
}

func nearestLabel(v compare.Variant, references []emg.Trial, query emg.Signal) (label emg.Label, err error) {
	least := math.Inf(1)
	for _, reference := range references {
		d, err := v.Distance(reference.Signal, query)
		if err != nil {
			return 0, err
		} else if d < least {
			label, least = reference.Label, d
		}
	}
	return label, nil
}

func errorRate(ctx context.Context, trials []emg.Trial, workers int, predict func(emg.Signal) (emg.Label, error)) (float64, error) {
	labels := make([]emg.Label, len(trials))
	err := parallel.For(ctx, len(trials), workers, nil, func(_, i int) (err error) {
		labels[i], err = predict(trials[i].Signal)
		return err
	})
	wrong := 0.0
	for i, label := range labels {
		if label != trials[i].Label {
			wrong++
		}
	}
	return wrong / float64(len(trials)), err
}

// rank sets the mean rank of each column, where the lowest error is 1 and equal
// errors share their ranks.
func (r *archiveReport) rank() {
	r.MeanRanks.Variants = slices.Clone(r.Sets[0].Variants)
	for column, mean := range r.MeanRanks.values() {
		sum := 0.0
		for _, set := range r.Sets {
			sum += 0.5
			values := set.values()
			for _, other := range values {
				if *other < *values[column] {
					sum++
				} else if *other == *values[column] {
					sum += 0.5
				}
			}
		}
		*mean = sum / float64(len(r.Sets))
	}
}

// rows returns the cells of the table.
func (r *archiveReport) rows(format byte, digits int) [][]string {
	row := func(name string, c columns, last ...string) []string {
		if strings.IndexAny(name, "=+-@\t\r") == 0 {
			name = "'" + name // text, not a spreadsheet's formula
		}
		cells := []string{name}
		for _, v := range c.values() {
			cells = append(cells, strconv.FormatFloat(*v, format, digits, 64))
		}
		return append(cells, last...)
	}
	header := []string{"name", "euclidean", "learned", "full"}
	for _, v := range r.MeanRanks.Variants {
		header = append(header, v.Name)
	}
	rows := [][]string{append(header, "band", "filled")}
	for _, set := range r.Sets {
		rows = append(rows, row(set.Name, set.columns, strconv.Itoa(set.Band), strconv.Itoa(set.Filled)))
	}
	if len(r.Sets) > 1 {
		rows = append(rows, row("mean rank", r.MeanRanks, "", ""))
	}
	return rows
}
