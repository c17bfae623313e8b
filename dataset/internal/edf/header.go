// Package edf parses the headers and annotations of EDF (Kemp and others, 1992),
// EDF+ (Kemp and Olivan, 2003) and their 24-bit twin BDF.
//
// A file is a header of text fields and a row of records of one duration. A
// record holds a run of samples of each signal in turn.
package edf

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/semg-go/semg/internal/input"
)

// partSize is the bytes of the header for the file, and for each signal.
const partSize = 256

// Header describes a file.
type Header struct {
	Width         int     // bytes in a sample: 2, or 3 for BDF
	Discontinuous bool    // time may pass between records
	Records       int64   // 0 if the writer did not come back to fill it in
	Duration      float64 // of a record, in seconds
	RecordBytes   int64
	Signals       []Signal
}

// Signal describes one signal.
type Signal struct {
	Label, Transducer, Unit string
	Samples                 int   // in a record
	Start                   int64 // the place of its first byte in a record
	// A physical value is Gain*digital + Offset. Both are NaN if the ranges of
	// the header give no such line.
	Gain, Offset float64
}

// IsAnnotations reports whether s holds text in place of samples.
func (s Signal) IsAnnotations() bool {
	return strings.EqualFold(s.Label, "EDF Annotations") || strings.EqualFold(s.Label, "BDF Annotations")
}

var dateAndTime = regexp.MustCompile(`^([ \d]\d[^\d ]){2}\w\w([ \d]\d[^\d ]){2}[ \d]\d$`)

// Match reports whether a file that starts with head is EDF or BDF. A table of
// numbers can start as EDF does, so the date or the header's size must fit too.
func Match(head []byte) bool {
	switch {
	case bytes.HasPrefix(head, []byte("\xffBIOSEMI")):
		return true
	case len(head) < 8 || input.Text(head[:8]) != "0" || head[0] != '0' || head[1] == 0 && head[2] != 0:
		return false
	case len(head) < partSize:
		return len(head) > 8 && !bytes.ContainsAny(head, "\r\n")
	}
	return dateAndTime.Match(head[168:184]) || number(head[184:192]) == partSize*(number(head[252:256])+1)
}

// ReadHeader reads up to the first record.
func ReadHeader(r io.Reader) (Header, error) {
	b, err := take(r, partSize)
	if err != nil {
		return Header{}, err
	}
	h := Header{Width: 2, Discontinuous: string(b[193:197]) == "DF+D", Duration: number(b[244:252])}
	if b[0] == 0xff {
		h.Width = 3
	}
	records, signals := number(b[236:244]), number(b[252:256])
	switch {
	case !isCount(signals) || signals < 1 || signals > 9999:
		return Header{}, badField("the number of signals", b[252:256])
	case number(b[184:192]) != partSize*(signals+1):
		return Header{}, badField(fmt.Sprintf("the size of a header for %v signals", signals), b[184:192])
	case !isCount(records) && records != -1:
		return Header{}, badField("the number of records", b[236:244])
	case !(h.Duration >= 0):
		return Header{}, badField("the duration of a record", b[244:252])
	}
	h.Records = max(0, int64(records))
	if b, err = take(r, partSize*int(signals)); err != nil {
		return Header{}, err
	}
	return h, h.parseSignals(b)
}

// parseSignals reads b, which has each field for all the signals before the next.
func (h *Header) parseSignals(b []byte) error {
	h.Signals = make([]Signal, len(b)/partSize)
	for i := range h.Signals {
		field := func(start, width int) []byte { return b[start*len(h.Signals)+i*width:][:width] }
		s := Signal{Label: input.Text(field(0, 16)), Transducer: input.Text(field(16, 80)), Unit: input.Text(field(96, 8))}
		samples := number(field(216, 8))
		if !isCount(samples) {
			return badField(fmt.Sprintf("the samples in a record of signal %d", i+1), field(216, 8))
		}
		s.Samples, s.Start = int(samples), h.RecordBytes
		h.RecordBytes += int64(s.Samples) * int64(h.Width)

		low, high, digitalLow, digitalHigh := number(field(104, 8)), number(field(112, 8)), number(field(120, 8)), number(field(128, 8))
		if s.Gain = (high - low) / (digitalHigh - digitalLow); math.IsInf(s.Gain, 0) {
			s.Gain = math.NaN()
		}
		s.Offset = low - s.Gain*digitalLow
		h.Signals[i] = s
	}
	return nil
}

func take(r io.Reader, n int) ([]byte, error) {
	b, err := input.Take(nil, r, n)
	if err == nil && len(b) < n {
		err = fmt.Errorf("%w: it ends inside the EDF header", input.ErrTruncated)
	}
	return b, err
}

// number returns the finite value of a field, or NaN. Some writers use the
// decimal comma of their locale.
func number(field []byte) float64 {
	v, err := strconv.ParseFloat(strings.Replace(input.Text(field), ",", ".", 1), 64)
	if err != nil || math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

func isCount(v float64) bool { return v >= 0 && v < 1e8 && v == math.Trunc(v) }

func badField(what string, field []byte) error {
	return fmt.Errorf("%w: the EDF header gives %q as %s", input.ErrFormat, input.Text(field), what)
}
