package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/internal/winstat"
	"github.com/semg-go/semg/internal/scratch"
)

// extractor is a Set laid out for one channel count, with its memory.
type extractor struct {
	steps     []step
	shape     shape   // of the whole set
	neediest  Feature // the one that needs shape.samples
	threshold float64 // of the fused pass
	analysis  Analysis
}

// step fills the next columns of the vector.
type step struct {
	columns int
	feature Feature // nil if the columns are a copy from the fused pass
	from    int     // where such a copy starts
}

// plan checks s and lays it out.
func (e *extractor) plan(s Set, format emg.Format) error {
	if len(s) == 0 {
		return fmt.Errorf("%w: the set has no features", emg.ErrConfig)
	}
	if err := format.Validate(); err != nil {
		return err
	}
	if format.Channels > maxChannels {
		return fmt.Errorf("%w: %d; features take at most %d", emg.ErrChannels, format.Channels, maxChannels)
	}
	e.steps, e.shape, e.threshold = e.steps[:0], shape{}, firstThreshold(s)
	for i, f := range s {
		if f == nil {
			return fmt.Errorf("%w: feature %d of the set is nil", emg.ErrConfig, i)
		}
		sh, err := f.shape(format.Channels)
		if err != nil {
			return err
		}
		if sh.samples > e.shape.samples {
			e.shape.samples, e.neediest = sh.samples, f
		}
		if e.shape.columns += sh.columns; e.shape.columns > maxColumns {
			return fmt.Errorf("%w: the set has over %d columns; use fewer features or channels", emg.ErrConfig, maxColumns)
		}
		if row, ok := fusedRow(f, e.threshold); ok {
			e.addCopy(int(row)*format.Channels, sh.columns)
		} else {
			e.steps = append(e.steps, step{columns: sh.columns, feature: f})
		}
	}
	return nil
}

// addCopy joins the copy to the step before if it follows on from that.
func (e *extractor) addCopy(from, columns int) {
	if n := len(e.steps); n > 0 {
		if last := &e.steps[n-1]; last.feature == nil && last.from+last.columns == from {
			last.columns += columns
			return
		}
	}
	e.steps = append(e.steps, step{columns: columns, from: from})
}

// extract takes a signal of the planned format.
func (e *extractor) extract(dst []float64, src *emg.Signal) ([]float64, error) {
	dst, err := e.fill(dst, src)
	e.analysis.signal.Data = nil // the caller's memory is not ours to keep
	return dst, err
}

func (e *extractor) fill(dst []float64, src *emg.Signal) ([]float64, error) {
	a := &e.analysis
	if err := a.load(src, e.threshold); err != nil {
		return nil, err
	}
	if a.samples < e.shape.samples {
		return nil, fmt.Errorf("%w: %s needs %d samples, but the window has %d",
			emg.ErrTooShort, e.neediest.names(src.Channels)[0], e.shape.samples, a.samples)
	}
	dst = scratch.Resize(dst, e.shape.columns)
	rest := dst
	for _, s := range e.steps {
		if s.feature == nil {
			copy(rest[:s.columns], a.fused[s.from:])
		} else if err := extractFinite(rest[:s.columns:s.columns], s.feature, a); err != nil {
			return nil, err
		}
		rest = rest[s.columns:]
	}
	return dst, nil
}

func extractFinite(dst []float64, f Feature, a *Analysis) error {
	if err := f.extract(dst, a); err != nil {
		return err
	}
	for i, v := range dst {
		if v*0 != 0 {
			return fmt.Errorf("%w: %s is %v", emg.ErrNonFinite, f.names(a.signal.Channels)[i], v)
		}
	}
	return nil
}

// firstThreshold returns that of the first ZC or SSC, or 0.
func firstThreshold(s Set) float64 {
	for _, f := range s {
		switch f := f.(type) {
		case ZC:
			return f.Threshold
		case SSC:
			return f.Threshold
		}
	}
	return 0
}

// fusedRow returns where a fused pass at this threshold leaves f, if it does.
func fusedRow(f Feature, threshold float64) (row winstat.Row, ok bool) {
	switch f := f.(type) {
	case ZC:
		return winstat.ZC, f.Threshold == threshold
	case SSC:
		return winstat.SSC, f.Threshold == threshold
	case Statistic:
		switch f {
		case RMS:
			return winstat.RMS, true
		case MAV:
			return winstat.MAV, true
		case MAVSLP:
			return winstat.Slope, true
		case WL:
			return winstat.Length, true
		}
	}
	return 0, false
}
