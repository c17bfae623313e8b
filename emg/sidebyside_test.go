package emg_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// newest emits the last value of each window.
func newest(size, stride int) emg.Stage[emg.Signal, emg.Vector] {
	return emg.Then(emg.Sliding{Size: size, Stride: stride}.Stage(), emg.Extract(func(dst []float64, s emg.Signal) ([]float64, error) {
		return append(dst, s.Data[len(s.Data)-1]), nil
	}))
}

var errRefused = errors.New("refused")

// refusing rejects the block that holds a value.
func refusing(value float64) emg.Stage[emg.Signal, emg.Signal] {
	return emg.Map(func(s emg.Signal) (emg.Signal, error) {
		if slices.Contains(s.Data, value) {
			return s, errRefused
		}
		return s, nil
	})
}

// drain runs a whole stream, and goes on after errors.
func drain[In any](stage emg.Stage[In, emg.Vector], inputs []In) (vectors []emg.Vector, errs []error) {
	for v, err := range emg.Stream(stage, slices.Values(inputs)) {
		if err != nil {
			errs = append(errs, err)
		} else {
			vectors = append(vectors, v.Clone())
		}
	}
	return vectors, errs
}

// lagging holds each vector back until the next.
type lagging struct{ held emg.Vector }

func (l *lagging) Process(v emg.Vector, emit func(emg.Vector) error) error {
	err := l.Flush(emit)
	l.held = emg.Vector{Values: append(l.held.Values, v.Values...), Span: v.Span}
	return err
}

func (l *lagging) Flush(emit func(emg.Vector) error) error {
	v := l.held
	if l.held.Values = v.Values[:0]; len(v.Values) == 0 {
		return nil
	}
	return emit(v)
}

func TestSideBySideTakesAnyBlocks(t *testing.T) {
	var want []emg.Vector
	for end := int64(40); end <= 400; end += 10 {
		want = append(want, emg.Vector{Values: []float64{float64(end - 1), float64(end - 1)}, Span: emg.Span{Start: end - 40, End: end}})
	}
	for name, second := range map[string]emg.Stage[emg.Signal, emg.Vector]{
		"alike": newest(40, 10), "shorter": newest(20, 10), "lagging": emg.Then[emg.Signal](newest(40, 10), &lagging{}),
	} {
		stage := emg.SideBySide(newest(40, 10), second)
		if got := testkit.AnyBlockSize(t, stage, ramp(400, 1)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v", name, got)
		}
		collects(t, stage, slices.Collect(ramp(400, 1).Blocks(20)), want)
		testkit.NoAllocs(t, stage, slices.Collect(ramp(400, 1).Blocks(20))...)
	}
	if got := testkit.AnyBlockSize(t, emg.SideBySide(newest(2, 1), newest(2, 1)), ramp(3000, 1)); len(got) != 2999 {
		t.Errorf("one long block gives %d vectors", len(got))
	}
}

func TestSideBySideKeepsStepAfterAnError(t *testing.T) {
	picky := func() emg.Stage[emg.Signal, emg.Vector] { return emg.Then(refusing(100), newest(40, 10)) }
	late := emg.Then(newest(40, 10), emg.Map(func(v emg.Vector) (emg.Vector, error) {
		if v.Values[0] == 99 {
			return v, errRefused
		}
		return v, nil
	}))
	for name, c := range map[string]struct {
		stage   emg.Stage[emg.Signal, emg.Vector]
		vectors int
	}{
		"the second": {emg.SideBySide(newest(40, 10), picky()), 7 + 26},
		"the first":  {emg.SideBySide(picky(), newest(40, 10)), 7 + 26},
		"both":       {emg.SideBySide(picky(), picky()), 36},
		"a window":   {emg.SideBySide(late, newest(40, 10)), 6 + 27},
	} {
		vectors, errs := drain(c.stage, slices.Collect(ramp(400, 1).Blocks(5)))
		if len(errs) != 1 || !errors.Is(errs[0], errRefused) || len(vectors) != c.vectors {
			t.Errorf("%s: got %d vectors and %v, want %d and one error", name, len(vectors), errs, c.vectors)
		}
		for _, v := range vectors {
			place := v.Values[0] + 1
			if place > 100 {
				place -= 5 // the rejected block is not part of the stream
			}
			if v.Values[0] != v.Values[1] || v.Span.Len() != 40 || float64(v.Span.End) != place {
				t.Fatalf("%s: out of step at %v", name, v)
			}
		}
	}

	stage := emg.SideBySide(newest(4, 2), newest(4, 2))
	testkit.IsError(t, stage.Process(ramp(10, 1), func(emg.Vector) error { return errRefused }), errRefused)
	collects(t, stage, []emg.Signal{ramp(2, 1)}, []emg.Vector{{Values: []float64{1, 1}, Span: emg.Span{Start: 8, End: 12}}})
}

