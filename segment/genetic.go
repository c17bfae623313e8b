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
// It minimises the share of wrong verdicts, with rest and activity weighing the
// same. Each candidate is also tried a little higher and lower, so that the
// winner has a margin. Of nearly equal ones, that with the more even thresholds
// wins, so that no channel goes deaf because the trials did not need it.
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

// Train returns the Detector with its Thresholds. A gesture trial is active in
// its Active span and at rest outside it, or active throughout if it has none.
// The baseline comes from the rest trials, or from all if there are none.
func (g Genetic) Train(ctx context.Context, trials []emg.Trial) (v Variance, err error) {
	size, generations := cmp.Or(g.Population, 64), cmp.Or(g.Generations, 100)
	if size < 2 || size > 1<<20 || generations < 0 || g.Window < 0 {
		return v, fmt.Errorf("%w: a population of %d for %d generations on windows of %v; give 2 to a million, and nothing negative",
			emg.ErrConfig, size, generations, g.Window)
	}
	v = g.Detector
	if v.Baseline, err = trainingBaseline(v.Baseline, v.gauge(), trials); err != nil {
		return Variance{}, err
	}
	judge, err := newVerdicts(v, g.Window, trials)
	if err != nil {
		return Variance{}, err
	}

	b := breeder{rand.New(rand.NewPCG(g.Seed, 0)), judge}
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
	v.Thresholds = make([]float64, len(best.rungs))
	for c, rung := range best.rungs {
		v.Thresholds[c] = rungThreshold(rung)
	}
	return v, nil
}

// genome is a candidate.
type genome struct {
	rungs []int // each channel's threshold, on the ladder
	cost  float64
}

func byCost(a, b genome) int { return cmp.Compare(a.cost, b.cost) }

type breeder struct {
	rng   *rand.Rand
	judge *verdicts
}

// founder draws thresholds near one level, within the range of the examples.
func (b breeder) founder() genome {
	return b.mutant(slices.Repeat([]int{b.rng.IntN(b.judge.top + 1)}, b.judge.channels))
}

// generation keeps the best, and replaces the others by children.
func (b breeder) generation(parents []genome) []genome {
	next := []genome{slices.MinFunc(parents, byCost)}
	for len(next) < len(parents) {
		child := slices.Clone(b.tournament(parents).rungs)
		for c, rung := range b.tournament(parents).rungs {
			if b.rng.IntN(2) == 0 {
				child[c] = rung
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
func (b breeder) mutant(rungs []int) genome {
	shift := b.rng.NormFloat64()
	for c, rung := range rungs {
		step := shift
		if b.rng.IntN(len(rungs)) == 0 {
			step += rungsPerOctave * b.rng.NormFloat64()
		}
		rungs[c] = max(0, min(rung+int(math.Round(step)), b.judge.top))
	}
	const (
		margin     = rungsPerOctave / 2
		unevenness = 0.01 / rungsPerOctave // the cost of each rung from lowest to highest
	)
	g := genome{rungs, unevenness * float64(slices.Max(rungs)-slices.Min(rungs))}
	for _, shift := range [...]int{-margin, 0, margin} {
		g.cost += b.judge.errorRate(rungs, shift)
	}
	return g
}
