package synth_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// liveLevels returns the RMS of each channel over the second half of so many blocks.
func liveLevels(t *testing.T, source device.Source, blocks int) []float64 {
	t.Helper()
	levels := make([]float64, source.Info().Channels)
	for i := range blocks {
		block, err := source.Read(t.Context())
		testkit.NoError(t, err)
		for j, v := range block.Data {
			if i >= blocks/2 {
				levels[j%len(levels)] += v * v / float64(blocks/2*block.Len())
			}
		}
	}
	for c := range levels {
		levels[c] = math.Sqrt(levels[c])
	}
	return levels
}

func TestTheLiveWearerActsWhatIsAsked(t *testing.T) {
	source, err := new(synth.Person).Source()
	testkit.NoError(t, err)
	rest, unprompted := floats.Sum(liveLevels(t, source, 300)), liveLevels(t, source, 200)
	act := func(gesture emg.Label, effort float64) []float64 {
		source.Act(gesture, effort)
		return liveLevels(t, source, 1000)
	}
	if again := floats.Sum(act(emg.Rest, 1)); again > 1.2*rest || floats.Sum(unprompted) < 5*rest || floats.Sum(act(emg.Unknown, 1)) < 1.5*rest {
		t.Errorf("rest has the levels %v and %v, and a gesture %v", rest, again, unprompted)
	}
	first, half, other := act(1, 1), act(1, 0.5), act(3, 1)
	if ratio := floats.Sum(half) / floats.Sum(first); math.Abs(ratio-0.5) > 0.05 {
		t.Errorf("half the effort gives %v of the level", ratio)
	}
	if same, different := stat.Correlation(first, unprompted, nil), stat.Correlation(first, other, nil); same < 0.8 || different > 0.6 {
		t.Errorf("a gesture correlates with itself by %v, and with another by %v", same, different)
	}
	if n := testing.AllocsPerRun(10, func() { _, _ = source.Read(t.Context()) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestTheLiveWearerIsOpenedByName(t *testing.T) {
	source, err := device.Open(t.Context(), "synth:channels=3,rate=1000,speed=2", device.Options{})
	testkit.NoError(t, err)
	if _, acts := source.(device.Actor); !acts || source.Info().Format != (emg.Format{Channels: 3, Rate: 1000}) {
		t.Errorf("got %+v", source.Info())
	}
	for _, name := range []string{"synth:loud", "synth:rate=x", "synth:speed=0", "synth:channels=5000"} {
		_, err := device.Open(t.Context(), name, device.Options{})
		testkit.IsError(t, err, emg.ErrConfig)
	}
}
