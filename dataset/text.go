package dataset

import "fmt"

func openText(*source) (decoder, error) {
	return nil, fmt.Errorf("%w: the content is of no known format", ErrUnsupported)
}
