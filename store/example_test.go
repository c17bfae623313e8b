package store_test

import (
	"context"
	"embed"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func Example() {
	set := classify.Set{Vectors: [][]float64{{0}, {1}, {8}, {9}}, Labels: []emg.Label{1, 1, 2, 2}}
	trained, err := classify.LDA{}.Train(context.Background(), set)
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(os.TempDir(), fmt.Sprintf("example-%d.semg", os.Getpid()))
	if err := store.SaveFile(path, trained); err != nil {
		log.Fatal(err)
	}

	model, err := store.LoadFile[classify.Classifier](path)
	if err != nil {
		log.Fatal(err)
	}
	decision, err := classify.Predict(model, []float64{7}, 0)
	fmt.Println(decision.Label, err, os.Remove(path))
	// Output: 2 <nil> <nil>
}

//go:embed testdata/synthetic.semg
var models embed.FS

func ExampleLoadFS() {
	model, err := store.LoadFS[recognize.Model](models, "testdata/synthetic.semg")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v %q\n", model.Format(), model.Classes())
	// Output: {Channels:2 Rate:200} ["rest" "fist" "öffnen"]
}
