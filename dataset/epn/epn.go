package epn

import (
	"fmt"
	"io/fs"
	"iter"
	"os"
	"slices"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

// Person is one person's recordings. Trials are in label order, and within a
// class in the order of their file.
type Person struct {
	Name              string
	Classes           emg.Classes
	Training, Testing []emg.Trial
}

// Options configures reading.
type Options struct {
	Limits dataset.Limits // for each file
}

var classes = emg.Classes{"relax", "fist", "wave_in", "wave_out", "fingers_spread", "double_tap"}

// ReadDir reads everyone in dir, which is a folder of people or one person's
// folder, in the order of [People].
func ReadDir(dir string, opt Options) ([]Person, error) {
	if info, err := os.Stat(dir); err != nil {
		return nil, err
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%w: %s is a file; give a folder of people or one person's folder", emg.ErrConfig, dir)
	}
	var people []Person
	for p, err := range People(os.DirFS(dir), opt) {
		if err != nil {
			return nil, fmt.Errorf("reading %s: %w", dir, err)
		}
		people = append(people, p)
	}
	return people, nil
}

// People reads one person at a time from fsys, which can be a folder or a zip
// archive. People may lie up to three folders down, and come in the order of
// their paths, with s2 before s10. A person who cannot be read is yielded as an
// error, and the loop may go on to the next.
func People(fsys fs.FS, opt Options) iter.Seq2[Person, error] {
	return func(yield func(Person, error) bool) {
		folders, err := findPeople(fsys, ".", maxDepth)
		if err == nil && len(folders) == 0 {
			err = fmt.Errorf("%w: no people; a person is a folder that holds the folders training and testing",
				dataset.ErrMissing)
		}
		if err != nil {
			yield(Person{}, err)
			return
		}
		for _, f := range folders {
			if !yield(readPerson(fsys, f, opt)) {
				return
			}
		}
	}
}

func readPerson(fsys fs.FS, f personFolder, opt Options) (Person, error) {
	training, err := readPart(fsys, f.training, emg.Rest, opt)
	if err != nil {
		return Person{}, err
	}
	testing, err := readPart(fsys, f.testing, emg.Rest+1, opt)
	if err != nil {
		return Person{}, err
	}
	return Person{Name: f.name(), Classes: slices.Clone(classes), Training: training, Testing: testing}, nil
}

// readPart reads the class files of a part. Those from firstNeeded on must exist.
func readPart(fsys fs.FS, p part, firstNeeded emg.Label, opt Options) ([]emg.Trial, error) {
	if !p.exists {
		return nil, fmt.Errorf("%w: no folder %s", dataset.ErrMissing, p.dir)
	}
	var trials []emg.Trial
	for label := range emg.Label(len(classes)) {
		if label < firstNeeded && len(p.files[label]) == 0 {
			continue
		}
		name, err := p.file(label)
		if err != nil {
			return nil, err
		}
		signals, err := readClass(fsys, name, label, opt.Limits)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, s := range signals {
			trials = append(trials, emg.Trial{Signal: s, Label: label})
		}
	}
	return trials, nil
}
