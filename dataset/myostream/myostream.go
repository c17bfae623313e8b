package myostream

import (
	"fmt"
	"io"
	"io/fs"
	"iter"
	"math"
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

const channels, rate, fullScale = 8, 200, 128

var classes = emg.Classes{
	"rest", "flexion", "extension", "radial deviation", "ulnar deviation", "pronation", "supination", "fist",
}

// Sitting is the recordings made while the armband stayed on, in label order.
type Sitting struct {
	Name       string // the person and the sitting's number, as in 10101-1
	Classes    emg.Classes
	Recordings []Recording
}

// Recording is a stream in which one gesture is repeated, or one of rest.
type Recording struct {
	emg.Signal
	Label emg.Label
	Cues  []emg.Decision // one for each time that the gesture was asked for
}

// Options configures reading.
type Options struct {
	Limits dataset.Limits // for each file
}

// Validate reports a negative limit.
func (opt Options) Validate() error { return opt.Limits.Validate() }

// ReadDir reads all the sittings in a folder or a zip archive, which may be one
// sitting's, in the order of their paths.
func ReadDir(path string, opt Options) ([]Sitting, error) {
	entries, _, err := tree.WalkPath(path)
	if err != nil {
		return nil, err
	}
	return tree.All(tree.Each(func() ([][]file, error) { return group(entries, path) }, opt.read))
}

// Sittings reads one sitting at a time from fsys. One that cannot be read is
// yielded as an error, and the loop may go on to the next.
func Sittings(fsys fs.FS, opt Options) iter.Seq2[Sitting, error] {
	return tree.Each(func() ([][]file, error) {
		entries, err := tree.Walk(fsys, ".")
		if err != nil {
			return nil, err
		}
		return group(entries, "the file system")
	}, opt.read)
}

type file struct {
	tree.Entry
	label emg.Label
}

var fileName = regexp.MustCompile(`(?i)^(\d{1,3})\.(?:txt|csv)(?:\.gz)?$`)

// group sorts the files among entries by folder.
func group(entries []tree.Entry, where string) ([][]file, error) {
	var sittings [][]file
	for _, e := range entries {
		m := fileName.FindStringSubmatch(e.Name())
		if m == nil || e.IsDir {
			continue
		}
		label, _ := strconv.Atoi(m[1]) // the pattern admits only numbers that fit
		i := slices.IndexFunc(sittings, func(s []file) bool { return path.Dir(s[0].Path) == path.Dir(e.Path) })
		if i < 0 {
			i, sittings = len(sittings), append(sittings, nil)
		}
		sittings[i] = append(sittings[i], file{e, emg.Label(label)})
	}
	if len(sittings) == 0 {
		return nil, fmt.Errorf("%w: no sittings in %s; a sitting is a folder of files named 0.txt, 1.txt and so on",
			dataset.ErrMissing, where)
	}
	return sittings, nil
}

func (opt Options) read(files []file) (Sitting, error) {
	s, limits := Sitting{Name: path.Base(path.Dir(files[0].Path)), Classes: slices.Clone(classes)}, input.Limits(opt.Limits)
	for i, f := range files {
		if i > 0 && files[i-1].label == f.label {
			if strings.EqualFold(files[i-1].Path+".gz", f.Path) {
				continue // unpacked beside itself
			}
			return Sitting{}, fmt.Errorf("%w: %s and %s are of the same class; keep one", dataset.ErrFormat, files[i-1].Path, f.Path)
		}
		err := f.Read(limits, func(r io.Reader) error {
			rows, err := grid.Read(r, channels+1, limits)
			if err != nil {
				return err
			}
			recording, err := newRecording(rows, f.label)
			s.Recordings = append(s.Recordings, recording)
			return err
		})
		if err != nil {
			return Sitting{}, err
		}
	}
	return s, nil
}

// newRecording takes over the memory of rows.
func newRecording(rows []float64, label emg.Label) (Recording, error) {
	r := Recording{Signal: emg.Signal{Data: rows[:0], Channels: channels, Rate: rate}, Label: label}
	for row := range slices.Chunk(rows, channels+1) {
		at, cue := int64(r.Len()), row[channels]
		if cue != 0 && cue != float64(label) {
			return r, fmt.Errorf("%w: sample %d has the label %v in the file of class %d", emg.ErrLabel, at, cue, int(label))
		}
		for _, count := range row[:channels] {
			if math.Abs(count) > fullScale || count != math.Trunc(count) {
				return r, fmt.Errorf("%w: sample %d has %v, which is not a count from -128 to 127", dataset.ErrFormat, at, count)
			}
			r.Data = append(r.Data, count/fullScale)
		}
		if cue == 0 {
			continue
		}
		if n := len(r.Cues); n == 0 || r.Cues[n-1].Span.End < at {
			r.Cues = append(r.Cues, emg.Decision{Label: label, Confidence: 1, Span: emg.Span{Start: at}})
		}
		r.Cues[len(r.Cues)-1].Span.End = at + 1
	}
	return r, nil
}
