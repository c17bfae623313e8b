package dataset_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// tableOf has a column for each letter: noise, a slow angle, a goniometer that ends
// early, a steady code, or a counter.
func tableOf(header, kinds string) string {
	rng := testkit.Rand(3)
	return header + "\n" + textOf(200, func(i, _ int) string {
		var cells []string
		for _, kind := range kinds {
			cell := map[rune]any{'n': rng.NormFloat64(), 'a': 30.5 + 20*math.Sin(float64(i)/90), 's': i / 100, 'c': i}[kind]
			if kind == 'g' {
				cell = map[bool]any{true: 10.5 + float64(i%3), false: ""}[i < 10]
			}
			cells = append(cells, fmt.Sprint(cell))
		}
		return strings.Join(cells, ",")
	})
}

func TestRolesGoByEvidence(t *testing.T) {
	for _, c := range []struct{ header, kinds, taken, warning string }{
		// What the file declares goes first.
		{"VL (mV),Pitch (mV),Target (mV),Frame (mV)", "nnnn", "VL,Pitch,Target,Frame", "taken as channels on weak evidence"},
		{"Temp (uV),Mag (uV)", "nn", "Temp,Mag", "taken as channels on weak evidence"},
		{"EMG 1 (µV),VL (uV)", "nn", "EMG 1,VL", ""},
		{"EMG 1 (mV),EMG 2 (g),x (deg),y (°C)", "nnnn", "EMG 1", ""},
		{"EMG 1 (uV),EMG 2 (mV)", "nn", "EMG 1,EMG 2", "differ in unit"},
		{"EMG 1 (mV),Force (V)", "na", "EMG 1", `left out on weak evidence: column 2 "Force"`},
		{"VL (mV),Knee", "na", "VL", "not in volts"},
		// Then the values.
		{"VL (V),Sync (V),Index (V)", "nsc", "VL", ""},
		{"RF,BF,Trial", "nnn", "RF,BF,Trial", "its values are a signal's"},
		{"RF,BF,Mode", "nns", "RF,BF", "seldom change"},
		{"RF,BF,FX", "nna", "RF,BF", "more slowly"},
		{"RF,BF,envelope", "nna", "RF,BF,envelope", "more slowly"},
		{"RF,BF,FX", "nng", "RF,BF", "ends after 10 rows"},
		{"RF,BF,FX (deg)", "nng", "RF,BF", "ends after 10 rows"},
		// A name alone comes last.
		{"Masseter R,Temp R,L Temp,Add Mag,Ext Index", "nnnnn", "Masseter R,Temp R,L Temp,Add Mag,Ext Index", ""},
		{"EMG biceps,triceps,deltoid", "nnn", "EMG biceps,triceps,deltoid", ""},
		{"EMG 1,EMG status,EMG 2", "nsn", "EMG 1,EMG 2", ""},
		{"RF,Mag X", "nn", "RF", `left out on weak evidence: column 2 "Mag X"`},
		{"ch1,ch2,sum", "nnn", "ch1,ch2", `left out on weak evidence: column 3 "sum"`},
		{"ECG,Time", "nc", "ECG", "taken as channels on weak evidence"},
	} {
		t.Run(c.header, func(t *testing.T) {
			rec := readEveryWay(t, []byte(tableOf(c.header, c.kinds)), at100)
			if got := strings.Join(rec.Names(), ","); got != c.taken || rec.Signal.Len() != 200 {
				t.Errorf("got %d samples of %s, want %s", rec.Signal.Len(), got, c.taken)
			}
			expectWarnings(t, rec.Warnings, []string{c.warning}[:min(1, len(c.warning))]...)
		})
	}
}

func TestRolesInEDF(t *testing.T) {
	lead := func(label string) edfSignal {
		s := edfSignal{label: label, unit: "uV", perRecord: 32}
		for i, v := range sawtooth(32, 1, 1, -11) {
			if s.values = append(s.values, int(v)); strings.Contains(label, "TRIG") {
				s.values[i] = i / 16
			}
		}
		return s
	}
	for labels, want := range map[string]string{
		"EMG chin,EEG Cz,ERG left,EP median,Sound snore,Masseter": "EMG chin,Masseter",
		"EP L,Light,Temp R,Add Mag":                               "EP L,Light,Temp R,Add Mag",
		"EEG Cz,ECG II,DIG DTRIG":                                 "EEG Cz,ECG II",
	} {
		file := edfFile{records: 1}
		for label := range strings.SplitSeq(labels, ",") {
			file.signals = append(file.signals, lead(label))
		}
		expectAll(t, labels, readEveryWay(t, file.bytes(), dataset.Options{}).Names(), strings.Split(want, ",")...)
	}
}

