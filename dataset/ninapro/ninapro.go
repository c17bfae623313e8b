package ninapro

import (
	"cmp"
	"fmt"
	"io/fs"
	"iter"
	"regexp"
	"slices"
	"strconv"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
)

// ReadDir reads everyone that [Find] lists at a path. A person of DB7 takes
// hundreds of megabytes, so read those one at a time.
func ReadDir(path string, opt Options) ([]Person, error) {
	return tree.All(each(func() ([]Source, error) { return Find(path) }, opt))
}

// People reads one person at a time from fsys, in the order of [Find]. A person
// who cannot be read is yielded as an error, and the loop may go on to the next.
func People(fsys fs.FS, opt Options) iter.Seq2[Person, error] {
	return each(func() ([]Source, error) {
		entries, err := tree.Walk(fsys, ".")
		if err != nil {
			return nil, err
		}
		return group(entries, "the file system")
	}, opt)
}

func each(find func() ([]Source, error), opt Options) iter.Seq2[Person, error] {
	return tree.Each(find, func(s Source) (Person, error) { return s.Read(opt) })
}

// Find lists the people in a folder, a zip archive or a single MAT file, by
// their numbers, without reading their recordings. It looks in the folders and
// archives inside a folder too.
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
	Name  string // such as S1
	files []file // by their numbers
}

// A file is one exercise of one person.
type file struct {
	tree.Entry
	subject  int
	number   int  // after the E of its name
	db1Order bool // named S1_A1_E1, and not S1_E1_A1
}

var fileName = regexp.MustCompile(`(?i)(?:^|[^a-z0-9])S(\d{1,6})_(?:A\d+_E(\d{1,6})|E(\d{1,6})_A\d+)(?:\D.*)?\.mat$`)

// group sorts the files among entries by person.
func group(entries []tree.Entry, where string) ([]Source, error) {
	var files []file
	for _, e := range entries {
		if m := fileName.FindStringSubmatch(e.Name()); m != nil && !e.IsDir {
			subject, _ := strconv.Atoi(m[1]) // the pattern admits only numbers that fit
			number, _ := strconv.Atoi(m[2] + m[3])
			files = append(files, file{Entry: e, subject: subject, number: number, db1Order: m[2] != ""})
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%w: no Ninapro files in %s; they must be named like S1_A1_E1.mat or S1_E1_A1.mat",
			dataset.ErrMissing, where)
	}
	slices.SortStableFunc(files, func(a, b file) int { return cmp.Or(cmp.Compare(a.subject, b.subject), cmp.Compare(a.number, b.number)) })

	var sources []Source
	for _, f := range files {
		i := slices.IndexFunc(sources, func(s Source) bool {
			return s.files[0].subject == f.subject && s.files[0].db1Order == f.db1Order
		})
		if i < 0 {
			sources = append(sources, Source{Name: "S" + strconv.Itoa(f.subject), files: []file{f}})
			continue
		}
		s := &sources[i]
		if last := s.files[len(s.files)-1]; last.number == f.number {
			return nil, fmt.Errorf("%w: %s and %s are both exercise %d of %s; give a folder with one copy of one database",
				dataset.ErrFormat, last.Path, f.Path, f.number, s.Name)
		}
		s.files = append(s.files, f)
	}
	return sources, nil
}

// Read reads the person. Only the signal, the label tracks and what opt asks for
// are decompressed and held.
func (s Source) Read(opt Options) (Person, error) {
	if err := opt.Validate(); err != nil {
		return Person{}, err
	}
	if len(s.files) == 0 {
		return Person{}, fmt.Errorf("%w: the Source is not from Find", emg.ErrConfig)
	}
	p := Person{Name: s.Name}
	for _, f := range s.files {
		db, r, err := f.read(opt)
		if err != nil {
			return Person{}, err
		}
		if p.Database != 0 && db != p.Database {
			return Person{}, fmt.Errorf("%w: %s is of %v but %s of %v; give a folder with one database",
				dataset.ErrFormat, s.files[0].Path, p.Database, f.Path, db)
		}
		p.Database = db
		if r != nil {
			p.Recordings = append(p.Recordings, *r)
		}
	}

	chosen := opt.Movements.list(p.Database)
	p.Classes = classesOf(chosen)
	for _, m := range chosen {
		has := slices.ContainsFunc(p.Recordings, func(r Recording) bool { return r.Exercise == m.exercise })
		if !has && opt.Movements != AllMovements {
			return Person{}, fmt.Errorf("%w: %s of %v has no file of exercise %v, which Options.Movements asks for",
				dataset.ErrMissing, s.Name, p.Database, m.exercise)
		}
	}
	return p, nil
}
