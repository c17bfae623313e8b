package deep

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
)

// joined returns trials as one stream, and its gestures. A pause that is not 0 is what
// is left between them.
func joined(trials []emg.Trial, pause time.Duration) (stream emg.Signal, truth []emg.Decision) {
	stream = emg.Signal{Channels: trials[0].Channels, Rate: trials[0].Rate}
	half := emg.Samples(pause/2, stream.Rate)
	for _, t := range trials {
		from, end := int(t.Active.Start)-half, int(t.Active.End)+half
		if pause == 0 {
			from, end = 0, t.Len()
		} else if !t.Label.IsGesture() || from < 0 || end > t.Len() {
			continue
		}
		truth = append(truth, emg.Decision{Label: t.Label, Span: t.ActivePart().Span().Shift(int64(stream.Len() - from))})
		stream.Data = append(stream.Data, t.Slice(from, end).Data...)
	}
	return stream, truth
}

// commands scores the changes of a model's state.
func commands(t *testing.T, model recognize.Model, grace time.Duration, stream emg.Signal, truth []emg.Decision) eval.StreamScore {
	var state emg.Label
	changes := emg.Keep(func(d emg.Decision) (changed bool) {
		changed, state = d.Label != state, d.Label
		return changed
	})
	return storetest.Must(eval.StreamTest{Block: 10, Grace: grace}.Run(t.Context(), emg.Then(model.Stage(), changes), stream, truth))
}

// wear returns the percentage of gestures that are hit in each condition, as a mean over
// some people's trials. Each has another channel dead.
func wear(t *testing.T, model recognize.Model, people [][]emg.Trial) (clean, dead, noisy, paired, prompt float64) {
	for n, trials := range people {
		rng := testkit.Rand(uint64(n))
		rng.Shuffle(len(trials), func(i, j int) { trials[i], trials[j] = trials[j], trials[i] })
		hits := func(faults synth.Faults, pause, grace time.Duration) float64 {
			stream, truth := joined(trials, pause)
			return 100 * commands(t, model, grace, storetest.Must(faults.Apply(stream, stream)), truth).HitRate() / float64(len(people))
		}
		rest, power := trials[slices.IndexFunc(trials, func(t emg.Trial) bool { return t.Label == emg.Rest })].Data, 0.0
		for _, v := range rest {
			power += v * v / float64(len(rest))
		}
		clean += hits(synth.Faults{}, 0, 0)
		dead += hits(synth.Faults{Dead: []int{n % 8}}, 0, 0)
		noisy += hits(synth.Faults{Noise: math.Sqrt(3 * power)}, 0, 0)
		paired += hits(synth.Faults{}, 600*time.Millisecond, 0)
		prompt += hits(synth.Faults{}, 0, 400*time.Millisecond)
	}
	t.Logf("clean %.1f, dead %.1f, noisy %.1f, 0.6 s apart %.1f, within 400 ms %.1f", clean, dead, noisy, paired, prompt)
	return clean, dead, noisy, paired, prompt
}

func TestGeneralAsWorn(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains networks")
	}
	record := func(first uint64, people, n int) (all [][]emg.Trial) {
		for seed := range uint64(people) {
			all = append(all, storetest.Must((&synth.Person{Seed: first + seed, Gestures: 3}).Trials(n, 3*time.Second)))
		}
		return all
	}
	for name, recipe := range map[string]GeneralRecipe{"usual": General(), "quick": QuickGeneral()} {
		recipe.Networks, recipe.Epochs = 1, 12
		model := storetest.Must(recipe.Train(t.Context(), slices.Concat(record(0, 24, 2)...)))
		clean, dead, noisy, paired, prompt := wear(t, model, record(100, 8, 4))
		if clean < 90 || min(dead, noisy, paired) < clean-9 || prompt < clean-5 {
			t.Errorf("the %s recipe falls short", name)
		}
		// This is the stream's own time: the quick recipe must suit a gesture of 0.45 s.
		stream, truth := joined(record(200, 1, 4)[0], 0)
		if delay := commands(t, model, 0, stream, truth).MedianDelay(); (delay <= 850*time.Millisecond) != (name == "quick") {
			t.Errorf("the %s recipe answers %v after a gesture begins", name, delay)
		}
	}
}

