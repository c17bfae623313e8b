package epn_test

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// ramp returns a trial of n samples of one channel that count up from base.
func ramp(base float64, n int, label emg.Label, start, end int64) emg.Trial {
	t := emg.Trial{Signal: emg.Signal{Channels: 1, Rate: 200}, Label: label, Active: emg.Span{Start: start, End: end}}
	for i := range n {
		t.Data = append(t.Data, (base+float64(i))/128)
	}
	return t
}

func TestLabels(t *testing.T) {
	for _, c := range []struct {
		trial emg.Trial
		want  string // windows start at 0, 30, ... 690
	}{
		{ramp(0, 1000, 2, 315, 885), "000000002222222222222220"}, // 240 and 660 hold exactly 225
		{ramp(0, 1000, 2, 316, 884), "000000000222222222222200"},
		{ramp(0, 1000, 5, 400, 500), "000005555555555500000000"}, // 150 and 450 hold exactly half
		{ramp(0, 1000, 5, 402, 500), "000000555555555500000000"},
		{ramp(0, 1000, 5, 300, 601), "000005555555555500000000"}, // the index [301, 601] is 300 long, so 150 holds half
		{ramp(0, 1000, 0, 0, 0), "000000000000000000000000"},
		{ramp(0, 299, 1, 0, 100), ""},
	} {
		labels, err := epn.Labeler{}.Labels(c.trial)
		testkit.NoError(t, err)
		got := ""
		for _, label := range labels {
			got += fmt.Sprint(int(label))
		}
		if got != c.want {
			t.Errorf("a gesture at %v: got %s, want %s", c.trial.Active, got, c.want)
		}
	}
}

// drawAll returns each example of a pool as its first and last count and its labels.
func drawAll(p *epn.Pool) (windows, sequences []string) {
	var s emg.Signal
	for i := range p.Windows() {
		var label emg.Label
		s, label = p.Window(s, i)
		windows = append(windows, fmt.Sprint(s.Data[0]*128, s.Data[s.Len()-1]*128, label))
	}
	for i := range p.Sequences() {
		var labels []emg.Label
		s, labels = p.Sequence(s, i)
		sequences = append(sequences, fmt.Sprint(s.Data[0]*128, s.Data[s.Len()-1]*128, labels))
	}
	return windows, sequences
}

func TestPool(t *testing.T) {
	pool := epn.Labeler{Size: 4, Stride: 2, Margin: 1}.Pool()
	trials := []emg.Trial{
		ramp(-128, 14, 0, 0, 0), ramp(0, 20, 1, 6, 14), ramp(50, 3, 1, 0, 3), ramp(116, 12, 2, 0, 6), ramp(-50, 6, 0, 0, 0),
	}
	testkit.NoError(t, pool.Add(trials))
	clear(trials[1].Data)
	// These are not counts: the first lies between them, and the second beyond.
	testkit.NoError(t, pool.Add([]emg.Trial{ramp(0.5, 4, 1, 0, 4), ramp(125, 4, 2, 0, 4)}))

	windows, sequences := drawAll(pool)
	wantWindows := []string{
		"6 9 1", "8 11 1", "10 13 1", "116 119 2", "118 121 2",
		"-124 -121 rest", "-50 -47 rest", // the third and seventh of eight
		"0.5 3.5 1", "125 128 2",
	}
	wantSequences := []string{
		"4 15 [rest 1 1 1 rest]", "116 123 [2 2 rest]", "-128 -119 [rest rest rest rest]", "-50 -45 [rest rest]",
		"0.5 3.5 [1]", "125 128 [2]",
	}
	if !slices.Equal(windows, wantWindows) || !slices.Equal(sequences, wantSequences) {
		t.Errorf("got the windows %q and the sequences %q", windows, sequences)
	}
}

func TestMargin(t *testing.T) {
	for margin, want := range map[int]int{0: 11 + 6, -1: 11, 1 << 30: 24} {
		pool := epn.Labeler{Margin: margin}.Pool()
		testkit.NoError(t, pool.Add([]emg.Trial{ramp(0, 1000, 5, 400, 500)}))
		if s, labels := pool.Sequence(emg.Signal{}, 0); len(labels) != want || s.Len() != 300+30*(want-1) {
			t.Errorf("margin %d: got %d labels for %d samples, want %d", margin, len(labels), s.Len(), want)
		}
	}
}

func TestPoolErrorsLeaveItUsable(t *testing.T) {
	good, fast := ramp(0, 300, 1, 0, 300), ramp(0, 300, 1, 0, 300)
	fast.Rate = 1000
	var pool epn.Pool
	for _, c := range []struct {
		trials []emg.Trial
		cause  error
		phrase string
	}{
		{[]emg.Trial{good, ramp(0, 300, emg.Unknown, 0, 0)}, emg.ErrLabel, "trial 1: emg: unusable label: the trial is unlabelled"},
		{[]emg.Trial{good, ramp(0, 300, 1, 0, 0)}, emg.ErrLabel, "set Active"},
		{[]emg.Trial{good, ramp(0, 300, 1, 300, 400)}, emg.ErrLabel, "set Active"},
		{[]emg.Trial{fast, good}, emg.ErrRate, "trial 1"},
		{[]emg.Trial{good, {}}, emg.ErrEmpty, "trial 1"},
		{[]emg.Trial{ramp(0, 300, 0, 0, 0)}, emg.ErrEmpty, "carries a gesture"},
	} {
		testkit.IsError(t, pool.Add(c.trials), c.cause, c.phrase)
	}
	testkit.NoError(t, pool.Add([]emg.Trial{good}))
	if pool.Windows() != 1 || pool.Sequences() != 1 {
		t.Errorf("got %d windows and %d sequences, want one of each", pool.Windows(), pool.Sequences())
	}
	testkit.IsError(t, epn.Labeler{Stride: -1}.Pool().Add([]emg.Trial{good}), emg.ErrConfig, "stride")
}

func TestPoolMemory(t *testing.T) {
	trial := emg.Trial{Signal: emg.Signal{Data: make([]float64, 8000), Channels: 8, Rate: 200}, Label: 1, Active: emg.Span{Start: 400, End: 700}}
	trials := slices.Repeat([]emg.Trial{trial}, 100)
	var pool epn.Pool
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	testkit.NoError(t, pool.Add(trials))
	runtime.ReadMemStats(&after)
	if perValue := float64(after.TotalAlloc-before.TotalAlloc) / (100 * 8000); perValue > 2 {
		t.Errorf("Add allocated %.1f bytes a value", perValue)
	}

	s, _ := pool.Sequence(emg.Signal{}, 0)
	if n := testing.AllocsPerRun(10, func() { s, _ = pool.Window(s, 7); s, _ = pool.Sequence(s, 7) }); n != 0 {
		t.Errorf("drawing allocates %v times", n)
	}
}
