package ring

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

// mixed returns noise whose channels have these deviations, and share a part with
// their neighbour and their past.
func mixed(seed uint64, samples int, deviations ...float64) emg.Signal {
	n := len(deviations)
	white := testkit.Noise(testkit.Rand(seed), samples+1, n, 200)
	s := white.Slice(1, samples+1).Clone()
	for i := range s.Data {
		c := i % n
		s.Data[i] = deviations[c] * (s.Data[i] + 0.6*white.Data[i+n-c+(c+1)%n] + 0.5*white.Data[i])
	}
	return s
}

func describe(s emg.Signal) []emg.Vector {
	return storetest.Must(emg.Collect(emg.Then(emg.Sliding{Size: 40, Stride: 10}.Stage(), Features(0).Stage()), s))
}

var patterns = [][]float64{{1, 1, 2, 1, 1}, {9, 4, 2, 2, 3}, {2, 3, 20, 9, 2}}

func smallSet() (set classify.Set) {
	for label, pattern := range patterns {
		for _, v := range describe(mixed(uint64(label), 1000, pattern...)) {
			set.Add(v.Values, emg.Label(label))
		}
	}
	return set
}

func smallModel(t *testing.T) *Model {
	t.Helper()
	return storetest.Must(Classifier{}.Train(t.Context(), smallSet()))
}

func TestAPlacementOfTheSignalIsOneOfItsFeatures(t *testing.T) {
	window := mixed(1, 40, 1, 2, 3, 4, 5, 6, 7)
	want, all, got := describe(window)[0].Values, placements(7, true), make([]float64, 28)
	seen := make(map[filter.Placement]bool)
	for _, p := range all[1:] {
		if seen[p.Placement] = true; p.variant == halfTurned {
			// Moving the model by half, then by the whole turn, is moving it by p.
			p.gather(got, moved(want, p.Placement))
			testkit.AllNear(t, "half a turn", got, moved(want, filter.Placement{Turn: 0.5}), 1e-12, 1e-12)
			continue
		}
		p.gather(got, describe(storetest.Must(p.Apply(emg.Signal{}, window)))[0].Values)
		testkit.AllNear(t, "features", got, want, 1e-12, 1e-12)
	}
	if len(seen) != 28 || len(placements(7, false)) != 2 || len(placements(2, true)) != 2 {
		t.Errorf("%d placements of a ring of 7", len(seen))
	}
}

func TestNoiseMovesAClassAsPredicted(t *testing.T) {
	mean := func(s emg.Signal) []float64 {
		vectors, sum := describe(s), make([]float64, 20)
		for _, v := range vectors {
			floats.AddScaled(sum, 1/float64(len(vectors)), v.Values)
		}
		return sum
	}
	s := mixed(1, 40000, patterns[2]...)
	c := newNoisyClass(20)
	c.set(mean(s), 25, 40)
	floats.AddScaled(s.Data, 5, testkit.Noise(testkit.Rand(2), 40000, 5, 200).Data)
	testkit.AllNear(t, "mean", c.mean, mean(s), 0, 0.04)
}

func TestADensityIsTheMarginalStudent(t *testing.T) {
	m, use := smallModel(t), make([]float64, 20)
	used := usable(use, []bool{false, true, false, false, false})
	var kept []int
	for i, u := range use {
		if u > 0 {
			kept = append(kept, i)
		}
	}
	if lost := []int{1, 5, 6, 11, 14, 16}; len(kept) != 14 || slices.ContainsFunc(kept, func(i int) bool { return slices.Contains(lost, i) }) {
		t.Fatalf("the features in use are %v", kept)
	}
	ds, work := newDensities(4, 20), newNoisyClass(20)
	ds.prepare(m, later, 3, use, work)
	work.set(m.states[rest].mean, m.noises[3], 40)
	covariance := mat.NewSymDense(14, nil)
	for a, i := range kept {
		for b, j := range kept {
			covariance.SetSym(a, b, m.covariance(rest, later, work, i, j))
		}
	}
	student, _ := distmv.NewStudentsT(make([]float64, 14), covariance, tails, nil)
	top, _ := math.Lgamma((tails + used) / 2)
	bottom, _ := math.Lgamma(tails / 2.0)
	residual := testkit.Noise(testkit.Rand(3), 20, 1, 1).Data
	floats.Mul(residual, use)
	want := student.LogProb(slices.DeleteFunc(slices.Clone(residual), func(r float64) bool { return r == 0 })) - top + bottom + used/2*math.Log(tails*math.Pi)
	if got := ds.states[rest].logLikelihood(residual, used); !testkit.Near(got, want, 1e-10, 0) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestATemplateIsItsDenseCovariance(t *testing.T) {
	m := smallModel(t)
	template := m.templates[0][later][2]
	_, common := splitVariances(m.states[2].covariance, 5)
	covariance := mat.NewSymDense(20, nil)
	for i := range 20 {
		for j := range i + 1 {
			if i < 5 {
				covariance.SetSym(i, j, common/2+holdDayWidth*forceSpread*forceSpread+anyForce*anyForce)
			}
		}
		covariance.SetSym(i, i, covariance.At(i, i)+1/template.precision[i])
	}
	x := testkit.Noise(testkit.Rand(4), 20, 1, 1).Data
	residual := floats.SubTo(make([]float64, 20), x, template.mean)
	floats.AddConst(-0.7, residual[:5])
	var solved mat.VecDense
	testkit.NoError(t, solved.SolveVec(covariance, mat.NewVecDense(20, residual)))
	got := []float64{template.distance(x, slices.Repeat([]float64{1}, 20)).at(0.7), math.Pow(template.volume, holdTails+20)}
	testkit.AllNear(t, "distance and determinant", got, []float64{floats.Dot(residual, solved.RawVector().Data), mat.Det(covariance)}, 1e-9, 0)
}

func TestBadInputIsNamed(t *testing.T) {
	m, set := smallModel(t), smallSet()
	for cause, bad := range map[error]classify.Set{
		emg.ErrEmpty:     {Vectors: set.Vectors[:50], Labels: set.Labels[:50]},
		emg.ErrLength:    {Vectors: [][]float64{{1, 2, 3}}, Labels: []emg.Label{0}},
		emg.ErrLabel:     {Vectors: set.Vectors[:1], Labels: []emg.Label{emg.Unknown}},
		emg.ErrNonFinite: {Vectors: [][]float64{{1e3, 0, 0, 0}}, Labels: []emg.Label{0}},
	} {
		_, err := Classifier{}.Train(t.Context(), bad)
		testkit.IsError(t, err, cause)
	}
	_, err := m.Refit(t.Context(), classify.Set{Vectors: [][]float64{{1, 0, 0, 0}}, Labels: []emg.Label{0}})
	testkit.IsError(t, err, emg.ErrLength, "takes 20")
	testkit.IsError(t, m.Start().Ignore(5, true), emg.ErrChannels)
	testkit.IsError(t, m.Start().Teach(3), emg.ErrLabel)
	_, err = emg.Collect(m.Start(), emg.Vector{Values: []float64{1}})
	testkit.IsError(t, err, emg.ErrLength)
	_, err = emg.Collect((*Model)(nil).Start(), emg.Vector{})
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
	storetest.Refused(t, new(Model), "not trained")
}
