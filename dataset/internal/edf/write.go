package edf

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
)

const (
	// electrode is the transducer of the written channels. A name that does not fit
	// its label follows, quoted as in Go.
	electrode = "EMG electrode"
	// padding is the annotation at which a signal ends inside the last record.
	padding = "End of signal; the rest is padding"
	// mostRecordBytes is the most that EDF+ allows.
	mostRecordBytes = 61440
)

// writtenName returns the name of a channel from [Write].
func writtenName(s Signal) (name string, ok bool) {
	if s.Transducer == electrode {
		return s.Label, true
	}
	quoted, ok := strings.CutPrefix(s.Transducer, electrode+" ")
	name, err := strconv.Unquote(quoted)
	return name, ok && err == nil
}

// A Recording is what [Write] writes. The signal is valid, and the other fields fit it.
type Recording struct {
	Signal       emg.Signal
	Names, Units []string
	Labels       []emg.Label
	Events       []format.Event
}

// A written signal has the fields of its header, and its digital values.
type written struct {
	label, transducer, unit string
	scale
	at func(sample int) float64
}

// Write writes a continuous EDF+ file. It writes nothing if the recording does not fit.
func Write(w io.Writer, rec Recording) error {
	signals, err := rec.signals()
	if err != nil {
		return err
	}
	length := rec.Signal.Len()
	samples, micros, err := chooseRecord(rec.Signal.Rate, length, len(signals))
	if err != nil {
		return err
	}
	records := (length + samples - 1) / samples
	lists, err := rec.annotations(records, samples, micros)
	if err != nil {
		return err
	}
	stamp := func(record int) string { return "+" + seconds(int64(record)*micros) + "\x14\x14\x00" }
	listBytes := len(stamp(records)) + len(".000000")
	longest := 0
	for _, list := range lists {
		longest = max(longest, len(list))
	}
	listBytes = (listBytes + longest + 1) &^ 1

	out := bufio.NewWriter(w)
	_, err = out.Write(header(signals, records, samples, micros, listBytes))
	var record []byte
	for k := 0; k < records && err == nil; k++ {
		record = record[:0]
		for _, s := range signals {
			for i := k * samples; i < (k+1)*samples; i++ {
				record = binary.LittleEndian.AppendUint16(record, uint16(s.digital(s.at(min(i, length-1)))))
			}
		}
		end := len(record) + listBytes
		record = append(append(record, stamp(k)...), lists[k]...)
		_, err = out.Write(append(record, make([]byte, end-len(record))...))
	}
	return out.Flush() // it returns the error of any write
}

func header(signals []written, records, samples int, micros int64, listBytes int) []byte {
	signals = append(signals, written{label: "EDF Annotations", scale: scale{-1, 1, math.MinInt16, math.MaxInt16}})
	b := fmt.Appendf(nil, "%-8d%-80s%-80s01.01.8500.00.00%-8d%-44s%-8d%-8s%-4d",
		0, "X X X X", "Startdate X X X X", partSize*(len(signals)+1), "EDF+C", records, seconds(micros), len(signals))
	for field, width := range []int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32} {
		for i, s := range signals {
			count := samples
			if i == len(signals)-1 {
				count = listBytes / 2
			}
			b = fmt.Appendf(b, "%-*s", width, []string{
				s.label, s.transducer, s.unit, spell(s.low), spell(s.high), strconv.Itoa(s.digitalLow), strconv.Itoa(s.digitalHigh), "", strconv.Itoa(count), "",
			}[field])
		}
	}
	return b
}

var (
	notASCII  = regexp.MustCompile(`[^ -~]`)
	unitSigns = strings.NewReplacer("µ", "u", "μ", "u", "°", "deg", "²", "2", "·", ".")
)

