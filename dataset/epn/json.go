package epn

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/jsonscan"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// jsonClasses names the labels as EMG-EPN-612 does.
var jsonClasses = emg.Classes{"noGesture", "fist", "waveIn", "waveOut", "open", "pinch"}

// readJSON reads a person of EMG-EPN-612.
func readJSON(r io.Reader, limits input.Limits) (Person, error) {
	var f format.File
	if err := f.Open(r, limits); err != nil {
		return Person{}, err
	}
	text := transform.NewReader(&f, unicode.BOMOverride(transform.Nop))
	j := jsonReader{Scanner: jsonscan.New(text, f.Budget), budget: f.Budget}
	p := Person{Classes: slices.Clone(jsonClasses)}
	err := j.Object(func(key string) (err error) {
		switch key {
		case "generalInfo":
			err = j.generalInfo()
		case "trainingSamples":
			p.Training, err = j.trials(p.Training)
		case "testingSamples":
			p.Testing, err = j.trials(p.Testing)
		default:
			err = j.Skip()
		}
		return within(key, err)
	})
	if err == nil {
		err = j.End()
	}
	if err != nil {
		return Person{}, err
	}
	if len(p.Training)+len(p.Testing) == 0 {
		return Person{}, fmt.Errorf("%w: no trials in trainingSamples or testingSamples", dataset.ErrMissing)
	}
	scale(slices.Concat(p.Training, p.Testing))
	return p, nil
}

type jsonReader struct {
	*jsonscan.Scanner
	budget *input.Budget
	stored storedTrial // its arrays serve every trial
}

func (j *jsonReader) generalInfo() error {
	stated := float64(rate)
	err := j.Object(func(key string) (err error) {
		if key != "samplingFrequencyInHertz" {
			return j.Skip()
		}
		stated, err = j.Number()
		return err
	})
	if err == nil && stated != rate {
		return fmt.Errorf("%w: it states %v Hz, but the Myo armband samples at %d Hz", emg.ErrRate, stated, rate)
	}
	return err
}

// trials reads trials and returns them in the order of their numbers. Earlier is
// what the file has already given for this part.
func (j *jsonReader) trials(earlier []emg.Trial) ([]emg.Trial, error) {
	if len(earlier) > 0 {
		return nil, errTwice
	}
	byNumber := map[uint64]emg.Trial{}
	err := j.Object(func(key string) error {
		digits, ok := strings.CutPrefix(key, "idx_")
		number, err := strconv.ParseUint(digits, 10, 64)
		if !ok || err != nil {
			return fmt.Errorf("%w: a trial is named %q, and not like idx_1", dataset.ErrFormat, key)
		}
		if _, twice := byNumber[number]; twice {
			return within(key, errTwice)
		}
		byNumber[number], err = j.trial()
		return within(key, err)
	})
	var trials []emg.Trial
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		trials = append(trials, byNumber[number])
	}
	return trials, err
}

var errTwice = fmt.Errorf("%w: it is given twice", dataset.ErrFormat)

func (j *jsonReader) trial() (emg.Trial, error) {
	t := &j.stored
	t.reset()
	err := j.Object(func(key string) (err error) {
		switch key {
		case "gestureName":
			if !j.Null() {
				t.gesture, err = j.Text()
			}
		case "emg":
			err = j.Object(j.channel)
		case "groundTruthIndex":
			t.bounds, err = j.Numbers(t.bounds)
		case "groundTruth":
			t.mask, err = j.Numbers(t.mask)
		default:
			err = j.Skip()
		}
		return within(key, err)
	})
	if err != nil {
		return emg.Trial{}, err
	}
	return t.convert(j.budget)
}

func (j *jsonReader) channel(key string) (err error) {
	if len(key) != len("ch1") || key < "ch1" || key > "ch8" {
		return fmt.Errorf("%w: %q is not one of ch1 to ch8", emg.ErrChannels, key)
	}
	series := &j.stored.series[key[2]-'1']
	if len(*series) > 0 {
		return within(key, errTwice)
	}
	*series, err = j.Numbers(*series)
	return within(key, err)
}

// within adds to an error the key under which it arose.
func within(key string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", key, err)
}
