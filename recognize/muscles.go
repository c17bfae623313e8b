package recognize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/segment"
)

// Muscles configures the usual measures of a movement study, from a raw recording
// with a channel for each muscle. It needs the whole recording, and delays nothing.
type Muscles struct {
	// Heartbeat, if it is set, is removed first.
	Heartbeat *filter.Heartbeat
	// Clean is run forwards and backwards; nil means filter.Standard, for 50 Hz mains.
	Clean filter.Spec
	// Envelope follows the clean signal; nil means filter.OfflineEnvelope.
	Envelope interface {
		Apply(dst, src emg.Signal) (emg.Signal, error)
	}
	// MVC has raw recordings of maximum voluntary contractions. With them, envelopes
	// are shares of each muscle's peak there.
	MVC []emg.Signal
	// Detector finds the bursts in each clean channel; see segment.ByChannel.
	Detector segment.Detector
	// Fatigue follows the median frequency. Its default window is cut to a shorter recording.
	Fatigue feature.Fatigue
}

// MuscleReport is what [Muscles.Measure] finds.
type MuscleReport struct {
	Clean, Envelope emg.Signal
	Muscles         []Muscle // for each channel
}

// Muscle is the measures of one channel over the whole recording. One that is not
// defined is NaN.
type Muscle struct {
	Bursts []emg.Span
	Active time.Duration // of all the bursts

	RMS  float64 // of the clean signal
	IEMG float64 // of the clean signal, in its units times seconds
	SNR  float64 // dB, of the bursts over the rest; it needs both

	MeanEnvelope, PeakEnvelope float64

	MedianFrequency float64 // Hz; the mean over the windows of Fatigue
	Fatigue         feature.FatigueTrend
}

// Validate reports a part that suits no recording.
func (m Muscles) Validate() error {
	m = m.withDefaults()
	err := cmp.Or(m.Fatigue.Validate(), validateParts("filter", m.Clean), validateParts("envelope", m.Envelope), validateParts("detector", m.Detector))
	if m.Heartbeat != nil {
		err = cmp.Or(err, m.Heartbeat.Validate())
	}
	return err
}

func (m Muscles) withDefaults() Muscles {
	if m.Clean == nil {
		m.Clean = filter.Standard{}
	}
	if m.Envelope == nil {
		m.Envelope = filter.OfflineEnvelope{}
	}
	if m.Detector == nil {
		m.Detector = segment.DoubleThreshold{}
	}
	return m
}

// Measure cleans a raw recording, and returns that with its envelope and each
// muscle's bursts and measures, as NeuroKit's emg_process does. A recording
// without a burst is no error.
func (m Muscles) Measure(raw emg.Signal) (*MuscleReport, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	m = m.withDefaults()
	r, err := m.condition(raw)
	if err != nil {
		return nil, err
	}
	if r.Envelope, err = m.normalize(r.Envelope); err != nil {
		return nil, err
	}
	m.Fatigue.Window = cmp.Or(m.Fatigue.Window, min(time.Second, r.Clean.Duration()))
	bursts, burstsErr := segment.ByChannel(m.Detector, r.Clean)
	trends, trendsErr := m.Fatigue.Measure(r.Clean)
	areas, areasErr := feature.IntegratedEMG(r.Clean)
	if err := cmp.Or(burstsErr, trendsErr, areasErr); err != nil {
		return nil, err
	}
	for c := range r.Clean.Channels {
		muscle := Muscle{Bursts: bursts[c], IEMG: areas[c], Fatigue: trends[c], MedianFrequency: stat.Mean(trends[c].Frequencies, nil)}
		if err := r.measureAmplitude(&muscle, c); err != nil {
			return nil, err
		}
		r.Muscles = append(r.Muscles, muscle)
	}
	return r, nil
}

// condition returns the report that has only the clean signal and its envelope.
func (m Muscles) condition(raw emg.Signal) (_ *MuscleReport, err error) {
	if err := raw.Validate(); err != nil {
		return nil, err
	}
	// Without its first sample a flat channel is exactly 0, and stays so in a filter.
	s := raw.Clone()
	for sample := range slices.Chunk(s.Data, s.Channels) {
		floats.Sub(sample, raw.Sample(0))
	}
	if m.Heartbeat != nil {
		if s, err = m.Heartbeat.Apply(s, s); err != nil {
			return nil, err
		}
	}
	if s, err = (filter.ZeroPhase{Spec: m.Clean}).Apply(s, s); err != nil {
		return nil, err
	}
	envelope, err := m.Envelope.Apply(emg.Signal{}, s)
	return &MuscleReport{Clean: s, Envelope: envelope}, err
}

func (m Muscles) normalize(envelope emg.Signal) (emg.Signal, error) {
	if len(m.MVC) == 0 {
		return envelope, nil
	}
	var envelopes []emg.Signal
	for i, raw := range m.MVC {
		r, err := m.condition(raw)
		if err != nil {
			return emg.Signal{}, fmt.Errorf("contraction %d: %w", i, err)
		}
		envelopes = append(envelopes, r.Envelope)
	}
	mvc, err := filter.FitMVC(envelopes...)
	if err != nil {
		return emg.Signal{}, err
	}
	if c := slices.Index(mvc.Gain, 0); c >= 0 {
		return emg.Signal{}, fmt.Errorf("%w: channel %d is flat in every contraction; record its maximum, or leave it out with filter.Channels", emg.ErrEmpty, c)
	}
	return mvc.Apply(envelope, envelope)
}

func (r *MuscleReport) measureAmplitude(m *Muscle, c int) error {
	envelope, err := r.Envelope.Channel(nil, c)
	if err = cmp.Or(r.Envelope.Validate(), err); err != nil {
		return fmt.Errorf("the envelope: %w", err)
	}
	m.MeanEnvelope, m.PeakEnvelope = stat.Mean(envelope, nil), slices.Max(envelope)

	clean, _ := r.Clean.Channel(nil, c) // c is in range
	m.RMS, m.SNR = floats.Norm(clean, 2)/math.Sqrt(float64(len(clean))), math.NaN()
	var active int64
	for _, burst := range m.Bursts {
		active += burst.Len()
	}
	if m.Active = emg.Duration(active, r.Clean.Rate); min(active, int64(len(clean))-active) < 2 {
		return nil
	}
	snr, err := feature.SNR(emg.Signal{Data: clean, Channels: 1, Rate: r.Clean.Rate}, m.Bursts)
	if err == nil {
		m.SNR = snr[0]
	}
	return err
}
