package segment

import (
	"math"
	"math/bits"
	"time"

	"github.com/semg-go/semg/emg"
)

// Thresholds are trained on a ladder from the baseline to a million times that.
const (
	rungsPerOctave = 8
	rungs          = 20*rungsPerOctave + 1
)

func rungThreshold(rung int) float64 { return math.Exp2(float64(rung) / rungsPerOctave) }

// verdicts scores the thresholds of a Variance on labelled windows. It compares
// every group with every rung once, and then takes 64 windows at a time.
type verdicts struct {
	channels, groups int // in a window
	top              int // the lowest rung that no group is above, if there is one
	kinds            [2]examples
	atLeast          []uint64 // element k: the windows whose group has k channels on, up to MinChannels
}

// examples is the windows at rest, or the active ones.
type examples struct {
	count int
	// above has a bit for each window. It is by 64 windows, group, channel and rung.
	above [][rungs]uint64
}

func newVerdicts(v Variance, window time.Duration, trials []emg.Trial) (*verdicts, error) {
	v.Baseline, v.Thresholds = v.Baseline.fixed(), nil
	s := varianceScanner{Variance: v}
	j := &verdicts{channels: trials[0].Channels}
	for _, trial := range trials {
		if _, err := s.start(trial.Format()); err != nil {
			return nil, err
		}
		j.groups = max(1, samples(window, trial.Rate)/s.meter.size)
		var all []float64
		s.groups(emg.Window{Signal: trial.Signal}, func(peaks []float64, _ int64) { all = append(all, peaks...) })
		for first := 0; j.groups <= len(all)/j.channels-first; first += (j.groups + 1) / 2 {
			end := first + j.groups
			if active, ok := truth(trial, emg.Span{Start: int64(first * s.meter.size), End: int64(end * s.meter.size)}); ok {
				j.add(all[first*j.channels:end*j.channels], active)
			}
		}
	}
	j.atLeast = make([]uint64, max(v.MinChannels, 1)+1)
	return j, checkBothKinds(j.kinds[0].count, j.kinds[1].count)
}

// add takes the peaks of one window, by group and channel.
func (j *verdicts) add(peaks []float64, active bool) {
	e := &j.kinds[0]
	if active {
		e = &j.kinds[1]
	}
	if e.count%64 == 0 {
		e.above = append(e.above, make([][rungs]uint64, len(peaks))...)
	}
	ladders := e.above[len(e.above)-len(peaks):]
	for i, peak := range peaks {
		under := int(max(0, min(math.Ceil(rungsPerOctave*math.Log2(peak)), rungs)))
		for rung := range under {
			ladders[i][rung] |= 1 << (e.count % 64)
		}
		j.top = max(j.top, min(under, rungs-1))
	}
	e.count++
}

// errorRate returns the share of rest that is judged active, plus the share of
// activity that is not, with each threshold moved by shift rungs.
func (j *verdicts) errorRate(thresholds []int, shift int) float64 {
	var share [2]float64
	for kind, e := range j.kinds {
		found := 0
		for above := e.above; len(above) > 0; {
			var active uint64
			for range j.groups {
				active |= j.enough(above[:j.channels], thresholds, shift)
				above = above[j.channels:]
			}
			found += bits.OnesCount64(active)
		}
		share[kind] = float64(found) / float64(e.count)
	}
	return share[0] + 1 - share[1]
}

// enough returns the windows in which one group has enough channels on.
func (j *verdicts) enough(ladders [][rungs]uint64, thresholds []int, shift int) uint64 {
	atLeast, n := j.atLeast, len(j.atLeast)-1
	clear(atLeast)
	atLeast[0] = math.MaxUint64
	for c, rung := range thresholds {
		on := ladders[c][max(0, min(rung+shift, rungs-1))]
		for k := n; k > 0; k-- {
			atLeast[k] |= atLeast[k-1] & on
		}
	}
	return atLeast[n]
}
