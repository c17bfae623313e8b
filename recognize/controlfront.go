package recognize

import (
	"cmp"
	"slices"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// controlFront is the stage of a [ControlModel] from the signal to the scores.
type controlFront struct {
	model    *ControlModel
	admit    emg.Stage[emg.Signal, emg.Signal]
	filters  emg.Stage[emg.Signal, emg.Signal]
	windows  emg.Stage[emg.Signal, emg.Window]
	tracker  *ring.Tracker
	describe emg.Stage[emg.Window, emg.Vector] // ends in the tracker
	faults   []filter.Fault                    // that have not ended
	due      int                               // samples until the next window is whole

	// The steps are bound once, so that a block allocates nothing.
	onAdmitted, onFiltered func(emg.Signal) error
	onWindow               func(emg.Window) error
	emit                   func(emg.Vector) error
	failed                 error                  // what emit has returned for this block
	tap                    func(emg.Signal) error // is shown the filtered signal; may be nil
}

func newControlFront(m *ControlModel) *controlFront {
	f := &controlFront{model: m}
	if !m.trained() {
		return f
	}
	f.admit, f.windows, f.due = m.format.Stage(), m.sliding().Stage(), m.sliding().Size
	f.filters = emg.Then(filter.Repair{NoRing: m.noRing}.Stage(f.note), filter.Dehum{}.Stage(f.note))
	f.faults = make([]filter.Fault, 0, 2*m.format.Channels)
	f.onAdmitted = f.feed
	f.onFiltered = func(block emg.Signal) error {
		if f.tap != nil && f.failed == nil {
			f.failed = f.tap(block)
		}
		return f.windows.Process(block, f.onWindow)
	}
	pass := func(v emg.Vector) error {
		if f.failed == nil {
			f.failed = f.emit(v)
		}
		return nil
	}
	f.onWindow = func(w emg.Window) error { return f.describe.Process(w, pass) }
	f.track(m)
	return f
}

// track starts on a model, and leaves the filters and the window as they are.
func (f *controlFront) track(m *ControlModel) {
	f.model, f.tracker = m, m.model.Start()
	f.describe = emg.Then(ring.Features(m.floor).Stage(), f.tracker)
	for _, fault := range f.faults {
		f.tell(fault)
	}
}

func (f *controlFront) note(fault filter.Fault) {
	f.faults = slices.DeleteFunc(f.faults, func(old filter.Fault) bool { return old.Kind == fault.Kind && old.Channel == fault.Channel })
	if !fault.Over {
		f.faults = append(f.faults, fault)
	}
	f.tell(fault)
}

func (f *controlFront) tell(fault filter.Fault) {
	if fault.Kind != filter.Hum && f.due > 0 {
		_ = f.tracker.Ignore(fault.Channel, !fault.Over) // the channel is one of the model's
	}
}

func (f *controlFront) Process(block emg.Signal, emit func(emg.Vector) error) error {
	if !f.model.trained() {
		return errUntrainedControl
	}
	f.emit, f.failed = emit, nil
	return cmp.Or(f.admit.Process(block, f.onAdmitted), f.failed)
}

// feed passes on a block in pieces that end where the windows do. Each window is
// thus scored with the faults as they were at its end, whatever the size of the block.
func (f *controlFront) feed(block emg.Signal) error {
	if err := block.ValidateFinite(); err != nil {
		return err
	}
	for block.Len() > 0 {
		n := min(block.Len(), f.due)
		if err := f.filters.Process(block.Slice(0, n), f.onFiltered); err != nil {
			return err
		}
		if block, f.due = block.Slice(n, block.Len()), f.due-n; f.due == 0 {
			f.due = f.model.sliding().Stride
		}
	}
	return nil
}

func (f *controlFront) Flush(emit func(emg.Vector) error) error {
	if !f.model.trained() {
		return nil
	}
	// The faults end with the stream, but the tracker is not to forget what it has seen.
	f.due = 0
	err := cmp.Or(f.filters.Flush(f.onFiltered), f.windows.Flush(f.onWindow), f.describe.Flush(emit))
	f.due = f.model.sliding().Size
	return err
}
