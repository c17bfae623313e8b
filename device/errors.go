package device

import "github.com/semg-go/semg/internal/input"

// The causes of damage in a stream. They are the same values as those of package
// dataset.
var (
	// ErrFormat reports bytes that are no line or frame of the expected form.
	ErrFormat = input.ErrFormat
	// ErrTruncated reports a stream that ends within a line or a frame.
	ErrTruncated = input.ErrTruncated
	// ErrMissing reports samples that were lost.
	ErrMissing = input.ErrMissing
)
