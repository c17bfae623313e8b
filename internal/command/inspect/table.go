package inspect

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/atomicfile"
	"github.com/semg-go/semg/internal/command/cli"
	text "github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/recognize"
)

// muscleTable is the flags of the table of each muscle's measures.
type muscleTable struct {
	path      string
	mains     float64
	heartbeat bool
}

func (m *muscleTable) flags(flags *flag.FlagSet) {
	flags.StringVar(&m.path, "table", "", "CSV `file` to write each muscle's bursts, amplitude and fatigue to; -plot then draws them too")
	flags.Float64Var(&m.mains, "mains", 50, "`Hz` of the hum that -table removes")
	flags.BoolVar(&m.heartbeat, "heartbeat", false, "have -table subtract the heartbeat")
}

// check reports flags that cannot work, before anything is read.
func (m *muscleTable) check(source string) error {
	if !(m.mains > 0) {
		return cli.Usagef("-mains %v: give a frequency such as 50 or 60", m.mains)
	}
	from, errFrom := os.Stat(source)
	to, errTo := os.Stat(m.path)
	if errFrom == nil && errTo == nil && os.SameFile(from, to) {
		return cli.Usagef("-table %s: that is the recording itself", m.path)
	}
	return nil
}

// write reads the whole recording again, and writes its table and pictures.
func (m *muscleTable) write(ctx context.Context, env cli.Env, open Opener) error {
	if m.path == "" {
		return nil
	}
	raw, names, units, err := readWhole(ctx, open)
	if err != nil {
		return err
	}
	raw, gaps, err := filter.Gaps{Fill: filter.Interpolate}.Apply(raw, raw)
	if err != nil {
		return err
	}
	if len(gaps) > 0 {
		env.Notef("%d gaps are filled in for the table", len(gaps))
	}
	study := recognize.Muscles{Clean: filter.Standard{Mains: m.mains}}
	if m.heartbeat {
		study.Heartbeat = new(filter.Heartbeat)
	}
	r, err := study.Measure(raw)
	if err != nil {
		return fmt.Errorf("-table, which needs raw EMG: %w", err)
	}
	if err := atomicfile.Replace(m.path, func(w io.Writer) error { return writeTable(w, r, names, units) }); err != nil {
		return fmt.Errorf("writing %s: %w", m.path, err)
	}
	env.Notef("Wrote %s", m.path)
	return drawMuscles(env, r, emgplot.Marks{Names: names, Unit: commonUnit(units)})
}

func readWhole(ctx context.Context, open Opener) (raw emg.Signal, names, units []string, err error) {
	const mostValues = 1 << 26
	reader, err := open()
	if err != nil {
		return raw, nil, nil, err
	}
	defer func() { err = errors.Join(err, reader.Close()) }()
	for c, column := range reader.Header().Channels {
		names, units = append(names, cmp.Or(column.Name, strconv.Itoa(c))), append(units, column.Unit)
	}
	raw.Channels, raw.Rate = reader.Format().Channels, reader.Format().Rate
	for b, err := range reader.Blocks(max(1, 1<<16/raw.Channels)) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return raw, nil, nil, err
		}
		if raw.Data = append(raw.Data, b.Signal.Data...); len(raw.Data) > mostValues {
			return raw, nil, nil, fmt.Errorf("-table holds the recording in memory, and takes at most %d values; choose fewer with -columns", mostValues)
		}
	}
	return raw, names, units, nil
}

func commonUnit(units []string) string {
	if distinct := slices.Compact(slices.Clone(units)); len(distinct) == 1 {
		return distinct[0]
	}
	return ""
}

// writeTable leaves the cell of a measure that is not defined empty.
func writeTable(w io.Writer, r *recognize.MuscleReport, names, units []string) error {
	rows := [][]string{strings.Fields(`muscle unit bursts first_onset_s last_offset_s active_s rms iemg mean_envelope peak_envelope
		snr_db median_frequency_hz fatigue_hz_per_s`)}
	for c, m := range r.Muscles {
		onset, offset := math.NaN(), math.NaN()
		if n := len(m.Bursts); n > 0 {
			onset, offset = float64(m.Bursts[0].Start)/r.Clean.Rate, float64(m.Bursts[n-1].End)/r.Clean.Rate
		}
		row := []string{text.Guard(names[c]), text.Guard(units[c]), strconv.Itoa(len(m.Bursts))}
		for _, v := range []float64{onset, offset, m.Active.Seconds(), m.RMS, m.IEMG, m.MeanEnvelope, m.PeakEnvelope, m.SNR, m.MedianFrequency, m.Fatigue.Slope} {
			cell := ""
			if v*0 == 0 {
				cell = strconv.FormatFloat(v, 'g', 7, 64)
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func drawMuscles(env cli.Env, r *recognize.MuscleReport, marks emgplot.Marks) error {
	var trends []emgplot.Curve
	for c, m := range r.Muscles {
		marks.Bursts = append(marks.Bursts, m.Bursts)
		if len(m.Fatigue.Times) > 0 {
			trends = append(trends, emgplot.Curve{Name: marks.Names[c], X: m.Fatigue.Times, Y: m.Fatigue.Frequencies})
		}
	}
	err := errors.Join(
		env.Plot("bursts", "The clean signal, and each muscle's bursts", func() (*plot.Plot, error) { return emgplot.Channels(r.Clean, marks) }),
		env.Plot("envelopes", "Envelopes, each about its mean", func() (*plot.Plot, error) { return emgplot.Channels(r.Envelope, marks) }),
	)
	if err != nil || len(trends) == 0 {
		return err
	}
	return env.Plot("fatigue", "Fatigue", func() (*plot.Plot, error) { return emgplot.Fatigue(trends...) })
}
