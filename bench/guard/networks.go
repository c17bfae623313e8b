package main

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/semg-go/semg/bench/internal/networks"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	paths = append(paths,
		path{"network product 256x256x512", floors{cpu.AVX512: 11.5, cpu.AVX2: 6}, matrixProduct},
		path{"network cnn window", floors{cpu.AVX512: 15, cpu.AVX2: 10}, besidePortable(func() (func() error, error) {
			w := networks.CNN(1)
			network, err := w.Network()
			if err != nil {
				return nil, err
			}
			return w.Predict(network), nil
		})},
		path{"network cnn step of 2", floors{cpu.AVX512: 10.5, cpu.AVX2: 7}, besidePortable(func() (func() error, error) {
			return networks.CNN(2).Step()
		})},
		path{"network features step of 256", floors{cpu.AVX512: 9.5, cpu.AVX2: 6}, besidePortable(func() (func() error, error) {
			return networks.Features(256).Step()
		})},
	)
}

// matrixProduct times the matrix kernel beside gonum's.
func matrixProduct() (ours, plain func() error, err error) {
	p := networks.NewProduct(256, 256, 512)
	return p.Multiply(), func() error {
		gonum.Implementation{}.Sgemm(blas.NoTrans, blas.NoTrans, p.Rows, p.Cols, p.Depth, 1, p.A, p.Depth, p.B, p.Cols, 0, p.C, p.Cols)
		return nil
	}, nil
}

// besidePortable times some work beside itself on the portable kernels.
func besidePortable(prepare func() (func() error, error)) func() (ours, plain func() error, err error) {
	return func() (ours, plain func() error, err error) {
		ours, err = prepare()
		return ours, func() error {
			defer cpu.Use(cpu.Portable)()
			return ours()
		}, err
	}
}
