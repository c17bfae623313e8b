package postproc_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

type decisionStage = emg.Stage[emg.Decision, emg.Decision]

// alphabet spells the labels from emg.Unknown up.
const alphabet = "?.abcd"

func spelled(text string) []emg.Decision {
	var labels []emg.Label
	for _, letter := range text {
		labels = append(labels, emg.Label(strings.IndexRune(alphabet, letter)-1))
	}
	return decisions(labels...)
}

func spell(ds []emg.Decision) string {
	var text []byte
	for _, d := range ds {
		text = append(text, alphabet[d.Label+1])
	}
	return string(text)
}

func collect(t *testing.T, stage decisionStage, in []emg.Decision) []emg.Decision {
	t.Helper()
	out, err := emg.Collect(stage, in...)
	testkit.NoError(t, err)
	return out
}

// timeline shows what a stage emits at each input, with a dash for nothing.
func timeline(t *testing.T, stage decisionStage, in string) (out string) {
	t.Helper()
	for i, d := range spelled(in) {
		testkit.NoError(t, stage.Process(d, func(d emg.Decision) error {
			out += spell([]emg.Decision{d})
			return nil
		}))
		if len(out) == i {
			out += "-"
		}
	}
	collect(t, stage, nil)
	return out
}

// flicker returns labels that often repeat, as a classifier's do.
func flicker(seed uint64) string {
	rng, text := testkit.Rand(seed), ""
	for range 1 + rng.IntN(12) {
		text += strings.Repeat(string(alphabet[rng.IntN(5)]), 1+rng.IntN(4))
	}
	return text
}

func TestRelabelling(t *testing.T) {
	whole := postproc.NonCausalModeFilter{}.Stage()
	for _, c := range []struct {
		name     string
		stage    decisionStage
		in, want string
	}{
		{"mode: the first is rest", postproc.ModeFilter{}.Stage(), "aaa", ".aa"},
		{"mode: holes of one", postproc.ModeFilter{}.Stage(), ".aa.aba?a..a.", ".aaaaaaaa..a."},
		{"mode: a stray gesture", postproc.ModeFilter{}.Stage(), ".aa..b.?", ".aa....."},
		{"mode: a tie keeps it", postproc.ModeFilter{}.Stage(), ".bbaaab", ".bb..a."},
		{"mode: it is never forgotten", postproc.ModeFilter{}.Stage(), ".aaa...bb", ".aaa....."},
		{"mode: a gap", postproc.ModeFilter{Gap: 3}.Stage(), ".aaa..b.?.bb", ".aaa......bb"},
		{"whole: holes and strays", whole, "bb.a..aabaa.ab", "......aaaaaaa."},
		{"whole: left to right", whole, ".a.a.a.a.", "........."},
		{"whole: the ends stay", whole, "a..aa..a", "a..aa..a"},
		{"whole: too few", whole, ".aaa?bb", "......."},
		{"latch: takes and releases", postproc.Latch{}.Stage(), "aaa.aaaa.a..a", ".......aaaa.."},
		{"latch: holds against others", postproc.Latch{}.Stage(), "aaaabbbbb..bbbb", "...aaaaaaa....b"},
		{"latch: unknown is rest", postproc.Latch{On: 1, Off: 3}.Stage(), "?a?.?b", ".aaa.b"},
		{"majority: strays", postproc.Majority{}.Stage(), "...a.aabaa.....", "......aaaaaa..."},
		{"majority: a tie keeps the winner", postproc.Majority{Size: 2}.Stage(), "babaa.", "bbbbaa"},
		{"majority: or takes the lowest", postproc.Majority{Size: 3}.Stage(), "ccbad", "cccca"},
		{"majority: of one", postproc.Majority{Size: 1}.Stage(), "a?.b", "a?.b"},
	} {
		in := spelled(c.in)
		got := collect(t, c.stage, in)
		if spell(got) != c.want {
			t.Errorf("%s: %s gives %s, want %s", c.name, c.in, spell(got), c.want)
		}
		if !slices.EqualFunc(got, in, func(a, b emg.Decision) bool { return a.Span == b.Span }) {
			t.Errorf("%s: the spans have changed: %v", c.name, got)
		}
	}
}

func TestDelaysAreAsStated(t *testing.T) {
	const in = "......aaaaaa......"
	for _, c := range []struct {
		stage decisionStage
		want  string
	}{
		{postproc.Rejection{MinConfidence: 1}.Stage(), in},
		{postproc.ModeFilter{}.Stage(), "-......aaaaaa....."},
		{postproc.Majority{Size: 4}.Stage(), "........aaaaaa...."},
		{postproc.Majority{Size: 5}.Stage(), "........aaaaaa...."},
		{postproc.Latch{On: 5, Off: 3}.Stage(), "..........aaaa...."},
		{postproc.Confirmation{K: 3}.Stage(), "--------a--a------"},
		{postproc.NonCausalModeFilter{}.Stage(), "------------------"},
	} {
		if got := timeline(t, c.stage, in); got != c.want {
			t.Errorf("%T: got %s, want %s", c.stage, got, c.want)
		}
	}
}

