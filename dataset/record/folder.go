package record

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/atomicfile"
)

// A Slot is the place of one trial in a folder.
type Slot struct {
	Label      emg.Label // emg.Unknown for background
	Repetition int       // from 1
}

// An Entry describes a trial that a folder has.
type Entry struct {
	Slot
	File     string // within the folder
	Duration time.Duration
	Flaws    []Flaw
	Channels []int // from 0, that are flat or clipped
}

// A Folder is the trials of one wearer and one sensor on disk. It is safe to share.
type Folder struct {
	dir string

	mutex     sync.Mutex
	manifest  manifest
	entries   map[string]Entry // by file
	recording bool
}

var errNoFolder = fmt.Errorf("%w: the folder is nil or was not opened", emg.ErrConfig)

// Open reads a folder, and checks each of its trials. A folder that is not there, or
// has no session.json, has no classes or trials; nothing is written until it gets some.
func Open(dir string) (*Folder, error) {
	if dir == "" {
		return nil, fmt.Errorf("%w: the folder has no name", emg.ErrConfig)
	}
	f := &Folder{dir: dir, entries: map[string]Entry{}}
	var err error
	if f.manifest, err = readManifest(dir); errors.Is(err, fs.ErrNotExist) {
		return f, nil
	} else if err != nil {
		return nil, err
	}
	files, err := os.ReadDir(dir)
	for _, file := range files {
		if slot, ok := f.manifest.slotOf(file.Name()); ok {
			e := Entry{Slot: slot, File: file.Name(), Flaws: []Flaw{Unreadable}}
			if trial, err := f.read(f.manifest.format(), e); err == nil {
				e = check(slot, file.Name(), trial)
			}
			f.entries[e.File] = e
		}
	}
	return f, err
}

