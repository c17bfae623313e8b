package edf

import (
	"bytes"
	"math"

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
