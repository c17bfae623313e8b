package array

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/npz"
)

// A variable is an array of a MAT or NumPy file. One of numbers has open, one of
// strings has texts, and any other neither.
type variable struct {
	path        string // as in MATLAB, such as "session.trials{2}"
	what        string // its shape and type, for a message
	dims        []int64
	len         int64 // elements, or strings
	columnMajor bool
	fields      []npz.Field // those with numbers, if an element is a record

	open  func() (elements, error)
	texts func() ([]string, error)
}

// elements appends the numbers of the next n elements of an array, or of those
// that are left.
type elements func(dst []float64, n int64) ([]float64, error)

// heldElements gives numbers that are in memory.
func heldElements(numbers []float64) elements {
	return func(dst []float64, n int64) ([]float64, error) {
		n = min(n, int64(len(numbers)))
		dst, numbers = append(dst, numbers[:n]...), numbers[n:]
		return dst, nil
	}
}

// first returns the numbers of the first n elements.
func (v variable) first(n int64) ([]float64, error) {
	next, err := v.open()
	if err != nil {
		return nil, err
	}
	return next(nil, n)
}

func (v variable) String() string {
	if v.path == "" {
		return "the " + v.what
	}
	return fmt.Sprintf("%.80q (%s)", v.path, v.what)
}

var subscripts = regexp.MustCompile(`[({][\d,]+[)}]`)

// split returns the path of the struct that holds v, with its point, and the
// name of v in it.
func (v variable) split() (parent, name string) {
	i := strings.LastIndexAny(v.path, "./") + 1
	return v.path[:i], v.path[i:]
}

// is reports whether an option names v, by its whole path or by the end of it.
func (v variable) is(name string) bool {
	_, own := v.split()
	return name != "" && (strings.EqualFold(v.path, name) || strings.EqualFold(own, name))
}

func (v variable) isAny(names []string) bool { return slices.ContainsFunc(names, v.is) }

func (v variable) isVector() bool { return v.fields == nil && slices.Contains(v.dims, v.len) }

// nearness tells how closely v goes with the signal: the length of their common
// path, or -1 if v lies in another element of a cell or struct array.
func (v variable) nearness(signal variable) int {
	common := 0
	for i := 0; i < min(len(v.path), len(signal.path)) && v.path[i] == signal.path[i]; i++ {
		if v.path[i] == '.' || v.path[i] == '/' {
			common = i + 1
		}
	}
	own := subscripts.FindAllString(v.path[common:], -1)
	if len(own) > 0 && !slices.Equal(own, subscripts.FindAllString(signal.path[common:], -1)) {
		return -1
	}
	return common
}

var (
	emgWord     = regexp.MustCompile(`(?i)[si]?emg`)
	targetsName = regexp.MustCompile(`(?i)^y(_|$)`)
)

// role returns what the path of v suggests.
func (v variable) role() column.Role {
	parent, name := v.split()
	role := column.RoleOf(name)
	switch role {
	case column.EMG: // emg_labels and emg_time are not
		if rest := column.RoleOf(emgWord.ReplaceAllString(name, " ")); rest == column.Label || rest == column.Clock || rest == column.Event {
			role = rest
		}
	case column.Signal:
		if above := column.RoleOf(parent); above == column.EMG || above == column.Motion {
			role = above
		}
	}
	// A matrix may well be named for its trial, person or gesture.
	if role == column.Biosignal || !v.isVector() && slices.Contains([]column.Role{column.Label, column.Other, column.Counter}, role) {
		return column.Signal
	}
	return role
}

// isForeign reports whether v has content that is not read, as an object does.
func (v variable) isForeign() bool {
	return v.open == nil && v.texts == nil && (v.len > 0 || len(v.dims) == 0)
}

// isY recognises the y of X and y.
func (v variable) isY() bool {
	_, name := v.split()
	return v.isVector() && targetsName.MatchString(name)
}

func (v variable) expectSignal() error {
	switch {
	case v.open == nil:
		return fmt.Errorf("%w: %s is not made of real numbers; save the signal as a full matrix of integers, float32 or float64", input.ErrUnsupported, v)
	case v.len == 0:
		return fmt.Errorf("%w: %s has no samples", emg.ErrEmpty, v)
	}
	return nil
}

