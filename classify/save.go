package classify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("classify.shallow", saveShallow, savedShallow.load)
	store.Register("classify.knn", saveKNN, savedKNN.load)
	store.Register("classify.lda",
		func(m *LDAModel) (savedLinear, error) { return savedLinear{m.base.save(), m.planes.save()}, nil },
		func(s savedLinear) (*LDAModel, error) {
			return &LDAModel{s.Base.model(), s.Planes.dense()}, s.validate()
		})
	store.Register("classify.svm",
		func(m *SVMModel) (savedLinear, error) { return savedLinear{m.base.save(), m.planes.save()}, nil },
		func(s savedLinear) (*SVMModel, error) {
			return &SVMModel{s.Base.model(), s.Planes.dense()}, s.validate()
		})
	store.Register("classify.qda",
		func(m *QDAModel) (savedQDA, error) { return savedQDA{m.base.save(), m.white.save(), m.offsets}, nil },
		savedQDA.load)
	store.Register("classify.nearest_dtw",
		func(m *NearestDTWModel) (savedNearestDTW, error) {
			s := savedNearestDTW{Labels: m.labels, Neighbors: m.neighbors}
			s.Index, _ = m.index.(*dtw.Index)
			s.Measured, _ = m.index.(*measuredIndex)
			return s, nil
		},
		savedNearestDTW.load)
	store.Register("classify.pipeline",
		func(m *PipelineModel) (savedPipeline, error) { return savedPipeline{m.steps, m.classifier}, nil },
		func(s savedPipeline) (*PipelineModel, error) { return NewPipelineModel(s.Steps, s.Classifier) })
	store.Register[Columns, []int]("classify.columns", nil, nil)
}

type savedPipeline struct {
	Steps      []Transformer `store:"steps"`
	Classifier Classifier    `store:"classifier"`
}

type savedDense struct {
	Weights []float64 `store:"weights"`
	Biases  []float64 `store:"biases"`
}

func (d dense) save() savedDense  { return savedDense{d.weights, d.biases} }
func (s savedDense) dense() dense { return dense{s.Weights, s.Biases} }

func (s savedDense) validate(outputs, inputs int) error {
	return cmp.Or(saved.Matrix("biases", len(s.Biases), outputs, 1), saved.Matrix("weights", len(s.Weights), outputs, inputs))
}

type savedShallow struct {
	Labels []emg.Label `store:"labels"`
	Inputs int         `store:"inputs"`
	Hidden savedDense  `store:"hidden"`
	Output savedDense  `store:"output"`
}

func saveShallow(m *ShallowModel) (savedShallow, error) {
	layers := m.shape.layers(m.params)
	return savedShallow{m.labels, m.shape.inputs, layers[0].save(), layers[1].save()}, nil
}

func (s savedShallow) load() (*ShallowModel, error) {
	shape := shallowShape{inputs: s.Inputs, hidden: len(s.Hidden.Biases), outputs: len(s.Labels)}
	params := slices.Concat(s.Hidden.Weights, s.Hidden.Biases, s.Output.Weights, s.Output.Biases)
	return &ShallowModel{shape: shape, params: params, labels: s.Labels},
		cmp.Or(saved.Labels(s.Labels), s.Hidden.validate(shape.hidden, shape.inputs), s.Output.validate(shape.outputs, shape.hidden))
}

type savedLogit struct {
	Labels    []emg.Label `store:"labels"`
	Inputs    int         `store:"inputs"`
	Kept      []int       `store:"kept"`
	Mean      []float64   `store:"mean"`
	Deviation []float64   `store:"deviation"`
}

func (m *logitModel) save() savedLogit {
	return savedLogit{m.labels, m.inputs, m.kept, m.mean, m.deviation}
}

func (s savedLogit) model() logitModel {
	return logitModel{standardizer: standardizer{s.Inputs, s.Kept, s.Mean, s.Deviation}, labels: s.Labels}
}

