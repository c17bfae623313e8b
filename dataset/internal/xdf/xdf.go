// Package xdf reads the Extensible Data Format, in which LabRecorder keeps the
// streams of the Lab Streaming Layer.
//
// A file is a row of chunks, each a length, a tag and the number of its stream.
// Markers can be put among the samples only once all the times and clock offsets
// are known, so the file is held in memory.
package xdf

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/internal/input"
)

// A source is the stream and the channel behind a column.
type source struct {
	*stream
	channel int
}

type reader struct {
	column.Selection
	src     *format.File
	streams []*stream
	table   column.Table
	sources []source
	signal  *stream
	events  []format.Event
	given   int
	end     error
	row     []float64
}

// Open reads a file. The channels of the signal's stream are the first columns,
// and those of the other streams of numbers follow.
func Open(f *format.File) (*format.Table, error) {
	streams, err := readStreams(f)
	if err != nil && (!errors.Is(err, errCut) || !slices.ContainsFunc(streams, (*stream).hasNumbers)) {
		return nil, err
	}
	r := &reader{src: f, streams: streams, end: cmp.Or(err, io.EOF), table: column.Table{Aligns: true}}
	if r.signal, err = r.chooseStream(); err != nil {
		return nil, err
	}
	err = r.describe(r.signal)
	for _, s := range streams {
		if err == nil && s != r.signal && s.hasNumbers() && !s.isMarkers() {
			err = r.describe(s)
		}
	}
	return &format.Table{Format: "XDF", Table: &r.table, Start: r.start}, err
}

func (s *stream) hasNumbers() bool { return len(s.raw) > 0 }

func (s *stream) role() column.Role {
	if role := column.RoleOf(s.Type); role == column.EMG || column.RoleOf(s.Name) != column.EMG || role == column.Motion || role == column.Event {
		return role
	}
	return column.EMG // programs often leave the type at EEG
}

func (s *stream) isMarkers() bool {
	return !s.typ.Valid() || s.Rate == 0 && (s.role() == column.Event || s.Channels == 1 && s.role() != column.EMG && s.role() != column.Motion)
}

// chooseStream returns the stream that is asked for, or else the only one of EMG, of
// an unknown signal, or of another biosignal.
func (r *reader) chooseStream() (*stream, error) {
	name := r.src.Variable
	wanted := []func(*stream) bool{
		func(s *stream) bool { return strings.EqualFold(s.Name, name) },
		func(s *stream) bool { return fmt.Sprint(s.id) == name || strings.EqualFold(s.Type, name) },
	}
	if name == "" {
		wanted = []func(*stream) bool{
			func(s *stream) bool { return s.role() == column.EMG },
			func(s *stream) bool {
				return !s.isMarkers() && (s.role() == column.Signal || s.role() == column.Biosignal)
			},
			func(s *stream) bool { return !s.isMarkers() },
		}
	}
	for _, want := range wanted {
		found := slices.DeleteFunc(slices.Clone(r.streams), func(s *stream) bool { return !s.hasNumbers() || !want(s) })
		if atRate := slices.DeleteFunc(slices.Clone(found), func(s *stream) bool { return !column.SameRate(s.Rate, r.src.Rate) }); r.src.Rate > 0 && len(atRate) > 0 {
			found = atRate
		}
		if len(found) > 1 {
			return nil, fmt.Errorf("%w: the signal could be the streams %s; choose with Options.Variable", input.ErrAmbiguous, column.List(found, 16, (*stream).String))
		}
		if len(found) == 1 {
			r.warnOfEmpty(found[0])
			return found[0], nil
		}
	}
	return nil, fmt.Errorf("%w: none of the streams [%s] has samples of numbers and fits Options.Variable %q",
		input.ErrMissing, column.List(r.streams, 16, (*stream).String), name)
}

func (r *reader) warnOfEmpty(signal *stream) {
	for _, s := range r.streams {
		if s.role() == column.EMG && len(s.times) == 0 {
			r.src.Warnf("the stream %s has no samples, and %s is read", s, signal)
		}
	}
}

