package tree

import (
	"archive/zip"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/internal/input"
)

// Read opens the file and gives its content to parse. What an archive expands to
// counts against limits.DecompressedBytes; the other limits are left to parse.
// An error names the file.
func (e Entry) Read(limits input.Limits, parse func(io.Reader) error) error {
	if err := e.read(limits, parse); err != nil {
		return fmt.Errorf("%s: %w", e.Path, format.Explain(err))
	}
	return nil
}

func (e Entry) read(limits input.Limits, parse func(io.Reader) error) error {
	if e.member == "" {
		f, err := e.fsys.Open(e.Path)
		if err != nil {
			return err
		}
		defer f.Close() //nolint:errcheck // it is only read
		return parse(f)
	}

	budget, err := input.NewBudget(limits)
	if err != nil {
		return err
	}
	archive, file, err := openArchive(e.fsys, strings.TrimSuffix(e.Path, "/"+e.member))
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it is only read
	f, err := archive.Open(e.member)
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // it is only read
	return parse(budget.Decompressed(f))
}

// openArchive returns an archive and the file beneath it, for the caller to close.
func openArchive(fsys fs.FS, name string) (_ *zip.Reader, _ io.Closer, err error) {
	f, err := fsys.Open(name)
	if err != nil {
		return nil, nil, err
	}
	defer func() {
		if err != nil {
			_ = f.Close()
		}
	}()
	info, err := f.Stat()
	if err != nil {
		return nil, nil, err
	}
	at, ok := f.(io.ReaderAt)
	if !ok {
		return nil, nil, fmt.Errorf("%w: an archive that cannot be read in place; unpack it", input.ErrUnsupported)
	}
	archive, err := zip.NewReader(at, info.Size())
	if err != nil {
		return nil, nil, fmt.Errorf("%w: the archive is damaged or incomplete: %w", input.ErrFormat, err)
	}
	return archive, f, nil
}
