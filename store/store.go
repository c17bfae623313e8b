package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/deferred"
)

// Limits bounds what loading accepts. Loading takes memory in proportion to the
// bytes that a file really has, whatever sizes it declares.
type Limits struct {
	FileBytes int64 // 0 means 1 GiB
	Depth     int   // of values within values; 0 means 256
}

// Validate reports a negative limit.
func (l Limits) Validate() error {
	if l.FileBytes < 0 || l.Depth < 0 {
		return fmt.Errorf("%w: a negative limit in %+v; use 0 for the default", emg.ErrConfig, l)
	}
	return nil
}

const (
	defaultFileBytes = 1 << 30
	defaultDepth     = 256
)

// Save writes a model to w. It first makes sure that the bytes load again, and
// writes nothing if they do not. The same model always gives the same bytes.
func Save(w io.Writer, model any) error {
	if w == nil {
		return fmt.Errorf("%w: the writer is nil", emg.ErrConfig)
	}
	file, err := marshal(model)
	if err != nil {
		return err
	}
	_, err = w.Write(file)
	return err
}

func marshal(model any) ([]byte, error) {
	if model == nil {
		return nil, fmt.Errorf("%w: the model to save is nil", emg.ErrConfig)
	}
	deferred.Run()
	e := encoder{out: make([]byte, headerSize)}
	err := e.value(reflect.ValueOf(model))
	if err == nil {
		err = decode(e.out[headerSize:], reflect.New(reflect.TypeOf(model)).Elem(), defaultDepth)
	}
	if err != nil {
		if !errors.Is(err, emg.ErrConfig) {
			err = fmt.Errorf("%w: %w", emg.ErrConfig, err)
		}
		return nil, fmt.Errorf("store: cannot save the %T: %w", model, err)
	}
	return seal(e.out), nil
}

// Load reads one model from r, and nothing that follows it. T is the type that was
// saved, or an interface that it implements.
func Load[T any](r io.Reader) (T, error) { return LoadLimited[T](r, Limits{}) }

// LoadLimited is [Load] with other limits than the defaults.
func LoadLimited[T any](r io.Reader, limits Limits) (T, error) {
	var model, none T
	if r == nil {
		return none, fmt.Errorf("%w: the reader is nil", emg.ErrConfig)
	}
	if err := limits.Validate(); err != nil {
		return none, err
	}
	body, err := unseal(r, cmp.Or(limits.FileBytes, defaultFileBytes))
	if err != nil {
		return none, err
	}
	deferred.Run()
	switch err := decode(body, reflect.ValueOf(&model).Elem(), cmp.Or(limits.Depth, defaultDepth)); {
	case err == nil:
		return model, nil
	case errors.Is(err, ErrNewer), errors.Is(err, ErrKind), errors.Is(err, ErrLimit):
		return none, err
	default:
		return none, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
}
