package epn

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// classes names the labels as class files do.
var classes = emg.Classes{"relax", "fist", "wave_in", "wave_out", "fingers_spread", "double_tap"}

// A personFolder is a person with a file for each class and splitDir.
type personFolder struct {
	dir               string
	training, testing splitDir
}

// A splitDir is the training or the testing folder of a person.
type splitDir struct {
	dir    string
	exists bool
	files  map[emg.Label][]tree.Entry // those that could be a class's file
}

// findFolders returns the people among entries who have class files.
func findFolders(entries []tree.Entry) []Source {
	children := map[string][]tree.Entry{}
	for _, e := range entries[1:] {
		children[path.Dir(e.Path)] = append(children[path.Dir(e.Path)], e)
	}
	var sources []Source
	var visit func(dir string)
	visit = func(dir string) {
		f := personFolder{dir, findSplitDir(children, dir, "training"), findSplitDir(children, dir, "testing")}
		if len(f.training.files)+len(f.testing.files) > 0 || f.training.isEmpty(children) && f.testing.isEmpty(children) {
			sources = append(sources, Source{Name: f.name(), read: f.read})
			return
		}
		for _, e := range children[dir] {
			visit(e.Path)
		}
	}
	visit(entries[0].Path)
	return sources
}

// findSplitDir looks among the folders of dir for the splitDir with a name.
func findSplitDir(children map[string][]tree.Entry, dir, name string) splitDir {
	i := slices.IndexFunc(children[dir], func(e tree.Entry) bool { return e.IsDir && strings.EqualFold(e.Name(), name) })
	if i < 0 {
		return splitDir{dir: path.Join(dir, name)}
	}
	p := splitDir{dir: children[dir][i].Path, exists: true, files: map[emg.Label][]tree.Entry{}}
	for _, e := range children[p.dir] {
		if label, ok := classOf(e.Name()); ok && !e.IsDir {
			p.files[label] = append(p.files[label], e)
		}
	}
	return p
}

// isEmpty reports a splitDir that exists, but holds nothing that could be people.
func (p splitDir) isEmpty(children map[string][]tree.Entry) bool {
	return p.exists && !slices.ContainsFunc(children[p.dir], func(e tree.Entry) bool { return e.IsDir || jsonStem(e) != "" })
}

// classOf returns the class of a file named like NAME_fist.mat or fist.csv.
func classOf(file string) (emg.Label, bool) {
	if !tree.HasExt(file, ".mat") && !tree.HasExt(file, ".csv") {
		return 0, false
	}
	tail := "_" + strings.ToLower(stem(file))
	i := slices.IndexFunc(classes, func(class string) bool { return strings.HasSuffix(tail, "_"+class) })
	return emg.Label(i), i >= 0
}

// name returns the name of the folder. The root of a file system has none, so
// there it is the start of the name of the rest file.
func (f personFolder) name() string {
	if rest := f.training.files[emg.Rest]; f.dir == "." && len(rest) > 0 {
		file := stem(rest[0].Name())
		return file[:max(0, strings.LastIndexByte(file, '_'))]
	}
	return tree.WithoutExt(path.Base(f.dir), ".zip")
}

func (f personFolder) read(limits input.Limits) (Person, error) {
	training, err := f.training.read(emg.Rest, limits)
	if err != nil {
		return Person{}, err
	}
	testing, err := f.testing.read(emg.Rest+1, limits)
	return Person{Classes: slices.Clone(classes), Training: training, Testing: testing}, err
}

// read reads the class files of a splitDir. Those from firstNeeded on must exist.
func (p splitDir) read(firstNeeded emg.Label, limits input.Limits) ([]emg.Trial, error) {
	if !p.exists {
		return nil, fmt.Errorf("%w: no folder %s", dataset.ErrMissing, p.dir)
	}
	var trials []emg.Trial
	for label := range emg.Label(len(classes)) {
		if label < firstNeeded && len(p.files[label]) == 0 {
			continue
		}
		file, err := p.file(label)
		if err != nil {
			return nil, err
		}
		class, err := readClass(file, label, limits)
		if err != nil {
			return nil, err
		}
		trials = append(trials, class...)
	}
	return trials, nil
}

// file returns the one file of a class.
func (p splitDir) file(label emg.Label) (tree.Entry, error) {
	files, class := p.files[label], classes[label]
	var names []string
	for _, f := range files {
		names = append(names, f.Name())
	}
	switch {
	case len(files) == 0:
		return tree.Entry{}, fmt.Errorf("%w: %s has no file for the class %s, such as NAME_%[3]s.mat or NAME_%[3]s.csv",
			dataset.ErrMissing, p.dir, class)
	case len(files) == 1:
		return files[0], nil
	case len(files) == 2 && strings.EqualFold(stem(names[0]), stem(names[1])) &&
		tree.HasExt(names[0], ".csv") && tree.HasExt(names[1], ".mat"):
		return files[1], nil
	}
	return tree.Entry{}, fmt.Errorf("%w: %s has several files for the class %s, %q; keep one",
		dataset.ErrFormat, p.dir, class, names)
}

func stem(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }
