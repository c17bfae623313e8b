package feature

import (
	"slices"
	"sync"

	"github.com/semg-go/semg/emg"
)

// Feature is a member of a [Set]: a [Statistic], a [Phasor], one of this
// package's structs that hold a feature's parameters, or a caller's own function
// in a [PerChannel] or a [Custom].
type Feature interface {
	// shape checks the parameters.
	shape(channels int) (shape, error)
	// names returns the name of each column.
	names(channels int) []string
	// extract fills dst, which has one value for each column.
	extract(dst []float64, a *Analysis) error
}

// Every kind of Feature.
var _ = []Feature{
	MAV, RMSPhasor, ZC{}, SSC{}, FlatSSC{}, WAMP{}, Histogram{}, AR{}, CC{}, SampleEntropy{}, FuzzyEntropy{},
	SpectralMoment{}, BandPower{}, WaveletMarginal{}, WaveletEnergy{}, LogCovariance{}, LogEnvelope{}, Correlation{}, MedianFrequency{}, PerChannel{}, Custom{},
}

// shape is what a feature gives and needs.
type shape struct {
	columns int
	samples int // the fewest in a window
}

// Set is the features that make up a vector, in order. A feature gives its first
// value for every channel, then its second, and so on; [Set.Names] spells that
// out. Work that several of them need is done once a window.
type Set []Feature

// extractors keeps the memory of plain calls.
var extractors = sync.Pool{New: func() any { return new(extractor) }}

// Extract puts in dst the features of src, taken as one window. Every value is
// finite, even for a silent channel.
func (s Set) Extract(dst []float64, src emg.Signal) ([]float64, error) {
	e := extractors.Get().(*extractor)
	defer extractors.Put(e)
	if err := e.plan(s, src.Format()); err != nil {
		return nil, err
	}
	return e.extract(dst, &src)
}

// Stage returns the stage that emits the features of each window. The windows
// of a stream may differ in length, but not in channel count or rate.
func (s Set) Stage() emg.Stage[emg.Window, emg.Vector] { return &setStage{set: slices.Clone(s)} }

type setStage struct {
	set       Set
	format    emg.Format // of the stream; zero until a window has passed
	extractor extractor
	values    []float64
}

func (s *setStage) Process(w emg.Window, emit func(emg.Vector) error) error {
	format := emg.Format{Channels: w.Channels, Rate: w.Rate}
	if s.format == (emg.Format{}) {
		if err := s.extractor.plan(s.set, format); err != nil {
			return err
		}
	} else if format != s.format {
		return s.format.Match(format)
	}
	values, err := s.extractor.extract(s.values, &w.Signal)
	if err != nil {
		return err
	}
	s.format, s.values = format, values
	return emit(emg.Vector{Values: values, Span: emg.Span{Start: w.Start, End: w.Start + int64(s.extractor.analysis.samples)}})
}

func (s *setStage) Flush(func(emg.Vector) error) error {
	s.format = emg.Format{}
	return nil
}
