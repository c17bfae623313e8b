package postproc

import (
	"fmt"
	"maps"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
)

const (
	longestMeasured = 10 * time.Second
	mostMeasured    = 1 << 19 // samples, whatever the rate
)

// Over returns the stage that gives each block to decide, such as the Stage of
// any recogniser, and adds to each decision the strength within its span. Of a
// longer span, the last 10 s count. A gesture that is decided over 10 s after its
// end may be an error, since its samples are no longer kept.
func (p Proportional) Over(decide emg.Stage[emg.Signal, emg.Decision]) emg.Stage[emg.Signal, Command] {
	if decide == nil {
		return emg.Fail[emg.Signal, Command](fmt.Errorf("%w: the stage that decides is nil", emg.ErrConfig))
	}
	if err := p.Validate(); err != nil {
		return emg.Fail[emg.Signal, Command](err)
	}
	p.ByGesture = maps.Clone(p.ByGesture)
	m := &strengthMeter{settings: p, decide: decide}
	m.measure = m.command
	return m
}

type strengthMeter struct {
	settings Proportional
	decide   emg.Stage[emg.Signal, emg.Decision]
	format   emg.Format
	history  []float64  // a ring of the summed absolute values of the samples before block
	block    emg.Window // of the call in progress; between calls, only its Start counts
	decided  bool       // whether that call has given a decision
	emit     func(Command) error
	measure  func(emg.Decision) error // made once, so that Process does not allocate
}

func (m *strengthMeter) Process(block emg.Signal, emit func(Command) error) error {
	format := m.format
	if err := format.Admit(block); err != nil {
		return err
	}
	if size := 2 * int(min(max(longestMeasured.Seconds()*block.Rate, 1), mostMeasured)); len(m.history) != size {
		m.history = make([]float64, size)
	}
	before := m.format
	m.format, m.block.Signal, m.emit, m.decided = format, block, emit, false
	err := m.decide.Process(block, m.measure)
	m.block.Signal = emg.Signal{}
	if err != nil && !m.decided { // the block is rejected
		m.format = before
		return err
	}
	for i := max(0, block.Len()-len(m.history)); i < block.Len(); i++ {
		m.history[(m.block.Start+int64(i))%int64(len(m.history))] = floats.Norm(block.Sample(i), 1)
	}
	m.block.Start += int64(block.Len())
	return err
}

func (m *strengthMeter) Flush(emit func(Command) error) error {
	m.emit = emit
	err := m.decide.Flush(m.measure)
	m.format, m.block = emg.Format{}, emg.Window{}
	return err
}

func (m *strengthMeter) command(d emg.Decision) error {
	m.decided = true
	if err := validateDecision(d); err != nil {
		return err
	}
	if !d.Label.IsGesture() {
		return m.emit(Command{Decision: d})
	}
	kept := int64(len(m.history))
	span := d.Span.Intersect(emg.Span{End: m.block.Span().End})
	span.Start = max(span.Start, span.End-kept/2)
	if span.Empty() || span.Start < m.block.Start-kept {
		return fmt.Errorf("%w: at sample %d, the span %v of a gesture has no recent samples to measure its strength on",
			emg.ErrEmpty, m.block.Start, d.Span)
	}
	sum := 0.0
	for i := span.Start; i < span.End; i++ {
		if i < m.block.Start {
			sum += m.history[i%kept]
		} else {
			sum += floats.Norm(m.block.Sample(int(i-m.block.Start)), 1)
		}
	}
	return m.emit(Command{d, m.settings.strength(d.Label, sum/float64(span.Len())/float64(m.format.Channels))})
}
