package dataset_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// misleading has names, and pieces of them, that mean something to a reader.
var misleading = []string{
	"EMG biceps", "triceps", "ch1", "sum", "1", "2", "-3.5", "#1", "%MVC", "//", "time", "label", "class", "Status", "index", "acc x", "ECG", "marker",
	"mV", " (uV)", " [g]", "(200 Hz)", "Sampling rate: 5", "Devices", "ChannelTitle=", "EDF Annotations", "NaN", "=", "'", `"`, ",", ";", "\t", " ", ":", "|", `\`,
	"{", "\ufeff", "\x1a", "\x01\x02\x03", "µ", "肌电", "channels in columns 1-1",
}

func misleadingName(rng *rand.Rand) (name string) {
	for range 1 + rng.IntN(5)/2 {
		name += misleading[rng.IntN(len(misleading))]
	}
	return name
}

// misleadingSignal has channels that may look like a counter, a clock, labels or nothing.
func misleadingSignal(rng *rand.Rand) emg.Signal {
	s := testkit.Noise(rng, 1+rng.IntN(90), 1+rng.IntN(4), []float64{200, 2048, 1259.259, 1.125, 44100}[rng.IntN(5)])
	for c := range s.Channels {
		kind := rng.IntN(7)
		for i := range s.Len() {
			v := &s.Data[i*s.Channels+c]
			*v = []float64{*v, *v * 1e-7, 1e9 + *v*1e8, float64(i), float64(i) / 100, float64(i / 40), 0}[kind]
		}
	}
	return s
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	rng := testkit.Rand(5)
	for range 300 {
		s, opt := misleadingSignal(rng), dataset.WriteOptions{Time: rng.IntN(2) == 0}
		labelled, units := rng.IntN(2) == 0, rng.IntN(2) == 0
		for range s.Channels {
			if opt.Names = append(opt.Names, misleadingName(rng)); units {
				opt.Units = append(opt.Units, []string{"uV", "", "deg", "s"}[rng.IntN(4)])
			}
		}
		for i := 0; labelled && i < s.Len(); i++ {
			opt.Labels = append(opt.Labels, emg.Label(rng.IntN(4)-1))
		}
		for name, write := range map[string]func(io.Writer, emg.Signal, dataset.WriteOptions) error{
			"CSV": dataset.WriteCSV[emg.Signal], "NumPy": dataset.WriteNPY[emg.Signal], "EDF": dataset.WriteEDF,
		} {
			var file bytes.Buffer
			if err := write(&file, s, opt); errors.Is(err, emg.ErrConfig) && name != "CSV" && (strings.Contains(err.Error(), "two columns") || strings.Contains(err.Error(), "does not fit")) {
				continue
			} else if err != nil {
				t.Fatalf("%s of %+v: %v", name, opt, err)
			}
			rec, err := dataset.Read(&file, dataset.Options{Rate: map[string]float64{"NumPy": s.Rate}[name]})
			if err != nil {
				t.Fatalf("%s of %+v: %v", name, opt, err)
			}
			checkReadBack(t, name, rec, s, opt)
		}
	}
}

func checkReadBack(t *testing.T, name string, rec *dataset.Recording, s emg.Signal, opt dataset.WriteOptions) {
	t.Helper()
	rounding := map[string]float64{"EDF": 1}[name]
	if !slices.Equal(rec.Names(), opt.Names) || !slices.Equal(rec.Labels, opt.Labels) || rec.Signal.Len() != s.Len() || len(rec.Events) > 0 ||
		opt.Units != nil && name != "NumPy" && !slices.Equal(rec.Units(), opt.Units) || !testkit.Near(rec.Signal.Rate, s.Rate, rounding*1e-8, 0) {
		t.Fatalf("%s of %d samples at %v Hz with %#v:\ngot %q", name, s.Len(), s.Rate, opt, textSummary(rec))
	}
	largest := make([]float64, s.Channels)
	for i, v := range s.Data {
		largest[i%s.Channels] = max(largest[i%s.Channels], math.Abs(v))
	}
	for i, v := range s.Data {
		if !testkit.Near(rec.Signal.Data[i], v, 0, rounding*largest[i%s.Channels]/32768) {
			t.Fatalf("%s: got %v, want %v in a channel of up to %v", name, rec.Signal.Data[i], v, largest[i%s.Channels])
		}
	}
}

func TestWrittenCSV(t *testing.T) {
	s := emg.Signal{Data: []float64{1, 2, 3, -4}, Channels: 2, Rate: 200}
	opt := dataset.WriteOptions{Time: true, Names: []string{"time", "b"}, Units: []string{"mV", "mV"}, Labels: []emg.Label{0, 2}, Classes: emg.Classes{"relax", "fist", `"open"`}}
	const want = "# Sampling rate: 200 Hz (channels in columns 2-3 with units)\n" + `time,"time [mV]","b [mV]",label,class` + "\n0,1,2,0,relax\n" + `0.005,3,-4,2,"""open"""` + "\n"
	file := string(written(t, dataset.WriteCSV, s, opt))
	expectAll(t, "text", []string{file}, want)
	for _, saved := range []string{file, strings.NewReplacer(",", ";", ".", ",").Replace(file)} {
		rec := readEveryWay(t, []byte(saved), dataset.Options{})
		expectSignal(t, rec, 2, 200, s.Data)
		expectAll(t, "classes", []string{rec.Classes[0], rec.Classes[2]}, "relax", `"open"`)
	}
	rec := readEveryWay(t, []byte("# Sampling rate: 200 Hz (channels in columns 1-2)\nseq,a,b\n0,1,2\n1,3,-4\n"), dataset.Options{})
	expectSignal(t, rec, 2, 200, s.Data)
	expectWarnings(t, rec.Warnings, "no longer fits")
	testkit.IsError(t, dataset.WriteCSV(io.Discard, [][]float64{{1}}, dataset.WriteOptions{Time: true}), emg.ErrConfig, "Time")
	testkit.IsError(t, dataset.WriteCSV(io.Discard, s, dataset.WriteOptions{Units: []string{"V"}}), emg.ErrLength, "Units")
}

// testdata/binary/checkedf.py has an independent reader confirm this file.
func TestWrittenEDF(t *testing.T) {
	s := emg.Signal{Channels: 2, Rate: 200}
	opt := dataset.WriteOptions{Names: []string{"counts", "Gastrocnémien médial"}, Units: []string{"", "µV"}, Events: []dataset.Event{eventAt(3, 3, "cue"), eventAt(450, 550, "öffnen")}}
	for i, v := range sawtooth(600, 1, 1, -11) {
		s.Data, opt.Labels = append(s.Data, v/128, v/3), append(opt.Labels, emg.Label(i/200-1))
	}
	file := written(t, dataset.WriteEDF, s, opt)
	if !bytes.Equal(file, binaryFixture(t, "written.edf")) {
		t.Error("the file differs from written.edf")
	}
	rec := readEveryWay(t, file, dataset.Options{Columns: []string{"counts"}})
	expectAll(t, "counts", rec.Signal.Data, sawtooth(600, 1, 1.0/128, -11.0/128)...)
	expectAll(t, "events", rec.Events, opt.Events...)
}

func TestEventsReadBackFromEDF(t *testing.T) {
	rng := testkit.Rand(6)
	for range 40 {
		s, opt := testkit.Noise(rng, 1+rng.IntN(3000), 1, []float64{100, 512, 1259.259}[rng.IntN(3)]), dataset.WriteOptions{}
		for i := range rng.IntN(30) {
			start := rng.Int64N(int64(s.Len()))
			opt.Events = append(opt.Events, eventAt(start, start+rng.Int64N(2)*rng.Int64N(int64(s.Len())-start), fmt.Sprint("e", i)))
		}
		expectAll(t, "events", readEveryWay(t, written(t, dataset.WriteEDF, s, opt), dataset.Options{}).Events, opt.Events...)
	}
}

func TestWriteEDFErrors(t *testing.T) {
	one := func(v, rate float64) emg.Signal { return emg.Signal{Data: []float64{v}, Channels: 1, Rate: rate} }
	for _, c := range []struct {
		s     emg.Signal
		opt   dataset.WriteOptions
		cause error
	}{
		{one(math.NaN(), 1), dataset.WriteOptions{}, emg.ErrNonFinite},
		{one(1, 0), dataset.WriteOptions{}, emg.ErrRate},
		{one(1, 1e12), dataset.WriteOptions{}, emg.ErrRate},
		{one(math.MaxFloat64, 1), dataset.WriteOptions{}, emg.ErrConfig},
		{emg.Signal{Channels: 1, Rate: 1}, dataset.WriteOptions{}, emg.ErrEmpty},
		{one(1, 1), dataset.WriteOptions{Labels: []emg.Label{1 << 16}}, emg.ErrLabel},
		{one(1, 1), dataset.WriteOptions{Names: []string{strings.Repeat("n", 65)}}, emg.ErrConfig},
		{one(1, 1), dataset.WriteOptions{Events: []dataset.Event{{Text: "a\x14b"}}}, emg.ErrConfig},
	} {
		var b bytes.Buffer
		if testkit.IsError(t, dataset.WriteEDF(&b, c.s, c.opt), c.cause); b.Len() > 0 {
			t.Errorf("%d bytes were written before an error", b.Len())
		}
	}
}
