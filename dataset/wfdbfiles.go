package dataset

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
	"github.com/semg-go/semg/dataset/internal/wav"
	"github.com/semg-go/semg/dataset/internal/wfdb"
)

// openBeside opens a file that belongs to the one being read, or else its
// gzipped form. It is closed with the Reader.
func (s *source) openBeside(path string) (*bufio.Reader, error) {
	for _, name := range []string{path, path + ".gz"} {
		if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
			continue
		}
		f, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		s.closers = append(s.closers, f)
		return s.unpack(f)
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
func (s *source) openSignalFile(headerPath, name string) (*bufio.Reader, error) {
	if !filepath.IsLocal(name) {
		return nil, fmt.Errorf("%w: the signal file %q lies outside the folder of its header", ErrUnsupported, name)
	}
	content, err := s.openBeside(filepath.Join(filepath.Dir(headerPath), name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w: the signal file %q is not beside its header", ErrMissing, name)
	}
	return content, err
}

// openByHeader opens the record whose header lies beside the file and names it.
// A signal file has no mark of its own, and can start as any format does. The
// decoder is nil if there is no such header, or the file is complete without it.
func (s *source) openByHeader(head []byte) (decoder, error) {
	if s.path == "" || edf.Match(head) || wav.Match(head) || wfdb.Match(head) {
		return nil, nil
	}
	path, name := recordFile(s.path, ".hea"), strings.TrimSuffix(filepath.Base(s.path), ".gz")
	content, err := s.openBeside(path)
	var h wfdb.Header
	if err == nil {
		h, err = wfdb.ReadHeader(content, s.budget)
	}
	switch {
	case slices.ContainsFunc(h.Signals, func(s wfdb.Signal) bool { return strings.TrimSuffix(s.File, ".gz") == name }):
		return s.openRecord(h, path)
	case err != nil && !errors.Is(err, fs.ErrNotExist) && isDat(name):
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return nil, nil
}

// missHeader adds the likely cause to the error for a .dat file that is no text.
func (s *source) missHeader(err error) error {
	if errors.Is(err, ErrUnsupported) && isDat(s.path) {
		return fmt.Errorf("%w; a WFDB signal file needs %s beside it, or the path of its header", err, filepath.Base(recordFile(s.path, ".hea")))
	}
	return err
}

func isDat(path string) bool {
	return strings.EqualFold(filepath.Ext(strings.TrimSuffix(path, ".gz")), ".dat")
}

// wfdbEvents returns the reference annotations of a record, if it has any.
func (s *source) wfdbEvents(headerPath string, frameRate float64, perFrame int) ([]Event, error) {
	path := recordFile(headerPath, ".atr")
	content, err := s.openBeside(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var annotations []wfdb.Annotation
	if err == nil {
		annotations, err = wfdb.ReadAnnotations(content, frameRate, s.budget)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	events := make([]Event, len(annotations))
	for i, a := range annotations {
		events[i] = pointEvent(nearestSample(a.Frame*float64(perFrame)), a.Text)
	}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return events, nil
}
