package tree

import (
	"fmt"
	"reflect"
	"testing"
)

// BenchmarkTrain shows how time and memory grow with ten times the examples, of
// continuous values and of values rounded as by a converter.
func BenchmarkTrain(b *testing.B) {
	for _, step := range []float64{0, 0.05} {
		for _, n := range []int{5000, 50_000} {
			set := blobs(n, 10, 13, step)
			for _, config := range []trainer{CART{}, Forest{Trees: 10}, ExtraTrees{Trees: 10}, Boosting{Rounds: 10}} {
				b.Run(fmt.Sprintf("%s/step=%v/n=%d", reflect.TypeOf(config).Name(), step, n), func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						train(b, config, set)
					}
				})
			}
		}
	}
}

func BenchmarkScores(b *testing.B) {
	set := blobs(5000, 10, 13, 0)
	for _, config := range defaults {
		b.Run(reflect.TypeOf(config).Name(), func(b *testing.B) {
			m, dst := train(b, config, set), make([]float64, 13)
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				if _, err := m.Scores(dst, set.Vectors[i%set.Len()]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
