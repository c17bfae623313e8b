package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// A decay is timed in stretches: one of signal, then four minutes of silence. The
// slowest of the filters, the notch, would reach denormal numbers in about two.
const stretch, silences = 10 * rate, 24

type decayer struct {
	name    string
	stage   emg.Stage[emg.Signal, emg.Signal]
	mute    bool // it emits no samples to count
	control bool // it has no protection, and shows what denormals cost on this machine
}

func decaying(r rig) []decayer {
	silent := emg.Map(func(emg.Decision) (emg.Signal, error) { return emg.Signal{}, nil })
	return []decayer{
		{name: "`filter.Standard`", stage: filter.Causal{Spec: filter.Standard{}}.Stage()},
		{name: "`filter.Envelope`", stage: filter.Envelope{}.Causal().Stage()},
		{name: "The whole pipeline", stage: emg.Then(r.pipeline(new(tally)), silent), mute: true},
		{name: "`Standard` as a plain loop, unprotected", stage: new(plainCascade), control: true},
	}
}

type decay struct {
	slowdown  float64 // the slowest stretch of silence over that of signal
	denormals int     // emitted in a pass
}

const decayHeader = "| Decaying on silence | Slowest 10 s, relative to signal | Denormals emitted |\n| --- | ---: | ---: |\n"

func (f decayer) row(d decay) string {
	if f.mute {
		return fmt.Sprintf("| %s | %.2f | |\n", f.name, d.slowdown)
	}
	return fmt.Sprintf("| %s | %.2f | %d |\n", f.name, d.slowdown, d.denormals)
}

// measure takes each stretch at its fastest. A first pass, untimed, counts denormals.
func (f decayer) measure(signal emg.Signal, passes int) (d decay, err error) {
	silence := signal.Clone()
	clear(silence.Data)
	emit := func(s emg.Signal) error {
		for _, v := range s.Data {
			if v != 0 && math.Abs(v) < 0x1p-1022 {
				d.denormals++
			}
		}
		return nil
	}
	best := slices.Repeat([]time.Duration{math.MaxInt64}, 1+silences)
	for range 1 + passes {
		for i, in := 0, signal; i < len(best); i, in = i+1, silence {
			start := time.Now()
			if err := f.stage.Process(in, emit); err != nil {
				return d, err
			}
			best[i] = min(best[i], max(1, time.Since(start)))
		}
		emit = func(emg.Signal) error { return nil }
		if err := f.stage.Flush(emit); err != nil {
			return d, err
		}
	}
	d.slowdown = float64(slices.Max(best[1:])) / float64(best[0])
	return d, nil
}

// plainCascade is filter.Standard in transposed direct form II.
type plainCascade struct {
	sections []filter.Section
	state    [][channels][2]float64
	out      []float64
}

func (p *plainCascade) Process(in emg.Signal, emit func(emg.Signal) error) error {
	if p.state == nil {
		c, err := filter.Standard{}.Design(in.Rate)
		if err != nil {
			return err
		}
		p.sections, p.state = c.Sections, make([][channels][2]float64, len(c.Sections))
	}
	p.out = append(p.out[:0], in.Data...)
	for k, s := range p.sections {
		for i, x := range p.out {
			z := &p.state[k][i%channels]
			y := s.B[0]*x + z[0]
			z[0], z[1], p.out[i] = s.B[1]*x-s.A[1]*y+z[1], s.B[2]*x-s.A[2]*y, y
		}
	}
	in.Data = p.out
	return emit(in)
}

func (p *plainCascade) Flush(func(emg.Signal) error) error {
	p.state = nil
	return nil
}
