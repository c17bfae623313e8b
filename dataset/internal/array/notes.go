package array

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/input"
)

// The names of the variables that describe a signal, in lower case and with
// nothing but their letters.
var (
	rateName  = regexp.MustCompile(`^(s?emg)?(fs|sr|sf|hz|srate|sfreq|fsamp(le)?|rate|freq(uency)?|samp(le|ling)?(rate|freq(uency)?))(s?emg)?(hz)?$`)
	namesName = regexp.MustCompile(`^(s?emg)?((ch|chan|channel|column|col|signal|sensor)?(names?|labels?)|channels?|columns|muscles?)$`)
	unitsName = regexp.MustCompile(`^(s?emg)?units?$`)
)

// notesOn returns the variables with such a name that lie nearest to the signal.
func notesOn(signal variable, vars []variable, name *regexp.Regexp, fits func(variable) bool) (nearest []variable) {
	best := 0
	for _, v := range vars {
		parent, own := v.split()
		if v.path == signal.path || !fits(v) || !name.MatchString(strings.ReplaceAll(column.Words(own), " ", "")) {
			continue
		}
		// One in the signal's own struct, or above it, goes before one in a side branch.
		near := 2 * v.nearness(signal)
		if strings.HasPrefix(signal.path, parent) {
			near++
		} else if role := column.RoleOf(parent); role == column.Motion || role == column.Biosignal {
			continue
		}
		if near > best {
			best, nearest = near, nil
		}
		if near == best {
			nearest = append(nearest, v)
		}
	}
	return nearest
}

// describeChannels fills in the rates, names and units that other variables give,
// as one value for all the channels or one for each.
func describeChannels(s *format.File, channels []column.Column, signal variable, vars []variable) error {
	n := int64(len(channels))
	if err := stateRates(s, channels, notesOn(signal, vars, rateName, func(v variable) bool {
		return v.open != nil && v.fields == nil && (v.len == 1 || v.len == n)
	})); err != nil {
		return err
	}
	for _, note := range []struct {
		name *regexp.Regexp
		len  int64
		set  func(*column.Column, string)
	}{
		{namesName, n, func(c *column.Column, name string) { c.Name = name }},
		{unitsName, 1, func(c *column.Column, unit string) { c.Unit = unit }},
	} {
		found := notesOn(signal, vars, note.name, func(v variable) bool { return v.texts != nil && (v.len == n || v.len == note.len) })
		if len(found) == 0 || signal.fields != nil {
			continue
		}
		texts, err := found[0].texts()
		if err != nil {
			return err
		}
		for i := range channels {
			note.set(&channels[i], strings.TrimSpace(texts[i%len(texts)]))
		}
	}
	return nil
}

func stateRates(s *format.File, channels []column.Column, notes []variable) error {
	var rates []float64
	var from variable
	for _, v := range notes {
		stated, err := v.first(v.len)
		switch {
		case err != nil:
			return err
		case slices.ContainsFunc(stated, func(rate float64) bool { return !(rate > 0) || math.IsInf(rate, 0) }):
		case rates == nil:
			rates, from = stated, v
		case column.SameRate(rates[0], stated[0]):
		case s.Rate != 0:
			return nil
		default:
			return fmt.Errorf("%w: %w: %q gives %g Hz and %q %g Hz; set Options.Rate", input.ErrAmbiguous, emg.ErrRate, from.path, rates[0], v.path, stated[0])
		}
	}
	for i := 0; rates != nil && i < len(channels); i++ {
		channels[i].Rate = rates[i%len(rates)]
	}
	return nil
}
