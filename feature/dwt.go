package feature

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/internal/wavelet"
	"github.com/semg-go/semg/internal/scratch"
)

// Wavelet is a [Daubechies] or a [Symlet].
type Wavelet interface {
	fmt.Stringer
	filter() wavelet.Filter // nil if there is no such wavelet
}

// Daubechies is the extremal-phase wavelet with 1 to 20 vanishing moments.
// Daubechies(1) is Haar's.
type Daubechies int

// String returns the customary name, such as "db7".
func (w Daubechies) String() string         { return fmt.Sprint("db", int(w)) }
func (w Daubechies) filter() wavelet.Filter { return wavelet.Daubechies(int(w)) }

// Symlet is the least asymmetric wavelet with 2 to 20 vanishing moments.
type Symlet int

// String returns the customary name, such as "sym8".
func (w Symlet) String() string         { return fmt.Sprint("sym", int(w)) }
func (w Symlet) filter() wavelet.Filter { return wavelet.Symlet(int(w)) }

// DWT is a discrete wavelet transform that mirrors the signal at its ends. It is
// wavedec of PyWavelets in its default mode, "symmetric".
type DWT struct {
	Wavelet Wavelet // nil means Daubechies(4)
	Levels  int     // 0 means 3; it needs 2^Levels samples
}

func (t DWT) wavelet() Wavelet { return cmp.Or(t.Wavelet, Wavelet(Daubechies(4))) }
func (t DWT) levels() int      { return cmp.Or(t.Levels, 3) }

func (t DWT) shape(channels int) (shape, error) {
	const deepest = 30
	if t.wavelet().filter() == nil {
		return shape{}, fmt.Errorf("%w: there is no wavelet %v; use db1 to db%d or sym2 to sym%[3]d",
			emg.ErrConfig, t.Wavelet, wavelet.MaxOrder)
	}
	if err := validateCount("DWT.Levels", t.levels(), deepest); err != nil {
		return shape{}, err
	}
	return shape{columns: (t.levels() + 1) * channels, samples: 1 << t.levels()}, nil
}

// Transform puts in dst the Levels+1 bands of one channel, from the lowest
// frequencies up: the approximation, then the details of level Levels down to 1.
// The memory of dst must not overlap x.
func (t DWT) Transform(dst [][]float64, x []float64) ([][]float64, error) {
	sh, err := t.shape(1)
	if err != nil {
		return nil, err
	}
	if len(x) < sh.samples {
		return nil, fmt.Errorf("%w: %d levels need %d samples, but there are %d", emg.ErrTooShort, t.levels(), sh.samples, len(x))
	}
	if err := (emg.Signal{Data: x, Channels: 1}).ValidateFinite(); err != nil {
		return nil, err
	}
	dst = t.decompose(dst, x, new(wavelet.Splitter))
	for _, band := range dst {
		if emg.ValidateVector(band, len(band)) != nil {
			return nil, fmt.Errorf("%w: the coefficients overflow; scale the signal down", emg.ErrNonFinite)
		}
	}
	return dst, nil
}

func (t DWT) decompose(bands [][]float64, x []float64, splitter *wavelet.Splitter) [][]float64 {
	bands = scratch.Resize(bands, t.levels()+1)
	filter := t.wavelet().filter()
	for i := t.levels(); i > 0; i-- {
		bands[0], bands[i] = splitter.Split(bands[0], bands[i], x, filter)
		x = bands[0]
	}
	return bands
}
