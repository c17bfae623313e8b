package dataset

import (
	"fmt"
	"math"
	"sort"

	"github.com/semg-go/semg/dataset/internal/edf"
	"github.com/semg-go/semg/emg"
)

// An edfClock turns the annotations of EDF+ into events. The records of a
// discontinuous file are joined, so there a time has no place until the records
// around it have been read, and the events wait for the end.
type edfClock struct {
	src *source
	edf.Header
	lists   []edf.Signal // those that hold annotations
	samples float64      // in a record
	runs    []edfRun
	waiting []edf.Annotation
	found   []edf.Annotation
}

// An edfRun is where records without a break between them start.
type edfRun struct {
	time   float64
	record int64
}

// read takes the annotations of a record, which is number index from 0.
func (c *edfClock) read(b *Block, record []byte, index int64) error {
	c.found = c.found[:0]
	for _, s := range c.lists {
		var ok bool
		if c.found, ok = edf.AppendAnnotations(c.found, record[s.Start:][:s.Samples*c.Width]); !ok {
			c.src.warnf("malformed annotations are left out")
		}
	}
	found := c.found
	if len(found) > 0 && found[0].Text == "" {
		if err := c.stamp(b, found[0].Onset, index); err != nil {
			return err
		}
		found = found[1:]
	} else if c.Discontinuous {
		return fmt.Errorf("%w: record %d of a discontinuous file does not give its time", ErrFormat, index+1)
	}
	for _, a := range found {
		if !c.Discontinuous {
			b.Events = append(b.Events, c.event(a))
			continue
		}
		const annotationBytes = 64
		if err := c.src.budget.Reserve(annotationBytes+int64(len(a.Text)), 1); err != nil {
			return err
		}
		c.waiting = append(c.waiting, a)
	}
	return nil
}

// stamp notes the time at which a record starts.
func (c *edfClock) stamp(b *Block, time float64, index int64) error {
	if len(c.runs) == 0 {
		c.runs = append(c.runs, edfRun{time - float64(index)*c.Duration, 0})
		return nil
	}
	last := c.runs[len(c.runs)-1]
	gap := time - last.time - float64(index-last.record)*c.Duration
	switch {
	case math.Abs(gap) <= c.Duration/c.samples/2:
	case !c.Discontinuous:
		if math.Abs(gap) > c.Duration/2 {
			c.src.warnf("the file is marked as continuous, and read so, but the times of its records are not")
		}
	case time < last.time:
		return fmt.Errorf("%w: record %d starts at %v s, before an earlier one", ErrFormat, index+1, time)
	default:
		c.src.warnf("the recording has breaks; its parts are joined, with an event at each join")
		c.runs, b.Events = append(c.runs, edfRun{time, index}), append(b.Events, pointEvent(b.Start, fmt.Sprintf("break of %.6g s", gap)))
		const runBytes = 32
		return c.src.budget.Reserve(1, runBytes)
	}
	return nil
}

func (c *edfClock) flush(b *Block) {
	for _, a := range c.waiting {
		b.Events = append(b.Events, c.event(a))
	}
}

func (c *edfClock) event(a edf.Annotation) Event {
	start := c.place(a.Onset)
	return Event{Span: emg.Span{Start: start, End: max(start, c.place(a.Onset+a.Duration))}, Text: a.Text}
}

// place returns the sample at a time, or the first after the break that it is in.
func (c *edfClock) place(time float64) int64 {
	next := max(1, sort.Search(len(c.runs), func(i int) bool { return c.runs[i].time > time }))
	var run edfRun
	if len(c.runs) > 0 {
		run = c.runs[next-1]
	}
	records := float64(run.record)
	if c.Duration > 0 {
		records += (time - run.time) / c.Duration
	}
	if next < len(c.runs) {
		records = min(records, float64(c.runs[next].record))
	}
	return nearestSample(records * c.samples)
}