func TestConfidences(t *testing.T) {
	in := spelled(".aaba")
	for i, confidence := range []float64{1, 0.5, 0.75, 0.25, 0.625} {
		in[i].Confidence = confidence
	}
	for _, c := range []struct {
		stage decisionStage
		want  []float64
	}{
		{postproc.ModeFilter{}.Stage(), []float64{1, 0.5, 0.75, 0.625, 0.625}},
		{postproc.Latch{On: 2}.Stage(), []float64{1, 0.5, 0.75, 0.75, 0.625}},
		{postproc.Majority{Size: 4}.Stage(), []float64{1, 1.0 / 2, 1.25 / 3, 1.25 / 4, 1.875 / 4}},
		{postproc.Confirmation{K: 3}.Stage(), []float64{1.875 / 3}},
	} {
		var got []float64
		for _, d := range collect(t, c.stage, in) {
			got = append(got, d.Confidence)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%T: got %v, want %v", c.stage, got, c.want)
		}
	}
}

func TestTrialClass(t *testing.T) {
	for _, c := range []struct {
		minCount int
		in       string
		want     emg.Decision
	}{
		{0, "......baaaa.", emg.Decision{Label: 1, Confidence: 0.8, Span: emg.Span{Start: 70, End: 110}}},
		{0, "????aaab", emg.Decision{Confidence: 0.5, Span: emg.Span{End: 80}}},
		{0, "????", emg.Decision{Confidence: 1, Span: emg.Span{End: 40}}},
		{2, "ccbb", emg.Decision{Label: 2, Confidence: 0.5, Span: emg.Span{Start: 20, End: 40}}},
	} {
		if got, err := (postproc.TrialClass{MinCount: c.minCount}).Decide(spelled(c.in)); err != nil || got != c.want {
			t.Errorf("%s: got %+v, %v; want %+v", c.in, got, err, c.want)
		}
	}
	_, err := postproc.NonCausalModeFilter{}.Apply(nil, nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = postproc.TrialClass{MinCount: -1}.Decide(spelled("a"))
	testkit.IsError(t, err, emg.ErrConfig, "-1")
}

func TestNonCausalApplyLeavesItsInput(t *testing.T) {
	in := spelled("baa.aa")
	got, err := postproc.NonCausalModeFilter{}.Apply(nil, in)
	if err != nil || spell(got) != ".aaaaa" || spell(in) != "baa.aa" {
		t.Errorf("got %s, %v, and the input is now %s", spell(got), err, spell(in))
	}
}

func TestRejection(t *testing.T) {
	in := spelled("ab.?")
	in[0].Confidence, in[1].Confidence, in[2].Confidence, in[3].Confidence = 0.6, 0.59, 0.1, 0.1
	for fallback, want := range map[emg.Label]string{emg.Rest: "a..?", emg.Unknown: "a?.?"} {
		if got := spell(collect(t, postproc.Rejection{MinConfidence: 0.6, Fallback: fallback}.Stage(), in)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// Every stage starts afresh on Flush, leaves a rejected input out of the stream,
// keeps its place when emit fails, and allocates nothing.
func TestStageContract(t *testing.T) {
	full := errors.New("full")
	for name, newStage := range map[string]func() decisionStage{
		"mode":         postproc.ModeFilter{Gap: 2}.Stage,
		"whole":        postproc.NonCausalModeFilter{}.Stage,
		"latch":        postproc.Latch{On: 2}.Stage,
		"majority":     postproc.Majority{Size: 4}.Stage,
		"rejection":    postproc.Rejection{MinConfidence: 0.5}.Stage,
		"confirmation": postproc.Confirmation{K: 3}.Stage,
		"refractory":   postproc.Refractory{Samples: 25, Extend: true}.Stage,
	} {
		t.Run(name, func(t *testing.T) {
			stage := newStage()
			for seed := range uint64(100) {
				in := spelled(flicker(seed))
				var got []emg.Decision
				refuse := func(d emg.Decision) error {
					got = append(got, d)
					return full
				}
				for _, d := range in {
					before := len(got)
					testkit.IsError(t, stage.Process(emg.Decision{Label: -2}, refuse), emg.ErrLabel)
					testkit.IsError(t, stage.Process(emg.Decision{Label: 1, Confidence: math.NaN()}, refuse), emg.ErrNonFinite)
					if err := stage.Process(d, refuse); errors.Is(err, full) != (len(got) > before) {
						t.Fatalf("%d outputs were refused, and the error is %v", len(got)-before, err)
					}
				}
				got = append(got, collect(t, stage, nil)...)
				if want := collect(t, newStage(), in); !slices.Equal(got, want) {
					t.Fatalf("%s: got %s, want %s", spell(in), spell(got), spell(want))
				}
			}
			if name != "whole" {
				testkit.NoAllocs(t, stage, spelled("..aaaab.a..bbbb?")...)
			}
		})
	}
}

func TestBadSettings(t *testing.T) {
	for phrase, stage := range map[string]decisionStage{
		"gap of -1":      postproc.ModeFilter{Gap: -1}.Stage(),
		"MinCount of -1": postproc.NonCausalModeFilter{Class: postproc.TrialClass{MinCount: -1}}.Stage(),
		"On -1":          postproc.Latch{On: -1}.Stage(),
		"Off -1":         postproc.Latch{Off: -1}.Stage(),
		"majority of -1": postproc.Majority{Size: -1}.Stage(),
		"1.5":            postproc.Rejection{MinConfidence: 1.5}.Stage(),
		"NaN":            postproc.Rejection{MinConfidence: math.NaN()}.Stage(),
		"fallback 2":     postproc.Rejection{Fallback: 2}.Stage(),
		"4 of 3":         postproc.Confirmation{N: 3}.Stage(),
		"-1 of 5":        postproc.Confirmation{K: -1, N: 5}.Stage(),
		"-1 samples":     postproc.Refractory{Samples: -1}.Stage(),
	} {
		_, err := emg.Collect(stage, spelled("a")...)
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}
