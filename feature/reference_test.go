package feature_test

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/testkit"
)

func readReference(t *testing.T, name string) [][]float64 {
	t.Helper()
	text, err := os.ReadFile(testkit.Shared(t, "reference/features/"+name+".csv"))
	testkit.NoError(t, err)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	testkit.NoError(t, err)
	rows := make([][]float64, len(records))
	for i, record := range records {
		for _, cell := range record {
			v, err := strconv.ParseFloat(cell, 64)
			testkit.NoError(t, err)
			rows[i] = append(rows[i], v)
		}
	}
	return rows
}

func TestFeaturesMatchLibEMG(t *testing.T) {
	input, err := emg.FromSamples(readReference(t, "input"), 200)
	testkit.NoError(t, err)
	windows, err := emg.Sliding{Size: 200, Stride: 25}.Split(input)
	testkit.NoError(t, err)
	for name, f := range map[string]feature.Feature{
		"DASDV": feature.DASDV, "IAV": feature.IAV, "IRF": feature.IRF, "KURT": feature.KURT, "LD": feature.LD,
		"LS": feature.LS, "M0": feature.M0, "M2": feature.M2, "M4": feature.M4, "MAV": feature.MAV,
		"MAVFD": feature.MAVFD, "MAVSLP": feature.MAVSLP, "MFL": feature.MFL, "MNP": feature.MNP, "MPK": feature.MPK,
		"MSR": feature.MSR, "MZP": feature.MZP, "PAP": feature.PAP, "RMS": feature.RMS, "RMSPHASOR": feature.RMSPhasor,
		"SKEW": feature.SKEW, "SPARSI": feature.SPARSI, "SSC": feature.FlatSSC{}, "TM": feature.TM,
		"WAMP": feature.WAMP{Threshold: 0.002}, "WL": feature.WL, "WLF": feature.WLF, "WLPHASOR": feature.WLPhasor,
		"ZC": feature.ZC{},
	} {
		t.Run(name, func(t *testing.T) {
			want := slices.Concat(readReference(t, name)...)
			testkit.EachLevel(t, func(t *testing.T) {
				var got []float64
				for _, w := range windows {
					got = append(got, extract(t, feature.Set{f}, w.Signal)...)
				}
				testkit.AllNear(t, name, got, want, 5.01e-5, 1e-12) // five digits
			})
		})
	}
}
