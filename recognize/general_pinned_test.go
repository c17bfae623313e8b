package recognize_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

var ringFormat = emg.Format{Channels: 8, Rate: 200}

// A stretch is a time for which channels have gains over unit noise.
type stretch struct {
	ms    int
	gains [8]float64
}

// The gestures that armNetwork knows, by label.
var ringGains = [][8]float64{{}, {9, 9, 9}, {3: 9, 4: 9}, {5: 9, 7: 9}}

// ringSignal must not change: the numbers beside a kept file are for its signal.
func ringSignal(seed uint64, stretches ...stretch) emg.Signal {
	out, rng := emg.Signal{Channels: 8, Rate: 200}, testkit.Rand(seed)
	for _, s := range stretches {
		for i, v := range testkit.Noise(rng, s.ms/5, 8, 200).Data {
			out.Data = append(out.Data, v*(1+s.gains[i%8]))
		}
	}
	return out
}

// ringTrials returns a trial of each gesture, with the gains that change leaves.
func ringTrials(change func(gains [8]float64) [8]float64) (trials []emg.Trial) {
	for label := range emg.Label(3) {
		s := ringSignal(uint64(label), stretch{ms: 500}, stretch{1000, change(ringGains[label+1])}, stretch{ms: 500})
		trials = append(trials, emg.Trial{Signal: s, Label: label + 1})
	}
	return trials
}

func turnedBy(n int) func([8]float64) [8]float64 {
	return func(gains [8]float64) [8]float64 { return [8]float64(slices.Concat(gains[8-n:], gains[:8-n])) }
}

// The first release wrote the kept file and its numbers.
func TestSavedGeneralDecidesOnOddBursts(t *testing.T) {
	turn, rest := turnedBy(2), stretch{ms: 800}
	stream := ringSignal(9, rest,
		stretch{700, turn(ringGains[2])}, rest,
		stretch{700, turn([8]float64{3: 6, 4: 6, 5: 6, 7: 6})}, rest, // doubtful
		stretch{700, turn([8]float64{6: 20})}, rest, // unknown
		stretch{100, turn(ringGains[1])}, rest, // a twitch
	)
	preset := recognize.General{Window: briefGeneral.Window, Latch: postproc.Latch{On: 3, Off: 2}}
	model := storetest.Must(armModel(preset, ringFormat).Adapt(t.Context(), ringTrials(turn)))
	storetest.Check(t, "general-odd-bursts", model, func(m *recognize.GeneralModel) ([]float64, error) {
		return storetest.Each(func(stage emg.Stage[emg.Signal, emg.Decision]) ([]float64, error) {
			return storetest.Decisions(stage, stream)
		})([]emg.Stage[emg.Signal, emg.Decision]{m.Decisions(), m.Stage()})
	})
}

// savedTurn returns the turn in a model's file.
func savedTurn(t *testing.T, model *recognize.GeneralModel) float64 {
	for v := range storetest.Parse(storetest.Bytes(t, model)).All() {
		if v.Name == "turn" {
			return math.Float64frombits(binary.LittleEndian.Uint64(v.Data))
		}
	}
	return math.NaN()
}

func TestGeneralTurnsOnlyForAClearGain(t *testing.T) {
	model := armModel(briefGeneral, ringFormat)
	for name, c := range map[string]struct {
		change func([8]float64) [8]float64
		want   float64
	}{
		"as told":  {turnedBy(0), 0},
		"by one":   {turnedBy(1), 1},
		"by three": {turnedBy(5), -3},
		// Each gesture shows in place, and a little more strongly four electrodes on.
		"in doubt": {func(gains [8]float64) [8]float64 {
			for c, turned := range turnedBy(4)(gains) {
				gains[c] = max(gains[c], 1.3*turned)
			}
			return gains
		}, 0},
	} {
		if got := savedTurn(t, storetest.Must(model.Adapt(t.Context(), ringTrials(c.change)))); got != c.want {
			t.Errorf("%s: a turn of %v, want %v", name, got, c.want)
		}
	}
}

// Adapting moves the weights, but more trials of one kind may move them further.
func TestGeneralTrustsMoreTrialsMore(t *testing.T) {
	model := armModel(briefGeneral, ringFormat)
	moved := func(copies int) (sum float64) {
		adapted := storetest.Must(model.Adapt(t.Context(), slices.Repeat(ringTrials(turnedBy(0)), copies)))
		weights := func(n *nn.Network) []float32 { return n.Weights()["1.weight"].Values }
		for i, v := range weights(adapted.Network()) {
			sum += math.Abs(float64(v - weights(model.Network())[i]))
		}
		return sum
	}
	if one, ten := moved(1), moved(10); one == 0 || ten < 1.3*one {
		t.Errorf("one trial of each gesture moves the weights by %v, and ten by %v", one, ten)
	}
}
