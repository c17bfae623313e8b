package threedc

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/grid"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

const channels, rate = 10, 1000

var classes = emg.Classes{
	"rest", "radial deviation", "flexion", "ulnar deviation", "extension", "supination",
	"pronation", "power grip", "open hand", "chuck grip", "pinch",
}

// Person is one person's recordings. Trials are in the order of their
// repetitions, and within one in label order. None has an Active span.
type Person struct {
	Name              string
	Classes           emg.Classes
	Training, Testing []emg.Trial
}

// Options configures reading.
type Options struct {
	Limits dataset.Limits // for each file
}

// Validate reports a negative limit.
func (opt Options) Validate() error { return opt.Limits.Validate() }

// ReadDir reads everyone that [Find] lists at a path.
func ReadDir(path string, opt Options) ([]Person, error) {
	return tree.All(tree.Each(func() ([]Source, error) { return Find(path) }, opt.read))
}

// People reads one person at a time from fsys, in the order of [Find]. A person
// who cannot be read is yielded as an error, and the loop may go on to the next.
func People(fsys fs.FS, opt Options) iter.Seq2[Person, error] {
	return tree.Each(func() ([]Source, error) {
		entries, err := tree.Walk(fsys, ".")
		if err != nil {
			return nil, err
		}
		return group(entries, "the file system")
	}, opt.read)
}

// Find lists the people in a folder or a zip archive, which may be one person's,
// without reading their recordings. Participant2 comes before Participant10.
func Find(path string) ([]Source, error) {
	entries, _, err := tree.WalkPath(path)
	if err != nil {
		return nil, err
	}
	return group(entries, path)
}

// Source is where one person's files lie. It holds nothing open, and is safe to
// share between goroutines.
type Source struct {
	Name              string
	dir               string
	training, testing []file
}

type file struct {
	tree.Entry
	repetition, class int
}

var filePath = regexp.MustCompile(`(?i)^(.*/)?(train|test)/(?:EMG/)?3dc_EMG_gesture_(\d{1,6})_(\d{1,6})\.(?:txt|csv)(?:\.gz)?$`)

// group sorts the files among entries by person.
func group(entries []tree.Entry, where string) ([]Source, error) {
	var sources []Source
	for _, e := range entries {
		m := filePath.FindStringSubmatch(e.Path)
		if m == nil || e.IsDir {
			continue
		}
		dir, f := path.Clean(m[1]), file{Entry: e}
		f.repetition, _ = strconv.Atoi(m[3]) // the pattern admits only numbers that fit
		f.class, _ = strconv.Atoi(m[4])
		i := slices.IndexFunc(sources, func(s Source) bool { return s.dir == dir })
		if i < 0 {
			i, sources = len(sources), append(sources, Source{Name: path.Base(dir), dir: dir})
		}
		if s := &sources[i]; strings.EqualFold(m[2], "train") {
			s.training = append(s.training, f)
		} else {
			s.testing = append(s.testing, f)
		}
	}
	if len(sources) == 0 {
		return nil, fmt.Errorf("%w: no 3DC files in %s; they must lie like Participant1/train/EMG/3dc_EMG_gesture_0_0.txt",
			dataset.ErrMissing, where)
	}
	return sources, nil
}

// Read reads the person, who must have both training and testing trials.
func (s Source) Read(opt Options) (Person, error) { return opt.read(s) }

func (opt Options) read(s Source) (p Person, err error) {
	if len(s.training) == 0 || len(s.testing) == 0 {
		return p, fmt.Errorf("%w: %s has %d trials in train and %d in test; both need some",
			dataset.ErrMissing, s.dir, len(s.training), len(s.testing))
	}
	p = Person{Name: s.Name, Classes: slices.Clone(classes)}
	if p.Training, err = readTrials(s.training, input.Limits(opt.Limits)); err != nil {
		return Person{}, err
	}
	if p.Testing, err = readTrials(s.testing, input.Limits(opt.Limits)); err != nil {
		return Person{}, err
	}
	return p, nil
}

func readTrials(files []file, limits input.Limits) ([]emg.Trial, error) {
	order := func(a, b file) int {
		return cmp.Or(cmp.Compare(a.repetition, b.repetition), cmp.Compare(a.class, b.class))
	}
	files = slices.SortedStableFunc(slices.Values(files), order)
	trials := make([]emg.Trial, 0, len(files))
	for i, f := range files {
		if f.class >= len(classes) {
			return nil, fmt.Errorf("%w: %s is of class %d; the classes run from 0 to %d", emg.ErrLabel, f.Path, f.class, len(classes)-1)
		}
		if i > 0 && order(files[i-1], f) == 0 {
			if strings.EqualFold(files[i-1].Path+".gz", f.Path) {
				continue // unpacked beside itself
			}
			return nil, fmt.Errorf("%w: %s and %s are the same trial; keep one", dataset.ErrFormat, files[i-1].Path, f.Path)
		}
		trial := emg.Trial{Signal: emg.Signal{Channels: channels, Rate: rate}, Label: emg.Label(f.class)}
		err := f.Read(limits, func(r io.Reader) (err error) {
			trial.Data, err = grid.Read(r, channels, limits)
			return err
		})
		if err != nil {
			return nil, err
		}
		trials = append(trials, trial)
	}
	return trials, nil
}
