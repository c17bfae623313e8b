package feature

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

type savedScaler struct {
	Mean  []float64 `store:"mean"`
	Scale []float64 `store:"scale"`
}

type savedTemplates struct {
	Trials  []emg.Trial `store:"trials"`
	Options dtw.Options `store:"options"`
}

func init() {
	store.Register("feature.scaler",
		func(s *Scaler) (savedScaler, error) { return savedScaler{s.mean, s.scale}, nil },
		func(s savedScaler) (*Scaler, error) { return NewScaler(s.Mean, s.Scale) })
	store.Register("feature.templates",
		func(t *Templates) (savedTemplates, error) { return savedTemplates{t.Trials(), t.options}, nil },
		func(s savedTemplates) (*Templates, error) { return NewTemplates(s.Trials, s.Options) })
	store.Register("feature.set", nil, loadSet)
	registerFeatures()
}

// loadSet keeps a short list from asking for a vast vector.
func loadSet(features []Feature) (Set, error) {
	const most = 1 << 16 // values for each channel
	var e extractor
	if err := e.plan(features, emg.Format{Channels: 2, Rate: 1}); err != nil {
		return nil, err
	}
	if n := e.shape.columns / 2; n > most {
		return nil, fmt.Errorf("%w: %d values for each channel; a saved set has at most %d", emg.ErrConfig, n, most)
	}
	return features, nil
}

type savedThreshold struct {
	Threshold float64 `store:"threshold"`
}

type savedOrder struct {
	Order int `store:"order"`
}

type savedHistogram struct {
	Bins int     `store:"bins"`
	Low  float64 `store:"low"`
	High float64 `store:"high"`
}

type savedEntropy struct {
	Dimension int     `store:"dimension"`
	Tolerance float64 `store:"tolerance"`
}

type savedBand struct {
	Low  float64 `store:"low"`
	High float64 `store:"high"`
}

type savedCovariance struct {
	Shrinkage float64 `store:"shrinkage"`
	Ridge     float64 `store:"ridge"`
}

type savedDWT struct {
	Wavelet string `store:"wavelet"`
	Levels  int    `store:"levels"`
}

func registerFeatures() {
	registerNamed("feature.statistic", Statistic(len(statistics)-1))
	registerNamed("feature.phasor", WLPhasor)
	store.Register("feature.zc", nil, func(s savedThreshold) (ZC, error) { return sound(ZC(s)) })
	store.Register("feature.ssc", nil, func(s savedThreshold) (SSC, error) { return sound(SSC(s)) })
	store.Register("feature.flat_ssc", nil, func(s savedThreshold) (FlatSSC, error) { return sound(FlatSSC(s)) })
	store.Register("feature.wamp", nil, func(s savedThreshold) (WAMP, error) { return sound(WAMP(s)) })
	store.Register("feature.spectral_moment", nil, func(s savedOrder) (SpectralMoment, error) { return sound(SpectralMoment(s)) })
	store.Register("feature.band_power", nil, func(s savedBand) (BandPower, error) { return sound(BandPower(s)) })
	store.Register("feature.log_covariance", nil, func(s savedCovariance) (LogCovariance, error) { return sound(LogCovariance(s)) })
	store.Register("feature.histogram",
		func(f Histogram) (savedHistogram, error) { return savedHistogram{f.bins(), f.Low, f.High}, nil },
		func(s savedHistogram) (Histogram, error) { return sound(Histogram(s)) })
	store.Register("feature.ar",
		func(f AR) (savedOrder, error) { return savedOrder{f.order()}, nil },
		func(s savedOrder) (AR, error) { return sound(AR(s)) })
	store.Register("feature.cc",
		func(f CC) (savedOrder, error) { return savedOrder{f.order()}, nil },
		func(s savedOrder) (CC, error) { return sound(CC(s)) })
	registerEntropy[SampleEntropy]("feature.sample_entropy")
	registerEntropy[FuzzyEntropy]("feature.fuzzy_entropy")
	registerBands[WaveletMarginal]("feature.wavelet_marginal")
	registerBands[WaveletEnergy]("feature.wavelet_energy")
	store.Register("feature.per_channel",
		func(f PerChannel) (string, error) { return f.Name, nil },
		func(name string) (PerChannel, error) { return lookUp(PerChannel{Name: name}, name) })
	store.Register("feature.custom",
		func(f Custom) ([]string, error) { return f.Names, nil },
		func(names []string) (Custom, error) { return lookUp(Custom{Names: names}, names...) })
}

// sound returns f and what is wrong with its parameters.
func sound[F Feature](f F) (F, error) {
	_, err := f.shape(2)
	return f, err
}

// registerNamed saves the constants from 1 to last by their abbreviations.
func registerNamed[F interface {
	Statistic | Phasor
	Feature
	fmt.Stringer
}](kind string, last F) {
	store.Register(kind,
		func(f F) (string, error) {
			_, err := sound(f)
			return f.String(), err
		},
		func(name string) (F, error) {
			for f := F(1); f <= last; f++ {
				if f.String() == name {
					return f, nil
				}
			}
			return 0, fmt.Errorf("%w: this one has no feature %.80q", store.ErrNewer, name)
		})
}

func registerEntropy[F interface {
	SampleEntropy | FuzzyEntropy
	Feature
}](kind string) {
	store.Register(kind,
		func(f F) (s savedEntropy, _ error) {
			s.Dimension, s.Tolerance = embedding(f).resolve()
			return s, nil
		},
		func(s savedEntropy) (F, error) { return sound(F(s)) })
}

func registerBands[F interface {
	WaveletMarginal | WaveletEnergy
	Feature
}](kind string) {
	store.Register(kind,
		func(f F) (savedDWT, error) { return savedDWT{DWT(f).wavelet().String(), DWT(f).levels()}, nil },
		func(s savedDWT) (F, error) {
			order, _ := strconv.Atoi(strings.TrimLeft(s.Wavelet, "bdmsy"))
			for _, w := range []Wavelet{Daubechies(order), Symlet(order)} {
				if w.String() == s.Wavelet {
					return sound(F(DWT{w, s.Levels}))
				}
			}
			return F{}, fmt.Errorf("%w: this one has no wavelet %.80q", store.ErrNewer, s.Wavelet)
		})
}
