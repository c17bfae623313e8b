package segment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
)

// Genetic trains the thresholds of a [Variance] detector by a genetic algorithm.
//
// It minimises a smooth count of wrong verdicts, in which rest and activity weigh
// the same and a near miss counts in part. The winner thus has the widest margin
// from both, and holds on other repetitions. Thresholds differ between channels only
// where that clearly pays, so that none goes deaf because the trials did not need it.
type Genetic struct {
	// Detector has the settings to keep. Its Baseline is fitted if it has no Rest.
	Detector Variance
	// Window is what a verdict is on: it is active if any of its groups is. 0 means
	// one group, which suits onsets. To gate windows, give their length.
	Window      time.Duration
	Population  int // 0 means 64
	Generations int // 0 means 100
	Seed        uint64
	Progress    emg.Progress // counts generations
}

// Validate reports a field that is out of range, whatever the trials. The Detector's
// Thresholds are not used.
func (g Genetic) Validate() error {
	if size := cmp.Or(g.Population, 64); size < 2 || size > 1<<20 || g.Generations < 0 || g.Window < 0 {
		return fmt.Errorf("%w: a population of %d for %d generations on windows of %v; give 2 to a million, and nothing negative",
			emg.ErrConfig, size, g.Generations, g.Window)
	}
	g.Detector.Thresholds = nil
	return g.Detector.Validate()
}

// Train returns the Detector with its Thresholds. A gesture trial is active in
// its Active span and at rest outside it, or active throughout if it has none.
// The baseline comes from the rest trials, or from all if there are none.
func (g Genetic) Train(ctx context.Context, trials []emg.Trial) (v Variance, err error) {
	if err := g.Validate(); err != nil {
		return v, err
	}
	size, generations := cmp.Or(g.Population, 64), cmp.Or(g.Generations, 100)
	v = g.Detector
	if v.Baseline, err = trainingBaseline(v.Baseline, v.gauge(), trials); err != nil {
		return Variance{}, err
	}
	loss, err := newThresholdLoss(v, g.Window, trials)
	if err != nil {
		return Variance{}, err
	}

	b := breeder{rand.New(rand.NewPCG(g.Seed, 0)), loss}
	population := make([]genome, size)
	for i := range population {
		population[i] = b.founder()
	}
	for done := range generations {
		if err := ctx.Err(); err != nil {
			return Variance{}, err
		}
		population = b.generation(population)
		g.Progress.Report(done+1, generations)
	}

	best := slices.MinFunc(population, byCost)
	v.Thresholds = make([]float64, len(best.steps))
	for c, step := range best.steps {
		v.Thresholds[c] = stepThreshold(step)
	}
	return v, nil
}

// genome is a candidate.
type genome struct {
	steps []int // each channel's threshold; see stepThreshold
	cost  float64
}

func byCost(a, b genome) int { return cmp.Compare(a.cost, b.cost) }

type breeder struct {
	rng  *rand.Rand
	loss *thresholdLoss
}

// founder draws thresholds near one level, within the range of the examples.
func (b breeder) founder() genome {
	return b.mutant(slices.Repeat([]int{b.rng.IntN(b.loss.top + 1)}, b.loss.channels))
}

// generation keeps the best, and replaces the others by children.
func (b breeder) generation(parents []genome) []genome {
	next := []genome{slices.MinFunc(parents, byCost)}
	for len(next) < len(parents) {
		child := slices.Clone(b.tournament(parents).steps)
		for c, step := range b.tournament(parents).steps {
			if b.rng.IntN(2) == 0 {
				child[c] = step
			}
		}
		next = append(next, b.mutant(child))
	}
	return next
}

func (b breeder) tournament(among []genome) genome {
	draw := func() genome { return among[b.rng.IntN(len(among))] }
	return slices.MinFunc([]genome{draw(), draw(), draw()}, byCost)
}

// mutant moves all the thresholds a little, and on average one of them further.
func (b breeder) mutant(steps []int) genome {
	shift := b.rng.NormFloat64()
	for c, step := range steps {
		move := shift
		if b.rng.IntN(len(steps)) == 0 {
			move += stepsPerOctave * b.rng.NormFloat64()
		}
		steps[c] = max(0, min(step+int(math.Round(move)), b.loss.top))
	}
	const unevenness = 0.015 / stepsPerOctave // the cost of each step from lowest to highest
	return genome{steps, b.loss.of(steps) + unevenness*float64(slices.Max(steps)-slices.Min(steps))}
}
