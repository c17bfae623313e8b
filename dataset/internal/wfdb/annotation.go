package wfdb

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/semg-go/semg/internal/input"
)

// Annotation is a note on a frame.
type Annotation struct {
	Frame float64
	// Text is the mnemonic of the annotation's code and then its free text. A
	// comment has the text alone.
	Text string
}

// The codes with a meaning of their own. Those after skip add to the annotation
// before them.
const (
	comment = 22
	skip    = 59
	aux     = 63
)

// mnemonics has the character of each standard code.
const mnemonics = ` NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r`

type rawAnnotation struct {
	code int
	time int64
	text string
}

// ReadAnnotations reads a file in the MIT format for a record of so many frames
// a second.
func ReadAnnotations(r io.Reader, rate float64, budget *input.Budget) ([]Annotation, error) {
	raw, err := readRaw(r, budget)
	if err != nil {
		return nil, err
	}
	var annotations []Annotation
	scale, defining, names := 1.0, false, map[int]string{}
	for _, a := range raw {
		// Comments on the first frame can set the unit of time and name codes.
		setting := a.code == comment && a.time == 0
		resolution, isResolution := strings.CutPrefix(a.text, "## time resolution: ")
		switch fields := strings.Fields(a.text); {
		case a.code == 0:
		case setting && isResolution && number(resolution) > 0:
			scale = rate / number(resolution)
		case setting && strings.HasPrefix(a.text, "## "):
			defining = a.text == "## annotation type definitions"
		case setting && defining && len(fields) >= 2:
			names[int(integer(fields[0]))] = fields[1]
		default:
			annotations = append(annotations, Annotation{float64(a.time) * scale, a.describe(names)})
		}
	}
	return annotations, nil
}

func (a rawAnnotation) describe(names map[int]string) string {
	name, named := names[a.code]
	switch {
	case named:
	case a.code == comment && a.text != "":
		return a.text
	case a.code < len(mnemonics) && mnemonics[a.code] != ' ':
		name = mnemonics[a.code : a.code+1]
	default:
		name = fmt.Sprintf("[%d]", a.code)
	}
	return strings.TrimSpace(name + " " + a.text)
}

// readRaw reads words of a 6-bit code and a 10-bit count, which for an annotation
// is the time since the last. A word of zero ends them.
func readRaw(r io.Reader, budget *input.Budget) (raw []rawAnnotation, err error) {
	var b []byte
	take := func(n int) bool {
		if b, err = input.Take(b, r, n); err == nil && len(b) < n {
			err = fmt.Errorf("%w: the annotations have no end mark", input.ErrTruncated)
		}
		return err == nil
	}
	le, time := binary.LittleEndian, int64(0)
	for err == nil && take(2) {
		const annotationBytes = 128
		switch code, count := int(b[1]>>2), int(le.Uint16(b)&1023); {
		case code == 0 && count == 0:
			_, err = input.Skip(r, math.MaxInt64) // verifies any gzip
			return raw, err
		case code < skip:
			time += int64(count)
			raw, err = append(raw, rawAnnotation{code: code, time: time}), budget.Reserve(1, annotationBytes)
		case code == skip && take(4): // the high half comes first
			time += int64(int16(le.Uint16(b)))<<16 | int64(le.Uint16(b[2:]))
		case code == aux && take(count+count%2) && len(raw) > 0:
			raw[len(raw)-1].text, err = input.Text(b[:count]), budget.Reserve(int64(count), 2)
		}
	}
	return nil, err
}
