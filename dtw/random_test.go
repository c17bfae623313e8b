package dtw_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// trial is a random pair of series with random options.
type trial struct {
	definition
	a, b emg.Signal
}

func (c trial) String() string {
	opt := c.opt
	opt.WarpWeights = opt.WarpWeights[:min(len(opt.WarpWeights), 3)]
	return fmt.Sprintf("%d x %d x %d, %+v", c.a.Len(), c.b.Len(), c.a.Channels, opt)
}

// trials returns how many random cases to run.
func trials(n int) int {
	if testing.Short() {
		return n / 5
	}
	return n
}

func oneIn(rng *rand.Rand, n int) bool { return rng.IntN(n) == 0 }

// randomLength is often tiny, and sometimes spans several strips of any kernel.
func randomLength(rng *rand.Rand) int { return 1 + rng.IntN([]int{4, 40, 40, 100, 340}[rng.IntN(5)]) }

// randomSeries is noise on a slow wave that all series share, so that bounds and
// pruning have something to cut.
func randomSeries(rng *rand.Rand, n, channels int) emg.Signal {
	s := testkit.Noise(rng, n, channels, 200)
	noise := []float64{0.02, 1}[rng.IntN(2)]
	for i := range s.Data {
		s.Data[i] = noise*s.Data[i] + 2*math.Sin(float64(i/channels)/float64(n)*9+float64(i%channels))
	}
	if oneIn(rng, 4) {
		clear(s.Sample(rng.IntN(n)))
	}
	return s
}

func randomTrial(rng *rand.Rand) trial {
	n, m, channels := randomLength(rng), randomLength(rng), []int{1, 1, 2, 3, 4, 5, 8, 10}[rng.IntN(8)]
	if oneIn(rng, 3) {
		m = n
	}
	c := trial{a: randomSeries(rng, n, channels), b: randomSeries(rng, m, channels)}
	amounts := func(n int) []float64 {
		w := make([]float64, n)
		for i := range w {
			w[i] = float64(rng.IntN(9)) / 4
		}
		return w
	}
	c.opt = dtw.Options{
		Cost:        dtw.Cost(rng.IntN(5)),
		Independent: oneIn(rng, 8),
		Derivative:  oneIn(rng, 8) && min(n, m) >= 3,
		Normalize:   oneIn(rng, 4),
	}
	if oneIn(rng, 4) {
		c.opt.Weights = amounts(channels)
	}
	if oneIn(rng, 4) {
		c.opt.WarpWeights = amounts(1 + rng.IntN(n+m))
	}
	if oneIn(rng, 3) {
		c.opt.Penalty = float64(rng.IntN(8)) / 4
	}
	if oneIn(rng, 3) {
		skip := func(n int) int { return rng.IntN(2) * rng.IntN(n+2) }
		c.opt.Relax = dtw.Relax{StartA: skip(n), EndA: skip(n), StartB: skip(m), EndB: skip(m)}
	}
	c.constrain(rng)
	return c
}

func (c *trial) constrain(rng *rand.Rand) {
	n, m := c.a.Len(), c.b.Len()
	switch rng.IntN(7) {
	case 6:
		if size := rng.IntN(30); oneIn(rng, 2) {
			c.opt.Constraint, c.allowed = dtw.SlantedBand(size/4), inSlantedBand(size/4)
		} else {
			c.opt.Constraint = dtw.BandPercent(float64(size))
			c.allowed = func(i, j, n, m int) bool { return inBand((size*max(n, m)+99)/100)(i, j, n, m) }
		}
	case 0, 1:
		radius := rng.IntN([]int{3, 20, 200}[rng.IntN(3)])
		c.opt.Constraint, c.allowed = dtw.Band(radius), inBand(radius)
	case 2:
		p := 2 + rng.Int64N(6)
		c.opt.Constraint, c.allowed = dtw.Itakura(float64(p)/2), inParallelogram(p, 2)
	case 3:
		from, to := make([]int, n), make([]int, n)
		for i := range n {
			if i > 0 {
				from[i] = min(from[i-1]+rng.IntN(2+2*m/n), to[i-1], m-1)
				to[i] = to[i-1]
			}
			to[i] = min(m, max(to[i]+rng.IntN(2+2*m/n), from[i]+1))
		}
		to[n-1] = m
		c.opt.Constraint = dtw.Region(from, to)
		c.allowed = func(i, j, _, _ int) bool { return j >= from[i] && j < to[i] }
	}
}

// eachKernel calls f with the options on every kernel, in both precisions.
func eachKernel(opt dtw.Options, f func(dtw.Options)) {
	for _, opt.Kernel = range dtw.Kernels() {
		for _, opt.Float32 = range []bool{false, true} {
			f(opt)
		}
	}
}

// near compares a distance with its definition, at the precision of opt.
func near(got, want float64, opt dtw.Options) bool {
	if opt.Float32 {
		return testkit.Near(got, want, 1e-4, 1e-5)
	}
	return testkit.Near(got, want, 1e-11, 1e-12)
}
