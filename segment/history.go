package segment

import "github.com/semg-go/semg/emg"

// history is the latest samples of a stream, up to its end.
type history struct {
	emg.Window
}

// add appends a block, and keeps the samples from a place on. Older ones are
// dropped only once they are half of all, so each sample is moved about once.
func (h *history) add(block emg.Signal, from int64) {
	if old := min(from-h.Start, int64(h.Len())); old > 0 && 2*old >= int64(h.Len()) {
		h.Data = append(h.Data[:0], h.Data[int(old)*h.Channels:]...)
		h.Start += old
	}
	h.Data = append(h.Data, block.Data...)
	h.Channels, h.Rate = block.Channels, block.Rate
}

// seen returns the samples of the stream so far.
func (h *history) seen() int64 { return h.Span().End }

func (h *history) reset() { h.Window = emg.Window{Signal: emg.Signal{Data: h.Data[:0]}} }
