package dataset

import (
	"cmp"
	"io"

	"github.com/semg-go/semg/dataset/internal/wav"
)

func openWAV(s *source) (decoder, error) {
	w, err := wav.NewReader(s.Reader, s.budget, s.warnf)
	if err != nil {
		return nil, err
	}
	// The first samples bear out the declared width before it is allocated.
	step := max(1, batchValues/w.Channels)
	rows, err := w.Append(nil, step)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, errNoSamples
	}
	columns, err := s.newColumns(int64(w.Channels), Column{Role: RoleSignal, Rate: w.Rate})
	if err != nil {
		return nil, err
	}
	c, err := s.choose(FormatWAV, columns)
	if err != nil {
		return nil, err
	}
	return newBatcher(c, func(b *Block) (err error) {
		if len(rows) == 0 {
			markers, err := w.Finish()
			for _, m := range markers {
				b.Events = append(b.Events, pointEvent(m.Sample, m.Text))
			}
			return cmp.Or(err, io.EOF)
		}
		if err := s.appendRows(b, c, rows, w.Channels); err != nil {
			return err
		}
		rows, err = w.Append(rows[:0], step)
		return err
	}), nil
}
