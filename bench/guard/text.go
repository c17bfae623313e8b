package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"strconv"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	paths = append(paths, csvPath("read CSV of counts", "%.0f", 2.8), csvPath("read CSV of decimals", "%.6f", 2.4))
}

// csvPath times the table reader beside encoding/csv and strconv.
func csvPath(name, cell string, least float64) path {
	return path{name, floors{cpu.AVX512: least, cpu.AVX2: least}, func() (ours, plain func() error, err error) {
		text := baseline.CSV(cell, 40_000, 8)
		var got emg.Signal
		var want []float64
		ours = func() error {
			rec, err := dataset.Read(bytes.NewReader(text), dataset.Options{Rate: 1000})
			if err == nil {
				got = rec.Signal
			}
			return err
		}
		plain = func() (err error) {
			want, err = readCSV(text)
			return err
		}
		if err := cmp.Or(ours(), plain()); err != nil {
			return nil, nil, err
		}
		return ours, plain, sameSignal(got, want)
	}}
}

func readCSV(text []byte) (values []float64, err error) {
	r := csv.NewReader(bytes.NewReader(text))
	r.ReuseRecord = true
	for _, err = r.Read(); err == nil; {
		var cells []string
		cells, err = r.Read()
		for _, cell := range cells {
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				return nil, err
			}
			values = append(values, v)
		}
	}
	if errors.Is(err, io.EOF) {
		return values, nil
	}
	return nil, err
}
