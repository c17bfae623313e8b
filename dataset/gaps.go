package dataset

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// gaps applies Options.Missing to the values that are not finite.
type gaps struct {
	treatment Missing
	columns   []Column
	count     int64 // samples with such a value
	first     int64 // the index in the file of the first of them
}

// treat looks at the samples and events of b from the given indices on. The
// first of those samples is at index in the file.
func (g *gaps) treat(b *format.Block, samples, events int, index int64) error {
	dropping := g.treatment == DropMissing
	before := g.count
	var dropped []int64
	if slices.ContainsFunc(b.Signal.Data[samples*b.Signal.Channels:], notFinite) {
		kept := samples
		for i := samples; i < b.Signal.Len(); i++ {
			at, sample := index+int64(i-samples), b.Signal.Sample(i)
			if c := slices.IndexFunc(sample, notFinite); c >= 0 {
				if g.treatment == RefuseMissing {
					truncate(b, i)
					return fmt.Errorf("%w: sample %d of %s is %v; set Options.Missing", emg.ErrNonFinite, at, g.columns[c], sample[c])
				}
				if g.count++; g.count == 1 {
					g.first = at
				}
				if dropping {
					dropped = append(dropped, at)
					continue
				}
			}
			if copy(b.Signal.Sample(kept), sample); len(b.Labels) > 0 {
				b.Labels[kept] = b.Labels[i]
			}
			kept++
		}
		truncate(b, kept)
	}
	if dropping {
		moved := func(at int64) int64 {
			n, _ := slices.BinarySearch(dropped, at)
			return max(0, at-before-int64(n))
		}
		for i, e := range b.Events[events:] {
			b.Events[events+i].Span = emg.Span{Start: moved(e.Span.Start), End: moved(e.Span.End)}
		}
	}
	return nil
}

func (g *gaps) report(s *format.File) {
	switch {
	case g.count == 0:
	case g.treatment == DropMissing:
		s.Warnf("samples dropped for a missing value: %d, the first being sample %d", g.count, g.first)
	default:
		s.Warnf("samples kept with a missing value: %d, the first being sample %d", g.count, g.first)
	}
}

// truncate keeps the first n samples of b.
func truncate(b *format.Block, n int) {
	b.Signal.Data, b.Labels = b.Signal.Data[:n*b.Signal.Channels], b.Labels[:min(n, len(b.Labels))]
}

func notFinite(v float64) bool { return !numeric.Finite(v) }
