package ring

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// A lesson is what the caller has taught since the band last moved.
type lesson struct {
	base     *Model // as it was before
	examples classify.RunningLDA
	fresh    int // of those, how many the running model lacks
}

// Teach says what the wearer means from now on, until it is called with another
// label, or with emg.Unknown for no longer knowing. The first 700 ms are left for
// the muscles to follow.
//
// The scores are still drawn from the signal alone. The vectors go into running
// statistics of each class's last 20 s, unless a channel is lost. When the label
// changes, and every 5 s until then, the tracker goes on with its model refitted to
// those. That takes the same time and memory however long the stream has run.
func (t *Tracker) Teach(label emg.Label) error {
	if err := t.ready(); err != nil {
		return err
	}
	state := slices.Index(t.model.labels, label)
	if state < 0 {
		return fmt.Errorf("%w: %v is none of the model's classes, which are %v", emg.ErrLabel, label, t.model.labels[rest:])
	}
	if state != t.taught {
		t.endHold()
		if t.taught, t.waiting = state, 0; state != unknown {
			t.waiting = reaction
		}
	}
	return nil
}

// note keeps the latest vector as an example of what is taught.
func (t *Tracker) note() {
	if t.taught == unknown || slices.Contains(t.lost, true) {
		return
	}
	if t.lesson == nil {
		t.lesson = &lesson{base: t.Model(), examples: classify.RunningLDA{Memory: taughtWindows}}
	}
	_ = t.lesson.examples.Add(t.latest, t.model.labels[t.taught]) // the vector has been checked
	t.lesson.fresh++
}

// learn goes on with the model that the lesson makes, if there is enough that is new.
func (t *Tracker) learn() {
	if t.lesson == nil || t.lesson.fresh < fewestTaught {
		return
	}
	t.lesson.fresh = 0
	moments := slices.DeleteFunc(t.lesson.examples.Moments(), func(m classify.Moments) bool { return m.Count < fewestTaught })
	if len(moments) == 0 {
		return
	}
	next := newModel(t.model.config, t.lesson.base.refitted(moments)).Start()
	next.lost, next.use, next.used, next.latest = t.lost, t.use, t.used, t.latest
	next.hold, next.lesson, next.taught, next.waiting = t.hold, t.lesson, t.taught, t.waiting
	*t = *next
}
