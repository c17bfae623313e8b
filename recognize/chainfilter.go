package recognize

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// filterTrials returns the trials as the model within the chain would get them.
func (m *ChainModel) filterTrials(ctx context.Context, trials []emg.Trial) ([]emg.Trial, error) {
	filtered := make([]emg.Trial, len(trials))
	return filtered, parallel.For(ctx, len(trials), parallel.Workers(len(trials)), nil, func(_, i int) (err error) {
		if filtered[i], err = m.filterTrial(trials[i]); err != nil {
			return fmt.Errorf("labelled trial %d: %w", i, err)
		}
		return nil
	})
}

func (m *ChainModel) filterTrial(t emg.Trial) (emg.Trial, error) {
	if len(t.Data) == 0 {
		return t, t.Validate()
	}
	out, err := m.filterWhole(t.Signal)
	if err = cmp.Or(err, out.Validate()); err != nil {
		return t, err
	}
	scale := out.Rate / t.Rate
	if want := float64(t.Len()) * scale; math.Abs(float64(out.Len())-want) > 1+want/1000 {
		return t, fmt.Errorf("%w: the filters make %v of its %v; those of a chain that trains must keep the time", emg.ErrConfig, out.Duration(), t.Duration())
	}
	if !t.Active.Empty() && (t.Active.Start < 0 || t.Active.End > int64(t.Len())) {
		return t, fmt.Errorf("%w: its Active span %v is not within its %d samples", emg.ErrLength, t.Active, t.Len())
	}
	return emg.Trial{Signal: out, Label: t.Label, Active: scaleSpan(t.Active, scale).Intersect(emg.Span{End: int64(out.Len())})}, nil
}

// filterWhole gives a recording to the filters as one stream.
func (m *ChainModel) filterWhole(in emg.Signal) (out emg.Signal, err error) {
	err = emg.Run(m.filters(nil), in, func(block emg.Signal) error {
		block.Data = append(out.Data, block.Data...)
		out = block
		return nil
	})
	return out, err
}

// checkFit reports filters that cannot take the input, or do not make of it what
// the model takes. It tries them on a little silence.
func (m *ChainModel) checkFit() error {
	const samples, mostChannels = 64, 1 << 16
	if m.format.Channels > mostChannels {
		return fmt.Errorf("%w: %d; a chain takes at most %d", emg.ErrChannels, m.format.Channels, mostChannels)
	}
	out, err := m.filterWhole(emg.Signal{Data: make([]float64, samples*m.format.Channels), Channels: m.format.Channels, Rate: m.format.Rate})
	if err != nil || len(out.Data) == 0 {
		return err
	}
	if err := m.model.Format().Match(out.Format()); err != nil {
		return fmt.Errorf("the filters do not give what the model takes: %w; add a filter.Channels or a filter.Resampler", err)
	}
	return nil
}
