package device

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/semg-go/semg/emg"
)

// Options configures [Open]. Each kind of source takes the fields that apply to it.
type Options struct {
	// Lines holds what is known of a sensor that sends text; the rest is found by
	// listening. Its Rate is also that of any other source that states none.
	Lines
	// Baud is the speed of a serial port; 0 means the usual one of the kind.
	Baud int
	// Timeout is how long to wait for a sensor to answer; 0 means 5 s.
	Timeout time.Duration
	// Fresh drops the samples that arrived while the source was being opened.
	Fresh bool
	// Unpaced makes a file or a synthetic wearer give samples as fast as they are read.
	Unpaced bool
	// Network lets a kind that searches for its sensor look beyond this machine.
	Network bool
	// Stdin is what "-" reads; nil means os.Stdin.
	Stdin io.Reader
	// Report is told of trouble that the stream outlives, such as a garbled line or
	// an unplugged cable. It is called from Open and Read, and may be nil.
	Report func(error)
}

// Validate reports a field that is out of range.
func (o Options) Validate() error {
	if o.Baud < 0 || o.Timeout < 0 || o.Channels < 0 || !(o.Rate >= 0) || math.IsInf(o.Rate, 0) {
		return fmt.Errorf("%w: Baud, Timeout, Channels and Rate are %d, %v, %d and %v; each must be finite, and 0 or more",
			emg.ErrConfig, o.Baud, o.Timeout, o.Channels, o.Rate)
	}
	o.Channels, o.Rate = cmp.Or(o.Channels, 1), cmp.Or(o.Rate, 1)
	return o.Lines.Validate()
}

func (o Options) withDefaults() Options {
	if o.Timeout = cmp.Or(o.Timeout, 5*time.Second); o.Report == nil {
		o.Report = func(error) {}
	}
	return o
}

// A Kind is a way to open sources whose names have the form KIND:ADDRESS.
type Kind struct {
	Name    string // two or more small letters or digits, such as "serial"
	Address string // what follows the colon, for help, such as "PORT"
	Summary string // one line of help
	// Open returns a source that is ready to read. Its ctx bounds only the opening.
	// The options are valid, with Timeout and Report filled in.
	Open func(ctx context.Context, address string, opt Options) (Source, error)
	// List returns the addresses that can be seen from this machine. It may be nil.
	List func(ctx context.Context) ([]string, error)
}

var registry = struct {
	sync.RWMutex
	kinds map[string]Kind
}{kinds: map[string]Kind{}}

// Register adds a kind of source, or replaces the one of its name. Call it from an
// init function.
func Register(kind Kind) {
	registry.Lock()
	defer registry.Unlock()
	registry.kinds[kind.Name] = kind
}

// Kinds returns the registered kinds in the order of their names.
func Kinds() []Kind {
	registry.RLock()
	defer registry.RUnlock()
	return slices.SortedFunc(maps.Values(registry.kinds), func(a, b Kind) int { return strings.Compare(a.Name, b.Name) })
}

// A single letter before a colon is a drive of Windows.
var kindName = regexp.MustCompile(`^[a-z][a-z0-9]+$`)

// Open opens the source of a name: KIND:ADDRESS, "-" for lines of text on standard
// input, or else the path of a recording, which is short for "file:PATH". The
// context bounds only the opening. The caller closes the source.
func Open(ctx context.Context, name string, opt Options) (Source, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	if name == "-" {
		// What writes to a pipe may take any time to start.
		opt.Timeout = cmp.Or(opt.Timeout, math.MaxInt64)
		return OpenLines(ctx, io.NopCloser(cmp.Or[io.Reader](opt.Stdin, os.Stdin)), opt)
	}
	if name == "" {
		return nil, fmt.Errorf("%w: the source has no name; give a file, - or KIND:ADDRESS", emg.ErrConfig)
	}
	prefix, address, found := strings.Cut(name, ":")
	if !found || !kindName.MatchString(prefix) {
		prefix, address = "file", name
	}
	var known []string
	for _, kind := range Kinds() {
		if kind.Name == prefix && kind.Open != nil {
			return kind.Open(ctx, address, opt.withDefaults())
		}
		known = append(known, kind.Name)
	}
	return nil, fmt.Errorf("%w: %q is of the kind %q, and the kinds that this program imports are %q; for a file, write file:%[2]s",
		emg.ErrConfig, name, prefix, known)
}
