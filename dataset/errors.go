package dataset

import (
	"github.com/semg-go/semg/internal/input"
)

// The causes of a file that cannot be read. An error that wraps one of these
// adds the place and, where there is one, the remedy.
var (
	// ErrFormat reports content that is damaged or not of the expected form.
	ErrFormat = input.ErrFormat
	// ErrTruncated reports a file that ends too soon.
	ErrTruncated = input.ErrTruncated
	// ErrUnsupported reports a file or a variable that is sound, but of a kind
	// that is not read.
	ErrUnsupported = input.ErrUnsupported
	// ErrLimit reports a file that exceeds one of the [Limits].
	ErrLimit = input.ErrLimit
	// ErrAmbiguous reports a file that can be read in more than one way. The
	// message names the option that settles it.
	ErrAmbiguous = input.ErrAmbiguous
	// ErrMissing reports a variable, a field or a file of a data set that is
	// not there.
	ErrMissing = input.ErrMissing
)
