package device

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

const (
	agreeingLines = 5       // in a row, that settle the shape
	maxPreamble   = 1000    // lines before those
	maxLine       = 1 << 16 // bytes
	maxHeard      = 1 << 24 // bytes that are kept while listening
	maxChannels   = 1024
	backlog       = 300 * time.Millisecond // in which lines may come from a buffer
	timing        = 2 * time.Second        // for which they are counted after that
)

// OpenLines returns the source of a sensor that prints a line of text for each
// sample. It listens to find what opt leaves open, and then gives the samples that
// it heard, too. It closes r if it fails, and otherwise when the source is closed.
//
// The cells are those of [Lines], or pairs such as "left:512,right:498". Unless
// opt places the channels, they are the numbers of a line, less any at either end
// that a header or a pair names as a clock, a counter or a label. The rate is that
// of a comment such as dataset.WriteCSV writes, or else of opt, or else it is measured
// over two seconds.
func OpenLines(ctx context.Context, r io.ReadCloser, opt Options) (Source, error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", emg.ErrConfig)
	}
	l := &listener{Options: opt.withDefaults(), pump: newPump(r)}
	source, err := l.open(ctx)
	if err != nil {
		_ = l.pump.close() // the first error is the one to tell
		return nil, err
	}
	return source, nil
}

// A listener finds the layout and the rate of a sensor's lines.
type listener struct {
	Options
	pump   *pump
	heard  []byte
	parsed int      // bytes of those in whole lines
	count  int      // of those lines, but for blank ones
	lines  [][]byte // the first of them, with the blank ones
	shapes []shape  // of each
}

func (l *listener) open(ctx context.Context) (Source, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	s, err := l.findShape(ctx)
	if err != nil {
		return nil, err
	}
	names, err := l.placeChannels(s, l.readPreamble(s))
	if err != nil {
		return nil, err
	}
	if l.Rate == 0 {
		if l.Rate, err = l.measureRate(ctx); err != nil {
			return nil, err
		}
	}
	if l.Fresh {
		l.heard, l.Skip = l.heard[l.parsed:], 0
	}
	decoder := l.Stage(l.Report)
	if s.names != nil {
		decoder = emg.Then(&unnamer{names: s.names}, decoder)
	}
	return newReaderSource(l.pump, Info{Format: l.format(), Names: names}, decoder, l.heard), l.Lines.Validate()
}

// hear waits for more bytes, and counts their lines.
func (l *listener) hear(ctx context.Context) error {
	p, err := l.pump.next(ctx)
	for l.heard = append(l.heard, p...); ; {
		rest := l.heard[l.parsed:]
		end := bytes.IndexAny(rest, "\r\n")
		if end < 0 {
			return err
		}
		crlf := end == 0 && rest[0] == '\n' && l.parsed > 0 && l.heard[l.parsed-1] == '\r'
		line := bytes.TrimSpace(bytes.TrimPrefix(rest[:end], []byte("\ufeff")))
		if l.parsed += end + 1; len(line) > 0 {
			l.count++
		}
		if !crlf && len(l.lines)-l.Skip < maxPreamble {
			l.lines = append(l.lines, line)
		}
	}
}

var errTimeout = errors.New("timed out")

// findShape listens until some lines in a row agree. If the stream ends or stalls
// before that, the commonest shape will do.
func (l *listener) findShape(ctx context.Context) (shape, error) {
	patience, cancel := context.WithTimeoutCause(ctx, l.Timeout, errTimeout)
	defer cancel()
	var last shape
	var err error
	for run := 0; err == nil && len(l.lines)-l.Skip < maxPreamble && len(l.heard)-l.parsed < maxLine && len(l.heard) < maxHeard; {
		err = l.hear(patience)
		for _, line := range l.lines[len(l.shapes):] {
			s := shapeOf(line, l.DecimalComma)
			if l.shapes = append(l.shapes, s); len(line) == 0 || len(l.shapes) <= l.Skip {
				continue
			}
			if !s.equal(last) {
				last, run = s, 0
			}
			if run++; run == agreeingLines && s.numbers > 0 {
				return s, nil
			}
		}
	}
	if ctx.Err() != nil {
		return shape{}, context.Cause(ctx)
	}
	if s, ok := l.commonest(); ok && err != nil {
		return s, nil
	}
	return shape{}, l.explain(err)
}

// commonest returns the shape of over half the lines that have numbers.
func (l *listener) commonest() (shape, bool) {
	numeric := slices.DeleteFunc(slices.Clone(l.shapes[min(l.Skip, len(l.shapes)):]), func(s shape) bool { return s.numbers == 0 })
	for _, s := range numeric {
		if others := slices.DeleteFunc(slices.Clone(numeric), s.equal); 2*len(others) < len(numeric) {
			return s, true
		}
	}
	return shape{}, false
}

// explain says why no shape was found, given what ended the search.
func (l *listener) explain(err error) error {
	sample := l.heard[max(0, len(l.heard)-60):]
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, errTimeout):
		return err
	case len(l.heard) == 0 && errors.Is(err, io.EOF):
		return fmt.Errorf("%w: the stream ended before any samples came", ErrMissing)
	case len(l.heard) == 0:
		return fmt.Errorf("%w: nothing came within %v; check that the sensor is on and sending", ErrMissing, l.Timeout)
	case bytes.ContainsFunc(sample, func(r rune) bool { return r == 0xFFFD || r < '\t' }):
		return fmt.Errorf("%w: %q is not text; check the baud rate, or decode binary frames with Frames", ErrFormat, sample)
	}
	return fmt.Errorf("%w: no %d lines in a row have the same cells of numbers, in what ends %q; print all the channels of a sample on one line",
		ErrFormat, agreeingLines, sample)
}

// measureRate fits a line to the count of lines against time.
func (l *listener) measureRate(ctx context.Context) (float64, error) {
	patience, cancel := context.WithTimeoutCause(ctx, backlog+2*timing, errTimeout)
	defer cancel()
	var n, sumT, sumC, sumTT, sumTC, sumCC float64
	for start := time.Now(); time.Since(start) < backlog+timing; {
		if err := l.hear(patience); ctx.Err() != nil {
			return 0, context.Cause(ctx)
		} else if err != nil || len(l.heard) > maxHeard {
			return 0, fmt.Errorf("%w: the lines did not come steadily for %v, so their rate cannot be measured; set Rate", emg.ErrRate, timing)
		}
		if t, c := time.Since(start).Seconds(), float64(l.count); t > backlog.Seconds() {
			n, sumT, sumC, sumTT, sumTC, sumCC = n+1, sumT+t, sumC+c, sumTT+t*t, sumTC+t*c, sumCC+c*c
		}
	}
	varT, varC, covariance := n*sumTT-sumT*sumT, n*sumCC-sumC*sumC, n*sumTC-sumT*sumC
	if n < 4 || !(covariance > 0.99*math.Sqrt(varT*varC)) {
		return 0, fmt.Errorf("%w: the lines come too unevenly for their rate to be measured; set Rate", emg.ErrRate)
	}
	return roundRate(covariance / varT), nil
}

// roundRate returns a customary rate within 1.5% of a measured one, or else three
// digits of that.
func roundRate(rate float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(rate)))
	for _, customary := range []float64{math.Round(2*rate/decade) * decade / 2, 1.25 * decade, math.Exp2(math.Round(math.Log2(rate)))} {
		if math.Abs(customary-rate) <= 0.015*rate {
			return customary
		}
	}
	return math.Round(100*rate/decade) * decade / 100
}
