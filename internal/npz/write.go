package npz

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// Add writes an array of row-major values to an archive.
func Add(archive *zip.Writer, name string, dims []int, values []float32) error {
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name + Extension, Method: zip.Store})
	if err != nil {
		return err
	}
	if err := WriteHeader(w, dims, "", Field{Type: "<f4", Count: 1}); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, values)
}

// WriteHeader starts an .npy file of row-major values. The array is structured
// if the fields have names. The header is Python, so it may end in a comment.
func WriteHeader(w io.Writer, dims []int, comment string, fields ...Field) error {
	descr := "'" + fields[0].Type + "'"
	if fields[0].Name != "" {
		tuples := make([]string, len(fields))
		for i, f := range fields {
			tuples[i] = fmt.Sprintf("(%s, '%s'", strconv.QuoteToASCII(f.Name), f.Type)
			if f.Count != 1 {
				tuples[i] += ", " + tuple(f.Count)
			}
			tuples[i] += ")"
		}
		descr = "[" + strings.Join(tuples, ", ") + "]"
	}
	text := fmt.Sprintf("{'descr': %s, 'fortran_order': False, 'shape': %s, }", descr, tuple(dims...))
	if comment != "" {
		text += " # " + comment
	}

	const alignment = 64
	version, lengthBytes := 1, 2
	if len(text) > math.MaxUint16-alignment {
		version, lengthBytes = 2, 4
	}
	start := append([]byte(Magic), byte(version), 0)
	text += strings.Repeat(" ", alignment-1-(len(start)+lengthBytes+len(text))%alignment) + "\n"
	start = binary.LittleEndian.AppendUint32(start, uint32(len(text)))[:len(start)+lengthBytes]
	_, err := w.Write(append(start, text...))
	return err
}

func tuple(dims ...int) string {
	text := strings.ReplaceAll(strings.Trim(fmt.Sprint(dims), "[]"), " ", ", ")
	if len(dims) == 1 {
		text += ","
	}
	return "(" + text + ")"
}