func (r *reader) describe(s *stream) error {
	columns, err := r.src.NewColumns(int64(s.Channels), column.Column{Rate: s.Rate})
	for j := range columns {
		c := &columns[j]
		if j < len(s.Desc) {
			c.Name, c.Unit, c.Type = strings.TrimSpace(s.Desc[j].Label), strings.TrimSpace(s.Desc[j].Unit), s.Desc[j].Type
		}
		if c.Type == "" && s.role() == column.EMG {
			c.Type = "EMG"
		}
		if s != r.signal {
			c.Group, c.Name, c.Role, c.Reason = s.Name, cmp.Or(c.Name, fmt.Sprint(j+1)), column.Other, "of another stream than the signal"
		}
		for i := 0; i < min(len(s.times), 1024) && s == r.signal; i++ {
			c.Add(s.value(i, j), i)
		}
		r.sources = append(r.sources, source{s, j})
	}
	r.table.Columns = append(r.table.Columns, columns...)
	return err
}

func (r *reader) start(chosen column.Selection) (format.Decoder, error) {
	r.Selection, r.signal = chosen, r.sources[chosen.Channels[0]].stream
	for _, s := range r.streams {
		if s.synchronise(); s != r.signal && !s.isMarkers() {
			s.dejitter()
		}
	}
	r.checkTimes()
	for _, s := range r.streams {
		if s != r.signal && s.isMarkers() {
			if err := r.addMarkers(s); err != nil {
				return nil, err
			}
		}
	}
	slices.SortStableFunc(r.events, func(a, b format.Event) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	r.src.Declare(float64(len(r.signal.times)), chosen)
	return format.Batches(chosen, r.next), nil
}

// checkTimes reports the breaks in the signal, and a rate that is not the nominal one.
func (r *reader) checkTimes() {
	s := r.signal
	breaks := s.dejitter()
	span := s.times[len(s.times)-1] - s.times[0]
	for _, i := range breaks {
		gap := s.times[i] - s.times[i-1]
		span, r.events = span-gap, append(r.events, format.PointEvent(int64(i), fmt.Sprintf("break of %.6g s", gap-1/s.Rate)))
		r.src.Warnf("the recording has breaks; its parts are joined, with an event at each join")
	}
	if rate := float64(len(s.times)-1-len(breaks)) / span; s.Rate > 0 && span > 0 && math.Abs(rate-s.Rate) > s.Rate/50 {
		r.src.Warnf("the stream states %g Hz, but its times give %.6g Hz; samples may be lost", s.Rate, rate)
	}
}

func (r *reader) addMarkers(s *stream) error {
	times, outside := r.signal.times, 0
	for i, time := range s.times {
		text := ""
		if s.hasNumbers() {
			r.row = s.sample(r.row[:0], i)
			text = strings.Trim(fmt.Sprint(r.row), "[]")
		} else {
			text = s.texts[i]
		}
		if max(times[0]-time, time-times[len(times)-1])*r.Rate > 1.5 {
			outside++
		}
		if err := r.src.Budget.Reserve(32+int64(len(text)), 2); err != nil {
			return err
		}
		r.events = append(r.events, format.PointEvent(int64(r.signal.nearest(time)), text))
	}
	if outside > 0 {
		r.src.Warnf("%d markers of the stream %s lie outside the signal, and are put at its ends", outside, s)
	}
	return nil
}

func (r *reader) next(b *format.Block) error {
	s := r.signal
	value := func(j int, between bool) float64 {
		from := r.sources[j]
		if from.stream == s {
			return r.row[from.channel]
		}
		return from.at(s.times[r.given], from.channel, between)
	}
	for end := min(len(s.times), r.given+max(1, format.BatchValues/len(r.Channels))); r.given < end; r.given++ {
		if r.row = s.sample(r.row[:0], r.given); r.Label >= 0 {
			if err := r.src.AppendLabel(b, value(r.Label, false)); err != nil {
				return err
			}
		}
		for _, j := range r.Channels {
			b.Signal.Data = append(b.Signal.Data, value(j, true))
		}
	}
	for ; len(r.events) > 0 && (r.events[0].Span.Start < int64(r.given) || r.given == len(s.times)); r.events = r.events[1:] {
		b.Events = append(b.Events, r.events[0])
	}
	if r.given == len(s.times) {
		return r.end
	}
	return nil
}