func TestUnits(t *testing.T) {
	text := []byte("a (µV),b (uV),c (mV),d (V),e (deg)\n1,2,3,4,5\n")
	rec := readEveryWay(t, text, dataset.Options{Rate: 1, Columns: []string{"1-2"}})
	expectAll(t, "one spelling", rec.Units(), "µV", "µV")
	expectWarnings(t, rec.Warnings)

	rec = readEveryWay(t, text, dataset.Options{Rate: 1, Unit: "mV", Targets: []string{"e"}})
	expectAll(t, "converted", append(rec.Signal.Data, rec.Targets.Data...), 0.001, 0.002, 3, 4000, 5)
	expectAll(t, "units", rec.Units(), "mV", "mV", "mV", "mV")
	expectWarnings(t, rec.Warnings)
	expectRefusal(t, text, dataset.Options{Rate: 1, Unit: "V", Columns: []string{"e"}}, emg.ErrConfig, `"deg"`)
	expectRefusal(t, text, dataset.Options{Unit: "kg"}, emg.ErrConfig, "Options.Unit")
}

func TestPointsThatMayMarkThousands(t *testing.T) {
	for _, row := range []string{"2.0%02d;1.9%02[1]d", "2.0%02d\t1.9%02[1]d", "2.0%02d"} {
		text := textOf(100, func(_, x int) string { return fmt.Sprintf(row, x+11) })
		expectWarnings(t, readEveryWay(t, []byte(text), at100).Warnings, "thousands")
	}
}

func TestTargets(t *testing.T) {
	text := []byte("a,angle,b,class\n1,10,2,0\n-3,,4,1\n5,30,-6,1\n")
	opt := dataset.Options{Rate: 100, Targets: []string{"class", "angle"}, Missing: dataset.DropMissing}
	rec := readEveryWay(t, text, opt)
	expectSignal(t, rec, 2, 100, []float64{1, 2, 5, -6})
	expectAll(t, "targets", rec.Targets.Data, 0, 10, 1, 30)
	if rec.Targets.Format() != rec.Signal.Format() || rec.TargetColumns[1].Name != "angle" || rec.Labels != nil || len(rec.Left) > 0 {
		t.Errorf("got %+v", rec)
	}
	expectRefusal(t, text, dataset.Options{Rate: 1, Targets: []string{"angle"}}, emg.ErrNonFinite, `"angle"`)
	expectRefusal(t, text, dataset.Options{Rate: 1, Targets: []string{"force"}}, dataset.ErrMissing, "Options.Targets")
	expectRefusal(t, text, dataset.Options{Rate: 1, Targets: []string{"a"}, Columns: []string{"a"}}, emg.ErrConfig, "Options.Targets")

	mat := matBuilder.File(matMatrix("x", 3, 1, -3, 5, 2, 4, -6), matMatrix("glove", 3, 10, 20, 30, 11, 21, 31), matMatrix("across", 2, 1, 2, 3, 4, 5, 6), matMatrix("force", 1, 7, 8))
	rec = readEveryWay(t, mat, dataset.Options{Rate: 1, Targets: []string{"glove", "across"}})
	expectSignal(t, rec, 2, 1, []float64{1, 2, -3, 4, 5, -6})
	expectAll(t, "variables", rec.Targets.Data, 10, 11, 1, 2, 20, 21, 3, 4, 30, 31, 5, 6)
	expectRefusal(t, mat, dataset.Options{Rate: 1, Variable: "x", Targets: []string{"force"}}, emg.ErrLength, `"force"`)
}

func TestTargetsOfAnotherRate(t *testing.T) {
	file, opt := mixedEDF().bytes(), dataset.Options{Targets: []string{"2"}}
	fromStream, err := dataset.Read(strings.NewReader(string(file)), opt)
	testkit.NoError(t, err)
	fromPath, err := dataset.ReadFile(folderOf(t, map[string][]byte{"a": file})+"/a", opt)
	testkit.NoError(t, err)
	for _, rec := range []*dataset.Recording{fromStream, fromPath} {
		if expectAll(t, "targets", rec.Targets.Data, 8, 9); rec.Targets.Rate != 2 || rec.Signal.Len() != 8 || rec.TargetColumns[0].Number != 2 {
			t.Errorf("got %+v", rec)
		}
	}
	_, err = dataset.NewReader(strings.NewReader(string(file)), opt)
	testkit.IsError(t, err, emg.ErrRate, "ReadFile")
}
