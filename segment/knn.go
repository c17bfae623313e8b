package segment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// KNN is the nearest-neighbour [Detector] of Mendes, Simão and Neto (2019), for
// a raw signal. It must be trained.
//
// A window's features are log(1 + variance/baseline) for each channel, and it is
// active unless enough of its five nearest examples are rest. A burst runs from
// the end of the last quiet window to the start of the next.
type KNN struct {
	Baseline Baseline
	Window   time.Duration // 0 means 500 ms; a shorter one finds onsets more exactly
	Stride   time.Duration // from one window to the next; 0 means 25 ms
	MinOff   time.Duration // shorter pauses are bridged
	MinOn    time.Duration // shorter bursts are then dropped
	// Model is what Train sets. Any classifier of the same features will do.
	Model classify.Classifier
	// RestShare is the least share of the vote that makes a window rest; 0 means
	// half. If it is 0 and under half of the examples are rest, Train sets it to
	// their share, so that rest and activity weigh the same.
	RestShare float64
}

// Train returns k with a Model of the trials' windows, which overlap by half. It
// reads the trials as [Genetic.Train] does.
func (k KNN) Train(ctx context.Context, trials []emg.Trial) (_ KNN, err error) {
	if k.Baseline, err = trainingBaseline(k.Baseline, k.gauge(), trials); err != nil {
		return KNN{}, err
	}
	var (
		s      knnScanner
		set    classify.Set
		counts [2]int // by label
	)
	for _, trial := range trials {
		if _, err := s.meter.start(k.gauge(), k.Baseline.fixed(), trial.Format()); err != nil {
			return KNN{}, err
		}
		s.stride = s.meter.size / 2
		s.windows(emg.Window{Signal: trial.Signal}, func(features []float64, span emg.Span) {
			if active, ok := truth(trial, span); ok {
				label := emg.Rest
				if active {
					label++
				}
				set.Add(features, label)
				counts[label]++
			}
		})
	}
	if err := cmp.Or(ctx.Err(), checkBothKinds(counts[0], counts[1])); err != nil {
		return KNN{}, err
	}
	if k.Model, err = (classify.KNN{}).Train(ctx, set); err != nil {
		return KNN{}, err
	}
	if k.RestShare == 0 && counts[0] < counts[1] {
		k.RestShare = float64(counts[0]) / float64(counts[0]+counts[1])
	}
	return k, nil
}

// Fit returns k with the Baseline of some recordings, as [DoubleThreshold.Fit]
// does. A trained Model thus carries over to another sitting.
func (k KNN) Fit(rest ...emg.Signal) (_ KNN, err error) {
	if k.Baseline, err = k.Baseline.fit(k.gauge(), rest); err != nil {
		return KNN{}, err
	}
	return k, nil
}

// Spans returns the bursts in a recording.
func (k KNN) Spans(dst []emg.Span, src emg.Signal) ([]emg.Span, error) {
	return spans(&knnScanner{KNN: k}, dst, src)
}

// Events returns the stage that finds the bursts in a stream.
func (k KNN) Events() emg.Stage[emg.Signal, Event] { return &watcher{scanner: &knnScanner{KNN: k}} }

// Stage returns the stage that emits the active part of each window, which must
// be no shorter than Window.
func (k KNN) Stage() emg.Stage[emg.Window, emg.Window] { return cutterOf(&knnScanner{KNN: k}) }

func (k KNN) gauge() gauge {
	return gauge{field: "Window", window: cmp.Or(k.Window, 500*time.Millisecond)}
}

type knnScanner struct {
	KNN
	meter            meter
	stride           int
	restScore        int // the index of rest among the scores
	features, scores []float64
}

func (s *knnScanner) start(f emg.Format) (t timing, err error) {
	if s.Model == nil {
		return t, fmt.Errorf("%w: the KNN detector has no Model; use what Train returns", emg.ErrConfig)
	}
	if s.restScore = slices.Index(s.Model.Labels(), emg.Rest); s.restScore < 0 {
		return t, fmt.Errorf("%w: the Model has the classes %v; one must be rest", emg.ErrLabel, s.Model.Labels())
	}
	if err := s.Validate(); err != nil {
		return t, err
	}
	if s.stride, err = bufferSamples("Stride", cmp.Or(s.Stride, 25*time.Millisecond), f, 1); err != nil {
		return t, err
	}
	t = timing{minOn: s.MinOn, minOff: s.MinOff}
	t.fewest, err = s.meter.start(s.gauge(), s.Baseline, f)
	return t, err
}

func (s *knnScanner) scan(block emg.Window, t *trigger) (failure error) {
	s.windows(block, func(features []float64, span emg.Span) {
		scores, err := s.Model.Scores(s.scores[:0], features)
		if err == nil {
			s.scores, err = scores, emg.ValidateVector(scores, len(s.Model.Labels()))
		}
		switch {
		case err != nil:
			failure = fmt.Errorf("the detector's Model: %w", err)
		case scores[s.restScore] < cmp.Or(s.RestShare, 0.5) && slices.Max(features) > 0:
			t.active(span.Start+int64(s.stride), span.End)
		default:
			t.quiet(span.End, span.End)
		}
	})
	return failure
}

// windows shows visit the features of each window that ends in block.
func (s *knnScanner) windows(block emg.Window, visit func(features []float64, span emg.Span)) {
	size, stride, width := int64(s.meter.size), int64(s.stride), int64(block.Channels)
	s.meter.each(block, func(rows []float64, end int64) {
		for i := (stride - (end-size)%stride) % stride; i*width < int64(len(rows)); i += stride {
			s.features = s.features[:0]
			for c, weight := range s.meter.rest.weights {
				s.features = append(s.features, math.Log1p(rows[int(i*width)+c]*weight))
			}
			visit(s.features, emg.Span{Start: end + i - size, End: end + i})
		}
	})
}
