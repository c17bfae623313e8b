package ring

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// Refit returns the model for the band as it sits in a set of some or all of the
// classes, which may add new ones. What m knew is first moved to the placement and
// the gain that fit the set best. Each class then moves towards its examples: most
// of the way if they are from another sitting, and by their number if not.
func (m *Model) Refit(ctx context.Context, set classify.Set) (*Model, error) {
	if m.Labels() == nil {
		return nil, errUntrained
	}
	fresh, err := momentsOf(ctx, set)
	if err != nil {
		return nil, err
	}
	if got := len(fresh[0].Mean); got != kinds*m.channels {
		return nil, fmt.Errorf("%w: vectors of %d values for a model that takes %d", emg.ErrLength, got, kinds*m.channels)
	}
	classes := m.refitted(fresh)
	for _, c := range fresh {
		k, known := findClass(classes, c.Label)
		if !known {
			classes = slices.Insert(classes, k, class{Moments: c})
		}
		if k > 0 {
			classes[k].Top = max(classes[k].Top, topEffort(set, classes[k].Moments, classes[0].Mean))
		}
	}
	if err := cmp.Or(validateClasses(classes), ctx.Err()); err != nil {
		return nil, err
	}
	return newModel(m.config, classes), nil
}

// refitted returns the model's classes after some fresh examples of them.
func (m *Model) refitted(fresh []classify.Moments) []class {
	f := m.bestFit(fresh)
	classes := make([]class, len(m.classes))
	for k, c := range m.classes {
		classes[k] = class{f.move(c.Moments), c.Top}
	}
	// The classes that are not shown take the shift that the others share, and its doubt.
	shared, shown := make([]float64, len(fresh[0].Mean)), sharedDoubt
	for _, c := range fresh {
		if k, known := findClass(classes, c.Label); known {
			floats.Add(shared, floats.SubTo(make([]float64, len(shared)), c.Mean, classes[k].Mean))
			shown++
		}
	}
	for k := range classes {
		c := &classes[k]
		if at := slices.IndexFunc(fresh, func(f classify.Moments) bool { return f.Label == c.Label }); at >= 0 {
			c.Moments = blend(c.Moments, fresh[at], f.change)
		} else {
			floats.AddScaled(c.Mean, f.change/(2*shown), shared)
			for i, d := 0, len(shared); i < d; i++ {
				c.Covariance[i*d+i] += f.change * dayVariance(i, m.channels)
			}
		}
	}
	return classes
}

func findClass(classes []class, label emg.Label) (int, bool) {
	return slices.BinarySearchFunc(classes, label, func(c class, l emg.Label) int { return cmp.Compare(c.Label, l) })
}

// A fit takes the classes of a model to those of another sitting.
type fit struct {
	*placement
	gain   float64
	change float64 // the share of the difference that is left which repetitions do not explain
}

// bestFit weighs each placement by the classes that both have, and by what the
// model remembers.
func (m *Model) bestFit(fresh []classify.Moments) (best fit) {
	t, top := m.Start(), math.Inf(-1)
	for i := range m.placements {
		f, evidence, known, far := fit{placement: &m.placements[i]}, t.search.placement.past[i], 0.0, 0.0
		f.gather(t.mask, t.use)
		for _, c := range fresh {
			k, found := findClass(m.classes, c.Label)
			if !found {
				continue
			}
			f.gather(t.residual, c.Mean)
			floats.Sub(t.residual, m.templates[0][f.variant][k+rest].mean)
			level, square := misfit(t.residual, t.mask)
			f.gain, far, known = f.gain+level, far+square, known+1
			evidence -= holdTrust * (holdTails + t.used) / 2 * math.Log(holdTails+t.used*square)
		}
		if evidence > top {
			f.gain, f.change = f.gain/(known+1), max(1-repetitionsMisfit*known/max(far, 1e-9), 0)
			if known == 0 {
				f.change = 0
			}
			top, best = evidence, f
		}
	}
	return best
}

// move returns a class as the band now gives it.
func (f fit) move(c classify.Moments) classify.Moments {
	d, mean := len(c.Mean), c.Mean
	if f.variant == halfTurned {
		mean = halfway(mean)
	}
	out := classify.Moments{Label: c.Label, Count: c.Count, Mean: make([]float64, d), Covariance: make([]float64, d*d)}
	for i, row := range f.source {
		out.Mean[row] = mean[i]
		for j, column := range f.source {
			v := c.Covariance[i*d+j]
			if f.variant == halfTurned {
				v = (v + c.Covariance[previous(i, d/kinds)*d+previous(j, d/kinds)]) / 2
			}
			out.Covariance[row*d+column] = v
		}
	}
	floats.AddConst(f.gain, out.Mean[:d/kinds])
	return out
}

// blend moves old, in place, towards the examples of fresh.
func blend(old, fresh classify.Moments, change float64) classify.Moments {
	const most = 0.8
	byCount := fresh.Count / (old.Count + fresh.Count)
	gap := floats.SubTo(make([]float64, len(old.Mean)), fresh.Mean, old.Mean)
	share := max(byCount, min(change, most))
	floats.AddScaled(old.Mean, share, gap)
	own := max(byCount, freshCovariance)
	floats.Scale(1-own, old.Covariance)
	floats.AddScaled(old.Covariance, own, fresh.Covariance)
	addOuter(old.Covariance, changeVariance, gap)
	old.Count = fresh.Count / share
	return old
}
