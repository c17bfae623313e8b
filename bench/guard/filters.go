package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	standard, envelope := filter.Causal{Spec: filter.Standard{}}, filter.Envelope{}.Causal()
	paths = append(paths,
		cascadePath("filter cascade", standard, floors{cpu.AVX512: 7.5, cpu.AVX2: 3.9}),
		cascadePath("filter envelope", envelope, floors{cpu.AVX512: 11, cpu.AVX2: 6}),
		resamplePath(200, floors{cpu.AVX512: 8, cpu.AVX2: 4.4}),
		resamplePath(1024, floors{cpu.AVX512: 5.5, cpu.AVX2: 3.9}),
		path{"filter silence beside noise", floors{cpu.AVX512: 0.95, cpu.AVX2: 0.95, cpu.NEON: 0.95, cpu.Portable: 0.95}, silence},
	)
}

// feeding returns the work of giving block to a stage once more.
func feeding[Out any](stage emg.Stage[emg.Signal, Out], block emg.Signal) func() error {
	discard := func(Out) error { return nil }
	return func() error { return stage.Process(block, discard) }
}

func sameSignal(got emg.Signal, want []float64) error {
	if !floats.EqualApprox(got.Data, want, 1e-9) {
		return fmt.Errorf("the output starts %v, but the plain loop's %v", got.Data[:4], want[:4])
	}
	return nil
}

func cascadePath(name string, f filter.Causal, least floors) path {
	return path{name, least, func() (ours, plain func() error, err error) {
		in := baseline.Noise(1, 1000, 8, 1000)
		cascade, err := f.Spec.Design(in.Rate)
		if err != nil {
			return nil, nil, err
		}
		want, state := make([]float64, len(in.Data)), make([][2]float64, len(cascade.Sections))
		plain = func() error {
			for c := range in.Channels {
				clear(state)
				for i := c; i < len(want); i += in.Channels {
					x := in.Data[i]
					if f.Rectify {
						x = math.Abs(x)
					}
					for k := range state {
						s, z := &cascade.Sections[k], &state[k]
						y := s.B[0]*x + z[0]
						z[0], z[1], x = s.B[1]*x-s.A[1]*y+z[1], s.B[2]*x-s.A[2]*y, y
					}
					want[i] = x
				}
			}
			return nil
		}
		got, err := f.Apply(emg.Signal{}, in)
		return feeding(f.Stage(), in), plain, cmp.Or(err, plain(), sameSignal(got, want))
	}}
}

// resamplePath times a second of 1000 Hz beside a plain polyphase loop, whose taps
// are the resampler's response to impulses.
func resamplePath(rate int, least floors) path {
	return path{fmt.Sprint("filter resample 1000 to ", rate), least, func() (ours, plain func() error, err error) {
		in, r := baseline.Noise(1, 1000, 8, 1000), filter.Resampler{Rate: float64(rate)}
		firsts, taps, err := responses(r, in.Len())
		if err != nil {
			return nil, nil, err
		}
		want := make([]float64, len(taps)*in.Channels)
		plain = func() error {
			for i := range want {
				m, sum := i/in.Channels, 0.0
				from := in.Data[firsts[m]*in.Channels+i%in.Channels:]
				for j, tap := range taps[m] {
					sum += tap * from[j*in.Channels]
				}
				want[i] = sum
			}
			return nil
		}
		got, err := r.Apply(emg.Signal{}, in)
		return feeding(r.Stage(), in), plain, cmp.Or(err, plain(), sameSignal(got, want))
	}}
}

// responses returns, for each output of a second of n samples, the first input
// that it depends on and the weights from there.
func responses(r filter.Resampler, n int) (firsts []int, taps [][]float64, err error) {
	impulses := emg.Signal{Data: make([]float64, n*n), Channels: n, Rate: float64(n)}
	for i := range n {
		impulses.Sample(i)[i] = 1
	}
	out, err := r.Apply(emg.Signal{}, impulses)
	for m := range out.Len() {
		row := out.Sample(m)
		first := slices.IndexFunc(row, func(w float64) bool { return w != 0 })
		for row[len(row)-1] == 0 {
			row = row[:len(row)-1]
		}
		firsts, taps = append(firsts, first), append(taps, slices.Clone(row[first:]))
	}
	return firsts, taps, err
}

// silence times the filters as they decay after a second of noise, for long enough
// that unchecked state would turn denormal, beside as much noise.
func silence() (quiet, noisy func() error, err error) {
	const seconds = 200
	noise := baseline.Noise(1, 1000, 8, 1000)
	zeros := noise.Clone()
	clear(zeros.Data)
	after := func(block emg.Signal) func() error {
		chain := emg.Then3(filter.Causal{Spec: filter.Standard{}}.Stage(), filter.Envelope{}.Causal().Stage(), filter.MovingRMS{}.Stage())
		kick, feed := feeding(chain, noise), feeding(chain, block)
		return func() error {
			err := kick()
			for i := 0; i < seconds && err == nil; i++ {
				err = feed()
			}
			return err
		}
	}
	return after(zeros), after(noise), nil
}
