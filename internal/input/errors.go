// Package input holds what all file parsers share: the causes of their errors
// and the limits that they keep to. Package dataset exports and documents both.
package input

import "errors"

// The causes of a file that cannot be read.
var (
	ErrFormat      = errors.New("dataset: malformed input")
	ErrTruncated   = errors.New("dataset: truncated file")
	ErrUnsupported = errors.New("dataset: unsupported format")
	ErrLimit       = errors.New("dataset: limit exceeded")
	ErrAmbiguous   = errors.New("dataset: ambiguous file")
	ErrMissing     = errors.New("dataset: missing data")
)
