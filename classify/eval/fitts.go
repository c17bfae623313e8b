package eval

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
)

// A Reach is one attempt to bring a cursor to a round target.
type Reach struct {
	// Path is the position of the cursor from when the target appeared, with a channel
	// for each axis.
	Path   emg.Signal
	Target []float64 // its centre
	Width  float64   // its diameter
}

// FittsTest scores steering by a target test in the manner of Fitts. A reach is
// completed once the cursor has stayed within the target for a time.
type FittsTest struct {
	// Dwell is that time; 0 means one second.
	Dwell time.Duration
	// Timeout is the time by which the dwell must be over; 0 means 15 s.
	Timeout time.Duration
}

// FittsScore is the result of a [FittsTest].
type FittsScore struct {
	Reaches, Completed int
	// Throughput is the mean, over completed reaches, of log2(1 + distance/width) over
	// the time until the last dwell began. It is in bits a second.
	Throughput float64
	// PathEfficiency is the mean, over completed reaches, of the straight distance from
	// the start to the end of the path over its length. It is from 0 to 1.
	PathEfficiency float64
	// Overshoots is how often the cursor left the target, as a mean over all reaches.
	Overshoots float64
}

// Completion returns the fraction of reaches that were completed.
func (s FittsScore) Completion() float64 { return fraction(s.Completed, s.Reaches) }

// Validate reports a negative time, or a dwell that is no shorter than the timeout.
func (t FittsTest) Validate() error {
	if t = t.withDefaults(); t.Dwell < 0 || t.Timeout <= t.Dwell {
		return fmt.Errorf("%w: a dwell of %v within %v; it must be positive, and the shorter", emg.ErrConfig, t.Dwell, t.Timeout)
	}
	return nil
}

func (t FittsTest) withDefaults() FittsTest {
	return FittsTest{cmp.Or(t.Dwell, time.Second), cmp.Or(t.Timeout, 15*time.Second)}
}

// Score scores some reaches. What a path holds after its reach was completed, or after
// the timeout, is ignored.
func (t FittsTest) Score(reaches ...Reach) (FittsScore, error) {
	if err := t.Validate(); err != nil {
		return FittsScore{}, err
	}
	if len(reaches) == 0 {
		return FittsScore{}, fmt.Errorf("%w: no reaches to score", emg.ErrEmpty)
	}
	s := FittsScore{Reaches: len(reaches)}
	for i, r := range reaches {
		if err := r.validate(); err != nil {
			return FittsScore{}, fmt.Errorf("reach %d: %w", i, err)
		}
		t.withDefaults().add(&s, r)
	}
	completed := float64(max(s.Completed, 1))
	s.Throughput, s.PathEfficiency, s.Overshoots = s.Throughput/completed, s.PathEfficiency/completed, s.Overshoots/float64(s.Reaches)
	return s, nil
}

func (r Reach) validate() error {
	if err := cmp.Or(r.Path.Validate(), emg.ValidateVector(r.Target, r.Path.Channels)); err != nil {
		return err
	}
	if !(r.Width > 0) || r.distance(0) <= r.Width/2 {
		return fmt.Errorf("%w: a target of width %v at a distance of %v; it must have a width, and the cursor start outside it", emg.ErrConfig, r.Width, r.distance(0))
	}
	return nil
}

func (r Reach) distance(i int) float64 { return floats.Distance(r.Path.Sample(i), r.Target, 2) }

// add adds a reach to the sums of a score.
func (t FittsTest) add(s *FittsScore, r Reach) {
	entered, length := 0, 0.0 // 0 while the cursor is outside
	for i := 1; i < r.Path.Len() && emg.Duration(int64(i), r.Path.Rate) <= t.Timeout; i++ {
		length += floats.Distance(r.Path.Sample(i), r.Path.Sample(i-1), 2)
		if r.distance(i) > r.Width/2 {
			s.Overshoots += float64(min(entered, 1))
			entered = 0
			continue
		}
		if entered = cmp.Or(entered, i); i-entered >= emg.Samples(t.Dwell, r.Path.Rate) {
			s.Completed++
			s.Throughput += math.Log2(1+r.distance(0)/r.Width) / (float64(entered) / r.Path.Rate)
			s.PathEfficiency += floats.Distance(r.Path.Sample(i), r.Path.Sample(0), 2) / length
			return
		}
	}
}
