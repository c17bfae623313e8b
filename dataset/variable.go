package dataset

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/emg"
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
func (v variable) role() Role {
	parent, name := v.split()
	role := roleOf(name, "")
	switch role {
	case RoleEMG: // emg_labels and emg_time are not
		if rest := roleOf(emgWord.ReplaceAllString(name, " "), ""); rest == RoleLabel || rest == RoleClock || rest == RoleEvent {
			role = rest
		}
	case RoleSignal:
		if above := roleOf(parent, ""); above == RoleEMG || above == RoleMotion {
			role = above
		}
	}
	// A matrix may well be named for its trial, person or gesture.
	if role == RoleBiosignal || !v.isVector() && slices.Contains([]Role{RoleLabel, RoleOther, RoleCounter}, role) {
		return RoleSignal
	}
	return role
}

// isForeign reports whether v has content that is not read, as an object does.
func (v variable) isForeign() bool {
	return v.open == nil && v.texts == nil && (v.len > 0 || len(v.dims) == 0)
}

// isTargets recognises the y of X and y.
func (v variable) isTargets() bool {
	_, name := v.split()
	return v.isVector() && targetsName.MatchString(name)
}

func (v variable) expectSignal() error {
	switch {
	case v.open == nil:
		return fmt.Errorf("%w: %s is not made of real numbers; save the signal as a full matrix of integers, float32 or float64", ErrUnsupported, v)
	case v.len == 0:
		return fmt.Errorf("%w: %s has no samples", emg.ErrEmpty, v)
	}
	return nil
}
