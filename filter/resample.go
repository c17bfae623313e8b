package filter

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// Resampler changes the sampling rate, through a low-pass at half the lower rate
// that prevents aliasing. It is SciPy's resample_poly.
//
// The output is not shifted in time: its first sample lies on the input's first,
// and n samples become n*up/down, rounded up. Silence surrounds the signal, so
// remove an offset first. The ratio up/down is a fraction with terms of at most
// 50,000; where none is exact, it is off by under 20 parts in a million.
type Resampler struct {
	Rate float64 // of the output, in samples a second
}

// Apply resamples a whole recording.
func (r Resampler) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if len(src.Data) == 0 {
		return emg.Signal{}, src.Validate()
	}
	s := resampling{Resampler: r}
	if err := s.admit(src); err != nil {
		return emg.Signal{}, err
	}
	out := s.kernel.Append(apart(dst.Data, src.Data), src.Data)
	return s.signal(s.kernel.Finish(out)), nil
}

// Stage returns the resampler for one stream. It holds back ten samples of the
// lower rate, until more arrive or the stream ends.
func (r Resampler) Stage() emg.Stage[emg.Signal, emg.Signal] { return &resampling{Resampler: r} }

type resampling struct {
	Resampler
	format emg.Format
	rate   float64 // of the input that kernel is planned for
	kernel *dsp.Resampler
	out    []float64
}

func (s *resampling) Process(block emg.Signal, emit func(emg.Signal) error) error {
	if err := s.admit(block); err != nil {
		return err
	}
	s.out = s.kernel.Append(s.out[:0], block.Data)
	return emitFilled(s.signal(s.out), emit)
}

func (s *resampling) Flush(emit func(emg.Signal) error) error {
	if s.format == (emg.Format{}) {
		return nil
	}
	s.out = s.kernel.Finish(s.out[:0])
	last := s.signal(s.out)
	s.format = emg.Format{}
	return emitFilled(last, emit)
}

func (s *resampling) signal(data []float64) emg.Signal {
	return emg.Signal{Data: data, Channels: s.format.Channels, Rate: s.Rate}
}

// admit checks a block, and starts the stream if it is the first.
func (s *resampling) admit(block emg.Signal) error {
	if err := checkBounded(s.format, block); err != nil || s.format != (emg.Format{}) {
		return err
	}
	if block.Rate != s.rate {
		ratio := s.Rate / block.Rate
		if !(ratio >= 1.0/maxTerm && ratio <= maxTerm) {
			return fmt.Errorf("%w: resampling %v Hz to %v Hz; set Rate to a positive value within a factor of %d",
				emg.ErrConfig, block.Rate, s.Rate, maxTerm)
		}
		up, down := fraction(ratio)
		s.rate, s.kernel = block.Rate, dsp.NewResampler(antiAliasing(up, down), up, down)
	}
	s.format = block.Format()
	s.kernel.Reset(block.Channels)
	return nil
}

// maxTerm bounds the ratio's terms, and so the filter to a million taps.
const maxTerm = 50_000

// fraction returns the last convergent of x whose terms are within maxTerm.
func fraction(x float64) (p, q int) {
	p, q = 1, 0
	for lastP, lastQ := 0, 1; ; {
		whole := math.Floor(x + 1e-9) // rounding can leave a whole number just short
		if max(whole*float64(p)+float64(lastP), whole*float64(q)+float64(lastQ)) > maxTerm {
			return p, q
		}
		p, q, lastP, lastQ = int(whole)*p+lastP, int(whole)*q+lastQ, p, q
		if x-whole < 1e-9 {
			return p, q
		}
		x = 1 / (x - whole)
	}
}

// antiAliasing returns a sinc of ten lobes each way under a Kaiser taper.
func antiAliasing(up, down int) []float64 {
	const lobes, beta = 10, 5
	if up == down {
		return []float64{1}
	}
	lobe := max(up, down)
	half := lobes * lobe
	taps := make([]float64, 2*half+1)
	taps[half] = bessel0(beta)
	for i := 1; i <= half; i++ {
		x, u := math.Pi*float64(i)/float64(lobe), float64(i)/float64(half)
		taps[half+i] = math.Sin(x) / x * bessel0(beta*math.Sqrt(1-u*u))
		taps[half-i] = taps[half+i]
	}
	floats.Scale(float64(up)/floats.Sum(taps), taps)
	return taps
}

// bessel0 is the modified Bessel function I₀, by its power series.
func bessel0(x float64) float64 {
	sum := 1.0
	for k, term := 1.0, 1.0; term > 1e-17*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}
