package classify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("classify.running_lda", saveRunningLDA, savedRunningLDA.load)
}

// RunningLDA is an [LDA] that learns from one example at a time. It keeps only the
// [Moments] of each class, so an example takes the same time and no more memory
// however many came before. The zero value is ready. It belongs to one goroutine,
// and can be saved and continued.
type RunningLDA struct {
	// LDA has the settings. LedoitWolf needs the examples themselves, so give a
	// number for its Shrinkage.
	LDA LDA
	// Memory is the most examples that a class counts as. Beyond it each new one
	// displaces that share of the old, so the model follows a drift. 0 means all.
	Memory int

	classes []Moments // only the lower triangles are kept up
	delta   []float64
}

// Moments sums up the examples of a class.
type Moments struct {
	Label      emg.Label `store:"label"`
	Count      float64   `store:"count"`
	Mean       []float64 `store:"mean"`
	Covariance []float64 `store:"covariance"` // row by row, with the divisor Count
}

// Validate reports a field that is out of range.
func (r *RunningLDA) Validate() error {
	if r == nil {
		return fmt.Errorf("%w: the RunningLDA is nil", emg.ErrConfig)
	}
	if r.Memory < 0 || r.LDA.Shrinkage == LedoitWolf {
		return fmt.Errorf("%w: Memory %d and Shrinkage %v; running statistics need both to be 0 or more", emg.ErrConfig, r.Memory, r.LDA.Shrinkage)
	}
	return r.LDA.Validate()
}

// Add learns one example. It allocates only for a label that is new.
func (r *RunningLDA) Add(x []float64, label emg.Label) error {
	if err := r.Validate(); err != nil {
		return err
	}
	const mostFeatures, largest = 1 << 12, 1e100
	d := len(x)
	if len(r.classes) > 0 {
		d = len(r.classes[0].Mean)
	}
	switch err := emg.ValidateVector(x, d); {
	case err != nil:
		return err
	case d == 0 || d > mostFeatures:
		return fmt.Errorf("%w: an example of %d features; running statistics take 1 to %d", emg.ErrLength, d, mostFeatures)
	case floats.Norm(x, math.Inf(1)) > largest:
		return fmt.Errorf("%w: an example with a value beyond %g; scale the features", emg.ErrNonFinite, largest)
	}
	at, found := slices.BinarySearchFunc(r.classes, label, func(m Moments, l emg.Label) int { return cmp.Compare(m.Label, l) })
	if !found {
		r.classes = slices.Insert(r.classes, at, Moments{Label: label, Mean: make([]float64, d), Covariance: make([]float64, d*d)})
	}
	m := &r.classes[at]
	if m.Count++; r.Memory > 0 {
		m.Count = min(m.Count, float64(r.Memory))
	}
	// West (1979): the new example has the share a of the whole.
	a := 1 / m.Count
	r.delta = floats.SubTo(scratch.Resize(r.delta, d), x, m.Mean)
	floats.AddScaled(m.Mean, a, r.delta)
	for i, di := range r.delta {
		row, di := m.Covariance[i*d:][:i+1], a*di
		for j, dj := range r.delta[:i+1] {
			row[j] = (1 - a) * (row[j] + di*dj)
		}
	}
	return nil
}

// Moments returns a copy of each class's, in ascending order of label.
func (r *RunningLDA) Moments() []Moments {
	if r == nil {
		return nil
	}
	all := slices.Clone(r.classes)
	for k := range all {
		m := &all[k]
		m.Mean, m.Covariance = slices.Clone(m.Mean), slices.Clone(m.Covariance)
		for i, d := 0, len(m.Mean); i < d; i++ {
			for j := range i {
				m.Covariance[j*d+i] = m.Covariance[i*d+j]
			}
		}
	}
	return all
}

