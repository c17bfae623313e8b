package ninapro

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/matfile"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// variables are those of a file by name. Only the wanted ones have content.
type variables map[string]matfile.Array

// read returns the database of the file and its recording, which is nil if none
// of its movements is chosen.
func (f file) read(opt Options) (db Database, r *Recording, err error) {
	err = f.Read(input.Limits(opt.Limits), func(content io.Reader) error {
		db, r, err = f.parse(content, opt)
		return err
	})
	return db, r, err
}

func (f file) parse(content io.Reader, opt Options) (Database, *Recording, error) {
	vars, err := f.load(content, opt)
	if err != nil {
		return 0, nil, err
	}
	signal, err := vars.matrix("emg")
	if err != nil {
		return 0, nil, err
	}
	db, err := f.identify(opt.Database, signal.Dims[1], vars)
	if err != nil {
		return 0, nil, err
	}
	format := layouts[db].Format
	if stated := vars["frequency"].Numbers; len(stated) == 1 && stated[0] != format.Rate {
		return 0, nil, fmt.Errorf("%w: it states %v Hz, but %v is sampled at %v Hz", emg.ErrRate, stated[0], db, format.Rate)
	}
	if opt.Armband != AllChannels && db != DB5 {
		return 0, nil, fmt.Errorf("%w: Armband is set, but only DB5 has armbands and this is %v", emg.ErrConfig, db)
	}
	exercise, err := f.exercise(db)
	if err != nil {
		return 0, nil, err
	}
	labels := labelsOf(exercise, opt.Movements.list(db))
	if labels == nil {
		return db, nil, nil
	}

	r := &Recording{Exercise: exercise}
	r.Signal = opt.Armband.pick(emg.Signal{Data: signal.Numbers, Channels: format.Channels, Rate: format.Rate})
	if err := r.Validate(); err != nil {
		return 0, nil, err
	}
	r.trim(vars, append(opt.Track.variables(), opt.targets()...))
	return db, r, cmp.Or(r.label(vars, db, opt.Track, labels), r.readTargets(vars, opt))
}

// load reads the variables that opt needs.
func (f file) load(content io.Reader, opt Options) (variables, error) {
	wanted := slices.Concat(opt.Track.variables(), opt.targets(), []string{"emg", "frequency"})
	list, err := matfile.Read(content, input.Limits(opt.Limits), func(v matfile.Variable) bool {
		if v.Name == "emg" && len(v.Dims) == 2 && f.isUnwanted(v.Dims[1], opt) {
			return false
		}
		return slices.Contains(wanted, v.Name)
	})
	vars := variables{}
	for _, v := range list {
		vars[v.Name] = v.Array
	}
	return vars, err
}

// isUnwanted tells from the channel count alone, and so before the signal is
// decompressed, that none of the file's movements is chosen.
func (f file) isUnwanted(channels int, opt Options) bool {
	db, err := f.identify(opt.Database, channels, nil)
	if err != nil {
		return true
	}
	exercise, err := f.exercise(db)
	return err != nil || labelsOf(exercise, opt.Movements.list(db)) == nil
}

// matrix returns a variable that must be two-dimensional numbers.
func (vars variables) matrix(name string) (matfile.Array, error) {
	a, ok := vars[name]
	switch {
	case !ok:
		return a, fmt.Errorf("%w: no variable %q; it is not a Ninapro file, or it is truncated", dataset.ErrMissing, name)
	case a.Kind != matfile.Numeric || len(a.Dims) != 2:
		return a, fmt.Errorf("%w: %s is a %s, not a matrix of numbers", dataset.ErrFormat, name, a.Describe())
	case a.Len() == 0:
		return a, fmt.Errorf("%w: %s has no samples", emg.ErrEmpty, name)
	}
	return a, nil
}
