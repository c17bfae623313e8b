package postproc_test

import (
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

func TestConfirmation(t *testing.T) {
	for in, want := range map[string]string{
		"aaaaaaaaa":    "---a---a-",
		"aabaaaaa":     "----a---",
		"aa..aa.aa":    "--------a",
		"aaabbbaaab":   "----------",
		".....??????b": "------------",
	} {
		if got := timeline(t, postproc.Confirmation{}.Stage(), in); got != want {
			t.Errorf("%s: got %s, want %s", in, got, want)
		}
	}
	got := collect(t, postproc.Confirmation{K: 2, N: 4}.Stage(), spelled("ba.ca"))
	if want := (emg.Span{Start: 10, End: 50}); len(got) != 1 || got[0].Span != want {
		t.Errorf("got %v, want one command on %v", got, want)
	}
}

func TestConfirmationFollowsItsDefinition(t *testing.T) {
	for seed := range uint64(300) {
		in, n := flicker(seed), 1+int(seed%7)
		k := 1 + int(seed/7)%n
		want, forgotten := []byte(strings.Repeat("-", len(in))), 0
		for i := range in {
			kept := in[max(forgotten, i+1-n) : i+1]
			for _, gesture := range []byte("abc") {
				if strings.Count(kept, string(gesture)) >= k {
					want[i], forgotten = gesture, i+1
				}
			}
		}
		if got := timeline(t, postproc.Confirmation{K: k, N: n}.Stage(), in); got != string(want) {
			t.Fatalf("%d of %d on %s: got %s, want %s", k, n, in, got, want)
		}
	}
}

func TestRefractory(t *testing.T) {
	for _, c := range []struct {
		postproc.Refractory
		in, want string // decisions are 10 samples apart
	}{
		{postproc.Refractory{}, "aab", "aab"},
		{postproc.Refractory{Samples: 30}, "aaaabbb", "a--a--b"},
		{postproc.Refractory{Samples: 31}, "aaaaa", "a---a"},
		{postproc.Refractory{Samples: 30}, ".a.?a", ".a.?a"},
		{postproc.Refractory{Samples: 30, Extend: true}, "aaaa.a..a", "a---.-..a"},
		{postproc.Refractory{Samples: 30, Extend: true}, "aaabbbbb", "a----b--"},
	} {
		if got := timeline(t, c.Stage(), c.in); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
	_, err := emg.Collect(postproc.Refractory{Samples: 1}.Stage(), emg.Decision{Label: 1})
	testkit.IsError(t, err, emg.ErrEmpty, "span")
}

func TestRefractoryMonthsIntoAStream(t *testing.T) {
	in := spelled("abc")
	for i := range in {
		in[i].Span = in[i].Span.Shift(1<<32 - 15)
	}
	if got := spell(collect(t, postproc.Refractory{Samples: 20}.Stage(), in)); got != "ac" {
		t.Errorf("got %s, want ac", got)
	}
}
