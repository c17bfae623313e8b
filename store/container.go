package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strings"
)

// A file is the magic, the version, the length of the body, the body, and the
// checksum of all that.
const (
	magic        = "\x89sEMG\r\n\x1a" // as in PNG, a transfer as text spoils it
	version      = 1
	versionAt    = len(magic)
	lengthAt     = versionAt + 4
	headerSize   = lengthAt + 8
	checksumSize = 4
)

// The body is one value. A value begins with one of these.
const (
	tagBool     = 'b'
	tagInt      = 'i'
	tagFloat    = 'd'
	tagString   = 's'
	tagInts     = 'I'
	tagFloats   = 'D'
	tagFloat32s = 'F'
	tagList     = 'l'
	tagRecord   = 'r'
	tagPart     = 'p'
)

var le = binary.LittleEndian

// seal completes a file that has room for the header and then a body.
func seal(file []byte) []byte {
	copy(file, magic)
	le.PutUint32(file[versionAt:], version)
	le.PutUint64(file[lengthAt:], uint64(len(file)-headerSize))
	return le.AppendUint32(file, crc32.ChecksumIEEE(file))
}

// unseal reads a file of at most limit bytes and returns its body.
func unseal(r io.Reader, limit int64) ([]byte, error) {
	header := make([]byte, headerSize)
	n, err := io.ReadFull(r, header)
	switch start := string(header[:min(n, len(magic))]); {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, err
	case !strings.HasPrefix(magic, start):
		return nil, fmt.Errorf("%w: it is not a semg model, for it begins with %q", ErrKind, start)
	case n < headerSize:
		return nil, fmt.Errorf("%w: it is cut short, after %d bytes", ErrDamaged, n)
	}
	switch v := le.Uint32(header[versionAt:]); {
	case v == 0:
		return nil, fmt.Errorf("%w: there is no version 0", ErrDamaged)
	case v > version:
		return nil, fmt.Errorf("%w: it is of version %d, and this release reads up to %d; upgrade semg", ErrNewer, v, version)
	}
	length := le.Uint64(header[lengthAt:])
	if room := min(limit, math.MaxInt) - int64(headerSize+checksumSize); room < 0 || length > uint64(room) {
		return nil, fmt.Errorf("%w: it declares a body of %d bytes, and a file may have %d; unless it is damaged, raise Limits.FileBytes",
			ErrLimit, length, limit)
	}
	// The buffer grows with what arrives, not with what is declared.
	want := int(length) + checksumSize
	rest, err := io.ReadAll(io.LimitReader(r, int64(want)))
	if err != nil {
		return nil, err
	}
	if len(rest) < want {
		return nil, fmt.Errorf("%w: it is cut short, after %d of %d bytes", ErrDamaged, headerSize+len(rest), headerSize+want)
	}
	body := rest[:length]
	if crc32.Update(crc32.ChecksumIEEE(header), crc32.IEEETable, body) != le.Uint32(rest[length:]) {
		return nil, fmt.Errorf("%w: the checksum does not match", ErrDamaged)
	}
	return body, nil
}
