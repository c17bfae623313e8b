package classify_test

import (
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestSavedClassifiersOpen(t *testing.T) {
	var set classify.Set
	set.Vectors, set.Labels = storetest.Examples(4)
	for _, x := range set.Vectors {
		x[3] = 7 // a feature that some models drop
	}
	set.Vectors[7] = set.Vectors[3] // and a vector that an index holds once
	scores := storetest.Vectors(4, func(c classify.Classifier, dst, x []float64) ([]float64, error) {
		x[3] = 7
		d, err := classify.Predict(c, x, 0)
		dst, _ = c.Scores(dst, x)
		return append(dst, float64(d.Label)), err
	})
	for name, train := range map[string]classify.Trainer{
		"shallow":      classify.TrainerOf(classify.Shallow{Hidden: 2, L2: 0.5, MaxIterations: 50}.Train),
		"knn":          classify.TrainerOf(classify.KNN{}.Train),
		"knn-weighted": classify.TrainerOf(classify.KNN{Neighbors: 4, Metric: classify.Manhattan, Weighted: true}.Train),
		"lda":          classify.TrainerOf(classify.LDA{}.Train),
		"qda":          classify.TrainerOf(classify.QDA{}.Train),
		"svm":          classify.TrainerOf(classify.SVM{}.Train),
		"pipeline":     classify.TrainerOf(classify.Pipeline{Steps: []classify.Fitter{classify.Columns{2, 0}.Fit, classify.Standardize}}.Train),
	} {
		storetest.Check(t, name, storetest.Must(train(t.Context(), set)), scores)
	}
}

func TestSavedNearestDTWOpens(t *testing.T) {
	rng := testkit.Rand(1)
	trials := make([]emg.Trial, 12)
	for i := range trials {
		trials[i] = emg.Trial{Signal: testkit.Noise(rng, 5+i%3, 2, 200), Label: emg.Label(1 + i%2)}
	}
	model := storetest.Must(classify.NearestDTW{Neighbors: 3, DTW: dtw.Options{Constraint: dtw.Band(2)}}.Train(t.Context(), trials[:6]))
	storetest.Check(t, "nearest-dtw", model, func(m *classify.NearestDTWModel) ([]float64, error) {
		return storetest.Each(func(trial emg.Trial) ([]float64, error) {
			d, err := m.Classify(trial.Signal, 0)
			return []float64{float64(d.Label), d.Confidence}, err
		})(trials[6:])
	})
}

func TestUntrainedModelsAreNotSaved(t *testing.T) {
	for _, model := range []any{
		new(classify.ShallowModel), new(classify.KNNModel), new(classify.LDAModel), new(classify.QDAModel), new(classify.SVMModel),
		new(classify.NearestDTWModel), new(classify.PipelineModel), (*classify.LDAModel)(nil),
	} {
		storetest.Refused(t, model, "not trained")
	}
}
