package edf

import (
	"bytes"
	"fmt"
	"math"
	"sort"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// Annotation is a text and its time, in seconds from the start of the file.
type Annotation struct {
	Onset, Duration float64
	// Text is empty in the first annotation of a record, whose onset is that of
	// the record.
	Text string
}

// AppendAnnotations appends those that an annotation signal holds in one
// record. It passes over malformed ones, and ok tells whether there were none.
//
// A list is a signed onset, perhaps byte 21 and a duration, then byte 20, then
// texts that each end in byte 20. A zero byte ends the list.
func AppendAnnotations(dst []Annotation, b []byte) (_ []Annotation, ok bool) {
	ok = true
	for list := range bytes.FieldsFuncSeq(b, func(c rune) bool { return c == 0 }) {
		stamp, texts, found := bytes.Cut(list, []byte{20})
		onset, duration, _ := bytes.Cut(stamp, []byte{21})
		a := Annotation{Onset: number(onset)}
		if len(duration) > 0 {
			a.Duration = number(duration)
		}
		if !found || math.IsNaN(a.Onset) || !(a.Duration >= 0) {
			ok = false
			continue
		}
		for text := range bytes.SplitSeq(bytes.TrimSuffix(texts, []byte{20}), []byte{20}) {
			if a.Text = input.Text(text); a.Text != "" || len(dst) == 0 {
				dst = append(dst, a)
			}
		}
	}
	return dst, ok
}

// A timeline turns the annotations of EDF+ into events. The records of a
// discontinuous file are joined, so there a time has no place until the records
// around it have been read, and the events wait for the end.
type timeline struct {
	src *format.File
	Header
	lists   []Signal // those that hold annotations
	samples float64  // in a record
	runs    []run
	waiting []Annotation
	found   []Annotation
}

// A run is where records without a break between them start.
type run struct {
	time   float64
	record int64
}

// read takes the annotations of a record, which is number index from 0.
func (c *timeline) read(b *format.Block, record []byte, index int64) error {
	c.found = c.found[:0]
	for _, s := range c.lists {
		var ok bool
		if c.found, ok = AppendAnnotations(c.found, record[s.Start:][:s.Samples*c.Width]); !ok {
			c.src.Warnf("malformed annotations are left out")
		}
	}
	found := c.found
	if len(found) > 0 && found[0].Text == "" {
		if err := c.stamp(b, found[0].Onset, index); err != nil {
			return err
		}
		found = found[1:]
	} else if c.Discontinuous {
		return fmt.Errorf("%w: record %d of a discontinuous file does not give its time", input.ErrFormat, index+1)
	}
	for _, a := range found {
		if !c.Discontinuous {
			b.Events = append(b.Events, c.event(a))
			continue
		}
		const annotationBytes = 64
		if err := c.src.Budget.Reserve(annotationBytes+int64(len(a.Text)), 1); err != nil {
			return err
		}
		c.waiting = append(c.waiting, a)
	}
	return nil
}

// stamp notes the time at which a record starts.
func (c *timeline) stamp(b *format.Block, time float64, index int64) error {
	if len(c.runs) == 0 {
		c.runs = append(c.runs, run{time - float64(index)*c.Duration, 0})
		return nil
	}
	last := c.runs[len(c.runs)-1]
	gap := time - last.time - float64(index-last.record)*c.Duration
	switch {
	case math.Abs(gap) <= c.Duration/c.samples/2:
	case !c.Discontinuous:
		if math.Abs(gap) > c.Duration/2 {
			c.src.Warnf("the file is marked as continuous, and read so, but the times of its records are not")
		}
	case time < last.time:
		return fmt.Errorf("%w: record %d starts at %v s, before an earlier one", input.ErrFormat, index+1, time)
	default:
		c.src.Warnf("the recording has breaks; its parts are joined, with an event at each join")
		c.runs, b.Events = append(c.runs, run{time, index}), append(b.Events, format.PointEvent(b.Start, fmt.Sprintf("break of %.6g s", gap)))
		const runBytes = 32
		return c.src.Budget.Reserve(1, runBytes)
	}
	return nil
}

func (c *timeline) flush(b *format.Block) {
	for _, a := range c.waiting {
		b.Events = append(b.Events, c.event(a))
	}
}

func (c *timeline) event(a Annotation) format.Event {
	start := c.sample(a.Onset)
	return format.Event{Span: emg.Span{Start: start, End: max(start, c.sample(a.Onset+a.Duration))}, Text: a.Text}
}

// sample returns the sample at a time, or the first after the break that it is in.
func (c *timeline) sample(time float64) int64 {
	next := max(1, sort.Search(len(c.runs), func(i int) bool { return c.runs[i].time > time }))
	var in run
	if len(c.runs) > 0 {
		in = c.runs[next-1]
	}
	records := float64(in.record)
	if c.Duration > 0 {
		records += (time - in.time) / c.Duration
	}
	if next < len(c.runs) {
		records = min(records, float64(c.runs[next].record))
	}
	return format.NearestSample(records * c.samples)
}
