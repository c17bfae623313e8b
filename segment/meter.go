package segment

import (
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
	"github.com/semg-go/semg/internal/scratch"
)

// gauge says how a detector measures energy.
type gauge struct {
	field  string // that sets window
	window time.Duration
	teager bool // the mean size of the Teager-Kaiser operator, and not the variance
}

// meter gives each channel's energy in the window that ends at each sample of one
// stream, and keeps the baseline.
type meter struct {
	size, channels int
	teager         bool
	rest           tracker
	phase          int // samples since the baseline last saw a window

	variance dsp.Variance
	mean     dsp.Moving
	past     []float64 // the two samples before the next
	energies []float64
}

// start begins a stream. It returns the samples that the first verdict needs.
func (m *meter) start(g gauge, b Baseline, f emg.Format) (fewest int, err error) {
	if m.size, err = bufferSamples(g.field, g.window, f, 2); err != nil {
		return 0, err
	}
	if err := b.validate(f); err != nil {
		return 0, err
	}
	m.channels, m.teager, m.phase, m.past = f.Channels, g.teager, 0, m.past[:0]
	m.energies = scratch.Aligned(m.energies, m.size*m.channels)
	if m.teager {
		m.mean.Reset(m.size, m.channels, false)
	} else {
		m.variance.Reset(m.size, m.channels)
	}
	return max(m.size, m.rest.start(b, f, m.size)+1), nil
}

// each shows visit the energies of the whole windows that end in block, a row for
// each, with the end of the first. The baseline stays the same during a call.
func (m *meter) each(block emg.Window, visit func(rows []float64, end int64)) {
	for data, seen := block.Data, block.Start; len(data) > 0; {
		n := min(len(data)/m.channels, m.size-m.phase)
		rows := m.energies[:n*m.channels]
		if m.teager {
			m.operate(rows, data[:len(rows)])
			m.mean.Forward(rows, rows)
		} else {
			m.variance.Forward(rows, data[:len(rows)])
		}
		if end := max(seen+1, int64(m.size)); end <= seen+int64(n) {
			visit(rows[int(end-seen-1)*m.channels:], end)
		}
		data, seen = data[len(rows):], seen+int64(n)
		if m.phase += n; m.phase == m.size {
			m.rest.observe(rows[len(rows)-m.channels:])
			m.phase = 0
		}
	}
}

// operate gives, for each sample of src, the Teager-Kaiser operator at the one
// before it. That is 0 for the first two of the stream.
func (m *meter) operate(dst, src []float64) {
	m.past = append(m.past, src...)
	n := max(0, len(m.past)-2*m.channels)
	clear(dst[:len(dst)-n])
	if n == 0 {
		return
	}
	dst = dst[len(dst)-n:]
	before, at, after := m.past[:len(dst)], m.past[m.channels:][:len(dst)], m.past[2*m.channels:][:len(dst)]
	for i := range dst {
		dst[i] = float64(at[i]*at[i]) - float64(before[i]*after[i]) // both rounded, so a constant gives 0
	}
	m.past = append(m.past[:0], m.past[n:]...)
}
