// Package tree finds and opens the files of a data set, wherever they lie among
// folders and zip archives.
package tree

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
)

// maxDepth is how many folders and archives down Walk looks. Downloads often
// unpack into a wrapping folder or two.
const maxDepth = 6

// An Entry is a file or a folder. It holds nothing open.
type Entry struct {
	Path  string // with slashes; an archive counts as a folder
	IsDir bool

	fsys   fs.FS
	member string // the end of Path that lies inside an archive, if any
	size   int64
}

// Name returns the last element of the path.
func (e Entry) Name() string { return path.Base(e.Path) }

// WalkPath is Walk for a path of the operating system. The paths of the entries
// start with its last element. Above is the folder in which that lies.
func WalkPath(name string) (entries []Entry, above string, err error) {
	if _, err := os.Stat(name); err != nil {
		return nil, "", err
	}
	abs, err := filepath.Abs(name)
	if err != nil {
		return nil, "", err
	}
	above, root := filepath.Split(abs)
	entries, err = Walk(os.DirFS(above), cmp.Or(root, "."))
	return entries, filepath.ToSlash(filepath.Clean(above)), err
}

// Walk returns root and what lies beneath it, with s2 before s10. It follows
// symbolic links and enters zip archives, but not an archive inside another. It
// leaves out what operating systems and editors leave behind, and an archived
// file that is also there unpacked.
func Walk(fsys fs.FS, root string) ([]Entry, error) {
	if fsys == nil {
		return nil, fmt.Errorf("%w: the file system is nil", emg.ErrConfig)
	}
	info, err := fs.Stat(fsys, root)
	if err != nil {
		return nil, err
	}
	w := walker{fsys: fsys, from: fsys}
	if err := w.visit(root, info, nil); err != nil {
		return nil, err
	}
	return withoutCopies(w.entries), nil
}

type walker struct {
	fsys    fs.FS
	from    fs.FS  // fsys, or the archive that is being walked
	archive string // the path of that archive
	entries []Entry
}

// visit adds name, a path in w.from that lies inside the folders above.
func (w *walker) visit(name string, info fs.FileInfo, above []fs.FileInfo) error {
	if !info.IsDir() && w.archive == "" && HasExt(name, ".zip") {
		return w.visitArchive(name, above)
	}
	if slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }) {
		return nil // a link that leads back up
	}
	e := Entry{Path: path.Join(w.archive, name), IsDir: info.IsDir(), fsys: w.fsys, size: info.Size()}
	if w.archive != "" {
		e.member = name
	}
	w.entries = append(w.entries, e)
	if !e.IsDir || len(above) >= maxDepth {
		return nil
	}

	children, err := fs.ReadDir(w.from, name)
	if err != nil {
		return err
	}
	slices.SortStableFunc(children, func(a, b fs.DirEntry) int { return compare(a.Name(), b.Name()) })
	for _, child := range children {
		if isLitter(child.Name()) {
			continue
		}
		childName := path.Join(name, child.Name())
		childInfo, err := fs.Stat(w.from, childName)
		if err != nil { // a broken link fails when it is opened, if it ever is
			childInfo, err = child.Info()
		}
		if err == nil {
			err = w.visit(childName, childInfo, append(above, info))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) visitArchive(name string, above []fs.FileInfo) error {
	archive, file, err := openArchive(w.fsys, name)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	w.from, w.archive = archive, name
	defer func() { w.from, w.archive = w.fsys, "" }()

	info, err := fs.Stat(archive, ".")
	if err == nil {
		err = w.visit(".", info, above)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, format.Explain(err))
	}
	return nil
}

func isLitter(name string) bool {
	return strings.IndexAny(name, ".~$") == 0 || name == "__MACOSX" || name == "lost+found"
}

// withoutCopies drops each archived file whose size and path within its archive
// match an unpacked one, and the folders that this empties.
func withoutCopies(entries []Entry) []Entry {
	unpacked := map[string][]Entry{}
	for _, e := range entries {
		if e.member == "" && !e.IsDir {
			unpacked[e.Name()] = append(unpacked[e.Name()], e)
		}
	}
	copied, needed := map[string]bool{}, map[string]bool{}
	for _, e := range entries {
		if e.member == "" || e.IsDir {
			continue
		}
		marks := needed
		if slices.ContainsFunc(unpacked[e.Name()], e.isCopyOf) {
			marks = copied
		}
		for p := e.Path; p != "."; p = path.Dir(p) {
			marks[p] = true
		}
	}
	return slices.DeleteFunc(entries, func(e Entry) bool { return e.member != "" && copied[e.Path] && !needed[e.Path] })
}

func (e Entry) isCopyOf(unpacked Entry) bool {
	return e.size == unpacked.size && strings.HasSuffix("/"+unpacked.Path, "/"+e.member)
}

// compare orders names without regard to case, and the numbers in them by value.
func compare(a, b string) int { return cmp.Compare(sortKey(a), sortKey(b)) }

var digits = regexp.MustCompile(`\d+`)

func sortKey(name string) string {
	return digits.ReplaceAllStringFunc(strings.ToLower(name), func(n string) string { return fmt.Sprintf("%020s", n) })
}

// HasExt reports whether a name has an extension, in either case.
func HasExt(name, ext string) bool { return strings.EqualFold(path.Ext(name), ext) }

// WithoutExt returns a name without an extension, in either case.
func WithoutExt(name, ext string) string {
	if HasExt(name, ext) {
		return name[:len(name)-len(ext)]
	}
	return name
}
