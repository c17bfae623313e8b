package eval_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
)

func ExampleConfusion() {
	c, err := eval.Compare([]emg.Label{1, 1, 2, 2}, []emg.Label{1, emg.Rest, 2, 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(c.Table(emg.Classes{"rest", "fist", "open"}))
	fmt.Println("accuracy", c.Accuracy())
	// Output:
	// true \ predicted  rest  fist  open
	//             fist     1     1     0
	//             open     0     0     2
	// accuracy 0.75
}

// Cross-validation finds that one hidden unit cannot learn exclusive or.
func ExampleSearch() {
	ctx := context.Background()
	var set classify.Set
	for range 3 {
		set.Add([]float64{-1, -1}, 1)
		set.Add([]float64{1, 1}, 1)
		set.Add([]float64{-1, 1}, 2)
		set.Add([]float64{1, -1}, 2)
	}
	folds, err := eval.KFold(set.Labels, 3)
	if err != nil {
		log.Fatal(err)
	}

	search := eval.Search[int]{Candidates: []int{1, 8}, Runs: len(folds)}
	choice, err := search.Run(ctx, func(hidden, run int) (float64, error) {
		fold := folds[run]
		model, err := classify.Shallow{Hidden: hidden}.Train(ctx, classify.Set{
			Vectors: eval.Pick(set.Vectors, fold.Train),
			Labels:  eval.Pick(set.Labels, fold.Train),
		})
		if err != nil {
			return 0, err
		}
		var c eval.Confusion
		for _, i := range fold.Test {
			d, err := classify.Predict(model, set.Vectors[i], 0)
			if err != nil {
				return 0, err
			}
			c.Add(set.Labels[i], d.Label)
		}
		return c.Accuracy(), nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d hidden units score %.2f\n", choice.Best, choice.Scores[choice.Index])
	// Output: 8 hidden units score 1.00
}
