package inspect

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
)

// report is what was read. Its lists of channels are in the order of the signal.
type report struct {
	Format   dataset.FileFormat `json:"format"`
	Rate     float64            `json:"rate"`
	Channels int                `json:"channels"`
	Samples  int64              `json:"samples"`
	MeanAbs  []float64          `json:"mean_abs"` // of the finite values
	Taken    []column           `json:"taken"`
	Left     []column           `json:"left"`
	// Faults has, for each channel, the percentage of samples with each fault.
	Faults    []map[string]float64 `json:"faults"`
	Labels    map[string]int64     `json:"labels"` // samples of each
	Events    int                  `json:"events"`
	Warnings  []string             `json:"warnings"`
	Synthetic bool                 `json:"synthetic"`
}

type column struct {
	Number int          `json:"number"`
	Name   string       `json:"name"`
	Unit   string       `json:"unit"`
	Role   dataset.Role `json:"role"`
	Rate   float64      `json:"-"`
	Reason string       `json:"reason,omitempty"`
}

func newReport(format emg.Format, synthetic bool) *report {
	r := &report{Rate: format.Rate, Channels: format.Channels, MeanAbs: make([]float64, format.Channels), Synthetic: synthetic}
	r.Left, r.Warnings, r.Labels = []column{}, []string{}, map[string]int64{}
	for range r.Channels {
		r.Faults = append(r.Faults, map[string]float64{})
	}
	return r
}

func (r *report) read(ctx context.Context, reader *dataset.Reader) error {
	note := func(f filter.Fault) {
		if f.Over && f.Channel != filter.AllChannels {
			r.Faults[f.Channel][f.Kind.String()] += float64(f.Span.End - f.Span.Start)
		}
	}
	quality, discard := emg.Then(filter.Gaps{}.Stage(note), filter.Quality{}.Stage(note)), func(emg.Signal) error { return nil }
	var qualityErr error // a rate may be too low to judge at, and the rest is still of use
	finite, labels := make([]float64, r.Channels), map[emg.Label]int64{}
	for b, err := range reader.Blocks(max(1, 1<<16/r.Channels)) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for i, v := range b.Signal.Data {
			if c := i % r.Channels; !math.IsNaN(v) && !math.IsInf(v, 0) {
				finite[c]++
				r.MeanAbs[c] += (math.Abs(v) - r.MeanAbs[c]) / finite[c]
			}
		}
		for _, label := range b.Labels {
			labels[label]++
		}
		r.Samples, r.Events = r.Samples+int64(b.Signal.Len()), r.Events+len(b.Events)
		if qualityErr == nil {
			qualityErr = quality.Process(b.Signal, discard)
		}
	}
	r.describe(reader.Header(), labels)
	if err := cmp.Or(qualityErr, quality.Flush(discard)); err != nil {
		r.Warnings = append(r.Warnings, fmt.Sprint("the quality was not judged: ", err))
	}
	for _, faults := range r.Faults {
		for kind := range faults {
			faults[kind] *= 100 / float64(r.Samples)
		}
	}
	return nil
}

func (r *report) describe(h dataset.Header, labels map[emg.Label]int64) {
	r.Format = h.Format
	for _, c := range h.Channels {
		r.Taken = append(r.Taken, column(c))
	}
	for _, c := range h.Left {
		c.Reason = input.AsFlags(c.Reason)
		r.Left = append(r.Left, column(c))
	}
	for label, n := range labels {
		name := fmt.Sprint(int(label))
		if h.Classes != nil {
			name = h.Classes.Name(label)
		}
		r.Labels[name] += n
	}
	for _, w := range h.Warnings {
		r.Warnings = append(r.Warnings, input.AsFlags(w))
	}
}

func (r *report) String() string {
	source := string(r.Format)
	if r.Synthetic {
		source += ", synthetic data"
	}
	lines := []string{
		fmt.Sprintf("%s: %d x %d (samples x channels) at %.10g Hz, %.2f s", source, r.Samples, r.Channels, r.Rate, float64(r.Samples)/r.Rate),
		"", "Taken\tName\tUnit\tMean |x|\tQuality",
	}
	for i, c := range r.Taken {
		lines = append(lines, fmt.Sprintf("%d\t%s\t%s\t%.6g\t%s", c.Number, cli.Printable(c.Name), cli.Printable(c.Unit), r.MeanAbs[i],
			cmp.Or(list(r.Faults[i], "%s %.3g%%"), "no fault found")))
	}
	if len(r.Left) > 0 {
		lines = append(lines, "", "Left\tName\tWhy")
	}
	for _, c := range r.Left {
		lines = append(lines, fmt.Sprintf("%d\t%s\t%s", c.Number, cli.Printable(c.Name), c.Reason))
	}
	lines = append(lines, "")
	if len(r.Labels) > 0 {
		lines = append(lines, "Samples of each label: "+list(r.Labels, "%s: %d"))
	}
	if r.Events > 0 {
		lines = append(lines, fmt.Sprint("Events: ", r.Events))
	}
	for _, w := range r.Warnings {
		lines = append(lines, "Warning: "+w)
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, strings.Join(lines, "\n")) // a Builder does not fail
	_ = table.Flush()
	return text.String()
}

// list formats the first entries of m, in the order of their keys.
func list[V any](m map[string]V, format string) string {
	const most = 60
	var parts []string
	for _, key := range slices.Sorted(maps.Keys(m)) {
		if len(parts) == most {
			parts = append(parts, "...")
			break
		}
		parts = append(parts, fmt.Sprintf(format, cli.Printable(key), m[key]))
	}
	return strings.Join(parts, ", ")
}
