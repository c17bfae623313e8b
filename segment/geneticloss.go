package segment

import (
	"math"
	"time"

	"github.com/semg-go/semg/emg"
)

// Thresholds are trained in steps of an eighth of an octave, from the baseline to a
// million times that.
const (
	stepsPerOctave = 8
	lastStep       = 20 * stepsPerOctave
)

func stepThreshold(step int) float64 { return math.Exp2(float64(step) / stepsPerOctave) }

// A thresholdLoss scores the thresholds of a Variance on labelled windows.
//
// A window's margin is the steps by which all the thresholds could rise before it
// counted as rest. Its loss is a logistic function of that margin, so a window that
// is barely right costs nearly as much as one that is barely wrong, and of two
// candidates that make no error the one with the wider margins wins.
type thresholdLoss struct {
	channels, groups int // in a window
	top              int // the lowest step that no group is above, if there is one
	// peaks has the windows at rest and the active ones, by window, group and channel.
	// Each is the lowest step that the peak is not above.
	peaks   [2][]int16
	active  [2*lastStep + 2]float64 // how active a window counts, by lastStep plus its margin
	largest []int                   // the MinChannels largest margins of a group, falling
}

func newThresholdLoss(v Variance, window time.Duration, trials []emg.Trial) (*thresholdLoss, error) {
	v.Baseline, v.Thresholds = v.Baseline.fixed(), nil
	s := varianceScanner{Variance: v}
	l := &thresholdLoss{channels: trials[0].Channels}
	var counts [2]int
	for _, trial := range trials {
		if _, err := s.start(trial.Format()); err != nil {
			return nil, err
		}
		var all []float64
		s.groups(emg.Window{Signal: trial.Signal}, func(peaks []float64, _ int64) { all = append(all, peaks...) })
		groups := max(1, samples(window, trial.Rate)/s.meter.size)
		if l.groups = 1; v.MinChannels > 1 { // else only each channel's highest group matters
			l.groups = groups
		}
		for first := 0; groups <= len(all)/l.channels-first; first += (groups + 1) / 2 {
			end, kind := first+groups, 0
			active, ok := truth(trial, emg.Span{Start: int64(first * s.meter.size), End: int64(end * s.meter.size)})
			if active {
				kind = 1
			}
			if ok {
				l.add(kind, all[first*l.channels:end*l.channels])
				counts[kind]++
			}
		}
	}
	// Rest needs the wider margin, as it is more often louder in use than in training.
	const lean = 2.5 // steps
	for i := range l.active {
		ratio := math.Exp2((float64(i-lastStep) + lean) / stepsPerOctave)
		l.active[i] = ratio * ratio / (1 + ratio*ratio)
	}
	l.largest = make([]int, max(v.MinChannels, 1))
	return l, checkBothKinds(counts[0], counts[1])
}

// add takes the peaks of one window, by group and channel.
func (l *thresholdLoss) add(kind int, peaks []float64) {
	steps := make([]int16, l.groups*l.channels)
	for i, peak := range peaks {
		if peak > 1 {
			step := int(min(math.Ceil(stepsPerOctave*math.Log2(peak)), lastStep+1))
			steps[i%len(steps)] = max(steps[i%len(steps)], int16(step))
			l.top = max(l.top, min(step, lastStep))
		}
	}
	l.peaks[kind] = append(l.peaks[kind], steps...)
}

// of returns the mean loss on rest plus that on activity.
func (l *thresholdLoss) of(thresholds []int) float64 {
	var active [2]float64
	size := l.groups * l.channels
	for kind, peaks := range l.peaks {
		for at := 0; at < len(peaks); at += size {
			active[kind] += l.active[lastStep+l.margin(peaks[at:at+size], thresholds)]
		}
		active[kind] /= float64(len(peaks) / size)
	}
	return active[0] + 1 - active[1]
}

// margin returns that of a window, which is active if it is positive.
func (l *thresholdLoss) margin(peaks []int16, thresholds []int) int {
	margin := -lastStep
	if len(l.largest) == 1 {
		for c, step := range thresholds {
			margin = max(margin, int(peaks[c])-step)
		}
		return margin
	}
	for ; len(peaks) > 0; peaks = peaks[len(thresholds):] {
		for k := range l.largest {
			l.largest[k] = margin
		}
		for c, step := range thresholds {
			if over := int(peaks[c]) - step; over > margin {
				for k, kept := range l.largest {
					l.largest[k], over = max(kept, over), min(kept, over)
				}
			}
		}
		margin = l.largest[len(l.largest)-1]
	}
	return margin
}
