// Package format is the contract between package dataset and the reader of each
// kind of file. A reader describes its columns, and then decodes the chosen ones.
package format

import (
	"slices"
	"sync"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/emg"
)

// A Format is a kind of file that can be told from its first bytes.
type Format struct {
	// Match gets the first HeadSize bytes, or all of a shorter file.
	Match func(head []byte) bool
	// Open reads up to the samples.
	Open func(*File) (*Table, error)
}

var (
	mu         sync.Mutex
	registered []Format
)

// Register adds formats, which are tried in order before those that were there.
// It returns them all.
func Register(formats ...Format) []Format {
	mu.Lock()
	defer mu.Unlock()
	registered = slices.Concat(formats, registered)
	return registered
}

// A Table is what a file declares, and the way to its samples.
type Table struct {
	Format string // a dataset.FileFormat
	*column.Table
	Start func(column.Selection) (Decoder, error)
}

// A Decoder gives the samples of an opened file.
type Decoder interface {
	// Decode appends between 1 and n samples of the chosen channels to
	// b.Signal.Data, with their labels and events, or returns an error. At the
	// end that is io.EOF, and it may still append events. b.Start is the index of
	// the first sample, counting all that the Decoder has given. The caller treats
	// values that are not finite, and counts the result against the limits.
	Decode(b *Block, n int) error
}

// Block has the fields of dataset.Block.
type Block struct {
	Signal emg.Signal
	Start  int64
	Labels []emg.Label
	Events []Event
}

// Event has the fields of dataset.Event.
type Event struct {
	Span emg.Span
	Text string
}

// Layout has the values of dataset.Layout.
type Layout int

// The directions of time.
const (
	DetectLayout Layout = iota
	SamplesInRows
	ChannelsInRows
)

// Options is what a reader heeds of dataset.Options.
type Options struct {
	column.Request
	Variable           string
	Layout             Layout
	Separator, Decimal byte
	HeaderLine         int
}
