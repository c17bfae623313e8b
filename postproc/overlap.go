package postproc

import "github.com/semg-go/semg/emg"

// DropOverlaps returns the stage that drops a decision whose span overlaps that
// of the last one it passed, so that no movement is reported twice. Rest always
// passes and hides nothing. The stage has no delay.
func DropOverlaps() emg.Stage[emg.Decision, emg.Decision] { return new(overlapDropper) }

type overlapDropper struct{ last emg.Span }

func (o *overlapDropper) Process(d emg.Decision, emit func(emg.Decision) error) error {
	if err := validateDecision(d); err != nil {
		return err
	}
	if d.Label != emg.Rest {
		if !d.Span.Intersect(o.last).Empty() {
			return nil
		}
		o.last = d.Span
	}
	return emit(d)
}

func (o *overlapDropper) Flush(func(emg.Decision) error) error {
	o.last = emg.Span{}
	return nil
}
