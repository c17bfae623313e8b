package epn

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Labeler labels the windows of trials as Barona López and others (2024) do for
// training. The zero value has their settings.
type Labeler struct {
	Size   int // samples in a window; 0 means 300
	Stride int // samples from one window's start to the next; 0 means 30
	// Margin is how many rest windows a sequence keeps on each side of its
	// gesture, where the trial has them. 0 means 3, and a negative value none.
	Margin int
}

// Sliding returns the windows that l labels.
func (l Labeler) Sliding() emg.Sliding {
	return emg.Sliding{Size: cmp.Or(l.Size, 300), Stride: cmp.Or(l.Stride, 30)}
}

// Validate reports a size or a stride that is out of range.
func (l Labeler) Validate() error { return l.Sliding().Validate() }

// Labels returns a label for each window of a trial. A window carries the
// gesture if that fills three quarters of it, or if it holds half of the
// gesture, whose length the authors take as its last sample less its first. Any
// other is rest.
func (l Labeler) Labels(t emg.Trial) ([]emg.Label, error) {
	sliding := l.Sliding()
	switch err := cmp.Or(sliding.Validate(), t.Validate()); {
	case err != nil:
		return nil, err
	case t.Label < emg.Rest:
		return nil, fmt.Errorf("%w: the trial is unlabelled; train on labelled trials only", emg.ErrLabel)
	case t.Label.IsGesture() && t.Active.Intersect(emg.Span{End: int64(t.Len())}).Empty():
		return nil, fmt.Errorf("%w: the span %v of the gesture holds none of the trial's %d samples; set Active",
			emg.ErrLabel, t.Active, t.Len())
	case t.Len() < sliding.Size:
		return nil, nil
	}
	labels := make([]emg.Label, (t.Len()-sliding.Size)/sliding.Stride+1)
	for i := range labels {
		window := emg.Span{End: int64(sliding.Size)}.Shift(int64(i * sliding.Stride))
		held := window.Intersect(t.Active).Len()
		if 4*held >= 3*window.Len() || held > 0 && 2*held >= t.Active.Len()-1 {
			labels[i] = t.Label
		}
	}
	return labels, nil
}
