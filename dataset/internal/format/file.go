package format

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// HeadSize is how much of a file its format is recognised by.
const HeadSize = 4096

// A File is the content of a file, after any gzip and within the limits, and what
// has been learnt of it.
type File struct {
	*bufio.Reader
	Options
	Path   string // empty for an io.Reader
	Raw    bool   // whether what starts as gzip does is still content
	Limits input.Limits
	Budget *input.Budget
	Files  []*os.File // those to close, the one at Path first

	Warnings []string
	Classes  emg.Classes
	Declared int64 // numbers in the signal, if the file says
}

// Open makes r the content of f.
func (f *File) Open(r io.Reader, limits input.Limits) (err error) {
	if f.Budget, err = input.NewBudget(limits); err != nil {
		return err
	}
	if f.Limits = limits; f.Raw {
		f.Reader = bufio.NewReader(f.Budget.File(r))
		return nil
	}
	f.Reader, err = Unpack(r, f.Budget)
	return err
}

// Warnf adds a warning, unless the file has it or is full of them.
func (f *File) Warnf(format string, args ...any) {
	const most = 32
	if w := fmt.Sprintf(format, args...); len(f.Warnings) < most && !slices.Contains(f.Warnings, w) {
		f.Warnings = append(f.Warnings, w)
	}
}

// NewColumns returns n columns like one, within the limits.
func (f *File) NewColumns(n int64, like column.Column) ([]column.Column, error) {
	const columnBytes = 512 // with its copies in the header
	if err := f.Budget.Reserve(n, columnBytes); err != nil {
		return nil, fmt.Errorf("%d columns: %w", n, err)
	}
	return slices.Repeat([]column.Column{like}, int(n)), nil
}

// Declare notes the size that a file claims for the chosen signal, which a read
// of the whole holds against the limits first.
func (f *File) Declare(samples float64, c column.Selection) {
	f.Declared = NearestSample(samples * float64(len(c.Channels)))
}

// ReadAll returns the rest of the file, and counts each byte as cost bytes of memory.
func (f *File) ReadAll(cost int64) (held []byte, err error) {
	for chunk := []byte{0}; len(chunk) > 0 && err == nil; held = append(held, chunk...) {
		if chunk, err = input.Take(chunk, f, 64<<10); err == nil {
			err = f.Budget.Reserve(int64(len(chunk)), cost)
		}
	}
	return held, err
}

// Zip reads a plain file in place, and any other archive into memory, as the
// list of its members is at its end.
func (f *File) Zip() (*zip.Reader, error) {
	content, size := f.inPlace("PK")
	if content == nil {
		held, err := f.ReadAll(2)
		if err != nil {
			return nil, err
		}
		content, size = bytes.NewReader(held), int64(len(held))
	} else if err := f.Budget.CheckFile(size); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(content, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("%w: the archive is damaged or cut short: %v", input.ErrFormat, err) //nolint:errorlint // it may be io.EOF
	}
	return archive, nil
}

// inPlace returns the file being read, if it is a regular one that is stored
// with such a start.
func (f *File) inPlace(start string) (io.ReaderAt, int64) {
	if len(f.Files) == 0 {
		return nil, 0
	}
	head := make([]byte, len(start))
	info, err := f.Files[0].Stat()
	if err == nil {
		_, err = f.Files[0].ReadAt(head, 0)
	}
	if err != nil || !info.Mode().IsRegular() || string(head) != start {
		return nil, 0
	}
	return f.Files[0], info.Size()
}

// Unpack returns the content of a file, without any layers of gzip and within
// the limits.
func Unpack(r io.Reader, budget *input.Budget) (*bufio.Reader, error) {
	content := bufio.NewReaderSize(budget.File(r), HeadSize)
	for depth := 1; ; depth++ {
		head, err := content.Peek(3)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if len(head) == 0 || string(head) != "\x1f\x8b\x08"[:len(head)] {
			return content, nil
		}
		if err := budget.Nest(depth); err != nil {
			return nil, err
		}
		z, err := gzip.NewReader(content)
		if err != nil {
			return nil, Explain(err)
		}
		content = bufio.NewReaderSize(budget.Decompressed(Explained{z}), HeadSize)
	}
}

// Explained applies [Explain] to the errors of a decompressor.
type Explained struct{ R io.Reader }

func (e Explained) Read(p []byte) (int, error) {
	n, err := e.R.Read(p)
	return n, Explain(err)
}

// Explain gives the complaints of zip and gzip their cause.
func Explain(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, input.ErrFormat), errors.Is(err, input.ErrTruncated):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%w: the compressed data ends too soon: %w", input.ErrTruncated, err)
	case errors.Is(err, zip.ErrAlgorithm):
		return fmt.Errorf("%w: %w; unpack the archive", input.ErrUnsupported, err)
	case corrupt, errors.Is(err, zip.ErrFormat), errors.Is(err, zip.ErrChecksum),
		errors.Is(err, gzip.ErrHeader), errors.Is(err, gzip.ErrChecksum):
		return fmt.Errorf("%w: the compressed data is damaged: %w", input.ErrFormat, err)
	}
	return err
}

// IsWorkbook recognises Excel's zip archive by the name of its first member.
func IsWorkbook(head []byte) bool {
	const firstName = 30
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) && slices.ContainsFunc([]string{"[Content_Types].xml", "_rels/", "docProps/", "customXml/", "xl/"},
		func(name string) bool { return bytes.HasPrefix(head[min(firstName, len(head)):], []byte(name)) })
}
