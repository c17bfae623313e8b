package dsp

import (
	"math"

	"github.com/semg-go/semg/internal/scratch"
)

// tileColumns is how many frames are transformed side by side. A column is one
// frame of one channel, so few channels fill the vectors as well as many.
const tileColumns = 16

// DFT gives the power or the magnitude of tapered frames at chosen frequencies.
type DFT struct {
	size, freqs int
	basis       []float64 // by pair of frequencies, sample, and cos sin cos sin
	tile        []float64 // by sample and column
	spectra     []float64 // of the tile, by frequency and column
}

// NewDFT plans for frames as long as taper. The frequencies, at least one, are
// in cycles a sample.
func NewDFT(taper, freqs []float64) *DFT {
	size, pairs := len(taper), (len(freqs)+1)/2
	d := &DFT{
		size:    size,
		freqs:   len(freqs),
		basis:   make([]float64, pairs*size*4),
		tile:    scratch.Aligned[float64](nil, size*tileColumns),
		spectra: scratch.Aligned[float64](nil, 2*pairs*tileColumns),
	}
	for k, f := range freqs {
		for j, w := range taper {
			sin, cos := math.Sincos(2 * math.Pi * f * float64(j))
			at := (k/2*size+j)*4 + k%2*2
			d.basis[at], d.basis[at+1] = w*cos, w*sin
		}
	}
	return d
}

// Transform fills dst, by frequency, frame and channel, with the squared
// magnitudes, or their roots, of the frames of src that start every hop samples.
// The length of dst gives the number of frames.
func (d *DFT) Transform(dst, src []float64, channels, hop int, root bool) {
	columns, kernels := len(dst)/d.freqs, active()
	for first := 0; first < columns; first += tileColumns {
		n := min(tileColumns, columns-first)
		d.pack(src, channels, hop, first, n)
		if kernels == nil {
			d.dftPortable(n, root)
		} else {
			for c := 0; c < n; c += kernels.dftColumns {
				kernels.dft(&d.spectra[c], &d.tile[c], &d.basis[0], d.size, (d.freqs+1)/2, root)
			}
		}
		for k := range d.freqs {
			copy(dst[k*columns+first:][:n], d.spectra[k*tileColumns:])
		}
	}
}

// pack copies n columns, from the given one on, into the tile.
func (d *DFT) pack(src []float64, channels, hop, first, n int) {
	const run = 4 // neighbouring channels to move at once
	frame, c := first/channels, first%channels
	for column := 0; column < n; {
		from, to := src[frame*hop*channels+c:], d.tile[column:]
		width := 1
		if min(channels-c, n-column) >= run {
			width = run
			for j := range d.size {
				values := [run]float64(from[j*channels:])
				*(*[run]float64)(to[j*tileColumns:]) = values
			}
		} else {
			for j := range d.size {
				to[j*tileColumns] = from[j*channels]
			}
		}
		column += width
		if c += width; c == channels {
			frame, c = frame+1, 0
		}
	}
}

// dftPortable transforms the first n columns of the tile.
func (d *DFT) dftPortable(n int, root bool) {
	for k := 0; k < d.freqs; k += 2 {
		basis := d.basis[2*k*d.size:][:4*d.size]
		for c := range n {
			var re0, im0, re1, im1 float64
			for j := range d.size {
				x, b := d.tile[j*tileColumns+c], (*[4]float64)(basis[4*j:])
				re0 += x * b[0]
				im0 += x * b[1]
				re1 += x * b[2]
				im1 += x * b[3]
			}
			p0, p1 := re0*re0+im0*im0, re1*re1+im1*im1
			if root {
				p0, p1 = math.Sqrt(p0), math.Sqrt(p1)
			}
			d.spectra[k*tileColumns+c], d.spectra[(k+1)*tileColumns+c] = p0, p1
		}
	}
}
