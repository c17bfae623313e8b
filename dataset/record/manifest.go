package record

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/atomicfile"
)

const (
	manifestName   = "session.json"
	backgroundStem = "background"
	maxClasses     = 100
	maxName        = 60 // characters
)

// A manifest is what the trials' own files do not tell.
type manifest struct {
	Version  int     `json:"version"`
	Channels int     `json:"channels"`
	Rate     float64 `json:"rate"`
	Classes  []class `json:"classes"` // by label
}

type class struct {
	Name string `json:"name"`
	Stem string `json:"file"` // how the names of its files begin
}

func readManifest(dir string) (m manifest, err error) {
	path := filepath.Join(dir, manifestName)
	file, err := os.Open(path)
	if err != nil {
		return m, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	if err = json.NewDecoder(io.LimitReader(file, 1<<20)).Decode(&m); err == nil {
		err = m.validate()
	}
	if err != nil {
		return m, fmt.Errorf("%w: %s: %w", dataset.ErrFormat, path, err)
	}
	return m, nil
}

func (m manifest) validate() error {
	if m.Version != 1 {
		return fmt.Errorf("its version is %d, and this release reads 1", m.Version)
	}
	for i, c := range m.Classes {
		if c.Stem != stemOf(c.Stem) || c.Stem == backgroundStem || slices.ContainsFunc(m.Classes[:i], func(d class) bool { return d.Stem == c.Stem }) {
			return fmt.Errorf("%q cannot begin the file names of the class %q", c.Stem, c.Name)
		}
	}
	if f := m.format(); f != (emg.Format{}) && f.Validate() != nil {
		return f.Validate()
	}
	return validateClasses(m.names())
}

func (m manifest) write(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return atomicfile.Replace(filepath.Join(dir, manifestName), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(m)
	})
}

func (m manifest) format() emg.Format { return emg.Format{Channels: m.Channels, Rate: m.Rate} }

func (m manifest) names() (names emg.Classes) {
	for _, c := range m.Classes {
		names = append(names, c.Name)
	}
	return names
}

// withClasses keeps the stem of each class that stays, and gives the others new ones.
func (m manifest) withClasses(names emg.Classes) manifest {
	taken := map[string]bool{backgroundStem: true}
	for _, c := range m.Classes {
		taken[c.Stem] = slices.Contains(names, c.Name)
	}
	old := m.Classes
	m.Version, m.Classes = 1, nil
	for _, name := range names {
		if i := slices.IndexFunc(old, func(c class) bool { return c.Name == name }); i >= 0 {
			m.Classes = append(m.Classes, old[i])
			continue
		}
		stem := stemOf(name)
		for n := 2; taken[stem]; n++ {
			stem = fmt.Sprint(stemOf(name), "-", n)
		}
		m.Classes, taken[stem] = append(m.Classes, class{name, stem}), true
	}
	return m
}

// stemOf keeps the ASCII letters and digits of a name, in lower case. File systems
// differ in which other names they allow, and in which they take to be the same.
func stemOf(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	if len(words) == 0 {
		return "gesture"
	}
	return strings.Join(words, "-")
}

func (m manifest) fileName(s Slot) string {
	stem := backgroundStem
	if s.Label != emg.Unknown {
		stem = m.Classes[s.Label].Stem
	}
	return fmt.Sprintf("%s_%d.csv", stem, s.Repetition)
}

// slotOf is the inverse of fileName.
func (m manifest) slotOf(name string) (s Slot, ok bool) {
	stem, number, _ := strings.Cut(strings.TrimSuffix(name, ".csv"), "_")
	s.Repetition, _ = strconv.Atoi(number) // checked by writing it again
	s.Label = emg.Label(slices.IndexFunc(m.Classes, func(c class) bool { return c.Stem == stem }))
	return s, s.Repetition > 0 && m.fileName(s) == name
}

func validateClasses(names emg.Classes) error {
	if len(names) < 2 || len(names) > maxClasses {
		return fmt.Errorf("%w: %d classes; name rest, and then from 1 to %d gestures", emg.ErrConfig, len(names), maxClasses-1)
	}
	for i, name := range names {
		switch {
		case strings.TrimSpace(name) == "" || utf8.RuneCountInString(name) > maxName || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
			return fmt.Errorf("%w: the class name %.80q; give it from 1 to %d printable characters", emg.ErrConfig, name, maxName)
		case slices.ContainsFunc(names[:i], func(other string) bool { return strings.EqualFold(name, other) }):
			return fmt.Errorf("%w: two classes are named %q", emg.ErrConfig, name)
		case strings.EqualFold(name, emg.Unknown.String()):
			return fmt.Errorf("%w: %q is the name of a movement that is no gesture; choose another", emg.ErrConfig, name)
		}
	}
	return nil
}
