// Package wfdb parses the header, signal and annotation files of PhysioNet's
// Waveform Database records.
//
// A header has a line for the record and one for each signal. A signal file is
// a row of frames, each with one or more samples of each of its signals.
package wfdb

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/textfile"
)

// Header describes a record.
type Header struct {
	Rate    float64 // frames a second; 0 if it is not stated
	Frames  int64   // 0 if it is not stated
	Signals []Signal
}

// Signal describes one signal.
type Signal struct {
	File        string
	Format      int
	PerFrame    int     // samples in a frame
	Skew        int     // frames that precede its first
	Offset      int64   // bytes of File that precede the samples
	Gain        float64 // steps in a unit; 0 if it is not calibrated
	Baseline    float64 // the step that stands for 0
	Unit        string
	Initial     float64 // where the differences of format 8 start
	Checksum    uint16  // the sum of the samples
	HasChecksum bool
	Description string
}

// maxSignals is as many as EDF can hold.
const maxSignals = 9999

const decimal = `[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`

var (
	// name[/segments] signals [rate[/counter] [frames ...]]
	recordLine = regexp.MustCompile(`^[\w.-]+(/\d+)?\s+(\d{1,9})(?:\s+(` + decimal + `)(?:/\S*)?(?:\s+(\d{1,18})(?:\s.*)?)?)?$`)
	// file format[xsamples][:skew][+offset] [gain[(baseline)][/unit] [bits [zero [initial [checksum [block]]]]] [description]]
	signalLine = regexp.MustCompile(`^(\S+)\s+(\d{1,3})(?:x(\d{1,6}))?(?::(\d{1,9}))?(?:\+(\d{1,18}))?` +
		`(?:\s+(` + decimal + `)(?:\((` + decimal + `)\))?(?:/(\S*))?((?:\s+[-+]?\d{1,18}){0,5})(?:\s+(.*))?)?$`)
	signalFile  = regexp.MustCompile(`\.[A-Za-z]\w*$`)
	segmentLine = regexp.MustCompile(`^\S+\s+\d+$`)
)

// Match reports whether a file that starts with head is a header. A table with
// a column of words can look like one, so the first signal's file must have an
// extension, or the lines must be just those of the record and its signals.
func Match(head []byte) bool {
	var lines []string
	for line := range strings.FieldsFuncSeq(strings.TrimPrefix(string(head), "\ufeff"), func(c rune) bool { return c == '\n' || c == '\r' }) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			if lines = append(lines, line); len(lines) > 2 && recordLine.FindString(lines[0]) == "" {
				break
			}
		}
	}
	if len(lines) < 2 {
		return false
	}
	record := recordLine.FindStringSubmatch(lines[0])
	if record == nil {
		return false
	}
	if record[1] != "" {
		return segmentLine.MatchString(lines[1])
	}
	signal := signalLine.FindStringSubmatch(lines[1])
	if signal == nil || signalFile.MatchString(signal[1]) {
		return signal != nil
	}
	return integer(record[2]) == int64(len(lines)-1) && !slices.ContainsFunc(lines, func(line string) bool { return line[0]-'0' <= 9 || line[0] == '-' }) &&
		!slices.ContainsFunc(lines[1:], func(line string) bool {
			m := signalLine.FindStringSubmatch(line)
			return m == nil || !isCoding(int(integer(m[2])))
		})
}

// ReadHeader reads the header of a record of one segment.
func ReadHeader(r io.Reader, budget *input.Budget) (Header, error) {
	var h Header
	want := -1
	lines := textfile.NewScanner(r)
	for lines.Scan() {
		line := strings.TrimSpace(string(lines.Line()))
		if line == "" || line[0] == '#' || len(h.Signals) == want {
			continue
		}
		const signalBytes = 512
		err := budget.Reserve(signalBytes+int64(len(line)), 1)
		if err == nil && want < 0 {
			want, err = h.parseRecord(line)
		} else if err == nil {
			err = h.parseSignal(line)
		}
		if err != nil {
			return Header{}, fmt.Errorf("line %d of the WFDB header: %w", lines.Number(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return Header{}, err
	}
	if len(h.Signals) != want {
		return Header{}, fmt.Errorf("%w: the WFDB header describes %d of its %d signals", input.ErrTruncated, len(h.Signals), max(want, 1))
	}
	return h, nil
}

func (h *Header) parseRecord(line string) (signals int, err error) {
	m := recordLine.FindStringSubmatch(line)
	switch {
	case m == nil || !(number(m[3]) >= 0) || integer(m[2]) == 0:
		return 0, fmt.Errorf("%w: %.80q is not a record's name, signal count and rate", input.ErrFormat, line)
	case integer(m[2]) > maxSignals:
		return 0, fmt.Errorf("%w: a record of over %d signals", input.ErrUnsupported, maxSignals)
	case m[1] != "":
		return 0, fmt.Errorf("%w: a record in segments; open the header of each segment", input.ErrUnsupported)
	}
	h.Rate, h.Frames = number(m[3]), integer(m[4])
	return int(integer(m[2])), nil
}

func (h *Header) parseSignal(line string) error {
	m := signalLine.FindStringSubmatch(line)
	if m == nil || math.IsNaN(number(m[6])+number(m[7])) {
		return fmt.Errorf("%w: %.80q is not a signal's file, format and gain", input.ErrFormat, line)
	}
	var counts [5]string // bits, zero, initial value, checksum, block size
	copy(counts[:], strings.Fields(m[9]))
	h.Signals = append(h.Signals, Signal{
		File: m[1], Format: int(integer(m[2])), PerFrame: max(1, int(integer(m[3]))), Skew: int(integer(m[4])), Offset: integer(m[5]),
		Gain: number(m[6]), Baseline: number(cmp.Or(m[7], counts[1])), Unit: cmp.Or(m[8], "mV"),
		Initial: number(cmp.Or(counts[2], counts[1])), Checksum: uint16(integer(counts[3])), HasChecksum: counts[3] != "",
		Description: m[10],
	})
	return nil
}

// integer returns the value of digits that fit, or 0 for none.
func integer(digits string) int64 {
	n, _ := strconv.ParseInt(digits, 10, 64)
	return n
}

// number returns the value of a decimal, 0 for none, or NaN if it is too large.
func number(text string) float64 {
	v, err := strconv.ParseFloat(cmp.Or(text, "0"), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}
