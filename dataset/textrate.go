package dataset

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/emg"
)

var timeUnits = []struct {
	name      *regexp.Regexp
	perSecond float64
}{
	{anyWord(`s|secs?|seconds?`), 1},
	{anyWord(`ms|msecs?|millis|milliseconds?`), 1e3},
	{anyWord(`us|usecs?|micros|microseconds?`), 1e6},
	{anyWord(`ns|nanos|nanoseconds?`), 1e9},
}

// clockUnit returns how many of the unit that a text names make a second, or 0.
func clockUnit(text string) float64 {
	for _, u := range timeUnits {
		if u.name.MatchString(nameWords(text)) {
			return u.perSecond
		}
	}
	return 0
}

// clockRate returns the rate that a clock shows, or 0 and the reason.
func clockRate(c table.Column) (rate float64, assumed bool, reason string) {
	const longestStep = 0.02 // in milliseconds it would mean 50 kHz
	step, doubt := c.Step()
	perSecond := cmp.Or(clockUnit(c.Unit), clockUnit(c.Name))
	switch {
	case step == 0:
		return 0, false, "are irregular"
	case perSecond > 0:
	case c.OfDay:
		perSecond = 1
	case c.Min > firstEpoch: // a Unix time shows its unit by its size
		if perSecond = math.Pow(1000, math.Floor(math.Log10(c.Min/firstEpoch)/3)); c.Min > 4*firstEpoch*perSecond {
			return 0, false, "have no unit"
		}
	case step <= longestStep:
		perSecond, assumed = 1, true
	default:
		return 0, false, fmt.Sprintf("go up by %.6g, but have no unit", step)
	}
	rate = perSecond / step
	if rate*0 != 0 {
		return 0, false, "are too close"
	}
	for digits := range 12 { // the roundest rate that fits
		if round, _ := strconv.ParseFloat(strconv.FormatFloat(rate, 'e', digits, 64), 64); math.Abs(round-rate) <= rate*(doubt+1e-12) {
			return round, assumed, ""
		}
	}
	return rate, assumed, ""
}

// A textClock is the clock of a column.
type textClock struct {
	column  int // -1 for none
	rate    float64
	assumed bool // whether its unit is taken to be seconds
	decides bool // whether nothing else gives the rate
}

// assignRates gives each column its own rate, or else that of the notes, or
// else that of its clock: the nearest on its left, or the first.
func (s *source) assignRates(t *table.Table, columns []Column) []textClock {
	stated := t.Notes.Rates()
	clocks := make([]textClock, len(columns))
	current := textClock{column: -1}
	for j, c := range columns {
		if c.Role == RoleClock && t.Columns[j].Numbers > 0 {
			rate, assumed, reason := clockRate(t.Columns[j])
			if reason != "" && s.noRate == "" {
				s.noRate = fmt.Sprintf(", and the times in %s %s", c, reason)
			}
			if rate > 0 || current.rate == 0 || columns[j-1].Role != RoleClock {
				current = textClock{column: j, rate: rate, assumed: assumed}
			}
		}
		clocks[j] = current
	}
	first := slices.IndexFunc(clocks, func(c textClock) bool { return c.column >= 0 })
	for j := range columns {
		if j < first {
			clocks[j] = clocks[first]
		}
		if columns[j].Rate = t.Columns[j].Rate; columns[j].Rate == 0 && len(stated) == 1 {
			columns[j].Rate = stated[0]
		}
		if columns[j].Rate == 0 {
			columns[j].Rate, clocks[j].decides = clocks[j].rate, s.opt.Rate == 0
		}
	}
	if len(stated) > 1 {
		s.noRate = fmt.Sprintf(" for the channels, but several above them: %v Hz", stated)
	}
	return clocks
}

// A pace watches a clock or a counter for lost samples.
type pace struct {
	column  int     // -1 for none
	step    float64 // 0 if it has no constant one
	counter bool
	ofDay   bool
	decides bool // whether the rate rests on it
	due     float64
}

// newPace chooses the column to watch for the given channel.
func (s *source) newPace(t *table.Table, columns []Column, clocks []textClock, channel int) pace {
	clock := clocks[channel]
	if clock.rate == 0 {
		for j, c := range columns {
			if c.Role == RoleCounter && t.Columns[j].Counts() {
				return pace{column: j, step: 1, counter: true, due: math.NaN()}
			}
		}
	}
	if clock.column < 0 || t.Columns[clock.column].OfDay && !clock.decides {
		return pace{column: -1}
	}
	switch c := columns[clock.column]; {
	case clock.decides && clock.assumed:
		s.warnf("the rate of %g Hz takes the times in %s for seconds", clock.rate, c)
	case clock.rate > 0 && s.opt.Rate == 0 && math.Abs(clock.rate-s.rate) > s.rate/50:
		s.warnf("the file states %g Hz, but the times in %s give %g Hz", s.rate, c, clock.rate)
	}
	step, _ := t.Columns[clock.column].Step()
	return pace{column: clock.column, step: step, ofDay: t.Columns[clock.column].OfDay, decides: clock.decides, due: math.NaN()}
}

// keeps reports whether the next value, which may be NaN, is on time.
func (p *pace) keeps(v float64) bool {
	const day = 24 * 60 * 60
	late := v - p.due
	if notFinite(v) {
		p.due += p.step
		return true
	}
	p.due = v + p.step
	switch {
	case !(math.Abs(late) > p.step/2):
		return true
	case p.counter:
		return late < 0 // it wraps
	case p.ofDay:
		return math.Abs(late+day) <= p.step/2
	}
	return v < firstEpoch && math.Abs(late) <= 1e-5*v && p.step != math.Trunc(p.step) // six digits no longer resolve the step
}

// broken reports a value that is not on time, and stops watching.
func (p *pace) broken(s *source, place string) error {
	if p.decides {
		return fmt.Errorf("%w: %w: the times in column %d turn irregular at %s, so they give no rate; set Options.Rate",
			ErrAmbiguous, emg.ErrRate, p.column+1, place)
	}
	s.warnf("column %d first jumps at %s; samples may be lost", p.column+1, place)
	p.step = 0
	return nil
}
