package matfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/semg-go/semg/internal/input"
)

const headerSize = 128

// Match reports whether a file that starts with head is a MAT file of any level.
func Match(head []byte) bool {
	return bytes.HasPrefix(head, []byte("MATLAB 5.0 MAT-file")) || isLevel4(head) ||
		len(head) >= headerSize && slices.Contains([]string{"\x00\x01IM", "\x01\x00MI", "\x00\x02IM"}, string(head[124:headerSize]))
}

// parseHeader returns the byte order of a file, given its first headerSize
// bytes or all of a shorter one.
func parseHeader(h []byte) (binary.ByteOrder, error) {
	switch {
	case isLevel4(h):
		return nil, resave("a MAT level 4 file")
	case bytes.HasPrefix(h, []byte("\x89HDF")):
		return nil, resave("an HDF5 file")
	case bytes.HasPrefix(h, []byte("# Created by Octave")):
		return nil, resave("an Octave text file")
	case len(h) < headerSize && bytes.HasPrefix(h, []byte("MATLAB")[:min(len(h), 6)]):
		return nil, fmt.Errorf("%w: it ends after %d bytes, inside the MAT header", input.ErrTruncated, len(h))
	case len(h) < headerSize:
		return nil, fmt.Errorf("%w: not a MAT file, or one truncated to %d bytes", input.ErrFormat, len(h))
	}

	var order binary.ByteOrder
	switch string(h[126:]) {
	case "IM":
		order = binary.LittleEndian
	case "MI":
		order = binary.BigEndian
	default:
		return nil, fmt.Errorf("%w: not a MAT file; it starts with %q", input.ErrFormat, h[:16])
	}
	switch version := order.Uint16(h[124:]); version >> 8 {
	case 1:
		return order, nil
	case 2:
		return nil, resave("a MAT 7.3 file, which is HDF5")
	default:
		return nil, resave(fmt.Sprintf("a MAT file of the unknown version %#04x", version))
	}
}

func resave(what string) error {
	return fmt.Errorf("%w: %s; load it and save it again with save(filename, '-v7')", input.ErrUnsupported, what)
}

// isLevel4 recognises the five integers that start a level 4 file: a type code
// of four decimal digits, rows, columns, a complex flag and a name's length.
func isLevel4(h []byte) bool {
	if len(h) < 20 {
		return false
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		code, imaginary, name := order.Uint32(h), order.Uint32(h[12:]), order.Uint32(h[16:])
		if code < 5000 && code%1000 <= 52 && imaginary <= 1 && name > 0 && name < 256 {
			return true
		}
	}
	return false
}
