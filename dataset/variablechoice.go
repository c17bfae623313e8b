package dataset

import (
	"fmt"
	"slices"
	"strings"
)

// signalVariable returns the index of the variable that holds the signal.
func (s *source) signalVariable(vars []variable) (int, error) {
	if s.opt.Variable != "" {
		return namedVariable(vars, s.opt.Variable)
	}
	if len(s.opt.Columns) > 0 { // a vector for each channel
		if i, err := namedVariable(vars, s.opt.Columns[0]); err == nil && vars[i].isVector() {
			return i, nil
		}
	}
	candidates := signalCandidates(vars, s.opt.LabelColumn)
	if len(candidates) == 0 {
		return 0, fmt.Errorf("%w: no array of real numbers among %s", ErrMissing, listVariables(vars, nil))
	}
	roles := make([]Role, len(vars))
	hasMatrix := slices.ContainsFunc(candidates, func(i int) bool { return !vars[i].isVector() })
	for _, i := range candidates {
		if roles[i] = vars[i].role(); hasMatrix && vars[i].isTargets() {
			roles[i] = RoleLabel
		}
	}
	best := candidates
	for _, wanted := range [][]Role{{RoleEMG}, {RoleSignal}, {RoleMotion, RoleOther, RoleCounter}} {
		if some := slices.DeleteFunc(slices.Clone(candidates), func(i int) bool { return !slices.Contains(wanted, roles[i]) }); len(some) > 0 {
			best = some
			break
		}
	}
	// A likelier variable that cannot be read must not give way to a lesser one.
	for _, v := range vars {
		if role := roles[best[0]]; role != RoleEMG && v.isForeign() && (role != RoleSignal || v.role() == RoleEMG) {
			return 0, fmt.Errorf("%w, or choose another with Options.Variable", v.expectSignal())
		}
	}
	if len(best) > 1 {
		return 0, fmt.Errorf("%w: the signal could be %s; choose with Options.Variable, or join vectors with Options.Columns",
			ErrAmbiguous, listVariables(vars, best))
	}
	signal := best[0]
	if others := slices.DeleteFunc(candidates, func(i int) bool { return i == signal || vars[i].isVector() }); len(others) > 0 {
		s.warnf("the signal is %s; Options.Variable can choose %s", vars[signal], listVariables(vars, others))
	}
	return signal, nil
}

// signalCandidates returns the arrays of numbers, without those that are short
// enough beside the largest to be settings, or a value for each of its channels.
func signalCandidates(vars []variable, labels string) (candidates []int) {
	var largest variable
	for _, v := range vars {
		if v.open != nil && v.len > largest.len {
			largest = v
		}
	}
	const settings = 16
	short := int64(1)
	if largest.len > 1 {
		long := slices.Max(largest.dims)
		short = max(1, min(max(settings, largest.len/long), long/2))
	}
	for i, v := range vars {
		if v.open != nil && !v.is(labels) && (v.len > short || v.len > 0 && !v.isVector() && len(v.dims) > 0) {
			candidates = append(candidates, i)
		}
	}
	return candidates
}

func namedVariable(vars []variable, name string) (int, error) {
	var found []int
	for i, v := range vars {
		if v.path == name {
			found = []int{i}
			break
		}
		// The name of a struct or a cell stands for the arrays in it.
		if inside, ok := strings.CutPrefix(v.path, name); v.is(name) || ok && strings.IndexAny(inside, ".({/") == 0 && v.open != nil && v.len > 1 {
			found = append(found, i)
		}
	}
	switch {
	case len(found) == 0:
		return 0, fmt.Errorf("%w: Options.Variable is %q, which is not among %s", ErrMissing, name, listVariables(vars, nil))
	case len(found) > 1:
		return 0, fmt.Errorf("%w: %q could be %s; choose with Options.Variable", ErrAmbiguous, name, listVariables(vars, found))
	}
	return found[0], vars[found[0]].expectSignal()
}

// listVariables names the first of some variables, or of all, for a message.
func listVariables(vars []variable, some []int) string {
	const most = 16
	n := len(some)
	if some == nil {
		n = len(vars)
	}
	var parts []string
	for i := range min(n, most) {
		if some != nil {
			i = some[i]
		}
		parts = append(parts, vars[i].String())
	}
	if n > most {
		parts = append(parts, fmt.Sprintf("and %d more", n-most))
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