// signalVariable returns the index of the variable that holds the signal.
func signalVariable(s *format.File, vars []variable) (int, error) {
	if s.Variable != "" {
		return namedVariable(vars, s.Variable)
	}
	if len(s.Columns) > 0 { // a vector for each channel
		if i, err := namedVariable(vars, s.Columns[0]); err == nil && vars[i].isVector() {
			return i, nil
		}
	}
	candidates := signalCandidates(vars, append([]string{s.LabelColumn}, s.Targets...))
	if len(candidates) == 0 {
		return 0, fmt.Errorf("%w: no array of real numbers among %s", input.ErrMissing, listVariables(vars, nil))
	}
	roles := make([]column.Role, len(vars))
	hasMatrix := slices.ContainsFunc(candidates, func(i int) bool { return !vars[i].isVector() })
	for _, i := range candidates {
		if roles[i] = vars[i].role(); hasMatrix && vars[i].isY() {
			roles[i] = column.Label
		}
	}
	best := candidates
	for _, wanted := range [][]column.Role{{column.EMG}, {column.Signal}, {column.Motion, column.Other, column.Counter}} {
		if some := slices.DeleteFunc(slices.Clone(candidates), func(i int) bool { return !slices.Contains(wanted, roles[i]) }); len(some) > 0 {
			best = some
			break
		}
	}
	// A likelier variable that cannot be read must not give way to a lesser one.
	for _, v := range vars {
		if role := roles[best[0]]; role != column.EMG && v.isForeign() && (role != column.Signal || v.role() == column.EMG) {
			return 0, fmt.Errorf("%w, or choose another with Options.Variable", v.expectSignal())
		}
	}
	if len(best) > 1 {
		return 0, fmt.Errorf("%w: the signal could be %s; choose with Options.Variable, or join vectors with Options.Columns",
			input.ErrAmbiguous, listVariables(vars, best))
	}
	signal := best[0]
	if others := slices.DeleteFunc(candidates, func(i int) bool { return i == signal || vars[i].isVector() }); len(others) > 0 {
		s.Warnf("the signal is %s; Options.Variable can choose %s", vars[signal], listVariables(vars, others))
	}
	return signal, nil
}

// signalCandidates returns the arrays of numbers, without those that are short
// enough beside the largest to be settings, or a value for each of its channels.
func signalCandidates(vars []variable, others []string) (candidates []int) {
	var largest variable
	for _, v := range vars {
		if v.open != nil && v.len > largest.len && !v.isAny(others) {
			largest = v
		}
	}
	const settings = 16
	short := int64(1)
	if largest.len > 1 {
		long := slices.Max(largest.dims)
		short = max(1, min(max(settings, largest.len/long), long/2))
	}
	for i, v := range vars {
		if v.open != nil && !v.isAny(others) && (v.len > short || v.len > 0 && !v.isVector() && len(v.dims) > 0) {
			candidates = append(candidates, i)
		}
	}
	return candidates
}

func namedVariable(vars []variable, name string) (int, error) {
	var found []int
	for i, v := range vars {
		if v.path == name {
			found = []int{i}
			break
		}
		// The name of a struct or a cell stands for the arrays in it.
		if inside, ok := strings.CutPrefix(v.path, name); v.is(name) || ok && strings.IndexAny(inside, ".({/") == 0 && v.open != nil && v.len > 1 {
			found = append(found, i)
		}
	}
	switch {
	case len(found) == 0:
		return 0, fmt.Errorf("%w: Options.Variable is %q, which is not among %s", input.ErrMissing, name, listVariables(vars, nil))
	case len(found) > 1:
		return 0, fmt.Errorf("%w: %q could be %s; choose with Options.Variable", input.ErrAmbiguous, name, listVariables(vars, found))
	}
	return found[0], vars[found[0]].expectSignal()
}

// listVariables names the first of some variables, or of all, for a message.
func listVariables(vars []variable, some []int) string {
	if some == nil {
		return "[" + column.List(vars, 16, variable.String) + "]"
	}
	return "[" + column.List(some, 16, func(i int) string { return vars[i].String() }) + "]"
}
