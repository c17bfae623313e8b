// Package ucr reads the UCR and UEA archives of time series for classification
// (Dau and others, 2018; Bagnall and others, 2018), as .ts or .tsv files.
//
// Series may have several channels, unequal lengths and missing values. The
// archives state no sampling rate, so every signal has a Rate of 1.
package ucr

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// A Set is one problem of an archive, split as the archive splits it.
type Set struct {
	Name              string
	Training, Testing []emg.Trial
	// Classes has the names that the files use. Labels count from 1, since no class
	// is rest, so that of label l is Classes[l-1].
	Classes []string
	// Filled counts the missing values. As in the archive's own results, each lies
	// on the line between its neighbours, or at an end repeats the nearest.
	Filled int
}

// Find returns the path of the training file of each set in a folder and in the
// folders directly beneath it, by name. A set is NAME_TRAIN.ts or .tsv with a
// NAME_TEST of the same kind beside it; if it has both kinds, the .ts counts.
func Find(dir string) ([]string, error) {
	found, err := findIn(dir, true)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%w: %s has no NAME_TRAIN.ts or .tsv with a NAME_TEST beside it", fs.ErrNotExist, dir)
	}
	slices.SortStableFunc(found, func(a, b string) int { return cmp.Compare(filepath.Base(a), filepath.Base(b)) })
	return found, nil
}

func findIn(dir string, descend bool) (found []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var (
		previous string
		unpaired error
	)
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() && descend {
			beneath, err := findIn(path, false)
			if err != nil {
				return nil, err
			}
			found = append(found, beneath...)
		} else if name, testing, ok := split(path); ok && name != previous {
			if _, err := os.Stat(testing); err == nil {
				found, previous = append(found, path), name
			} else {
				unpaired = fmt.Errorf("the set %s lacks its test file: %w", name, err)
			}
		}
	}
	if len(found) == 0 {
		return nil, unpaired
	}
	return found, nil
}

// split returns the name of a set and its test file, given its training file.
func split(training string) (name, testing string, ok bool) {
	extension := filepath.Ext(training)
	stem, ok := strings.CutSuffix(training, "_TRAIN"+extension)
	return filepath.Base(stem), stem + "_TEST" + extension, ok && (extension == ".ts" || extension == ".tsv")
}

// ReadSet reads the set whose training file is at path, or the only one that
// [Find] finds in the folder at path.
func ReadSet(path string) (Set, error) {
	name, testing, ok := split(path)
	if !ok {
		found, err := Find(path)
		if err != nil {
			return Set{}, err
		} else if len(found) > 1 {
			return Set{}, fmt.Errorf("%w: %s has %d sets; give one of those that Find returns", input.ErrAmbiguous, path, len(found))
		}
		return ReadSet(found[0])
	}
	set := Set{Name: name}
	var files [2][]Series
	for i, path := range []string{path, testing} {
		var err error
		if files[i], err = readFile(path); err != nil {
			return Set{}, err
		}
		for k, s := range files[i] {
			if err := set.adopt(s, files[0][0].Format()); err != nil {
				return Set{}, fmt.Errorf("%s, series %d: %w", path, k+1, err)
			}
		}
	}
	slices.SortFunc(set.Classes, compareNames)
	set.Classes = slices.Clip(slices.Compact(set.Classes))
	set.Training, set.Testing = set.trials(files[0]), set.trials(files[1])
	return set, nil
}

// adopt checks a series, notes its class and fills its gaps.
func (set *Set) adopt(s Series, format emg.Format) error {
	if s.Class == "" {
		return fmt.Errorf("%w: it has no class; use Read", emg.ErrLabel)
	}
	set.Classes = append(set.Classes, s.Class)
	for c := range s.Channels {
		known := -1 // the last sample that has a value
		for i := range s.Len() + 1 {
			if i < s.Len() && math.IsNaN(s.Sample(i)[c]) {
				continue
			}
			if known < 0 && i == s.Len() {
				return fmt.Errorf("%w: channel %d has no values", emg.ErrEmpty, c)
			}
			set.fill(s.Signal, c, known, i)
			known = i
		}
	}
	return format.Match(s.Format())
}

// fill draws a line between two samples of a channel, of which one may be outside.
func (set *Set) fill(s emg.Signal, c, before, after int) {
	from, to := before, after
	if before < 0 {
		from = after
	} else if after == s.Len() {
		to = before
	}
	for i := before + 1; i < after; i++ {
		first, last := s.Sample(from)[c], s.Sample(to)[c]
		s.Sample(i)[c] = first + (last-first)*float64(i-before)/float64(after-before)
		set.Filled++
	}
}

func (set *Set) trials(series []Series) []emg.Trial {
	trials := make([]emg.Trial, len(series))
	for i, s := range series {
		class, _ := slices.BinarySearchFunc(set.Classes, s.Class, compareNames)
		trials[i] = emg.Trial{Signal: s.Signal, Label: emg.Label(class + 1)}
	}
	return trials
}

// compareNames puts numbers first, by their value.
func compareNames(a, b string) int {
	value := func(name string) float64 {
		if v, err := strconv.ParseFloat(name, 64); err == nil {
			return v
		}
		return math.Inf(1)
	}
	return cmp.Or(cmp.Compare(value(a), value(b)), cmp.Compare(a, b))
}
