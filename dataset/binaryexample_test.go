package dataset_test

import (
	"fmt"
	"log"
	"os"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

func ExampleReadFile_variable() {
	_, err := dataset.ReadFile("testdata/binary/trials.mat", dataset.Options{})
	fmt.Println(err)

	rec, err := dataset.ReadFile("testdata/binary/trials.mat", dataset.Options{Variable: "trials(2).data"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rec.Signal.Len(), "samples at", rec.Signal.Rate, "Hz")
	// Output:
	// testdata/binary/trials.mat: dataset: ambiguous file: the signal could be ["trials(1).data" (40x3 double array), "trials(2).data" (20x3 double array)]; choose with Options.Variable, or join vectors with Options.Columns
	// 20 samples at 250 Hz
}

func ExampleReadTrials() {
	set, err := dataset.ReadTrials("testdata/trials", "{subject}/{class}_{repetition}.csv", dataset.TrialOptions{
		File: dataset.Options{Rate: 200},
	})
	if err != nil {
		log.Fatal(err)
	}
	for i, trial := range set.Trials {
		fmt.Println(set.Subjects[i], set.Classes.Name(trial.Label), set.Repetitions[i], trial.Sample(0))
	}
	// Output:
	// s1 fist 1 [40 -35]
	// s1 rest 1 [1 -2]
	// s2 fist 1 [-52 28]
}

func ExampleWriteCSV() {
	decisions := []emg.Decision{
		{Label: emg.Rest, Confidence: 1, Span: emg.Span{End: 40}},
		{Label: 1, Confidence: 0.875, Span: emg.Span{Start: 20, End: 60}},
	}
	if err := dataset.WriteCSV(os.Stdout, decisions, dataset.WriteOptions{Classes: emg.Classes{"rest", "fist"}}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// start,end,confidence,label,class
	// 0,40,1,0,rest
	// 20,60,0.875,1,fist
}
