package segment

import (
	"cmp"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

const (
	restFrame    = 200 * time.Millisecond // over which energy is averaged, at least
	restQuantile = 5                      // one frame in so many lies under the baseline
	// faded is the energy, relative to the baseline, under which a channel is flat
	// but for a filter's dying tail. It is beyond the range of any converter.
	faded = 1e-16
)

// tracker is a Baseline on one stream. It is shown windows that do not overlap.
type tracker struct {
	// weights holds the inverse of each channel's baseline, or 0 if it has none.
	weights []float64
	known   int // channels that have one

	follows         bool
	windows, filled int // in a frame, and so far in this one
	lanes           []restLane
}

// restLane is the history of one channel.
type restLane struct {
	sum    float64 // of this frame's windows that are not flat
	count  int
	flat   bool      // whether the latest window was
	recent []float64 // a ring of the latest frames
	oldest int       // in recent, once it is full
	sorted []float64 // the same frames in order
	memory int       // frames that recent may hold
}

// start begins a stream with windows of size samples. It returns the samples that
// pass before there is a baseline.
func (t *tracker) start(b Baseline, f emg.Format, size int) (warmUp int) {
	t.follows, t.filled = b.Follow > 0 || len(b.Rest) == 0, 0
	t.windows = max(1, (samples(restFrame, f.Rate)-1)/size+1)
	memory := max(1, samples(cmp.Or(b.Follow, 20*time.Second), f.Rate)/(t.windows*size))
	t.weights, t.known, t.lanes = scratch.Resize(t.weights, f.Channels), 0, scratch.Resize(t.lanes, f.Channels)
	clear(t.weights)
	for c := range t.lanes {
		l := &t.lanes[c]
		*l = restLane{recent: l.recent[:0], sorted: l.sorted[:0], memory: memory}
		if t.follows {
			l.recent, l.sorted = slices.Grow(l.recent, memory), slices.Grow(l.sorted, memory)
		}
		if len(b.Rest) == 0 || b.Rest[c] == 0 {
			continue
		}
		t.set(c, b.Rest[c])
		for t.follows && len(l.recent) < memory {
			l.recent, l.sorted = append(l.recent, b.Rest[c]), append(l.sorted, b.Rest[c])
		}
	}
	if len(b.Rest) > 0 {
		return 0
	}
	return t.windows * size
}

func (t *tracker) set(channel int, rest float64) {
	if t.weights[channel] == 0 {
		t.known++
	}
	const least = 1e-100 // keeps a weight times any energy finite
	t.weights[channel] = 1 / max(rest, least)
}

// observe takes the energies of the next window.
func (t *tracker) observe(energies []float64) {
	if !t.follows {
		return
	}
	t.filled = (t.filled + 1) % t.windows
	for c, energy := range energies {
		l := &t.lanes[c]
		// A young baseline may come from an artefact, beside which rest is faint.
		young := len(l.recent) < l.memory
		flat := energy <= 0 || !young && energy*t.weights[c] <= faded
		if !flat && !l.flat { // the window after a flat one may be partly flat
			l.sum, l.count = l.sum+energy, l.count+1
		}
		l.flat = flat
		if t.filled == 0 && l.count > 0 {
			l.endFrame()
			t.set(c, restingLevel(l.sorted))
		}
	}
}

func (l *restLane) endFrame() {
	energy := l.sum / float64(l.count)
	l.sum, l.count = 0, 0
	if len(l.recent) < l.memory {
		l.recent = append(l.recent, energy)
	} else {
		i, _ := slices.BinarySearch(l.sorted, l.recent[l.oldest])
		l.sorted = slices.Delete(l.sorted, i, i+1)
		l.recent[l.oldest], l.oldest = energy, (l.oldest+1)%l.memory
	}
	i, _ := slices.BinarySearch(l.sorted, energy)
	l.sorted = slices.Insert(l.sorted, i, energy)
}

func restingLevel(sorted []float64) float64 { return sorted[(len(sorted)-1)/restQuantile] }
