package dataset_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/internal/testkit"
)

const damageRounds = 150

// Fuzzing goes deeper, but only when it is asked for.
func TestDamageGivesAnErrorOrARecording(t *testing.T) {
	files := [][]byte{binaryFixture(t, "intel-integer.c3d"), binaryFixture(t, "mips-float.c3d"), threeStreams(), labChartMAT(100), simpleLabChartMAT, biopacMAT}
	binaries := len(files)
	for _, c := range textLayouts {
		files = append(files, []byte(c.text))
	}
	rng := testkit.Rand(7)
	for i, file := range files {
		for range damageRounds / map[bool]int{true: 1, false: 5}[i < binaries] {
			damaged := bytes.Clone(file)
			for n := 1 + rng.IntN(3); n > 0 && len(damaged) > 0; n-- {
				at := rng.IntN(1 + rng.IntN(len(damaged)))
				switch values := []byte("\x00\x01\x02\x7f\x80\xff\n\",\t#-9"); {
				case i >= binaries && rng.IntN(2) == 0:
					damaged = slices.Delete(damaged, at, min(len(damaged), at+1+rng.IntN(60)))
				default:
					damaged[at] = values[rng.IntN(len(values))]
				}
			}
			opt := fuzzOptions(byte(rng.IntN(2) * rng.IntN(256)))
			expectSoundOutcome(t, func() (*dataset.Recording, error) { return dataset.Read(bytes.NewReader(damaged), opt) })
		}
	}
}
