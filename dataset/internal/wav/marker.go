package wav

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/internal/input"
)

// A cue is a marker. Its text is its label, or else its identifier.
type cue struct{ id, sample uint32 }

// parseCues reads a count and then points of six words, of which the first is
// the identifier and the last the position.
func (w *Reader) parseCues(b []byte) {
	for b = b[min(4, len(b)):]; len(b) >= 24; b = b[24:] {
		w.cues = append(w.cues, cue{w.order.Uint32(b), w.order.Uint32(b[20:])})
	}
}

// parseTexts reads the labl chunks of a list of associated data.
func (w *Reader) parseTexts(b []byte) {
	if len(b) < 4 || string(b[:4]) != "adtl" {
		return
	}
	for b = b[4:]; len(b) >= 8; {
		size := int(min(int64(w.order.Uint32(b[4:])), int64(len(b)-8)))
		if string(b[:4]) == "labl" && size >= 4 {
			w.texts[w.order.Uint32(b[8:])] = input.Text(b[12 : 8+size])
		}
		b = b[min(8+size+size%2, len(b)):]
	}
}

func (w *Reader) markers() []format.Event {
	markers := make([]format.Event, len(w.cues))
	for i, c := range w.cues {
		markers[i] = format.PointEvent(int64(c.sample), cmp.Or(w.texts[c.id], strconv.FormatUint(uint64(c.id), 10)))
	}
	slices.SortStableFunc(markers, func(a, b format.Event) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return markers
}
