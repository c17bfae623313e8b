package recognize_test

import (
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// firstReleaseData returns the trials of testdata/v1/personal-bursts.semg, and the
// stream whose decisions are in the JSON file beside it. The first release wrote
// both files, so this must never change.
//
// The stream has gesture 1, a twitch, a doubtful blend that is nearer to 2, an
// untaught movement, and gesture 2.
func firstReleaseData() (trials []emg.Trial, stream emg.Signal) {
	rng := testkit.Rand(11)
	add := func(s *emg.Signal, ms int, gains ...float64) {
		s.Channels, s.Rate = 4, 100
		for i, v := range testkit.Noise(rng, ms/10, 4, 100).Data {
			s.Data = append(s.Data, math.Round(v*gains[i%4]))
		}
	}
	rest, first, second := []float64{2, 4, 3, 1}, []float64{40, 20, 9, 3}, []float64{20, 40, 9, 3}
	for i := range 6 {
		trial := emg.Trial{Label: emg.Label(1 + i%2)}
		add(&trial.Signal, 400, rest...)
		add(&trial.Signal, 800, [][]float64{first, second}[i%2]...)
		add(&trial.Signal, 400, rest...)
		trials = append(trials, trial)
	}
	for i, gains := range [][]float64{first, {24, 12, 6, 2}, {29, 31, 9, 3}, {40, 4, 3, 30}, second} {
		add(&stream, 1200, rest...)
		add(&stream, []int{800, 150, 800, 800, 800}[i], gains...)
	}
	add(&stream, 1200, rest...)
	return trials, stream
}