func (rec Recording) signals() (signals []written, err error) {
	const labelBytes, transducerBytes, unitBytes, mostSignals = 16, 80, 8, 9997
	s := rec.Signal
	if s.Channels > mostSignals {
		return nil, fmt.Errorf("%w: %d channels, and EDF holds %d", emg.ErrChannels, s.Channels, mostSignals)
	}
	for c, name := range rec.Names {
		w := written{label: notASCII.ReplaceAllString(name, "?"), transducer: electrode, at: func(i int) float64 { return s.Data[i*s.Channels+c] }}
		if reserved := (Signal{Label: strings.TrimSpace(w.label[:min(labelBytes, len(w.label))])}); reserved.IsAnnotations() || isStatus(reserved) {
			w.label = "EMG " + w.label
		}
		if w.label = strings.TrimSpace(w.label[:min(labelBytes, len(w.label))]); w.label != name {
			w.transducer += " " + strconv.QuoteToASCII(name)
		}
		if len(rec.Units) > 0 {
			w.unit = shortUnit(rec.Units[c])
		}
		if len(w.transducer) > transducerBytes || len(w.unit) > unitBytes || notASCII.MatchString(w.unit) {
			return nil, fmt.Errorf("%w: the name %q or the unit %q does not fit an EDF header; use up to 64 and 8 ASCII characters", emg.ErrConfig, name, w.unit)
		}
		if w.scale, err = scaleOf(w.at, s.Len()); err != nil {
			return nil, fmt.Errorf("channel %q: %w", name, err)
		}
		signals = append(signals, w)
	}
	if len(rec.Labels) == 0 {
		return signals, nil
	}
	if low, high := slices.Min(rec.Labels), slices.Max(rec.Labels); low < math.MinInt16 || high > math.MaxInt16 {
		return nil, fmt.Errorf("%w: the labels run from %d to %d, and EDF holds 16 bits", emg.ErrLabel, int(low), int(high))
	}
	return append(signals, written{
		label: "label", scale: scale{math.MinInt16, math.MaxInt16, math.MinInt16, math.MaxInt16},
		at: func(i int) float64 { return float64(rec.Labels[i]) },
	}), nil
}

// shortUnit spells a unit as EDF+ does.
func shortUnit(unit string) string {
	if power, ok := column.VoltPower(unit); ok {
		return []string{"V", "mV", "uV", "nV"}[-power/3]
	}
	return unitSigns.Replace(unit)
}

// annotations returns the lists of the records that have any. They are spread
// evenly, since every record needs room for the longest.
func (rec Recording) annotations(records, samples int, micros int64) (map[int]string, error) {
	perSample := float64(micros) / 1e6 / float64(samples)
	time := func(n int64) string {
		return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(float64(n)*perSample, 'f', 7, 64), "0"), ".")
	}
	lists, each := map[int]string{}, (len(rec.Events)+records-1)/records
	k, count := 0, 0
	var list strings.Builder
	for i, e := range rec.Events {
		// An event goes in its own record, if that leaves room for the later ones.
		own := int(min(e.Span.Start/int64(samples), int64(records-1-(len(rec.Events)-i-1)/each)))
		if own > k || count == each {
			k, count, list = max(own, k+1), 0, strings.Builder{}
		}
		if strings.ContainsAny(e.Text, "\x00\x14\x15") || strings.TrimSpace(e.Text) == "" || !utf8.ValidString(e.Text) {
			return nil, fmt.Errorf("%w: event %d has the text %q; EDF+ needs UTF-8 that is not blank, without the bytes 0, 20 and 21", emg.ErrConfig, i, e.Text)
		}
		if list.WriteString("+" + time(e.Span.Start)); e.Span.End > e.Span.Start {
			list.WriteString("\x15" + time(e.Span.End-e.Span.Start))
		}
		list.WriteString("\x14" + e.Text + "\x14\x00")
		lists[k], count = list.String(), count+1
	}
	if length := rec.Signal.Len(); length%samples != 0 {
		lists[records-1] += "+" + time(int64(length)) + "\x14" + padding + "\x14\x00"
	}
	return lists, nil
}

// chooseRecord returns the samples and the microseconds of a record. It prefers
// the exact rate, then records that the signal fills, and then a second.
func chooseRecord(rate float64, length, signals int) (samples int, micros int64, err error) {
	const mostRecords, annotationBytes = 1e8 - 1, 1024
	best := []float64{math.Inf(1)}
	for n := 1 + length/mostRecords; n <= max(1, (mostRecordBytes-annotationBytes)/2/signals); n++ {
		us := int64(math.Round(min(float64(n)/rate, 1e8) * 1e6))
		if us == 0 || us >= 1e7 && len(seconds(us)) > 8 {
			continue
		}
		score := []float64{math.Abs(float64(n)/(float64(us)/1e6)/rate - 1), float64(min(1, length%n)), math.Abs(math.Log(float64(us) / 1e6))}
		if slices.Compare(score, best) < 0 {
			best, samples, micros = score, n, us
		}
	}
	if best[0] > 1e-6 {
		return 0, 0, fmt.Errorf("%w: no EDF record of %d signals gives %v Hz; resample the signal", emg.ErrRate, signals, rate)
	}
	return samples, micros, nil
}

func seconds(micros int64) string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%d.%06d", micros/1e6, micros%1e6), "0"), ".")
}
