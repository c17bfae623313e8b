package eval_test

import (
	"context"
	"fmt"
	"log"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/classify/tree"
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

func ExampleConfusion_Macro() {
	// Rest is common, and the one gesture is mostly missed.
	c, err := eval.Compare([]emg.Label{0, 0, 0, 0, 0, 0, 1, 1, 1, 1}, []emg.Label{0, 0, 0, 0, 0, 0, 0, 0, 0, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("accuracy %.3f, balanced %.3f\n", c.Accuracy(), c.BalancedAccuracy())
	fmt.Printf("macro F1 %.3f, or %.3f of the macro precision and recall\n", c.Macro().F1, c.Macro().HarmonicF1())
	// Output:
	// accuracy 0.700, balanced 0.625
	// macro F1 0.600, or 0.714 of the macro precision and recall
}

// recorded returns three repetitions of two gestures. Only column 1 tells them
// apart, and column 0 is far larger.
func recorded() (set classify.Set, repetitions []int) {
	set = classify.Set{
		Vectors: [][]float64{{100, 1.0}, {110, 2.0}, {200, 1.1}, {210, 2.2}, {300, 0.9}, {310, 2.1}},
		Labels:  []emg.Label{1, 2, 1, 2, 1, 2},
	}
	return set, []int{1, 1, 2, 2, 3, 3}
}

// Each repetition is held out in turn, from the scaler as from the classifier.
func ExampleCrossValidation() {
	set, repetitions := recorded()
	nearest := classify.TrainerOf(classify.KNN{Neighbors: 1}.Train)
	pipeline := classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}, Classifier: nearest}

	for _, train := range []classify.Trainer{nearest, classify.TrainerOf(pipeline.Train)} {
		result, err := eval.CrossValidation{Groups: repetitions}.Run(context.Background(), set, train)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.2f over %d folds\n", result.Score, len(result.Folds))
	}
	// Output:
	// 0.33 over 3 folds
	// 1.00 over 3 folds
}

func ExampleGrid() {
	grid := eval.Grid([]classify.KNN{{}}, []int{1, 3}, func(k *classify.KNN, n int) { k.Neighbors = n })
	grid = eval.Grid(grid, []bool{false, true}, func(k *classify.KNN, w bool) { k.Weighted = w })
	for _, k := range grid {
		fmt.Println(k.Neighbors, k.Weighted)
	}
	// Output:
	// 1 false
	// 1 true
	// 3 false
	// 3 true
}

// With four neighbours, every training example votes.
func ExampleSearch_CrossValidate() {
	set, repetitions := recorded()
	search := eval.Search[int]{Candidates: []int{1, 4}}
	choice, err := search.CrossValidate(context.Background(), eval.CrossValidation{Groups: repetitions}, set, func(k int) classify.Trainer {
		knn := classify.TrainerOf(classify.KNN{Neighbors: k}.Train)
		return classify.TrainerOf(classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}, Classifier: knn}.Train)
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(choice.Best, choice.Scores)
	// Output: 1 [1 0.5]
}

func ExampleElimination() {
	set, repetitions := recorded()
	cv := eval.CrossValidation{Groups: repetitions}
	selection, err := eval.Elimination{}.CrossValidate(context.Background(), cv, set, classify.TrainerOf(tree.CART{}.Train))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("keep", selection.Columns)
	// Output: keep [1]
}

func ExampleScoreTrial() {
	trial := emg.Trial{
		Signal: emg.Signal{Data: make([]float64, 1000), Channels: 1, Rate: 200},
		Label:  2,
		Active: emg.Span{Start: 300, End: 600},
	}
	var decisions []emg.Decision // with the time points 200, 400, 600 and 800
	for i, label := range []emg.Label{emg.Rest, 2, 2, emg.Rest} {
		decisions = append(decisions, emg.Decision{Label: label, Span: emg.Span{End: 400}.Shift(200 * int64(i))})
	}
	score, err := eval.ScoreTrial(trial, 2, decisions)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("recognised: %v, overlap %.3f\n", score.Recognized, score.Overlap)
	// Output: recognised: true, overlap 0.857
}

func ExampleStreamTest() {
	// A minute with one gesture from 10 s to 11 s, and a twitch at 40 s.
	recording := emg.Signal{Data: make([]float64, 6000), Channels: 1, Rate: 100}
	for i := 1000; i < 1100; i++ {
		recording.Data[i] = 1
	}
	recording.Data[4000] = 1
	truth := []emg.Decision{{Label: 1, Span: emg.Span{Start: 1000, End: 1100}}}

	stage := emg.Then(emg.Sliding{Size: 50}.Stage(), emg.Map(func(w emg.Window) (emg.Decision, error) {
		return emg.Decision{Label: emg.Label(w.Data[0]), Span: w.Span()}, nil
	}))
	score, err := eval.StreamTest{Block: 20}.Run(context.Background(), stage, recording, truth)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(score)
	// Output: 1 of 1 hit, 1 repeated, 0 wrong, 1 false (1.03 a minute), median delay 600ms
}