// Model returns the classifier of the examples so far, which must be of two
// classes or more. While no class has outgrown Memory, it scores as that of
// [LDA.Train] does. Its time grows with the cube of the features alone.
func (r *RunningLDA) Model(ctx context.Context) (*LDAModel, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	if len(r.classes) < 2 {
		return nil, fmt.Errorf("%w: LDA needs examples of two classes or more, and has %d", emg.ErrLabel, len(r.classes))
	}
	s, total := r.standardizer()
	d, classes := len(s.kept), len(r.classes)
	if d == 0 {
		return nil, fmt.Errorf("%w: all examples are the same vector, so nothing tells the classes apart", emg.ErrEmpty)
	}
	m := &LDAModel{base: logitModel{standardizer: s}, planes: newDense(make([]float64, classes*(d+1)), classes)}
	means, pooled := mat.NewDense(classes, d, nil), mat.NewSymDense(d, nil)
	for c, class := range r.classes {
		prior := class.Count / total
		if r.LDA.EqualPriors {
			prior = 1 / float64(classes)
		}
		m.base.labels, m.planes.biases[c] = append(m.base.labels, class.Label), math.Log(prior)
		means.SetRow(c, s.apply(nil, class.Mean))
		for i, row := range s.kept {
			for j, column := range s.kept[:i+1] {
				v := prior * class.Covariance[row*s.inputs+column] / (s.deviation[i] * s.deviation[j])
				if i != j {
					v *= 1 - float64(r.LDA.Shrinkage)
				}
				pooled.SetSym(i, j, pooled.At(i, j)+v)
			}
		}
	}
	weights := mat.NewDense(classes, d, m.planes.weights)
	if err := solvePooled(ctx, weights, pooled, means); err != nil {
		return nil, err
	}
	for c := range classes {
		m.planes.biases[c] -= mat.Dot(weights.RowView(c), means.RowView(c)) / 2
	}
	return m, nil
}

// standardizer returns that of all the classes together, and their count.
func (r *RunningLDA) standardizer() (s standardizer, total float64) {
	for _, class := range r.classes {
		total += class.Count
	}
	s.inputs = len(r.classes[0].Mean)
	for j := range s.inputs {
		mean, variance := r.classes[0].Mean[j], 0.0
		for _, class := range r.classes {
			mean += class.Count / total * (class.Mean[j] - r.classes[0].Mean[j])
		}
		for _, class := range r.classes {
			variance += class.Count / total * (class.Covariance[j*s.inputs+j] + (class.Mean[j]-mean)*(class.Mean[j]-mean))
		}
		if variance > 0 {
			s.kept, s.mean, s.deviation = append(s.kept, j), append(s.mean, mean), append(s.deviation, math.Sqrt(variance))
		}
	}
	return s, total
}

// Validate reports moments that no examples could have given.
func (m Moments) Validate() error {
	d := len(m.Mean)
	if err := saved.Matrix("covariances", len(m.Covariance), d, d); err != nil {
		return err
	}
	if !(m.Count > 0) || !numeric.Finite(m.Count) || !numeric.AllFinite(m.Mean) || !numeric.AllFinite(m.Covariance) {
		return fmt.Errorf("%w: the moments of class %v, of %v examples; all must be finite, and the count positive", emg.ErrNonFinite, m.Label, m.Count)
	}
	for i := range d {
		if v := m.Covariance[i*d+i]; v < 0 {
			return fmt.Errorf("%w: feature %d of class %v has the variance %v", emg.ErrConfig, i, m.Label, v)
		}
	}
	return nil
}

type savedRunningLDA struct {
	Shrinkage   float64   `store:"shrinkage"`
	EqualPriors bool      `store:"equal_priors"`
	Memory      int       `store:"memory"`
	Classes     []Moments `store:"classes,optional"`
}

func saveRunningLDA(r *RunningLDA) (savedRunningLDA, error) {
	return savedRunningLDA{float64(r.LDA.Shrinkage), r.LDA.EqualPriors, r.Memory, r.Moments()}, r.Validate()
}

func (s savedRunningLDA) load() (*RunningLDA, error) {
	for i, m := range s.Classes {
		if err := cmp.Or(m.Validate(), emg.ValidateVector(m.Mean, len(s.Classes[0].Mean))); err != nil {
			return nil, err
		}
		if i > 0 && m.Label <= s.Classes[i-1].Label {
			return nil, fmt.Errorf("%w: class %v comes after %v", emg.ErrLabel, m.Label, s.Classes[i-1].Label)
		}
	}
	r := &RunningLDA{LDA: LDA{Shrinkage(s.Shrinkage), s.EqualPriors}, Memory: s.Memory, classes: s.Classes}
	return r, r.Validate()
}
