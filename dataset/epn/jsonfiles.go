package epn

import (
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/internal/input"
)

var userName = regexp.MustCompile(`(?i)^user[_ -]?\d+$`)

// findJSON returns the people among entries who have a JSON file: one that is
// named like user1, or after its folder, or that was asked for by its name.
// Above is the folder in which the paths start.
func findJSON(entries []tree.Entry, above string) ([]Source, error) {
	var sources []Source
	seen := map[string]string{} // the file of each cohort and name
	for _, e := range entries {
		name, dir := jsonStem(e), path.Dir(e.Path)
		if name == "" || len(entries) > 1 && !userName.MatchString(name) && !strings.EqualFold(name, path.Base(dir)) {
			continue
		}
		s := Source{Name: name, Cohort: cohortOf(path.Join(above, dir))}
		if first, twice := seen[s.String()]; twice {
			if tree.WithoutExt(e.Path, ".gz") == first { // the same file, before it was unpacked
				continue
			}
			return nil, fmt.Errorf("%w: %s and %s are both %v; give a folder with one of them",
				dataset.ErrFormat, first, e.Path, s)
		}
		seen[s.String()] = e.Path
		s.read = func(limits input.Limits) (p Person, err error) {
			err = e.Read(limits, func(r io.Reader) error {
				p, err = readJSON(r, limits)
				return err
			})
			return p, err
		}
		sources = append(sources, s)
	}
	return sources, nil
}

// jsonStem returns NAME for a file NAME.json or NAME.json.gz, and else "".
func jsonStem(e tree.Entry) string {
	name := tree.WithoutExt(e.Name(), ".gz")
	if e.IsDir || !tree.HasExt(name, ".json") {
		return ""
	}
	return stem(name)
}

// cohortOf returns the cohort that the innermost of the folders names.
func cohortOf(dir string) Cohort {
	for _, folder := range slices.Backward(strings.Split(dir, "/")) {
		for _, c := range []Cohort{TrainingCohort, TestingCohort} {
			if strings.EqualFold(tree.WithoutExt(folder, ".zip"), c.String()) {
				return c
			}
		}
	}
	return NoCohort
}
