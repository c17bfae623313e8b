package epn

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

// maxDepth is how far down people are looked for. Archives often unpack into a
// wrapping folder or two.
const maxDepth = 3

type personFolder struct {
	dir               string
	training, testing part
}

// A part is the training or the testing folder of a person.
type part struct {
	dir    string
	exists bool
	files  map[emg.Label][]string // the names that could be a class's file
}

// findPeople returns dir if it is a person's folder, and else the people in it.
func findPeople(fsys fs.FS, dir string, depth int) ([]personFolder, error) {
	folders, _, err := list(fsys, dir)
	if err != nil {
		return nil, err
	}
	f := personFolder{dir: dir}
	if f.training, err = findPart(fsys, dir, folders, "training"); err != nil {
		return nil, err
	}
	if f.testing, err = findPart(fsys, dir, folders, "testing"); err != nil {
		return nil, err
	}
	if f.training.exists && f.testing.exists || len(f.training.files)+len(f.testing.files) > 0 {
		return []personFolder{f}, nil
	}
	if depth == 0 {
		return nil, nil
	}
	var people []personFolder
	for _, folder := range folders {
		found, err := findPeople(fsys, path.Join(dir, folder), depth-1)
		if err != nil {
			return nil, err
		}
		people = append(people, found...)
	}
	return people, nil
}

// findPart looks among the folders of dir for the part with a name.
func findPart(fsys fs.FS, dir string, folders []string, name string) (part, error) {
	i := slices.IndexFunc(folders, func(folder string) bool { return strings.EqualFold(folder, name) })
	if i < 0 {
		return part{dir: path.Join(dir, name)}, nil
	}
	p := part{dir: path.Join(dir, folders[i]), exists: true, files: map[emg.Label][]string{}}
	_, files, err := list(fsys, p.dir)
	for _, file := range files {
		if label, ok := classOf(file); ok {
			p.files[label] = append(p.files[label], file)
		}
	}
	return p, err
}

// classOf returns the class of a file named like NAME_fist.mat or fist.csv.
func classOf(file string) (emg.Label, bool) {
	if !hasExt(file, ".mat") && !hasExt(file, ".csv") {
		return 0, false
	}
	tail := "_" + strings.ToLower(stem(file))
	i := slices.IndexFunc(classes, func(class string) bool { return strings.HasSuffix(tail, "_"+class) })
	return emg.Label(i), i >= 0
}

// file returns the path of the one file of a class.
func (p part) file(label emg.Label) (string, error) {
	files, class := p.files[label], classes[label]
	if len(files) == 2 && strings.EqualFold(stem(files[0]), stem(files[1])) &&
		hasExt(files[0], ".csv") && hasExt(files[1], ".mat") {
		files = files[1:]
	}
	switch len(files) {
	case 0:
		return "", fmt.Errorf("%w: %s has no file for the class %s, such as NAME_%[3]s.mat or NAME_%[3]s.csv",
			dataset.ErrMissing, p.dir, class)
	case 1:
		return path.Join(p.dir, files[0]), nil
	}
	return "", fmt.Errorf("%w: %s has several files for the class %s, %q; keep one",
		dataset.ErrFormat, p.dir, class, files)
}

// name returns the name of the folder. The root of a file system has none, so
// there it is the start of the name of the rest file, which must exist.
func (f personFolder) name() string {
	if f.dir != "." {
		return path.Base(f.dir)
	}
	file := stem(f.training.files[emg.Rest][0])
	return file[:max(0, strings.LastIndexByte(file, '_'))]
}

// list returns the names in dir in natural order, without those that operating
// systems and editors leave behind. It follows symbolic links.
func list(fsys fs.FS, dir string) (folders, files []string, err error) {
	entries, err := fs.ReadDir(fsys, dir)
	if err != nil {
		return nil, nil, err
	}
	slices.SortStableFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(sortKey(a.Name()), sortKey(b.Name())) })
	for _, e := range entries {
		name, isDir := e.Name(), e.IsDir()
		if strings.ContainsAny(name[:1], ".~$") || name == "__MACOSX" || name == "lost+found" {
			continue
		}
		if e.Type()&fs.ModeSymlink != 0 {
			info, err := fs.Stat(fsys, path.Join(dir, name))
			isDir = err == nil && info.IsDir()
		}
		if isDir {
			folders = append(folders, name)
		} else {
			files = append(files, name)
		}
	}
	return folders, files, nil
}

var digits = regexp.MustCompile(`\d+`)

// sortKey orders names without regard to case, and the numbers in them by value.
func sortKey(name string) string {
	return digits.ReplaceAllStringFunc(strings.ToLower(name), func(n string) string { return fmt.Sprintf("%020s", n) })
}

func hasExt(file, ext string) bool { return strings.EqualFold(path.Ext(file), ext) }

func stem(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }
