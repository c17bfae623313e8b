package recognize_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

// Each person's last repetition is held out, and played as one stream. The first half
// second of each trial is not scored.
func TestMotionDirectionsOnRealPostures(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on 13 people")
	}
	paths := storetest.Must(filepath.Glob(filepath.Join(testkit.Shared(t, "data/myo-shift"), "*", "before.zip")))
	paths = slices.DeleteFunc(paths, func(p string) bool { return strings.Contains(p, "p20") }) // whose rest is stronger than a gesture
	people := float64(len(paths))
	labels := []emg.Label{1, 2, emg.Rest, 3, 4} // of the files' classes
	directions := map[emg.Label][]float64{1: {1, 0}, 2: {-1, 0}, 3: {0, 1}, 4: {0, -1}}
	var right, still float64
	for _, path := range paths {
		set := storetest.Must(dataset.ReadTrials(path, "R_{repetition}_C_{class}.csv", dataset.TrialOptions{File: dataset.Options{Rate: 200}}))
		var training []emg.Trial
		var truth []emg.Label // of each sample of the stream; unknown where it is not scored
		stream := emg.Signal{Channels: 8, Rate: 200}
		for i, trial := range set.Trials {
			if trial.Label = labels[trial.Label]; set.Repetitions[i] < slices.Max(set.Repetitions) {
				training = append(training, trial)
				continue
			}
			stream.Data = append(stream.Data, trial.Data...)
			truth = slices.Concat(truth, slices.Repeat([]emg.Label{emg.Unknown}, 100), slices.Repeat([]emg.Label{trial.Label}, trial.Len()-100))
		}
		model := storetest.Must(recognize.Motion{}.TrainDirections(t.Context(), training, directions))
		var good, all [2]float64 // at rest, and in a gesture
		for _, v := range storetest.Must(emg.Collect(model.Stage(), stream)) {
			x, y, label := v.Values[0], v.Values[1], truth[v.Span.End-1]
			if label == emg.Unknown {
				continue
			}
			all[min(label, 1)]++
			if d := directions[label]; label == emg.Rest && x == 0 && y == 0 || d != nil && x*d[0]+y*d[1] > math.Cos(math.Pi/6)*math.Hypot(x, y) {
				good[min(label, 1)]++
			}
		}
		still, right = still+100*good[0]/all[0]/people, right+100*good[1]/all[1]/people
	}
	t.Logf("%.1f%% of the vectors of a gesture are within 30° of its direction, and %.1f%% of those at rest are 0", right, still)
	if right < 90 || still < 90 {
		t.Fail()
	}
}
