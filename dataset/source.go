package dataset

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{Name: "file", Address: "PATH", Summary: "a recording, replayed", Open: openSource})
}

// openSource gives a file the rate of the options only if it has no one rate of its own.
func openSource(_ context.Context, path string, opt device.Options) (device.Source, error) {
	r, err := Open(path, Options{Missing: KeepMissing})
	if opt.Rate > 0 && (errors.Is(err, emg.ErrRate) || errors.Is(err, ErrAmbiguous)) {
		r, err = Open(path, Options{Missing: KeepMissing, Rate: opt.Rate})
	}
	if err != nil {
		return nil, err
	}
	if opt.Unpaced {
		return r.Source(opt.Report), nil
	}
	return device.Pace(r.Source(opt.Report), 1)
}

// Source returns what is left of the recording as a source, in blocks of 20 ms and
// as fast as they are read; [device.Pace] slows it. The warnings of the file go to
// report, which may be nil. Closing the source closes r.
func (r *Reader) Source(report func(error)) device.Source {
	s := &fileSource{reader: r, report: report, info: device.Info{Format: r.Format(), Names: r.Header().Names()}}
	for _, c := range r.Header().Channels {
		s.info.Units = append(s.info.Units, c.Unit)
	}
	for _, list := range []*[]string{&s.info.Names, &s.info.Units} {
		if !slices.ContainsFunc(*list, func(text string) bool { return text != "" }) {
			*list = nil
		}
	}
	s.warn()
	return s
}

type fileSource struct {
	reader *Reader
	report func(error)
	info   device.Info
	warned int
	closed bool
}

func (s *fileSource) Info() device.Info { return s.info }

func (s *fileSource) Read(ctx context.Context) (emg.Signal, error) {
	if ctx.Err() != nil {
		return emg.Signal{}, context.Cause(ctx)
	}
	block, err := s.reader.Next(max(emg.Samples(20*time.Millisecond, s.info.Rate), 1))
	if errors.Is(err, io.EOF) {
		s.warn()
	}
	return block.Signal, err
}

func (s *fileSource) warn() {
	for warnings := s.reader.Header().Warnings; s.warned < len(warnings) && s.report != nil; s.warned++ {
		s.report(errors.New(warnings[s.warned]))
	}
}

func (s *fileSource) Close() error {
	if s.closed {
		return nil
	}
	s.closed = true
	return s.reader.Close()
}
