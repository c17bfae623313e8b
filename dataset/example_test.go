package dataset_test

import (
	"fmt"
	"log"
	"os"

	"github.com/semg-go/semg/dataset"
)

func ExampleReadMAT() {
	f, err := os.Open("testdata/compressed.mat")
	if err != nil {
		log.Fatal(err)
	}
	file, err := dataset.ReadMAT(f, dataset.MATOptions{Variables: []string{"session"}})
	_ = f.Close()
	if err != nil {
		log.Fatal(err)
	}

	// In MATLAB, session.trials{1}.
	trial, err := file.Field("session").Field("trials").Index(0).Signal(200)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(trial.Len(), "samples of", trial.Channels, "channels; the last is", trial.Sample(2))

	_, err = file.Field("session").Field("subject").Text()
	fmt.Println(err)
	// Output:
	// 3 samples of 2 channels; the last is [4 5]
	// dataset: missing data: session has no field "subject" among ["gesture" "trials" "device"]
}
