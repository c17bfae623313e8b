package serve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// The field reaches from -1 to 1 on both axes, with y upwards.
const (
	pathRate    = 50  // places of the cursor a second
	topSpeed    = 0.6 // units a second, at full strength
	pauseSteps  = pathRate
	targetCount = 8
)

var fitts = eval.FittsTest{Dwell: time.Second, Timeout: 15 * time.Second}

type point [2]float64

// directions has the gestures that move the cursor, by axis and then down and up that
// axis. Those of the second may both be rest, for a test along a line.
type directions [2][2]emg.Label

// targets is a target test, which runs on the clock of the samples. The station's mutex
// guards it, and it may be nil.
type targets struct {
	directions directions
	actor      device.Actor                      // who steers by itself, or nil
	motion     emg.Stage[emg.Signal, emg.Vector] // that steers in place of the running model, or nil
	reaches    []eval.Reach
	done       int // of those
	over       bool
	score      *eval.FittsScore // of those that are done

	cursor, velocity point
	due              float64 // steps that the samples have paid for
	pause, dwelt     int     // steps: left before the next target, and spent within this one
}

// newTargets puts a target in each of eight directions from the middle, or four on each
// side. Each pair of two distances and two widths comes twice, in a random order.
func newTargets(d directions, actor device.Actor) *targets {
	t := &targets{directions: d, actor: actor, pause: 2 * pauseSteps}
	for _, i := range rand.Perm(targetCount) {
		distance, width, angle := [...]float64{0.45, 0.75}[i/2%2], [...]float64{0.18, 0.3}[i/4], float64(i)*math.Pi/4
		if d[1][0] == emg.Rest {
			angle *= 4
		}
		sin, cos := math.Sincos(angle)
		t.reaches = append(t.reaches, eval.Reach{
			Path: emg.Signal{Data: []float64{0, 0}, Channels: 2, Rate: pathRate}, Target: []float64{distance * cos, distance * sin}, Width: width,
		})
	}
	return t
}

func (t *targets) active() bool { return t != nil && !t.over }

func (t *targets) end() {
	if t.active() {
		t.over = true
		t.act(emg.Rest, 1)
	}
}

func (t *targets) act(gesture emg.Label, effort float64) {
	if t.actor != nil {
		t.actor.Act(gesture, effort)
	}
}

// steer sets the velocity by an output. The weakest gesture still creeps.
func (t *targets) steer(o device.Output) {
	if t.motion != nil {
		return
	}
	t.velocity = point{}
	for axis, pair := range t.directions {
		if way := slices.Index(pair[:], o.Label); way >= 0 && o.Label.IsGesture() {
			t.velocity[axis] = float64(2*way-1) * max(o.Strength, 0.1)
		}
	}
}

// advance moves the cursor for as long as a block lasts.
func (t *targets) advance(block emg.Signal) error {
	if t.motion != nil {
		if err := t.motion.Process(block, func(v emg.Vector) error { copy(t.velocity[:], v.Values); return nil }); err != nil {
			return err
		}
	}
	for t.due += pathRate * float64(block.Len()) / block.Rate; t.due >= 1 && !t.over; t.due-- {
		if t.pause > 0 {
			t.pause--
			t.act(emg.Rest, 1)
		} else if err := t.step(); err != nil {
			t.end()
			return fmt.Errorf("the target test has stopped: %w", err)
		}
	}
	return nil
}

func (t *targets) step() error {
	r := &t.reaches[t.done]
	for axis, v := range t.velocity {
		t.cursor[axis] = max(-1, min(1, t.cursor[axis]+topSpeed*v/pathRate))
	}
	r.Path.Data = append(r.Path.Data, t.cursor[:]...)
	if t.dwelt++; math.Hypot(t.cursor[0]-r.Target[0], t.cursor[1]-r.Target[1]) > r.Width/2 {
		t.dwelt = 0
	}
	t.aim(r)
	if t.dwelt <= emg.Samples(fitts.Dwell, pathRate) && r.Path.Duration() <= fitts.Timeout {
		return nil
	}
	t.done, t.cursor, t.dwelt, t.pause = t.done+1, point{}, 0, pauseSteps
	score, err := fitts.Score(t.reaches[:t.done]...)
	if t.score = &score; t.done == len(t.reaches) {
		t.end()
	}
	return err
}

// aim steers the synthetic wearer: one axis after the other, more gently near the
// target, and letting go early by about the time that it takes to react.
func (t *targets) aim(r *eval.Reach) {
	const foresight = 0.4 // seconds
	for axis, pair := range t.directions {
		miss := r.Target[axis] - t.cursor[axis] - foresight*topSpeed*t.velocity[axis]
		if t.dwelt == 0 && math.Abs(miss) > 0.25*r.Width {
			t.act(pair[int(math.Copysign(0.5, miss)+0.5)], max(0.5, min(1, 3*math.Abs(miss))))
			return
		}
	}
	t.act(emg.Rest, 1)
}

type targetsState struct {
	Active     bool    `json:"active"`
	Done       int     `json:"done"`
	Total      int     `json:"total"`
	Completion float64 `json:"completion"` // a percentage, as is Efficiency
	Throughput float64 `json:"throughput"`
	Efficiency float64 `json:"efficiency"`
	Overshoots float64 `json:"overshoots"`
}

func (t *targets) state() *targetsState {
	if t == nil {
		return nil
	}
	st := &targetsState{Active: !t.over, Done: t.done, Total: len(t.reaches)}
	if s := t.score; s != nil {
		st.Completion, st.Throughput, st.Efficiency, st.Overshoots = 100*s.Completion(), s.Throughput, 100*s.PathEfficiency, s.Overshoots
	}
	return st
}

type cursorState struct {
	At     point     `json:"at"`
	Target []float64 `json:"target"` // nil between targets
	Width  float64   `json:"width"`
	Dwelt  float64   `json:"dwelt"` // from 0 to 1
}

func (t *targets) cursorState() *cursorState {
	if !t.active() {
		return nil
	}
	st := &cursorState{At: t.cursor, Dwelt: float64(t.dwelt) / pathRate / fitts.Dwell.Seconds()}
	if t.pause == 0 {
		st.Target, st.Width = t.reaches[t.done].Target, t.reaches[t.done].Width
	}
	return st
}
