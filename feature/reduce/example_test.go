package reduce_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/semg-go/semg/feature/reduce"
)

func ExamplePCA() {
	// The second feature is about twice the first.
	vectors := [][]float64{{1, 2.1}, {2, 3.9}, {3, 6.1}, {4, 7.9}}
	model, err := reduce.PCA{Variance: 0.95}.Fit(context.Background(), vectors)
	if err != nil {
		log.Fatal(err)
	}
	y, err := model.Transform(nil, []float64{5, 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f explains %.3f\n", y, model.Explained())
	// Output: [5.6] explains [1.000]
}

func ExampleICA() {
	// Each of two electrodes picks up half of the other's source.
	var vectors [][]float64
	for i := range 2000 {
		a, b := math.Sin(float64(i)/5), math.Mod(float64(i), 37)/18
		vectors = append(vectors, []float64{a + b/2, b + a/2})
	}
	model, err := reduce.ICA{}.Fit(context.Background(), vectors)
	if err != nil {
		log.Fatal(err)
	}
	for _, w := range model.Weights() {
		fmt.Printf("one electrode %+.1f times the other\n", min(w[0], w[1])/max(w[0], w[1]))
	}
	// Output:
	// one electrode -0.5 times the other
	// one electrode -0.5 times the other
}

func ExampleTSNE() {
	// Two rings, far apart in the third feature.
	var vectors [][]float64
	for i := range 60 {
		sin, cos := math.Sincos(float64(i))
		vectors = append(vectors, []float64{sin, cos, float64(i % 2 * 20)})
	}
	model, err := reduce.TSNE{}.Fit(context.Background(), vectors)
	if err != nil {
		log.Fatal(err)
	}
	var places [3][]float64 // of one vector from each ring, and of a new one
	for i, x := range [][]float64{vectors[0], vectors[1], {0, 1, 19}} {
		if places[i], err = model.Transform(nil, x); err != nil {
			log.Fatal(err)
		}
	}
	from := func(p []float64) float64 { return math.Hypot(p[0]-places[2][0], p[1]-places[2][1]) }
	fmt.Println("nearer the second ring:", from(places[1]) < from(places[0]))
	// Output: nearer the second ring: true
}
