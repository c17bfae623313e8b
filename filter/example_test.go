package filter_test

import (
	"fmt"
	"log"
	"math"
	"math/cmplx"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// tones returns two seconds of the sum of unit sine waves, sampled at 1000 Hz.
func tones(frequencies ...float64) emg.Signal {
	s := emg.Signal{Data: make([]float64, 2000), Channels: 1, Rate: 1000}
	for i := range s.Data {
		for _, hz := range frequencies {
			s.Data[i] += math.Sin(2 * math.Pi * hz * float64(i) / s.Rate)
		}
	}
	return s
}

// Remove drift and hum from a stream, and follow the amplitude of what is left:
// here the 120 Hz tone.
func Example() {
	amplitude := emg.Then(
		filter.Causal{Spec: filter.Series{
			filter.BandPass{Low: 20, High: 450},
			filter.Notch{Frequency: 50, Harmonics: 2},
		}}.Stage(),
		filter.MovingRMS{}.Stage(),
	)
	var latest float64
	for block, err := range emg.Stream(amplitude, tones(2, 50, 120, 150).Blocks(20)) {
		if err != nil {
			log.Fatal(err)
		}
		latest = block.Sample(block.Len() - 1)[0]
	}
	fmt.Printf("RMS %.1f\n", latest)
	// Output: RMS 0.7
}

func ExampleEnvelope() {
	envelope, err := filter.Envelope{Cutoff: 5}.ZeroPhase().Apply(emg.Signal{}, tones(70))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f, and 2/π is %.2f\n", envelope.Sample(1000)[0], 2/math.Pi)
	// Output: 0.64, and 2/π is 0.64
}

func ExampleCascade_Response() {
	cascade, err := filter.LowPass{Order: 2, Cutoff: 250}.Design(1000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("b = %.4f\n", cascade.Sections[0].B)
	fmt.Printf("%.2f dB at the cutoff\n", 20*math.Log10(cmplx.Abs(cascade.Response(250))))
	// Output:
	// b = [0.2929 0.5858 0.2929]
	// -3.01 dB at the cutoff
}

func ExampleSpectrogram() {
	s := filter.Spectrogram{Size: 1000, Taper: filter.Rectangular, Frequencies: []float64{50, 60}, Magnitude: true}
	values, err := s.Apply(nil, tones(60))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("50 Hz: %.0f\n60 Hz: %.0f\n", values[:3], values[3:])
	// Output:
	// 50 Hz: [0 0 0]
	// 60 Hz: [500 500 500]
}

func ExampleResampler() {
	out, err := filter.Resampler{Rate: 200}.Apply(emg.Signal{}, tones(50, 170))
	if err != nil {
		log.Fatal(err)
	}
	// 170 Hz is gone, where taking every fifth sample would turn it into 30 Hz.
	fmt.Printf("%d samples, peaks of %.2f and %.2f\n", out.Len(), out.Data[201], out.Data[203])
	// Output: 400 samples, peaks of 1.00 and -1.00
}

// The head of a live pipeline: repair, watch, then filter.
func ExampleGaps() {
	signal := tones(120)
	for i := 990; i < signal.Len(); i++ { // the electrode comes off
		signal.Data[i] = math.NaN()
	}
	report := func(f filter.Fault) { fmt.Println(f) }
	clean := emg.Then3(
		filter.Gaps{}.Stage(report),
		filter.Quality{}.Stage(report),
		filter.Causal{Spec: filter.Standard{}}.Stage(),
	)
	for _, err := range emg.Stream(clean, signal.Blocks(20)) {
		if err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// channel 0: non-finite from 990
	// channel 0: flat from 1000
	// channel 0: non-finite on [990,2000)
	// channel 0: flat on [1000,2000)
}

func ExampleFitRest() {
	rest := emg.Signal{Data: []float64{510, 514, 510, 514}, Channels: 1, Rate: 1000}
	normalizer, err := filter.FitRest(rest)
	if err != nil {
		log.Fatal(err)
	}
	out, err := normalizer.Apply(emg.Signal{}, emg.Signal{Data: []float64{512, 532}, Channels: 1, Rate: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(out.Data)
	// Output: [0 10]
}
