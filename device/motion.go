package device

import (
	"encoding/binary"
	"math"
)

// MotionOutput is a vector of continuous outputs, such as a recognize.MotionModel gives,
// as another program is told it. Its methods allocate only to grow dst.
type MotionOutput struct {
	Names  []string  `json:"names"`
	Values []float64 `json:"values"`
	Start  float64   `json:"start"` // seconds from the first sample
	End    float64   `json:"end"`
}

// AppendJSON appends a JSON object and a line end. A number that is not finite is null.
func (o MotionOutput) AppendJSON(dst []byte) []byte {
	dst = appendList(append(dst, `{"names":`...), o.Names, appendJSONString)
	dst = appendList(append(dst, `,"values":`...), o.Values, appendNumber)
	dst = appendNumber(append(dst, `,"start":`...), o.Start)
	dst = appendNumber(append(dst, `,"end":`...), o.End)
	return append(dst, "}\n"...)
}

func appendList[T any](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(dst, item)
	}
	return append(dst, ']')
}

// AppendOSC appends an Open Sound Control 1.0 message to /semg/motion, with a float for
// each value.
func (o MotionOutput) AppendOSC(dst []byte) []byte {
	dst = append(appendOSCString(dst, "/semg/motion"), ',')
	for range o.Values {
		dst = append(dst, 'f')
	}
	dst = append(dst, "\x00\x00\x00\x00"[(len(o.Values)+1)%4:]...)
	for _, v := range o.Values {
		dst = binary.BigEndian.AppendUint32(dst, math.Float32bits(float32(v)))
	}
	return dst
}
