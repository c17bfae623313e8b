package regress

import (
	"cmp"
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/internal/trees"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("regress.ridge",
		func(m *RidgeModel) (savedRidge, error) { return savedRidge{m.scaler, m.planes}, nil },
		func(s savedRidge) (*RidgeModel, error) {
			m := &RidgeModel{scaler: s.Scaler, planes: s.Planes}
			return m, m.validate()
		})
	store.Register("regress.online_ridge",
		func(o *OnlineRidge) (savedOnline, error) {
			return savedOnline{o.model, o.inverse, o.l2, o.memory, o.turn}, nil
		},
		savedOnline.load)
	store.Register("regress.knn", saveKNN, savedKNN.load)
	store.Register("regress.trees",
		func(m *TreeModel) (savedTrees, error) {
			return savedTrees{m.outputs, m.ensemble.Importances, m.ensemble.SaveTrees(), m.ensemble.Leaves}, nil
		},
		savedTrees.load)
	store.Register("regress.network",
		func(m *NetworkModel) (savedNetwork, error) {
			return savedNetwork{m.network, m.mean, m.scale, m.scaler}, nil
		},
		savedNetwork.load)
	store.Register("regress.pipeline",
		func(m *PipelineModel) (savedPipeline, error) {
			return savedPipeline{m.steps.Steps(), m.Regressor()}, nil
		},
		func(s savedPipeline) (*PipelineModel, error) {
			steps, err := classify.NewPipelineModel(s.Steps, lastStep{s.Regressor})
			return &PipelineModel{steps}, err
		})
}

type savedPipeline struct {
	Steps     []classify.Transformer `store:"steps"`
	Regressor Regressor              `store:"regressor"`
}

type savedNetwork struct {
	Network *nn.Network     `store:"network"`
	Mean    []float64       `store:"mean"`
	Scale   []float64       `store:"scale"`
	Scaler  *feature.Scaler `store:"scaler,optional"`
}

func (s savedNetwork) load() (*NetworkModel, error) {
	m, err := NewNetworkModel(s.Network, s.Mean, s.Scale)
	if err == nil {
		m.scaler = s.Scaler
	}
	return m, err
}

type savedRidge struct {
	Scaler *feature.Scaler `store:"scaler"`
	Planes [][]float64     `store:"planes"`
}

type savedOnline struct {
	Model   *RidgeModel `store:"model"`
	Inverse []float64   `store:"inverse"`
	L2      float64     `store:"l2"`
	Memory  int         `store:"memory"`
	Turn    int         `store:"turn"`
}

func (s savedOnline) load() (*OnlineRidge, error) {
	o, n := &OnlineRidge{model: s.Model, inverse: s.Inverse, l2: s.L2, memory: s.Memory, turn: s.Turn}, len(s.Model.planes[0])
	if s.L2 <= 0 || s.Turn < 0 || s.Turn >= n-1 {
		return nil, fmt.Errorf("%w: a penalty of %v, at feature %d of %d", emg.ErrConfig, s.L2, s.Turn, n-1)
	}
	return o, cmp.Or(o.validate(), saved.Matrix("values of the inverse", len(s.Inverse), n, n))
}

// savedKNN has the examples and not their index, which is laid out for the kernels.
type savedKNN struct {
	Examples  int       `store:"examples"`
	Vectors   []float64 `store:"vectors"`
	Targets   []float64 `store:"targets"`
	Neighbors int       `store:"neighbors"`
	Metric    string    `store:"metric"`
	Weighted  bool      `store:"weighted"`
}

var metricNames = []string{classify.Euclidean: "euclidean", classify.Manhattan: "manhattan"}

func saveKNN(m *KNNModel) (savedKNN, error) {
	if m.index == nil {
		return savedKNN{}, errUntrained("KNN")
	}
	return savedKNN{m.index.Len(), m.index.Vectors(), m.targets, m.config.Neighbors, metricNames[m.config.Metric], m.config.Weighted}, nil
}

func (s savedKNN) load() (*KNNModel, error) {
	metric, errMetric := saved.Enum[classify.Metric]("metric", metricNames, s.Metric)
	vectors, errVectors := saved.Rows("values", s.Vectors, s.Examples)
	targets, errTargets := saved.Rows("targets", s.Targets, s.Examples)
	if err := cmp.Or(errMetric, errVectors, errTargets); err != nil {
		return nil, err
	}
	return KNN{s.Neighbors, metric, s.Weighted}.Train(context.Background(), Set{vectors, targets})
}

type savedTrees struct {
	Outputs     int               `store:"outputs"`
	Importances []float64         `store:"importances"`
	Trees       []trees.SavedTree `store:"trees"`
	Leaves      []float64         `store:"leaves,optional"`
}

func (s savedTrees) load() (*TreeModel, error) {
	// A forest has a row of leaves or more, and boosting a tree for each output.
	if s.Outputs < 1 || s.Outputs > cmp.Or(len(s.Leaves), len(s.Trees)) || len(s.Leaves)%s.Outputs != 0 {
		return nil, fmt.Errorf("%w: %d outputs from %d trees and %d values of leaves", emg.ErrLength, s.Outputs, len(s.Trees), len(s.Leaves))
	}
	m := &TreeModel{trees.Ensemble{Importances: s.Importances, Leaves: s.Leaves}, s.Outputs}
	return m, m.ensemble.LoadTrees(s.Trees, cmp.Or(len(s.Leaves)/s.Outputs, s.Outputs), false)
}
