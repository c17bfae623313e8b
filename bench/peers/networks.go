package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/semg-go/semg/bench/internal/networks"
	"github.com/semg-go/semg/classify/nn"
)

func init() {
	contests = append(contests,
		networkContest("cnn window", "cnn_window", networks.CNN, 1),
		networkContest("cnn step of 64", "cnn_step", networks.CNN, 64),
		networkContest("features step of 256", "features_step", networks.Features, 256),
		productContest(256, 256, 512),
		productContest(1024, 1024, 1024),
		productContest(1000, 1500, 3000),
	)
}

// networkContest times a prediction for a batch of 1, and else a step of training.
func networkContest(name, function string, workload func(batch int) networks.Workload, batch int) contest {
	return contest{
		name: "network " + name, peer: "PyTorch", script: "networks", function: function,
		prepare: func(in inputs) (func() error, error) {
			w := workload(batch)
			network, err := w.Network()
			if err != nil {
				return nil, err
			}
			// The peer checks by these scores that it has built the same network.
			scores, err := network.Scores(nil, w.Batch.Vectors[0])
			if err != nil {
				return nil, err
			}
			if err := errors.Join(in.saveSet(w.Batch), in.save("scores", scores, len(scores)), in.saveWeights(network.Weights())); err != nil {
				return nil, err
			}
			if batch == 1 {
				return w.Predict(network), nil
			}
			return w.Step()
		},
	}
}

func (in inputs) saveWeights(w nn.Weights) error {
	f, err := os.Create(filepath.Join(in.dir, "weights.npz"))
	if err != nil {
		return err
	}
	return errors.Join(w.Write(f), f.Close())
}

func productContest(rows, cols, depth int) contest {
	return contest{
		name: fmt.Sprintf("network product %dx%dx%d", rows, cols, depth), peer: "OpenBLAS", script: "products", function: "product",
		prepare: func(in inputs) (func() error, error) {
			p := networks.NewProduct(rows, cols, depth)
			multiply := p.Multiply()
			return multiply, errors.Join(multiply(), in.saveWeights(nn.Weights{
				"a": {Shape: []int{rows, depth}, Values: p.A},
				"b": {Shape: []int{depth, cols}, Values: p.B},
				"c": {Shape: []int{rows, cols}, Values: p.C},
			}))
		},
	}
}
