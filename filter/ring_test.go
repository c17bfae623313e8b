package filter_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func ExamplePlacement() {
	levels := []float64{8, 4, 0, 0}
	fmt.Println(filter.Placement{Turn: 1}.Move(nil, levels))
	fmt.Println(filter.Placement{Turn: -0.25}.Move(nil, levels))
	fmt.Println(filter.Placement{Turn: 1, Flip: true}.Move(nil, levels))
	// Output:
	// [0 8 4 0]
	// [7 3 0 2]
	// [8 0 0 4]
}

func TestPlacementFollowsItsDefinition(t *testing.T) {
	for channels := 1; channels <= 5; channels++ {
		src := testkit.Noise(testkit.Rand(1), 3, channels, 200)
		for _, p := range []filter.Placement{{}, {Turn: 2}, {Turn: -7}, {Turn: 0.3}, {Turn: -11.5}, {Flip: true}, {Turn: 1.75, Flip: true}, {Turn: -3, Flip: true}} {
			want := make([]float64, len(src.Data))
			for i, v := range src.Data {
				c := i % channels
				if p.Flip {
					c = channels - 1 - c
				}
				to := float64(c+20*channels) + p.Turn
				fraction := to - math.Floor(to)
				want[i-i%channels+int(to)%channels] += (1 - fraction) * v
				want[i-i%channels+(int(to)+1)%channels] += fraction * v
			}
			moved := src.Clone()
			moved, err := p.Apply(moved, moved)
			testkit.NoError(t, err)
			testkit.AllNear(t, fmt.Sprint(p), moved.Data, want, 1e-12, 0)

			blocks, err := emg.Collect(p.Stage(), src.Slice(0, 1), src.Slice(1, 3))
			testkit.NoError(t, err)
			testkit.AllNear(t, "stream", slices.Concat(blocks[0].Data, blocks[1].Data), moved.Data, 0, 0)
			if p.Turn == math.Floor(p.Turn) {
				testkit.AllNear(t, "undone", p.Inverse().Move(moved.Sample(0), moved.Sample(0)), src.Sample(0), 0, 0)
			}
		}
	}
}

func TestPlacementRefusesATurnThatIsNotFinite(t *testing.T) {
	p := filter.Placement{Turn: math.Inf(1)}
	_, err := p.Apply(emg.Signal{}, testkit.Noise(testkit.Rand(1), 3, 2, 200))
	testkit.IsError(t, err, emg.ErrConfig, "finite")
	testkit.AllNear(t, "moved", p.Move(nil, []float64{1, 2}), []float64{1, 2}, 0, 0)
}

func TestSavedPlacementOpens(t *testing.T) {
	storetest.Check(t, "placement", filter.Placement{Turn: 1.25, Flip: true}, func(p filter.Placement) ([]float64, error) {
		return p.Move(nil, []float64{1, 2, 4, 8}), nil
	})
}
