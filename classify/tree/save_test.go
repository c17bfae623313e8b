package tree_test

import (
	"bytes"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/store"
)

func TestSavedTreesOpen(t *testing.T) {
	var set classify.Set
	set.Vectors, set.Labels = storetest.Examples(3)
	probe := storetest.Vectors(3, func(m *tree.Model, dst, x []float64) ([]float64, error) {
		dst, err := m.Scores(dst, x)
		return append(dst, m.Importances()...), err
	})
	storetest.Check(t, "cart", storetest.Must(tree.CART{MaxDepth: 2}.Train(t.Context(), set)), probe)
	storetest.Check(t, "forest", storetest.Must(tree.Forest{Trees: 3}.Train(t.Context(), set)), probe)
	storetest.Check(t, "boosting", storetest.Must(tree.Boosting{Rounds: 2}.Train(t.Context(), set)), probe)
	storetest.Refused(t, new(tree.Model), "not trained")
}

func TestSavedLoopsAreRefused(t *testing.T) {
	var set classify.Set
	set.Vectors, set.Labels = storetest.Examples(3)
	sound := storetest.Bytes(t, storetest.Must(tree.CART{}.Train(t.Context(), set)))
	for name, c := range map[string]struct{ feature, next []int64 }{
		"a test of itself":   {[]int64{0, 0, -1}, []int64{1, 1, 0}},
		"back to the root":   {[]int64{0, -1, 0}, []int64{1, 0, 0}},
		"votes in a circle":  {[]int64{-1, -1, -2}, []int64{1, 2, 1}},
		"a test among votes": {[]int64{-1, 0, -1, -1}, []int64{1, 2, 0, 0}},
	} {
		file := storetest.Parse(sound)
		file.Field("logits").Data = []byte{1}
		file.Field("feature").SetInts(c.feature...)
		file.Field("next").SetInts(c.next...)
		file.Field("value").Data = make([]byte, 8*len(c.next))
		_, err := store.Load[*tree.Model](bytes.NewReader(file.File()))
		t.Run(name, func(t *testing.T) { testkit.IsError(t, err, store.ErrDamaged, "loop") })
	}
}
