package synth

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

func init() {
	device.Register(device.Kind{
		Name: "synth", Address: "[channels=8,rate=200,gestures=5,seed=0,sitting=N,turn=0,speed=1]",
		Summary: "a synthetic wearer, who acts out what is prompted", Open: openSource,
	})
}

func openSource(_ context.Context, address string, opt device.Options) (device.Source, error) {
	p, speed := Person{Channels: opt.Channels, Rate: opt.Rate}, 1.0
	p.sittings = rand.Uint64() // unless one is named, the wearer never gives the same samples again
	for setting := range strings.FieldsFuncSeq(address, func(r rune) bool { return r == ',' }) {
		name, text, _ := strings.Cut(setting, "=")
		var err error
		switch name {
		case "channels":
			p.Channels, err = strconv.Atoi(text)
		case "gestures":
			p.Gestures, err = strconv.Atoi(text)
		case "seed":
			p.Seed, err = strconv.ParseUint(text, 10, 64)
		case "sitting":
			p.sittings, err = strconv.ParseUint(text, 10, 64)
		case "rate":
			p.Rate, err = strconv.ParseFloat(text, 64)
		case "turn":
			p.Turn, err = strconv.ParseFloat(text, 64)
		case "speed":
			speed, err = strconv.ParseFloat(text, 64)
		default:
			err = errors.ErrUnsupported
		}
		if err != nil {
			return nil, fmt.Errorf("%w: the setting %q; give channels, rate, gestures, seed, sitting, turn or speed a number, as in synth:channels=4,rate=1000", emg.ErrConfig, setting)
		}
	}
	source, err := p.Source()
	if err != nil || opt.Unpaced {
		return source, err
	}
	return device.Pace(source, speed)
}

// Source returns an endless sitting, in blocks of 10 ms and as fast as they are read;
// [device.Pace] slows it. The wearer follows each Act after 0.2 s, and takes up any
// gesture, also one beyond Gestures. Until the first Act, the wearer makes each
// gesture in turn for 2 s, after 3 s of rest.
//
// Importing this package registers such a source as "synth:".
func (p *Person) Source() (device.Actor, error) {
	c := p.withDefaults()
	if err := c.validate(1); err != nil {
		return nil, err
	}
	if c.Channels > 1024 || c.Rate > 100_000 {
		return nil, fmt.Errorf("%w: %d channels at %v Hz; a live wearer has at most 1024, at 100 kHz", emg.ErrConfig, c.Channels, c.Rate)
	}
	arm, rng := p.sit()
	f := emg.Format{Channels: c.Channels, Rate: c.Rate}
	return &actor{
		arm: arm, rng: rng, noise: newCarrier(rng, f), pattern: make([]float64, f.Channels), level: make([]float64, f.Channels),
		block: emg.Signal{Data: make([]float64, f.Channels*max(emg.Samples(10*time.Millisecond, f.Rate), 1)), Channels: f.Channels, Rate: f.Rate},
	}, nil
}

type intent struct {
	gesture emg.Label
	effort  float64
}

type actor struct {
	arm   *arm
	rng   *rand.Rand
	noise *carrier
	block emg.Signal
	now   int64 // samples given

	mutex    sync.Mutex
	asked    intent
	prompted bool

	doing          intent
	due            int64     // when to take up what is asked, or 0
	fidgeting      bool      // in a movement that is no gesture
	pattern, level []float64 // of each channel: at the usual effort, and at present
}

func (a *actor) Info() device.Info { return device.Info{Format: a.block.Format()} }

func (a *actor) Close() error { return nil }

func (a *actor) Act(gesture emg.Label, effort float64) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if !(effort > 0) {
		effort = 0
	}
	a.asked, a.prompted = intent{gesture, min(effort, 10)}, true
}

func (a *actor) Read(ctx context.Context) (emg.Signal, error) {
	if ctx.Err() != nil {
		return emg.Signal{}, context.Cause(ctx)
	}
	a.follow()
	const rise, waver = 0.05, 0.1 // seconds; a share of the force
	pull := 1 - math.Exp(-1/(rise*a.arm.Rate))
	for i := range a.block.Len() {
		seconds := float64(a.now) / a.arm.Rate
		force, hum := a.doing.effort*(1+waver*math.Sin(3*seconds)), 0.0
		if a.arm.Mains < a.arm.Rate/2 {
			hum = math.Sin(2 * math.Pi * a.arm.Mains * seconds)
		}
		sample, unit := a.block.Sample(i), a.noise.next()
		for c, e := range a.arm.electrodes {
			a.level[c] += pull * (force*a.pattern[c] + 1e-9 - a.level[c]) // clear of the slow denormal numbers
			sample[c] = math.Sqrt(a.level[c]*a.level[c]+e.floor*e.floor)*unit[c] + e.hum*hum
		}
		a.now++
	}
	return a.block, nil
}

// follow takes up what is asked, once the wearer has had time to react.
func (a *actor) follow() {
	a.mutex.Lock()
	want, prompted := a.asked, a.prompted
	a.mutex.Unlock()
	if seconds := int64(float64(a.now) / a.arm.Rate); !prompted && seconds%5 >= 3 {
		want = intent{emg.Label(1 + seconds/5%int64(a.arm.Gestures)), 1}
	}
	if want.gesture == a.doing.gesture {
		a.doing, a.due = want, 0
	} else if a.due = cmp.Or(a.due, a.now+1+int64(0.2*a.arm.Rate)); a.now >= a.due {
		a.doing, a.due, a.fidgeting = want, 0, false
		a.takeUp(a.posture(want.gesture))
	}
	// Movements of a second or so come every two or three.
	if a.doing.gesture == emg.Unknown && a.rng.Float64() < a.block.Duration().Seconds() {
		var g gesture
		if a.fidgeting = !a.fidgeting; a.fidgeting {
			for i := range g {
				g[i] = muscle{place: a.rng.Float64(), level: between(a.rng, 0.03, 0.12)}
			}
		}
		a.takeUp(g)
	}
}

// posture returns one repetition of a gesture, or no effort for any other label.
func (a *actor) posture(label emg.Label) gesture {
	if !label.IsGesture() {
		return gesture{}
	}
	g := a.arm.habit(label).vary(a.rng, 0.35)
	g[0].place += 0.5 * float64((int(label)-1)/a.arm.Gestures) / float64(a.arm.Gestures) // between the others
	return g
}

func (a *actor) takeUp(g gesture) {
	for c, e := range a.arm.electrodes {
		a.pattern[c] = e.gain * (g[0].level*g[0].reach(e.place) + g[1].level*g[1].reach(e.place))
	}
}
