package filter

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

// A filter is saved with its defaults filled in. What depends on the rate is checked
// when it meets a signal, as for any other.

func init() {
	registerSpecs()
	registerStages()
	store.Register("filter.spectrogram", saveSpectrogram, savedSpectrogram.load)
	store.Register("filter.stft", saveSTFT, savedSTFT.load)
}

type savedEdge struct {
	Order  int     `store:"order"`
	Cutoff float64 `store:"cutoff"`
}

type savedBand struct {
	Order int     `store:"order"`
	Low   float64 `store:"low"`
	High  float64 `store:"high"`
}

type savedNotch struct {
	Frequency float64 `store:"frequency"`
	Q         float64 `store:"q"`
	Harmonics int     `store:"harmonics"`
}

type savedStandard struct {
	Mains float64 `store:"mains"`
}

type savedCascade struct {
	Sections []Section `store:"sections"`
	Rate     float64   `store:"rate"`
}

type savedSection struct {
	B [3]float64 `store:"b"`
	A [3]float64 `store:"a"`
}

func registerSpecs() {
	store.Register("filter.low_pass", saveEdge[LowPass], nil)
	store.Register("filter.high_pass", saveEdge[HighPass], nil)
	store.Register("filter.band_pass", saveBand[BandPass], nil)
	store.Register("filter.band_stop", saveBand[BandStop], nil)
	store.Register("filter.notch", func(n Notch) (savedNotch, error) { return savedNotch{n.Frequency, cmp.Or(n.Q, 30), n.Harmonics}, nil }, nil)
	store.Register("filter.standard", func(s Standard) (savedStandard, error) { return savedStandard{cmp.Or(s.Mains, 50)}, nil }, nil)
	store.Register[Series, []Spec]("filter.series", nil, nil)
	store.Register[Section, savedSection]("filter.section", nil, nil)
	store.Register("filter.cascade", nil, func(s savedCascade) (Cascade, error) { return Cascade(s).Design(s.Rate) })
}

func saveEdge[F LowPass | HighPass](f F) (savedEdge, error) {
	s := savedEdge(f)
	s.Order = cmp.Or(s.Order, defaultOrder)
	return s, nil
}

func saveBand[F BandPass | BandStop](f F) (savedBand, error) {
	s := savedBand(f)
	s.Order = cmp.Or(s.Order, defaultOrder)
	return s, nil
}

type savedCausal struct {
	Spec    Spec `store:"spec"`
	Rectify bool `store:"rectify"`
	Settled bool `store:"settled"`
}

type savedZeroPhase struct {
	Spec    Spec `store:"spec"`
	Rectify bool `store:"rectify"`
	Pad     int  `store:"pad"`
}

type savedRectifier struct {
	HalfWave bool `store:"half_wave"`
}

type savedMoving struct {
	Window time.Duration `store:"window"`
}

type savedResampler struct {
	Rate float64 `store:"rate"`
}

type savedNormalizer struct {
	Offset []float64 `store:"offset"`
	Gain   []float64 `store:"gain"`
}

type savedDehum struct {
	Mains      float64 `store:"mains"`
	KeepOffset bool    `store:"keep_offset"`
}

type savedRepair struct {
	NoRing    bool    `store:"no_ring"`
	FlatRange float64 `store:"flat_range"`
}

func registerStages() {
	store.Register("filter.dehum", nil, func(s savedDehum) (Dehum, error) { return Dehum(s), Dehum(s).Validate() })
	store.Register("filter.repair", nil, func(s savedRepair) (Repair, error) { return Repair(s), Repair(s).Validate() })
	store.Register[Causal, savedCausal]("filter.causal", nil, nil)
	store.Register[ZeroPhase, savedZeroPhase]("filter.zero_phase", nil, nil)
	store.Register[Rectifier, savedRectifier]("filter.rectifier", nil, nil)
	store.Register[Channels, []int]("filter.channels", nil, nil)
	store.Register("filter.envelope", func(e Envelope) (savedEdge, error) { return savedEdge(e.lowPass()), nil }, nil)
	registerMoving[MovingAverage]("filter.moving_average")
	registerMoving[MovingRMS]("filter.moving_rms")
	store.Register("filter.resampler", nil, func(s savedResampler) (Resampler, error) {
		const fastest = 100_000 // Hz; the output takes memory in proportion
		if s.Rate > fastest {
			return Resampler{}, fmt.Errorf("%w: resampling to %v Hz; a saved rate is at most %d Hz", emg.ErrConfig, s.Rate, fastest)
		}
		return Resampler(s), checkRate(s.Rate)
	})
	store.Register("filter.normalizer", nil, func(s savedNormalizer) (Normalizer, error) {
		return Normalizer(s), Normalizer(s).Validate()
	})
}

func registerMoving[F MovingAverage | MovingRMS](kind string) {
	store.Register(kind,
		func(f F) (savedMoving, error) {
			return savedMoving{cmp.Or(savedMoving(f).Window, 100*time.Millisecond)}, nil
		},
		func(s savedMoving) (F, error) { return F(s), saved.Buffers(s.Window) })
}

type savedSpectrogram struct {
	Size        int       `store:"size"`
	Stride      int       `store:"stride"`
	Taper       string    `store:"taper"`
	Frequencies []float64 `store:"frequencies,optional"`
	Magnitude   bool      `store:"magnitude"`
}

var taperNames = []string{
	Hamming: "hamming", Hann: "hann", Blackman: "blackman", Rectangular: "rectangular",
	PeriodicHamming: "periodic_hamming", PeriodicHann: "periodic_hann", PeriodicBlackman: "periodic_blackman",
}

func saveSpectrogram(s Spectrogram) (savedSpectrogram, error) {
	f := newFraming(s.Size, s.Stride)
	taper, err := saved.Name("taper", taperNames, s.Taper)
	return savedSpectrogram{f.size, f.stride, taper, s.Frequencies, s.Magnitude}, err
}

func (s savedSpectrogram) load() (Spectrogram, error) {
	const most = 1 << 22 // samples in a frame, times the chosen frequencies
	if s.Size < 1 || s.Stride < 1 || s.Size > most/max(len(s.Frequencies), 1) {
		return Spectrogram{}, fmt.Errorf("%w: frames of %d samples, %d apart, at %d frequencies; saved, the first times the last is at most %d",
			emg.ErrConfig, s.Size, s.Stride, len(s.Frequencies), most)
	}
	taper, err := saved.Enum[Taper]("taper", taperNames, s.Taper)
	return Spectrogram{s.Size, s.Stride, taper, s.Frequencies, s.Magnitude}, err
}

type savedSTFT struct {
	Size    int    `store:"size"`
	Stride  int    `store:"stride"`
	Taper   string `store:"taper"`
	FFTSize int    `store:"fft_size"`
}

func saveSTFT(s STFT) (savedSTFT, error) {
	f := newFraming(s.Size, s.Stride)
	taper, err := saved.Name("taper", taperNames, s.Taper)
	return savedSTFT{f.size, f.stride, taper, cmp.Or(s.FFTSize, f.size)}, err
}

func (s savedSTFT) load() (STFT, error) {
	const most = 1 << 16
	if max(s.Size, s.FFTSize) > most {
		return STFT{}, fmt.Errorf("%w: an FFT of %d points; a saved one has at most %d", emg.ErrConfig, max(s.Size, s.FFTSize), most)
	}
	taper, err := saved.Enum[Taper]("taper", taperNames, s.Taper)
	stft := STFT{s.Size, s.Stride, taper, s.FFTSize}
	return stft, cmp.Or(err, stft.Validate())
}