// snapshot returns the manifest, and the entries by label and repetition.
func (f *Folder) snapshot() (manifest, []Entry) {
	if f == nil {
		return manifest{}, nil
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.manifest, slices.SortedFunc(maps.Values(f.entries), func(a, b Entry) int {
		return cmp.Or(cmp.Compare(a.Label, b.Label), cmp.Compare(a.Repetition, b.Repetition))
	})
}

// Classes returns the names of rest and the gestures, or nil if none are set.
func (f *Folder) Classes() emg.Classes {
	m, _ := f.snapshot()
	return m.names()
}

// Format returns the format of the trials, or the zero value if there are none.
func (f *Folder) Format() emg.Format {
	if m, entries := f.snapshot(); len(entries) > 0 {
		return m.format()
	}
	return emg.Format{}
}

// Entries describes the trials, in the order of their labels and repetitions. The
// caller must not change their lists.
func (f *Folder) Entries() []Entry {
	_, entries := f.snapshot()
	return entries
}

// Trials reads the trials of some entries, and fills in any lost samples. The Active
// span of a gesture is when it was prompted, which the muscles follow a little late.
func (f *Folder) Trials(entries []Entry) ([]emg.Trial, error) {
	if f == nil || f.dir == "" {
		return nil, errNoFolder
	}
	trials, format := make([]emg.Trial, len(entries)), f.Format()
	for i, e := range entries {
		trial, err := f.read(format, e)
		if err == nil {
			trial.Signal, _, err = filter.Gaps{Fill: filter.Interpolate}.Apply(emg.Signal{}, trial.Signal)
		}
		if err != nil {
			return nil, fmt.Errorf("%w; redo or remove the trial %s", err, e.File)
		}
		trials[i] = trial
	}
	return trials, nil
}

func (f *Folder) read(format emg.Format, e Entry) (emg.Trial, error) {
	opt := dataset.Options{
		Columns: []string{fmt.Sprint("1-", format.Channels)}, Missing: dataset.KeepMissing, Layout: dataset.SamplesInRows,
		Text: dataset.TextOptions{Separator: ',', Decimal: '.', HeaderLine: 2},
	}
	if e.Label.IsGesture() {
		opt.LabelColumn = strconv.Itoa(format.Channels + 1)
	}
	file, err := dataset.ReadFile(filepath.Join(f.dir, e.File), opt)
	if err != nil {
		return emg.Trial{}, err
	}
	trial := emg.Trial{Signal: file.Signal, Label: e.Label}
	for i, label := range file.Labels {
		if label.IsGesture() {
			trial.Active = trial.Active.Union(emg.Span{Start: int64(i), End: int64(i) + 1})
		}
	}
	return trial, format.Match(trial.Format())
}

// SetClasses names rest and the gestures. Trials stay with their class's name, so
// gestures can be added and reordered; one that has trials cannot be left out.
func (f *Folder) SetClasses(names emg.Classes) error {
	if f == nil || f.dir == "" {
		return errNoFolder
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.recording {
		return errRecording
	}
	return f.update(names, f.manifest.format())
}

var errRecording = fmt.Errorf("%w: the folder is being recorded into; stop that first", emg.ErrConfig)

// update is called with the mutex held.
func (f *Folder) update(names emg.Classes, format emg.Format) error {
	if err := validateClasses(names); err != nil {
		return err
	}
	next, entries := f.manifest.withClasses(names), map[string]Entry{}
	if err := f.manifest.format().Match(format); err != nil && len(f.entries) > 0 {
		return fmt.Errorf("the source differs from the trials in %s; use the same sensor, or another folder: %w", f.dir, err)
	}
	for file, e := range f.entries {
		if e.Label != emg.Unknown {
			name := f.manifest.Classes[e.Label].Name
			label := emg.Label(slices.Index(names, name))
			if label < 0 || label.IsGesture() != e.Label.IsGesture() {
				return fmt.Errorf("%w: %s has trials of %q; keep that class, remove those, or use another folder", emg.ErrLabel, f.dir, name)
			}
			e.Label = label
		}
		entries[file] = e
	}
	files, _ := os.ReadDir(f.dir) // it may not be there yet
	for _, file := range files {
		if _, ours := next.slotOf(file.Name()); ours && entries[file.Name()].File == "" {
			return fmt.Errorf("%w: %s has a file %s that is no trial of this recording; use another folder", fs.ErrExist, f.dir, file.Name())
		}
	}
	next.Channels, next.Rate = format.Channels, format.Rate
	if err := next.write(f.dir); err != nil {
		return err
	}
	f.manifest, f.entries = next, entries
	return nil
}

// begin readies the folder for one recorder, until end is called.
func (f *Folder) begin(names emg.Classes, format emg.Format) error {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.recording {
		return errRecording
	}
	if len(names) == 0 {
		names = f.manifest.names()
	}
	err := f.update(names, format)
	f.recording = err == nil
	return err
}

func (f *Folder) end() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.recording = false
}

// add saves a trial. One that is in its slot stays there until the new one is on disk.
func (f *Folder) add(slot Slot, trial emg.Trial, channelNames []string) (Entry, error) {
	m, _ := f.snapshot()
	e, opt := check(slot, m.fileName(slot), trial), dataset.WriteOptions{Names: plainNames(channelNames)}
	if slot.Label.IsGesture() {
		opt.Classes, opt.Labels = emg.Classes{m.Classes[0].Name, m.Classes[slot.Label].Name}, make([]emg.Label, trial.Len())
		for i := trial.Active.Start; i < trial.Active.End; i++ {
			opt.Labels[i] = 1
		}
	}
	fresh := filepath.Join(f.dir, fmt.Sprintf("%s.%08x.new", e.File, rand.Uint32()))
	if err := atomicfile.Replace(fresh, func(w io.Writer) error { return dataset.WriteCSV(w, trial.Signal, opt) }); err != nil {
		return Entry{}, fmt.Errorf("saving %s: %w", e.File, err)
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if err := f.setAside(e.File); err != nil {
		return Entry{}, err
	}
	if err := os.Rename(fresh, filepath.Join(f.dir, e.File)); err != nil {
		return Entry{}, err
	}
	f.entries[e.File] = e
	return e, nil
}

// plainNames drops names that would be taken for the numbers of columns, or break the line.
func plainNames(names []string) []string {
	if slices.ContainsFunc(names, unfitName.MatchString) {
		return nil
	}
	return names
}

var unfitName = regexp.MustCompile(`^[\s\d-]*$|[\r\n]`)

// Remove moves a trial out of its slot, to the folder "removed".
func (f *Folder) Remove(slot Slot) error {
	if f == nil || f.dir == "" {
		return errNoFolder
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for file, e := range f.entries {
		if e.Slot == slot {
			return f.setAside(file)
		}
	}
	return fmt.Errorf("%w: %s has no repetition %d of label %d", dataset.ErrMissing, f.dir, slot.Repetition, slot.Label)
}

// setAside numbers the files that it moves, so that none replaces another and no
// pattern of trials matches them. It is called with the mutex held.
func (f *Folder) setAside(file string) error {
	path, removed := filepath.Join(f.dir, file), filepath.Join(f.dir, "removed")
	if _, err := os.Lstat(path); err == nil {
		if err := os.MkdirAll(removed, 0o777); err != nil {
			return err
		}
		var to string
		for n := 1; err == nil; n++ {
			to = filepath.Join(removed, fmt.Sprint(file, ".", n))
			_, err = os.Lstat(to)
		}
		if err := os.Rename(path, to); err != nil {
			return err
		}
	}
	delete(f.entries, file)
	return nil
}
