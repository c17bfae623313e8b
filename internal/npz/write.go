package npz

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"strings"
)

// Add writes an array of row-major values to an archive.
func Add(archive *zip.Writer, name string, dims []int, values []float32) error {
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name + extension, Method: zip.Store})
	if err != nil {
		return err
	}
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(dims), "[]"), " ", ", ")
	if len(dims) == 1 {
		shape += ","
	}
	text := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%s), }", shape)
	// Spaces and a line end bring the values to a multiple of 64 bytes.
	const start = magic + "\x01\x00"
	text += strings.Repeat(" ", 63-(len(start)+2+len(text))%64) + "\n"
	if _, err := w.Write(append(binary.LittleEndian.AppendUint16([]byte(start), uint16(len(text))), text...)); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, values)
}