func TestSideBySideReportsAnotherPace(t *testing.T) {
	never := emg.Then(newest(1, 1), emg.Keep(func(emg.Vector) bool { return false }))
	_, errs := drain(emg.SideBySide(newest(1, 1), never), slices.Collect(ramp(2050, 1).Blocks(1)))
	if len(errs) != 2 {
		t.Fatalf("got %v, want an error each time that the queue fills", errs)
	}
	testkit.IsError(t, errs[0], emg.ErrConfig, "[1025 0]")
	_, err := emg.Collect(emg.SideBySide(newest(40, 10), newest(40, 20)), ramp(400, 1))
	testkit.IsError(t, err, emg.ErrConfig, "[10,50)", "stride")
	_, err = emg.Collect(emg.SideBySide(newest(40, 10), nil), ramp(400, 1))
	testkit.IsError(t, err, emg.ErrConfig, "nil")
}

// clock returns 3 s of a signal whose values are the times at which its samples end.
func clock(rate float64) emg.Signal {
	s := emg.Signal{Channels: 1, Rate: rate}
	for i := 1.0; i <= 3*rate; i++ {
		s.Data = append(s.Data, i/rate)
	}
	return s
}

func pairs(first, second emg.Signal, n, m int) (blocks []emg.Pair) {
	for i := 0; i*n < first.Len() || i*m < second.Len(); i++ {
		blocks = append(blocks, emg.Pair{First: first.Slice(i*n, i*n+n), Second: second.Slice(i*m, i*m+m)})
	}
	return blocks
}

func TestSideBySidePairJoinsByTime(t *testing.T) {
	const rate = 148.15
	muscle, motion := clock(1000), clock(rate)
	stage := emg.SideBySidePair(newest(100, 50), newest(30, 4))
	var want []emg.Vector
	for end := int64(200); end <= 3000; end += 50 { // the first 30 samples of motion end within half a sample of that
		latest := 30 + 4*math.Floor((float64(end)/1000*rate+0.5-30)/4)
		want = append(want, emg.Vector{Values: []float64{float64(end) / 1000, latest / rate}, Span: emg.Span{Start: end - 100, End: end}})
	}
	for _, sizes := range [][2]int{{3000, 500}, {27, 4}, {1, 9}, {500, 1}} {
		collects(t, stage, pairs(muscle, motion, sizes[0], sizes[1]), want)
	}
	testkit.NoAllocs(t, emg.SideBySidePair(newest(100, 50), newest(5, 5)), pairs(muscle, clock(100), 20, 2)...)

	vectors, errs := drain(emg.SideBySidePair(newest(100, 50), emg.Then(refusing(1), newest(5, 5))), pairs(muscle, clock(100), 100, 10))
	if last := vectors[len(vectors)-1]; len(errs) != 1 || !slices.Equal(last.Values, []float64{3, 3}) {
		t.Errorf("after a rejected block got %v and %v, want both at 3 s and one error", last, errs)
	}
	if vectors, _ = drain(stage, pairs(muscle, motion.Slice(0, 149), 27, 4)); len(vectors) != 17 {
		t.Errorf("with one second of motion got %d vectors, want 17", len(vectors))
	}
	_, err := emg.Collect(emg.SideBySidePair(newest(1, 1), newest(1, 1)), emg.Pair{First: muscle})
	testkit.IsError(t, err, emg.ErrLength, "first signal", "1024")
	_, err = emg.Collect(stage, emg.Pair{Second: motion}, emg.Pair{Second: muscle})
	testkit.IsError(t, err, emg.ErrRate)
}
