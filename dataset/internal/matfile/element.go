package matfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/semg-go/semg/internal/input"
)

// A dataType says how the bytes of an element are stored.
type dataType uint32

const (
	miInt8       dataType = 1
	miUint8      dataType = 2
	miInt16      dataType = 3
	miUint16     dataType = 4
	miInt32      dataType = 5
	miUint32     dataType = 6
	miSingle     dataType = 7
	miDouble     dataType = 9
	miInt64      dataType = 12
	miUint64     dataType = 13
	miMatrix     dataType = 14
	miCompressed dataType = 15
	miUTF8       dataType = 16
	miUTF16      dataType = 17
	miUTF32      dataType = 18
)

const tagSize = 8

// An element is a tagged run of bytes. Reading it gives io.EOF at its declared
// end only: the stream beneath must give an error of its own if it ends sooner.
type element struct {
	io.LimitedReader
	typ     dataType
	padding int64
}

// next reads the tag of the next element inside e.
func (e *element) next(order binary.ByteOrder) (*element, error) {
	if e.N < tagSize {
		return nil, malformed("an array ends before all its parts")
	}
	var tag [tagSize]byte
	if _, err := io.ReadFull(e, tag[:4]); err != nil {
		return nil, err
	}
	word := order.Uint32(tag[:])
	// An element of up to four bytes can share eight with a short tag.
	if size := int64(word >> 16); size != 0 {
		if size > 4 {
			return nil, malformed("a short element declares %d bytes", size)
		}
		return &element{io.LimitedReader{R: e, N: size}, dataType(word & 0xffff), 4 - size}, nil
	}
	if _, err := io.ReadFull(e, tag[4:]); err != nil {
		return nil, err
	}
	size := int64(order.Uint32(tag[4:]))
	if size > e.N {
		return nil, malformed("an element declares %d bytes where %d are left", size, e.N)
	}
	// Some writers leave out the padding of an array's last part.
	return &element{io.LimitedReader{R: e, N: size}, dataType(word), min(-size&7, e.N-size)}, nil
}

// skip passes over what is left of e.
func (e *element) skip() error {
	e.N, e.padding = e.N+e.padding, 0
	_, err := io.Copy(io.Discard, e)
	return err
}

// take reads n bytes. Its memory grows with the bytes that arrive, so n need
// not be trusted.
func (e *element) take(n int64) ([]byte, error) {
	buf := bytes.NewBuffer(make([]byte, 0, min(n, chunkSize)+bytes.MinRead))
	_, err := io.CopyN(buf, e, n)
	return buf.Bytes(), err
}

// endless turns the end of a stream into the error atEnd.
type endless struct {
	r     io.Reader
	atEnd error
}

func (e endless) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	switch {
	case !isEnd(err):
		return n, err
	case n > 0: // these may be all the bytes that are needed
		return n, nil
	}
	return 0, e.atEnd
}

func isEnd(err error) bool {
	return err == io.EOF || err == io.ErrUnexpectedEOF //nolint:errorlint // readers return these unwrapped
}

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", input.ErrFormat, fmt.Sprintf(format, args...))
}
