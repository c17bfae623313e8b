package trigno

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// minDropout is the zeros in a row that noise does not make. A lost packet has more.
const minDropout = 8

func newDecoder(s setup, timeout time.Duration, report func(error)) emg.Stage[[]byte, emg.Signal] {
	rows := device.Frames{Channels: slots, Rate: s.rate, Type: device.Float32, BigEndian: s.bigEndian}
	return emg.Then[[]byte, emg.Signal, emg.Signal](rows.Stage(report), &picker{setup: s, timeout: timeout, report: report})
}

// A picker takes the wanted columns, and makes NaN of their dropouts. It holds back the
// samples that may be the start of one.
type picker struct {
	setup
	timeout time.Duration // for a channel to have a value other than zero
	report  func(error)

	samples int64
	live    [slots]bool // the channel has had a value other than zero
	zeros   [slots]int  // in a row since, up to minDropout
	data    []float64
}

func (p *picker) Process(rows emg.Signal, emit func(emg.Signal) error) error {
	patience := int64(math.Ceil(p.timeout.Seconds() * p.rate))
	for i := range rows.Len() {
		for c, column := range p.columns {
			p.put(c, rows.Data[i*slots+column])
		}
		if p.samples++; p.samples == patience {
			if err := p.checkSilence(); err != nil {
				return err
			}
		}
	}
	held := 0
	for _, n := range p.zeros {
		held = max(held, n%minDropout)
	}
	return p.send(len(p.data)-held*len(p.columns), emit)
}

// checkSilence reports the channels that have had only zeros. It is an error if all have.
func (p *picker) checkSilence() error {
	var silent []string
	for c, name := range p.names {
		if !p.live[c] {
			silent = append(silent, name)
		}
	}
	if silent == nil {
		return nil
	}
	err := fmt.Errorf("%w: only zeros came for %v from %s; check that each is paired, on and in range", device.ErrMissing, p.timeout, strings.Join(silent, ", "))
	if len(silent) == len(p.names) {
		return err
	}
	p.report(err)
	return nil
}

func (p *picker) put(c int, value float64) {
	switch {
	case value != 0 || !p.live[c]:
		p.live[c], p.zeros[c] = value != 0, 0
	case p.zeros[c] == minDropout:
		value = math.NaN()
	default:
		if p.zeros[c]++; p.zeros[c] < minDropout {
			break
		}
		value = math.NaN()
		for back := 1; back < minDropout; back++ {
			p.data[len(p.data)-back*len(p.columns)] = value
		}
		p.report(fmt.Errorf("%w: at sample %d: %s dropped out; check its charge and range", device.ErrMissing, p.samples+1-minDropout, p.names[c]))
	}
	if math.IsInf(value, 0) {
		value = math.NaN()
	}
	p.data = append(p.data, value)
}

func (p *picker) send(values int, emit func(emg.Signal) error) (err error) {
	if values > 0 {
		err = emit(emg.Signal{Data: p.data[:values], Channels: len(p.columns), Rate: p.rate})
		p.data = append(p.data[:0], p.data[values:]...)
	}
	return err
}

func (p *picker) Flush(emit func(emg.Signal) error) error {
	p.samples, p.live, p.zeros = 0, [slots]bool{}, [slots]int{}
	return p.send(len(p.data), emit)
}
