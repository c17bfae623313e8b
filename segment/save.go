package segment

import (
	"cmp"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

// A detector is saved with its defaults filled in. What depends on the format is
// checked when it meets a signal, as for any other.

func init() {
	store.Register("segment.baseline", saveBaseline, func(s savedBaseline) (Baseline, error) {
		return Baseline(s), Baseline(s).validate(emg.Format{Channels: len(s.Rest), Rate: s.Rate})
	})
	store.Register[Level, savedLevel]("segment.level", nil, nil)
	store.Register("segment.double_threshold", saveDoubleThreshold,
		func(s savedDoubleThreshold) (DoubleThreshold, error) {
			return DoubleThreshold(s), saved.Buffers(s.Window)
		})
	store.Register("segment.variance", saveVariance,
		func(s savedVariance) (Variance, error) { return Variance(s), saved.Buffers(s.Group) })
	store.Register("segment.knn", saveKNN,
		func(s savedKNN) (KNN, error) { return KNN(s), saved.Buffers(s.Window, s.Stride) })
	store.Register("segment.spectral", saveSpectral,
		func(s savedSpectral) (Spectral, error) { return Spectral(s), saved.Buffers(s.Frame, s.Stride) })
	store.Register("segment.carry_over", saveCarryOver,
		func(s savedCarryOver) (CarryOver, error) { return CarryOver(s), saved.Buffers(s.Window) })
	store.Register("segment.gestures", saveGestures,
		func(s savedGestures) (Gestures, error) { return Gestures(s), saved.Buffers(s.MaxLength) })
}

type savedBaseline struct {
	Rest   []float64     `store:"rest"`
	Rate   float64       `store:"rate"`
	Follow time.Duration `store:"follow"`
}

func saveBaseline(b Baseline) (savedBaseline, error) {
	if len(b.Rest) == 0 {
		b.Follow = cmp.Or(b.Follow, 20*time.Second)
	}
	return savedBaseline(b), nil
}

type savedLevel struct {
	Threshold   float64       `store:"threshold"`
	MinChannels int           `store:"min_channels"`
	MinOff      time.Duration `store:"min_off"`
	MinOn       time.Duration `store:"min_on"`
}

type savedDoubleThreshold struct {
	Baseline     Baseline      `store:"baseline"`
	TeagerKaiser bool          `store:"teager_kaiser"`
	Window       time.Duration `store:"window"`
	On           float64       `store:"on"`
	Off          float64       `store:"off"`
	MinOff       time.Duration `store:"min_off"`
	MinOn        time.Duration `store:"min_on"`
}

func saveDoubleThreshold(d DoubleThreshold) (savedDoubleThreshold, error) {
	d.Window, d.On = d.gauge().window, cmp.Or(d.On, 3)
	d.Off = cmp.Or(d.Off, min(d.On, (1+d.On)/2))
	d.MinOff, d.MinOn = cmp.Or(d.MinOff, 250*time.Millisecond), cmp.Or(d.MinOn, 100*time.Millisecond)
	return savedDoubleThreshold(d), nil
}

type savedVariance struct {
	Baseline    Baseline      `store:"baseline"`
	Group       time.Duration `store:"group"`
	Thresholds  []float64     `store:"thresholds"`
	MinChannels int           `store:"min_channels"`
	MinOff      time.Duration `store:"min_off"`
	MinOn       time.Duration `store:"min_on"`
}

func saveVariance(v Variance) (savedVariance, error) {
	v.Group = v.gauge().window
	return savedVariance(v), nil
}

type savedKNN struct {
	Baseline  Baseline            `store:"baseline"`
	Window    time.Duration       `store:"window"`
	Stride    time.Duration       `store:"stride"`
	MinOff    time.Duration       `store:"min_off"`
	MinOn     time.Duration       `store:"min_on"`
	Model     classify.Classifier `store:"model"`
	RestShare float64             `store:"rest_share,optional"`
}

func saveKNN(k KNN) (savedKNN, error) {
	k.Window, k.Stride = k.gauge().window, cmp.Or(k.Stride, 25*time.Millisecond)
	return savedKNN(k), nil
}

type savedSpectral struct {
	Threshold float64         `store:"threshold"`
	Envelope  filter.Envelope `store:"envelope"`
	Frame     time.Duration   `store:"frame"`
	Stride    time.Duration   `store:"stride"`
	Margin    time.Duration   `store:"margin"`
	MinLength time.Duration   `store:"min_length"`
}

func saveSpectral(s Spectral) (_ savedSpectral, err error) {
	s.Frame, s.Stride = cmp.Or(s.Frame, 125*time.Millisecond), cmp.Or(s.Stride, 75*time.Millisecond)
	s.Margin, s.MinLength = cmp.Or(s.Margin, 125*time.Millisecond), s.minLength()
	s.Threshold, err = s.threshold()
	return savedSpectral(s), err
}

type savedCarryOver struct {
	Detector Detector      `store:"detector"`
	Window   time.Duration `store:"window"`
}

func saveCarryOver(c CarryOver) (savedCarryOver, error) {
	c.Window = cmp.Or(c.Window, 500*time.Millisecond)
	return savedCarryOver(c), nil
}

type savedGestures struct {
	Detector  Detector      `store:"detector"`
	MaxLength time.Duration `store:"max_length"`
	Margin    time.Duration `store:"margin"`
}

func saveGestures(g Gestures) (savedGestures, error) {
	if g.Detector == nil {
		g.Detector = DoubleThreshold{}
	}
	g.MaxLength = cmp.Or(g.MaxLength, 5*time.Second)
	return savedGestures(g), nil
}
