package cli

import (
	"errors"
	"flag"
	"strings"
)

// An Option is one of the values that a flag can name. In JSON it is its name.
type Option[T any] struct {
	Name  string
	Value T
}

func (o Option[T]) String() string { return o.Name }

// MarshalText returns the name.
func (o Option[T]) MarshalText() ([]byte, error) { return []byte(o.Name), nil }

// Choose declares a flag that sets chosen to one of the options. The first is
// the default.
func Choose[T any](flags *flag.FlagSet, chosen *Option[T], name, usage string, options ...Option[T]) {
	names := make([]string, len(options))
	for i, o := range options {
		names[i] = o.Name
	}
	list := strings.Join(names, ", ")
	*chosen = options[0]
	flags.Func(name, usage+": "+list+" (default "+names[0]+")", func(text string) error {
		for _, o := range options {
			if o.Name == text {
				*chosen = o
				return nil
			}
		}
		return errors.New("choose from " + list)
	})
}
