package classify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// amplitudes has examples of a flexor and an extensor in two gestures.
var amplitudes = classify.Set{
	Vectors: [][]float64{{0.9, 0.1}, {0.7, 0.2}, {0.8, 0.4}, {0.1, 0.9}, {0.3, 0.8}, {0.2, 0.5}},
	Labels:  []emg.Label{1, 1, 1, 2, 2, 2},
}

// show prints the class that a model gives to each vector.
func show(model classify.Classifier, vectors ...[]float64) {
	for _, x := range vectors {
		d, err := classify.Predict(model, x, 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(x, "is class", d.Label)
	}
}

func ExampleKNN() {
	knn := classify.KNN{Neighbors: 2, Metric: classify.Manhattan, Weighted: true}
	model, err := knn.Train(context.Background(), amplitudes)
	if err != nil {
		log.Fatal(err)
	}
	// The neighbours are of class 1 at a distance of 0.4, and of class 2 at 0.3.
	scores, err := model.Scores(nil, []float64{0.4, 0.4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.2f\n", model.Labels(), scores)
	// Output:
	// [1 2] [0.43 0.57]
}

func ExampleLDA() {
	model, err := classify.LDA{Shrinkage: classify.LedoitWolf}.Train(context.Background(), amplitudes)
	if err != nil {
		log.Fatal(err)
	}
	show(model, []float64{0.7, 0.3}, []float64{0.3, 0.6})
	// Output:
	// [0.7 0.3] is class 1
	// [0.3 0.6] is class 2
}

func ExampleQDA() {
	// Two classes with one mean, which no plane can part.
	set := classify.Set{
		Vectors: [][]float64{{-1}, {0}, {1}, {-9}, {0}, {9}},
		Labels:  []emg.Label{1, 1, 1, 2, 2, 2},
	}
	model, err := classify.QDA{}.Train(context.Background(), set)
	if err != nil {
		log.Fatal(err)
	}
	show(model, []float64{-5}, []float64{0}, []float64{5})
	// Output:
	// [-5] is class 2
	// [0] is class 1
	// [5] is class 2
}

func ExampleSVM() {
	model, err := classify.SVM{C: 10}.Train(context.Background(), amplitudes)
	if err != nil {
		log.Fatal(err)
	}
	show(model, []float64{1, 0}, []float64{0, 1})
	// Output:
	// [1 0] is class 1
	// [0 1] is class 2
}
