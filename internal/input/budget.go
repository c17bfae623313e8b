package input

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/semg-go/semg/emg"
)

// Limits has the fields of dataset.Limits, which converts to it.
type Limits struct {
	FileBytes         int64
	DecompressedBytes int64
	MemoryBytes       int64
	Depth             int
}

// A Budget is what is left of the limits while one file is read.
type Budget struct {
	file, decompressed, memory allowance
	depth                      int
}

// NewBudget fills in the defaults of l and checks it.
func NewBudget(l Limits) (*Budget, error) {
	if min(l.FileBytes, l.DecompressedBytes, l.MemoryBytes, int64(l.Depth)) < 0 {
		return nil, fmt.Errorf("%w: a negative limit in %+v; use 0 for the default", emg.ErrConfig, l)
	}
	return &Budget{
		file:         allowance{field: "FileBytes", limit: cmp.Or(l.FileBytes, 16<<30)},
		decompressed: allowance{field: "DecompressedBytes", limit: cmp.Or(l.DecompressedBytes, 16<<30)},
		memory:       allowance{field: "MemoryBytes", limit: min(cmp.Or(l.MemoryBytes, 4<<30), addressable)},
		depth:        cmp.Or(l.Depth, 64),
	}, nil
}

// addressable is the most that one allocation can ask for without a panic.
const addressable = min(math.MaxInt, 1<<46)

// File returns a reader that fails once r has given more than FileBytes.
func (b *Budget) File(r io.Reader) io.Reader { return &meter{r, &b.file} }

// CheckFile reports a file that is read in place and is larger than FileBytes.
func (b *Budget) CheckFile(size int64) error {
	if size > b.file.limit {
		return b.file.exceeded()
	}
	return nil
}

// CheckDecompressed reports a declared size that is beyond what is left of DecompressedBytes.
func (b *Budget) CheckDecompressed(size int64) error {
	if size > b.decompressed.limit-b.decompressed.used {
		return b.decompressed.exceeded()
	}
	return nil
}

// Decompressed returns a reader that fails once r, together with the other
// readers from this method, has given more than DecompressedBytes.
func (b *Budget) Decompressed(r io.Reader) io.Reader { return &meter{r, &b.decompressed} }

// Reserve takes n items of size bytes from MemoryBytes. A parser calls it
// before it allocates them. On success n*size fits an int.
func (b *Budget) Reserve(n, size int64) error {
	if err := b.Check(n, size); err != nil {
		return err
	}
	b.memory.used += n * size
	return nil
}

// Check is Reserve for a buffer that is used again and again: it takes nothing.
func (b *Budget) Check(n, size int64) error {
	if n > (b.memory.limit-b.memory.used)/size {
		return b.memory.exceeded()
	}
	return nil
}

// Nest reports a depth that is beyond Depth.
func (b *Budget) Nest(depth int) error {
	if depth > b.depth {
		return fmt.Errorf("%w: nested over %d deep; raise Limits.Depth", ErrLimit, b.depth)
	}
	return nil
}

type allowance struct {
	field       string
	used, limit int64
}

func (a *allowance) exceeded() error {
	return fmt.Errorf("%w: over %d bytes; raise Limits.%s", ErrLimit, a.limit, a.field)
}

type meter struct {
	r io.Reader
	*allowance
}

// Read withholds the bytes beyond the limit, so that a caller who asks for an
// exact count cannot overlook the error.
func (m *meter) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	if m.used += int64(n); m.used > m.limit {
		return int(max(0, int64(n)-(m.used-m.limit))), m.exceeded()
	}
	return n, err
}
