package epn

import (
	"fmt"
	"io/fs"
	"math"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

// What the Myo armband delivers.
const (
	channels  = 8
	rate      = 200
	fullScale = 128 // counts
)

// readClass returns the trials in the file of a class, checked and scaled.
func readClass(fsys fs.FS, name string, label emg.Label, limits dataset.Limits) ([]emg.Signal, error) {
	f, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // it is only read

	var trials []emg.Signal
	if hasExt(name, ".mat") {
		trials, err = readMAT(f, label, limits)
	} else {
		trials, err = readCSV(f, limits)
	}
	if err != nil {
		return nil, err
	}
	if len(trials) == 0 {
		return nil, fmt.Errorf("%w: the class %s has no trials", emg.ErrEmpty, classes[label])
	}
	for i, s := range trials {
		myo := emg.Format{Channels: channels, Rate: rate}
		err := s.Validate()
		if err == nil {
			err = myo.Match(s.Format())
		}
		if err != nil {
			return nil, fmt.Errorf("trial %d: %w", i+1, err)
		}
	}
	if !alreadyScaled(trials) {
		for _, s := range trials {
			for i := range s.Data {
				s.Data[i] /= fullScale
			}
		}
	}
	return trials, nil
}

// alreadyScaled reports whether trials lie from -1 to 1 and cannot be counts.
// Counts are whole, so a quiet recording is never mistaken for a scaled one.
func alreadyScaled(trials []emg.Signal) bool {
	fraction := false
	for _, s := range trials {
		for _, v := range s.Data {
			if math.Abs(v) > 1 {
				return false
			}
			fraction = fraction || v != math.Trunc(v)
		}
	}
	return fraction
}
