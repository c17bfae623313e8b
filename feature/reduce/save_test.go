package reduce_test

import (
	"testing"

	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/internal/storetest"
)

func TestSavedReducersOpen(t *testing.T) {
	vectors, _ := storetest.Examples(4)
	storetest.Check(t, "pca", storetest.Must(reduce.PCA{Components: 2, Whiten: true}.Fit(t.Context(), vectors)),
		storetest.Vectors(4, func(m *reduce.PCAModel, dst, x []float64) ([]float64, error) {
			dst, err := m.Transform(dst, x)
			return append(dst, m.Explained()...), err
		}))
	storetest.Check(t, "ica", storetest.Must(reduce.ICA{Components: 3}.Fit(t.Context(), vectors)),
		storetest.Vectors(4, (*reduce.ICAModel).Transform))
	for name, components := range map[string]int{"tsne-2": 2, "tsne-3": 3} {
		storetest.Check(t, name, storetest.Must(reduce.TSNE{Components: components, Iterations: 300}.Fit(t.Context(), vectors)),
			storetest.Vectors(4, (*reduce.TSNEModel).Transform))
	}
	for _, model := range []any{new(reduce.PCAModel), new(reduce.ICAModel), new(reduce.TSNEModel)} {
		storetest.Refused(t, model, "not fitted")
	}
}
