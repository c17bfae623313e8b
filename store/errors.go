package store

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The causes of a file that cannot be loaded. A model that cannot be saved is an
// emg.ErrConfig.
var (
	// ErrDamaged reports a file that is cut short, fails its checksum or describes
	// an impossible model.
	ErrDamaged = errors.New("store: damaged file")
	// ErrNewer reports a version or a field that this release does not know.
	ErrNewer = errors.New("store: file from a newer release")
	// ErrKind reports a file that is no model, is not the model asked for, or has a
	// part that this program has not registered.
	ErrKind = errors.New("store: wrong kind of file")
	// ErrLimit reports a file that is beyond the [Limits].
	ErrLimit = errors.New("store: limit exceeded")
)

// A placedError says where in a model its cause lies.
type placedError struct {
	cause error
	path  []string // innermost first
}

func within(place string, err error) error {
	placed, ok := err.(*placedError) //nolint:errorlint // one that is wrapped belongs to another file
	if !ok {
		placed = &placedError{cause: err}
	}
	placed.path = append(placed.path, place)
	return placed
}

func (e *placedError) Unwrap() error { return e.cause }

func (e *placedError) Error() string {
	const most = 12
	path := slices.Clone(e.path)
	if len(path) > most {
		path = slices.Replace(path, most/2, len(path)-most/2, "...")
	}
	slices.Reverse(path)
	return fmt.Sprintf("%v (in %s)", e.cause, strings.Join(path, "/"))
}