func TestGeneralAsWornByRealPeople(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains a network")
	}
	var training []emg.Trial
	var testers [][]emg.Trial
	for i, source := range storetest.Must(epn.Find(testkit.Shared(t, "data/epn-study/trainingJSON")))[:16] {
		if p := storetest.Must(source.Read(epn.Options{})); i%4 == 0 {
			testers = append(testers, p.Testing)
		} else {
			training = slices.Concat(training, p.Training, p.Testing)
		}
	}
	recipe := QuickGeneral()
	recipe.Networks, recipe.Epochs = 1, 6
	clean, dead, noisy, paired, prompt := wear(t, storetest.Must(recipe.Train(t.Context(), training)), testers)
	if clean < 88 || min(dead, noisy, paired) < clean-5 || prompt < clean-1 {
		t.Error("it falls short")
	}
}

func TestGeneralLearnsFromNoiseAndSeams(t *testing.T) {
	// share returns that of the windows for which has holds, given their frames' levels.
	share := func(a Augmentation, amplitudes []float64, has func(levels []float64) bool) (n float64) {
		var c corpus
		for _, amplitude := range amplitudes {
			s := testkit.Noise(testkit.Rand(1), 2000, 1, 2000) // so many samples give steady levels
			for i := range s.Data {
				s.Data[i] *= amplitude
			}
			testkit.NoError(t, c.add(emg.Trial{Signal: s}))
			c.trials[len(c.trials)-1].Prepare(0.01)
		}
		source, rng := c.source(a), testkit.Rand(2)
		for range 2000 {
			testkit.NoError(t, source.Draw(0, rng, func(x []float64, _ emg.Label) error {
				var levels []float64
				for frame := range slices.Chunk(x, 2) {
					if frame[1] != 0 {
						levels = append(levels, frame[0]+frame[1])
					}
				}
				if has(levels) {
					n += 1.0 / 2000
				}
				return nil
			}))
		}
		return n
	}
	doubled := func(levels []float64) bool { return stat.Mean(levels, nil) > math.Log(2/0.01) }
	stepped := func(levels []float64) bool { return slices.Max(levels)-slices.Min(levels) > 2 }
	slight, one, two := Augmentation{Gain: 1e-9}, []float64{1}, []float64{1, 1000}
	// 30% get noise, of which the 46% over √3 double the level. 10% are seams, half of them
	// between the two trials, and in a few of those the seam is out of sight.
	got := []float64{share(slight, one, doubled), share(slight, two, stepped), share(Augmentation{}, one, doubled), share(Augmentation{}, two, stepped)}
	testkit.AllNear(t, "shares", got, []float64{0.138, 0.045, 0, 0}, 0.3, 0)
}

// Gestures 3 and 4 stand for everyday activity.
func TestGeneralLearnsBackground(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains a network")
	}
	record := func(seed uint64) (taught []emg.Trial, background emg.Signal) {
		p := synth.Person{Seed: seed, Gestures: 4}
		taught = slices.DeleteFunc(storetest.Must(p.Trials(2, 3*time.Second)), func(t emg.Trial) bool { return t.Label > 2 })
		background, _, err := p.Stream(3, 4, 4, 3)
		testkit.NoError(t, err)
		return taught, background
	}
	var trials []emg.Trial
	for seed := range uint64(24) {
		taught, background := record(seed)
		trials = append(append(trials, taught...), emg.Trial{Signal: background, Label: emg.Unknown})
	}
	recipe := General()
	recipe.Networks, recipe.Epochs = 1, 10
	model := storetest.Must(recipe.Train(t.Context(), trials))

	said := func(s emg.Signal, label emg.Label) bool {
		return slices.ContainsFunc(storetest.Must(emg.Collect(model.Stage(), s)), func(d emg.Decision) bool { return d.Label == label })
	}
	var movements, gestures eval.StreamScore
	for seed := range uint64(6) {
		taught, background := record(100 + seed)
		movements.Merge(commands(t, model, 0, background, nil))
		stream, truth := joined(taught, 0)
		gestures.Merge(commands(t, model, 0, stream, truth))
		if !said(background, emg.Unknown) || !said(background, emg.Rest) || said(taught[0].Signal, emg.Unknown) {
			t.Errorf("wearer %d: their activity must be unknown, and their rest must not", seed)
		}
	}
	if t.Log(movements.False, gestures); movements.False > 4 || gestures.Hits < 19 {
		t.Errorf("24 movements of background give %d commands, and the gestures %v", movements.False, gestures)
	}
}
