package device

import (
	"encoding/binary"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/semg-go/semg/emg"
)

// Output is a decision as another program, such as a game or a robot, is told it.
// Its methods allocate only to grow dst.
type Output struct {
	Gesture    string    `json:"gesture"`
	Label      emg.Label `json:"label"`
	Confidence float64   `json:"confidence"` // from 0 to 1
	Strength   float64   `json:"strength"`   // from 0 to 1
	Start      float64   `json:"start"`      // seconds from the first sample
	End        float64   `json:"end"`
}

// NewOutput returns the output for a decision on a stream of a rate. Its Strength is
// 1 for a gesture and otherwise 0, for the caller to replace if it has a better one.
func NewOutput(d emg.Decision, classes emg.Classes, rate float64) Output {
	o := Output{
		Gesture: classes.Name(d.Label), Label: d.Label, Confidence: d.Confidence,
		Start: float64(d.Span.Start) / rate, End: float64(d.Span.End) / rate,
	}
	if d.Label.IsGesture() {
		o.Strength = 1
	}
	return o
}

// AppendJSON appends a JSON object and a line end. A number that is not finite is null.
func (o Output) AppendJSON(dst []byte) []byte {
	dst = appendJSONString(append(dst, `{"gesture":`...), o.Gesture)
	dst = strconv.AppendInt(append(dst, `,"label":`...), int64(o.Label), 10)
	dst = appendNumber(append(dst, `,"confidence":`...), o.Confidence)
	dst = appendNumber(append(dst, `,"strength":`...), o.Strength)
	dst = appendNumber(append(dst, `,"start":`...), o.Start)
	dst = appendNumber(append(dst, `,"end":`...), o.End)
	return append(dst, "}\n"...)
}

func appendJSONString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		const hex = "0123456789abcdef"
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ' || 0x7F <= r && r <= 0x9F:
			dst = append(dst, '\\', 'u', '0', '0', hex[r>>4], hex[r&15])
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

func appendNumber(dst []byte, v float64) []byte {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return append(dst, "null"...)
	}
	return strconv.AppendFloat(dst, v, 'g', -1, 64)
}

// AppendOSC appends an Open Sound Control 1.0 message to /semg/gesture. Its
// arguments, of the types "siff", are the gesture, label, confidence and strength.
func (o Output) AppendOSC(dst []byte) []byte {
	dst = appendOSCString(appendOSCString(appendOSCString(dst, "/semg/gesture"), ",siff"), o.Gesture)
	dst = binary.BigEndian.AppendUint32(dst, uint32(o.Label))
	dst = binary.BigEndian.AppendUint32(dst, math.Float32bits(float32(o.Confidence)))
	return binary.BigEndian.AppendUint32(dst, math.Float32bits(float32(o.Strength)))
}

// appendOSCString ends a string with one to four NULs, at a multiple of four bytes.
// A NUL within it would end it early, and becomes a space.
func appendOSCString(dst []byte, s string) []byte {
	for i := range len(s) {
		if dst = append(dst, s[i]); s[i] == 0 {
			dst[len(dst)-1] = ' '
		}
	}
	return append(dst, "\x00\x00\x00\x00"[len(s)%4:]...)
}
