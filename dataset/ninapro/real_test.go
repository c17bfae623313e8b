package ninapro_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestOriginals(t *testing.T) {
	// From scipy.io.loadmat and NumPy: the samples where the tracks agree, the
	// windows of 40 at stride 20 with one restimulus, the movements, and over the
	// agreed samples the sum of |emg[i,c]| * (c + label + 13*repetition).
	for _, want := range []struct {
		file                     string
		samples, windows, trials int
		sum                      float64
	}{
		{"data/ninapro-db1/S1_A1_E1.mat", 75043, 4581, 120, 4635405.3753},
		{"data/ninapro-db5/S3_E1_A1.mat", 97361, 6287, 72, 582795232.0},
	} {
		read := func(track ninapro.Track) ninapro.Person {
			people, err := ninapro.ReadDir(testkit.Shared(t, want.file), ninapro.Options{Track: track})
			testkit.NoError(t, err)
			return people[0]
		}
		samples, sum := 0, 0.0
		for s := range read(ninapro.Agreed).Samples() {
			samples++
			for c, v := range s.Values {
				sum += math.Abs(v) * float64(c+int(s.Label)+13*s.Repetition)
			}
		}
		p := read(ninapro.Refined)
		windows, err := p.Windows(emg.Sliding{Size: 40, Stride: 20})
		testkit.NoError(t, err)
		equal(t, want.file, []int{samples, len(windows), len(p.Trials())}, want.samples, want.windows, want.trials)
		if !testkit.Near(sum, want.sum, 1e-9, 0) {
			t.Errorf("%s: got a weighted sum of %v, want %v", want.file, sum, want.sum)
		}
		if testing.Short() {
			break
		}
	}
}
