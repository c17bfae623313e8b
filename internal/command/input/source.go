package input

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
)

// Sensor is the flags for opening a source that is no file.
type Sensor struct{ device.Options }

// Flags declares them.
func (s *Sensor) Flags(flags *flag.FlagSet) {
	flags.IntVar(&s.Baud, "baud", 0, "`speed` of a serial port (default: the usual one, 115200 for serial:)")
	flags.IntVar(&s.Leading, "leading", 0, "`cells` of a sensor's line to ignore before the channels")
	flags.IntVar(&s.Trailing, "trailing", 0, "`cells` of a sensor's line to ignore after the channels")
	flags.Int64Var(&s.CounterPeriod, "counter", 0, "`period` of a count of the lines in their first cell, such as 256")
	flags.DurationVar(&s.Timeout, "timeout", 0, "`time` to wait for a sensor to answer (default 5s)")
	flags.BoolVar(&s.Network, "network", false, "search for the sensor beyond this machine")
}

// Path returns the file that the name of a source stands for, if it is one.
func Path(name string) (path string, ok bool) {
	if path, ok := strings.CutPrefix(name, "file:"); ok {
		return path, true
	}
	prefix, _, found := strings.Cut(name, ":")
	if name == "-" || found && slices.ContainsFunc(device.Kinds(), func(k device.Kind) bool { return k.Name == prefix }) {
		return "", false
	}
	_, err := os.Stat(name)
	return name, !found || len(prefix) == 1 || err == nil // or else it is a kind that is misspelt
}

// Open opens a file or a sensor by the flags, and notes its troubles. A source that
// states no rate gets that of -rate, or else the one expected, unless that is 0.
func (s *Sensor) Open(ctx context.Context, env cli.Env, name string, file dataset.Options, expected float64) (device.Source, error) {
	opt := s.Options
	opt.Report = Notes(env)
	if path, ok := Path(name); ok {
		file.Missing = cmp.Or(file.Missing, dataset.KeepMissing)
		reader, err := dataset.Open(path, file)
		if file.Rate == 0 && expected > 0 && (errors.Is(err, emg.ErrRate) || errors.Is(err, dataset.ErrAmbiguous)) {
			file.Rate = expected
			reader, err = dataset.Open(path, file)
		}
		if err != nil {
			return nil, err
		}
		if opt.Unpaced {
			return reader.Source(opt.Report), nil
		}
		return device.Pace(reader.Source(opt.Report), 1)
	}
	if len(file.Columns) > 0 {
		return nil, fmt.Errorf("%w: -columns is for files; choose a sensor's cells with -leading and -trailing", emg.ErrConfig)
	}
	opt.Stdin, opt.Rate, opt.DecimalComma = env.Stdin, cmp.Or(file.Rate, expected), file.Text.Decimal == ','
	source, err := device.Open(ctx, name, opt)
	if err != nil {
		return nil, err
	}
	if _, synthetic := source.(device.Actor); synthetic {
		env.Notef("The wearer is synthetic.")
		return source, nil
	}
	env.Notef("Reading %d channels at %v Hz from %s.", source.Info().Channels, source.Info().Rate, name)
	return watch(source, env.Notef, name != "-"), nil
}

// Notes returns a function that notes troubles: at most ten in ten seconds, so that a
// sensor that sends only garbage does not flood the terminal.
func Notes(env cli.Env) func(error) {
	var since time.Time
	var count int
	return func(err error) {
		if time.Since(since) > 10*time.Second {
			since, count = time.Now(), 0
		}
		if count++; count <= 10 {
			env.Notef("%s", cli.Printable(AsFlags(Plain(err))))
		} else if count == 11 {
			env.Notef("Further faults are not shown for a while.")
		}
	}
}

var sentinel = regexp.MustCompile(`\b(emg|dataset|store|device): [a-z -]+: `)

// Plain returns the message of an error without the names of its causes, which serve programs.
func Plain(err error) string { return sentinel.ReplaceAllString(err.Error(), "") }

const stall = 2 * time.Second

// watched is a sensor that is noted when it falls silent, or keeps another pace than its rate.
type watched struct {
	device.Source
	note    func(format string, args ...any)
	silence *time.Timer
	meter   *RateMeter // nil once it has been noted
}

func watch(source device.Source, note func(string, ...any), paced bool) *watched {
	w := &watched{Source: source, note: note}
	w.silence = time.AfterFunc(time.Hour, func() { note("No samples have come for %v; waiting.", stall) })
	if paced {
		w.meter = new(RateMeter)
	}
	return w
}

func (w *watched) Read(ctx context.Context) (emg.Signal, error) {
	w.silence.Reset(stall)
	block, err := w.Source.Read(ctx)
	w.silence.Stop()
	if err == nil && w.meter != nil {
		if doubt := w.meter.Add(block, time.Now()); doubt != "" {
			w.note("%s", doubt)
			w.meter = nil
		}
	}
	return block, err
}

func (w *watched) Close() error {
	w.silence.Stop()
	return w.Source.Close()
}

// A RateMeter checks that samples arrive at the rate that they are taken to have.
type RateMeter struct {
	start, last time.Time
	samples     int
}

// Add counts a block. After each five seconds without a stall, it says so if the rate
// was off by over a tenth.
func (m *RateMeter) Add(block emg.Signal, now time.Time) (doubt string) {
	stalled := now.Sub(m.last) > 400*time.Millisecond
	m.samples, m.last = m.samples+block.Len(), now
	seconds := now.Sub(m.start).Seconds()
	if !stalled && seconds < 5 {
		return ""
	}
	if rate := float64(m.samples) / seconds; !stalled && math.Abs(rate/block.Rate-1) > 0.1 {
		doubt = fmt.Sprintf("About %.0f samples arrive each second, but their rate is taken to be %v Hz; check the sensor and the rate.", rate, block.Rate)
	}
	m.start, m.samples = now, 0
	return doubt
}

// List returns the names of the sources that can be seen, with the synthetic one first.
// An error is of kinds that could not be listed.
func List(ctx context.Context) (names []string, err error) {
	names = []string{"synth:"}
	for _, kind := range device.Kinds() {
		if kind.List == nil {
			continue
		}
		addresses, failure := kind.List(ctx)
		for _, address := range addresses {
			names = append(names, kind.Name+":"+address)
		}
		if failure != nil {
			err = errors.Join(err, fmt.Errorf("listing %s: %w", kind.Name, failure))
		}
	}
	return names, err
}