func (s savedLogit) validate() error {
	d := len(s.Kept)
	err := cmp.Or(saved.Labels(s.Labels), saved.Matrix("means", len(s.Mean), 1, d), saved.Matrix("deviations", len(s.Deviation), 1, d))
	if err != nil {
		return err
	}
	for i, j := range s.Kept {
		if j < 0 || j >= s.Inputs || s.Deviation[i] <= 0 {
			return fmt.Errorf("%w: feature %d of %d, with a deviation of %v", emg.ErrConfig, j, s.Inputs, s.Deviation[i])
		}
	}
	return nil
}

type savedLinear struct {
	Base   savedLogit `store:"base"`
	Planes savedDense `store:"planes"`
}

func (s savedLinear) validate() error {
	return cmp.Or(s.Base.validate(), s.Planes.validate(len(s.Base.Labels), len(s.Base.Kept)))
}

type savedQDA struct {
	Base    savedLogit `store:"base"`
	White   savedDense `store:"whitening"`
	Offsets []float64  `store:"offsets"`
}

func (s savedQDA) load() (*QDAModel, error) {
	classes, d, rows := len(s.Base.Labels), len(s.Base.Kept), len(s.White.Biases)
	return &QDAModel{s.Base.model(), s.White.dense(), s.Offsets}, cmp.Or(s.Base.validate(),
		saved.Matrix("offsets", len(s.Offsets), classes, 1), saved.Matrix("biases", rows, classes, d), s.White.validate(rows, d))
}

// savedKNN has the examples and not their index, which is laid out for the kernels.
type savedKNN struct {
	Labels    []emg.Label `store:"labels"`
	Vectors   []float64   `store:"vectors"`
	Neighbors int         `store:"neighbors"`
	Metric    string      `store:"metric"`
	Weighted  bool        `store:"weighted"`
}

var metricNames = []string{Euclidean: "euclidean", Manhattan: "manhattan"}

func saveKNN(m *KNNModel) (savedKNN, error) {
	if m.index == nil {
		return savedKNN{}, errUntrained("KNN")
	}
	labels := make([]emg.Label, len(m.classes))
	for i, c := range m.classes {
		labels[i] = m.labels[c]
	}
	return savedKNN{labels, m.index.Vectors(), m.config.Neighbors, metricNames[m.config.Metric], m.config.Weighted}, nil
}

func (s savedKNN) load() (*KNNModel, error) {
	metric, errMetric := saved.Enum[Metric]("metric", metricNames, s.Metric)
	vectors, err := saved.Rows("values", s.Vectors, len(s.Labels))
	if err := cmp.Or(errMetric, err, validateNeighbors(s.Neighbors, len(s.Labels))); err != nil {
		return nil, err
	}
	return KNN{s.Neighbors, metric, s.Weighted}.Train(context.Background(), Set{Vectors: vectors, Labels: s.Labels})
}

type savedNearestDTW struct {
	Index     *dtw.Index     `store:"index,optional"`
	Measured  *measuredIndex `store:"measured,optional"`
	Labels    []emg.Label    `store:"labels"`
	Neighbors int            `store:"neighbors"`
}

func (s savedNearestDTW) load() (*NearestDTWModel, error) {
	if s.Index == nil && s.Measured == nil {
		return nil, errUntrained("NearestDTW")
	}
	m := &NearestDTWModel{index: s.Index, neighbors: s.Neighbors, labels: s.Labels}
	if s.Measured != nil {
		if err := s.Measured.validate(); err != nil {
			return nil, err
		}
		m.index = s.Measured
	}
	return m, cmp.Or(saved.Matrix("labels", len(s.Labels), m.index.Len(), 1), validateNeighbors(s.Neighbors, len(s.Labels)))
}

func validateNeighbors(neighbors, examples int) error {
	if neighbors < 1 || neighbors > examples {
		return fmt.Errorf("%w: %d neighbours among %d examples", emg.ErrConfig, neighbors, examples)
	}
	return nil
}
