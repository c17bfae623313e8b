package deep

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/recognize"
)

// survey returns the format and the classes of a pool, which must have been cut
// into the preset's windows.
func survey(pool *epn.Pool, preset recognize.Barona) (format emg.Format, classes []emg.Label, err error) {
	if pool == nil || pool.Windows() == 0 {
		return format, nil, fmt.Errorf("%w: the pool has no examples; add trials to it", emg.ErrEmpty)
	}
	s, _ := pool.Window(emg.Signal{}, 0)
	windows, err := preset.Sliding(s.Rate)
	if err != nil {
		return format, nil, err
	}
	fits := s.Len() == windows.Size
	for i := range pool.Sequences() {
		var labels []emg.Label
		s, labels = pool.Sequence(s, i)
		fits = fits && s.Len() == windows.Size+(len(labels)-1)*windows.Stride
		for _, label := range labels {
			if !slices.Contains(classes, label) {
				classes = append(classes, label)
			}
		}
	}
	if !fits {
		return format, nil, fmt.Errorf("%w: the pool has other windows than the preset; give its Labeler a size of %d and a stride of %d",
			emg.ErrConfig, windows.Size, windows.Stride)
	}
	slices.Sort(classes)
	if highest := classes[len(classes)-1]; len(preset.Classes) > 0 && int(highest) >= len(preset.Classes) {
		return format, nil, fmt.Errorf("%w: Preset.Classes has %d names, and the pool a label %v", emg.ErrLabel, len(preset.Classes), highest)
	}
	return s.Format(), classes, nil
}

// A drawer makes the spectrograms of a pool's examples as they are needed.
type drawer struct {
	pool         *epn.Pool
	preset       recognize.Barona
	format       emg.Format
	sequences    bool // and not single windows
	limit        int  // of the items in an epoch, unless 0
	augmentation Augmentation
	workspaces   scratch.Pool[workspace]
}

type workspace struct {
	signal       emg.Signal
	augmented    []float64
	spectrograms emg.Stage[emg.Signal, emg.Vector]
}

func (d *drawer) source() train.Source {
	all := d.pool.Windows()
	if d.sequences {
		all = d.pool.Sequences()
	}
	if d.limit == 0 || all <= d.limit {
		return train.Source{Len: all, Draw: d.draw}
	}
	first := func(item int) int { return int(int64(item) * int64(all) / int64(d.limit)) }
	return train.Source{Len: d.limit, Draw: func(item int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
		return d.draw(first(item)+rng.IntN(first(item+1)-first(item)), rng, emit)
	}}
}

func (d *drawer) draw(item int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
	w := d.workspaces.Get()
	defer d.workspaces.Put(w)
	if w.spectrograms == nil {
		w.spectrograms = d.preset.Spectrograms(d.format)
	}
	labels := []emg.Label{emg.Rest}
	if d.sequences {
		w.signal, labels = d.pool.Sequence(w.signal, item)
	} else {
		w.signal, labels[0] = d.pool.Window(w.signal, item)
	}
	signal := w.signal
	if d.augmentation != (Augmentation{}) {
		w.augmented = d.augmentation.apply(w.augmented, signal, rng)
		signal.Data = w.augmented
	}
	return emg.Run(w.spectrograms, signal, func(v emg.Vector) error {
		label := labels[0]
		labels = labels[1:]
		return emit(v.Values, label)
	})
}
