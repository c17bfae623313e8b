package dataset

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/dataset/internal/edf"
	"github.com/semg-go/semg/dataset/internal/matfile"
	"github.com/semg-go/semg/dataset/internal/wav"
	"github.com/semg-go/semg/dataset/internal/wfdb"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/npz"
)

// headSize is how much of a file its format is recognised by.
const headSize = 4096

// A format is a kind of file that can be told from its first bytes.
type format struct {
	// match gets the first headSize bytes, or all of a shorter file.
	match func(head []byte) bool
	// open reads up to the samples, and calls choose on the source once.
	open func(*source) (decoder, error)
}

// formats is tried in order. What none matches is read as delimited text.
var formats = []format{
	{magic("\xd0\xcf\x11\xe0"), refuse("an Excel workbook; save the sheet as CSV")},
	{isWorkbook, refuse("a workbook; save the sheet as CSV")},
	{magic("\x89HDF"), refuse("an HDF5 file; export the signal as CSV, EDF, .npy or MAT with -v7")},
	{magic("MATLAB 7.3"), refuse("a MAT 7.3 file; in MATLAB, load it and save it again with save(name, '-v7')")},
	{edf.Match, openEDF},
	{wav.Match, openWAV},
	{magic(npz.Magic), openNPY},
	{magic("PK\x03\x04"), openNPZ},
	{matfile.Match, openMAT},
	{wfdb.Match, openWFDB},
}

// A decoder gives the samples of an opened file.
type decoder interface {
	// decode appends between 1 and n samples of the chosen channels to
	// b.Signal.Data, with their labels and events, or returns an error. At the
	// end that is io.EOF, and it may still append events. b.Start is the place of
	// the first sample, counting all that the decoder has given. The Reader
	// applies Options.Missing to values that are not finite, and counts the
	// result against Limits.MemoryBytes.
	decode(b *Block, n int) error
}

// A source is a file being read: its content, after any gzip and within the
// limits, and what has been learnt of it.
type source struct {
	*bufio.Reader
	path    string // empty for an io.Reader
	opt     Options
	budget  *input.Budget
	closers []io.Closer // closed with the Reader

	header Header
	rate   float64
	noRate string // ends the message for a missing rate

	declared int64 // numbers in the signal, if the file says
}

// warnf adds a warning, unless the header has it or is full of them.
func (s *source) warnf(format string, args ...any) {
	const most = 32
	if w := fmt.Sprintf(format, args...); len(s.header.Warnings) < most && !slices.Contains(s.header.Warnings, w) {
		s.header.Warnings = append(s.header.Warnings, w)
	}
}

// open recognises the content of r and reads up to its samples.
func (s *source) open(r io.Reader) (decoder, error) {
	var err error
	if s.Reader, err = s.unpack(r); err != nil {
		return nil, err
	}
	head, err := s.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if d, err := s.openByHeader(head); d != nil || err != nil {
		return d, err
	}
	for _, f := range formats {
		if f.match(head) {
			return f.open(s)
		}
	}
	d, err := openText(s)
	return d, s.missHeader(err)
}

// unpack returns the content of a file, without any layers of gzip and within
// the limits.
func (s *source) unpack(r io.Reader) (*bufio.Reader, error) {
	content := bufio.NewReaderSize(s.budget.File(r), headSize)
	for depth := 1; ; depth++ {
		head, err := content.Peek(3)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if string(head) != "\x1f\x8b\x08" {
			return content, nil
		}
		if err := s.budget.Nest(depth); err != nil {
			return nil, err
		}
		z, err := gzip.NewReader(content)
		if err != nil {
			return nil, gzipError(err)
		}
		content = bufio.NewReaderSize(s.budget.Decompressed(gunzipper{z}), headSize)
	}
}

func magic(prefix string) func([]byte) bool {
	return func(head []byte) bool { return bytes.HasPrefix(head, []byte(prefix)) }
}

// isWorkbook recognises the zip archives of Excel and OpenDocument by the names
// of their first members.
func isWorkbook(head []byte) bool {
	const firstName = 30
	return magic("PK\x03\x04")(head) && slices.ContainsFunc([]string{"[Content_Types].xml", "_rels/", "docProps/", "xl/", "mimetype"},
		func(name string) bool { return magic(name)(head[min(firstName, len(head)):]) })
}

func refuse(what string) func(*source) (decoder, error) {
	return func(*source) (decoder, error) { return nil, fmt.Errorf("%w: %s", ErrUnsupported, what) }
}
