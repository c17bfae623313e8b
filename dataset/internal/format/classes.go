package format

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/emg"
)

// RestName matches the names of the class of rest, in lower case.
var RestName = regexp.MustCompile(`^(rest(ing)?|relax(ed)?|neutral|idle|none|no[ _-]?(gesture|motion|movement))$`)

// Labeler returns a function that gives the label of a name, and adds it to the
// Classes. Names count from 1 as they appear, but for the first one of rest.
func (f *File) Labeler() func(name []byte) (emg.Label, error) {
	spelled, folded, rests := map[string]emg.Label{"": emg.Unknown}, map[string]emg.Label{"unknown": emg.Unknown}, false
	return func(cell []byte) (emg.Label, error) {
		if label, ok := spelled[string(cell)]; ok {
			return label, nil
		}
		const entryBytes = 128
		if err := f.Budget.Reserve(int64(entryBytes+3*len(cell)), 1); err != nil {
			return 0, err
		}
		name := norm.NFC.String(column.Unguard(strings.ReplaceAll(string(cell), `""`, `"`)))
		key := strings.ToLower(norm.NFKC.String(name))
		label, ok := folded[key]
		if !ok {
			classes := &f.Classes
			if len(*classes) == 0 {
				*classes = emg.Classes{"rest"}
			}
			if RestName.MatchString(key) && !rests {
				(*classes)[emg.Rest], rests = name, true
			} else {
				label, *classes = emg.Label(len(*classes)), append(*classes, name)
			}
		}
		spelled[string(cell)], folded[key] = label, label
		return label, nil
	}
}
