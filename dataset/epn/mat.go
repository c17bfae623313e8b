package epn

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

// readMAT returns the trials in a MAT file of a class, as stored.
func readMAT(r io.Reader, label emg.Label, limits dataset.Limits) ([]emg.Signal, error) {
	const variable = "dataGesture"
	file, err := dataset.ReadMAT(r, dataset.MATOptions{Variables: []string{variable}, Limits: limits})
	if err != nil {
		return nil, err
	}
	data := file.Field(variable)

	// The file's name gives the class. The content only has to not contradict it.
	if gesture, err := data.Field("gesture").Text(); err == nil {
		if i := slices.Index(classes, strings.ToLower(gesture)); i >= 0 && emg.Label(i) != label {
			return nil, fmt.Errorf("%w: the file is named for %s but says that it holds %s",
				emg.ErrLabel, classes[label], gesture)
		}
	}

	cells := data.Field("emg")
	var trials []emg.Signal
	for i := range cells.Len() {
		s, err := cells.Index(i).Signal(rate)
		if err != nil {
			return nil, err
		}
		trials = append(trials, s)
	}
	return trials, cells.Err()
}
