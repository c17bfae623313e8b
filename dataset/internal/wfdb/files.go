package wfdb

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/edf"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/wav"
	"github.com/semg-go/semg/internal/input"
)

// openBeside opens a file that belongs to the one being read, or else its
// gzipped form. It is closed with the Reader.
func openBeside(s *format.File, path string) (*bufio.Reader, error) {
	for _, name := range []string{path, path + ".gz"} {
		if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
			continue
		}
		f, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		s.Files = append(s.Files, f)
		return format.Unpack(f, s.Budget)
	}
	return nil, fs.ErrNotExist
}

// recordFile returns the path of the file of a record that has an extension.
func recordFile(path, extension string) string {
	path = strings.TrimSuffix(path, ".gz")
	if old := filepath.Ext(path); old != strings.ToLower(old) {
		extension = strings.ToUpper(extension)
	}
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}

// openSignalFile opens a file that a header names. It must lie within the
// header's folder, so that a header cannot read out any file of the machine.
func openSignalFile(s *format.File, headerPath, name string) (*bufio.Reader, error) {
	if !filepath.IsLocal(name) {
		return nil, fmt.Errorf("%w: the signal file %q lies outside the folder of its header", input.ErrUnsupported, name)
	}
	content, err := openBeside(s, filepath.Join(filepath.Dir(headerPath), name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w: the signal file %q is not beside its header", input.ErrMissing, name)
	}
	return content, err
}

// OpenByHeader opens the record whose header lies beside the file and names it.
// A signal file has no mark of its own, and can start as any format does. The
// table is nil if there is no such header, or the file is complete without it.
func OpenByHeader(s *format.File, head []byte) (*format.Table, error) {
	if s.Path == "" || edf.Match(head) || wav.Match(head) || Match(head) {
		return nil, nil
	}
	path, name := recordFile(s.Path, ".hea"), strings.TrimSuffix(filepath.Base(s.Path), ".gz")
	content, err := openBeside(s, path)
	var h Header
	if err == nil {
		h, err = ReadHeader(content, s.Budget)
	}
	switch {
	case slices.ContainsFunc(h.Signals, func(s Signal) bool { return strings.TrimSuffix(s.File, ".gz") == name }):
		return openRecord(s, h, path), nil
	case err != nil && !errors.Is(err, fs.ErrNotExist) && isDat(name):
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return nil, nil
}

// MissHeader adds the likely cause to the error for a .dat file that is no text.
func MissHeader(s *format.File, err error) error {
	if errors.Is(err, input.ErrUnsupported) && isDat(s.Path) {
		return fmt.Errorf("%w; a WFDB signal file needs %s beside it, or the path of its header", err, filepath.Base(recordFile(s.Path, ".hea")))
	}
	return err
}

func isDat(path string) bool {
	return strings.EqualFold(filepath.Ext(strings.TrimSuffix(path, ".gz")), ".dat")
}

// readEvents returns the reference annotations of a record, if it has any.
func readEvents(s *format.File, headerPath string, frameRate float64, perFrame int) ([]format.Event, error) {
	path := recordFile(headerPath, ".atr")
	content, err := openBeside(s, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var annotations []Annotation
	if err == nil {
		annotations, err = ReadAnnotations(content, frameRate, s.Budget)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	events := make([]format.Event, len(annotations))
	for i, a := range annotations {
		events[i] = format.PointEvent(format.NearestSample(a.Frame*float64(perFrame)), a.Text)
	}
	slices.SortStableFunc(events, func(a, b format.Event) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return events, nil
}
