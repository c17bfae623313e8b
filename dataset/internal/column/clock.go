package column

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

var timeUnits = []struct {
	name      *regexp.Regexp
	perSecond float64
}{
	{wholeWord(`s|secs?|seconds?`), 1},
	{wholeWord(`ms|msecs?|millis|milliseconds?`), 1e3},
	{wholeWord(`us|usecs?|micros|microseconds?`), 1e6},
	{wholeWord(`^min$|time min|minutes`), 1.0 / 60},
	{wholeWord(`^hrs?$|hours`), 1.0 / 3600},
	{wholeWord(`ns|nanos|nanoseconds?`), 1e9},
}

// wholeWord is anyWord where a letter beyond ASCII does not end a word.
func wholeWord(words string) *regexp.Regexp { return regexp.MustCompile(`(^| )(` + words + `)( |$)`) }

// clockUnit returns how many of the unit that a text names make a second, or 0.
func clockUnit(text string) float64 {
	if text == "" {
		return 0
	}
	words := Words(text)
	for _, u := range timeUnits {
		if u.name.MatchString(words) {
			return u.perSecond
		}
	}
	return 0
}

// clockRate returns the rate that a clock shows, or 0 and the reason.
func clockRate(c Column) (rate float64, assumed bool, reason string) {
	const longestStep = 0.02 // in milliseconds it would mean 50 kHz
	step, doubt := c.Step()
	perSecond := cmp.Or(clockUnit(c.Unit), clockUnit(c.Name))
	switch {
	case step == 0:
		return 0, false, "are irregular"
	case perSecond > 0:
	case c.OfDay:
		perSecond = 1
	case c.Min > FirstEpoch: // a Unix time shows its unit by its size
		if perSecond = math.Pow(1000, math.Floor(math.Log10(c.Min/FirstEpoch)/3)); c.Min > 4*FirstEpoch*perSecond {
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

// A columnClock is the clock of a column.
type columnClock struct {
	column  int // -1 for none
	rate    float64
	assumed bool // whether its unit is taken to be seconds
	decides bool // whether nothing else gives the rate
}

// assignRates gives each column its own rate, or else that of the notes, or
// else that of its clock: the nearest on its left, or the first.
func (s *selector) assignRates() []columnClock {
	stated, columns := s.Rates, s.Columns
	clocks := make([]columnClock, len(columns))
	current := columnClock{column: -1}
	for j, c := range columns {
		if c.Role == Clock && columns[j].Numbers > 0 {
			rate, assumed, reason := clockRate(columns[j])
			if reason != "" && s.NoRate == "" {
				s.NoRate = fmt.Sprintf(", and the times in %s %s", c, reason)
			}
			if rate > 0 || current.rate == 0 || columns[j-1].Role != Clock {
				current = columnClock{column: j, rate: rate, assumed: assumed}
			}
		}
		clocks[j] = current
	}
	first := slices.IndexFunc(clocks, func(c columnClock) bool { return c.column >= 0 })
	for j := range columns {
		if j < first {
			clocks[j] = clocks[first]
		}
		if columns[j].OwnRate = columns[j].Rate > 0; !columns[j].OwnRate && len(stated) == 1 {
			columns[j].Rate = stated[0]
		}
		if columns[j].Rate == 0 {
			columns[j].Rate, clocks[j].decides = clocks[j].rate, s.opt.Rate == 0
		}
	}
	if len(stated) > 1 {
		s.NoRate = fmt.Sprintf(" for the channels, but several above them: %v Hz", stated)
	}
	return clocks
}

// A Pace watches a clock or a counter for lost samples.
type Pace struct {
	Column  int     // -1 for none
	Step    float64 // 0 if it has no constant one
	counter bool
	OfDay   bool
	decides bool // whether the rate rests on it
	due     float64
}

// newPace chooses the column to watch for a channel with the given clock and rate.
func (s *selector) newPace(clock columnClock, rate float64) Pace {
	columns := s.Columns
	if clock.rate == 0 {
		for j, c := range columns {
			if c.Role == Counter && columns[j].Counts() {
				return Pace{Column: j, Step: 1, counter: true, due: math.NaN()}
			}
		}
	}
	if clock.column < 0 || s.Joined && !clock.decides || columns[clock.column].OfDay && !clock.decides {
		return Pace{Column: -1}
	}
	switch c := columns[clock.column]; {
	case clock.decides && clock.assumed:
		s.warnf("the rate of %g Hz takes the times in %s for seconds", clock.rate, c)
	case clock.rate > 0 && s.opt.Rate == 0 && math.Abs(clock.rate-rate) > rate/50:
		s.warnf("the file states %g Hz, but the times in %s give %g Hz", rate, c, clock.rate)
	}
	step, _ := columns[clock.column].Step()
	return Pace{Column: clock.column, Step: step, OfDay: columns[clock.column].OfDay, decides: clock.decides, due: math.NaN()}
}

// OnTime reports whether the next value, which may be NaN, is on time.
func (p *Pace) OnTime(v float64) bool {
	const day = 24 * 60 * 60
	late := v - p.due
	if v*0 != 0 {
		p.due += p.Step
		return true
	}
	p.due = v + p.Step
	switch {
	case !(math.Abs(late) > p.Step/2):
		return true
	case p.counter:
		return late < 0 // it wraps
	case p.OfDay:
		return math.Abs(late+day) <= p.Step/2
	}
	return v < FirstEpoch && math.Abs(late) <= 1e-5*v && p.Step != math.Trunc(p.Step) // six digits no longer resolve the step
}

// Broken reports a value that is not on time, and stops watching.
func (p *Pace) Broken(location string, warnf func(string, ...any)) error {
	if p.decides {
		return fmt.Errorf("%w: %w: the times in column %d turn irregular at %s, so they give no rate; set Options.Rate",
			input.ErrAmbiguous, emg.ErrRate, p.Column+1, location)
	}
	warnf("column %d first jumps at %s; samples may be lost", p.Column+1, location)
	p.Step = 0
	return nil
}
