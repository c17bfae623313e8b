package tree

import "iter"

// Each yields what read makes of each source that find returns, or else the
// error of find. The loop may go on past a source that fails.
func Each[S, P any](find func() ([]S, error), read func(S) (P, error)) iter.Seq2[P, error] {
	return func(yield func(P, error) bool) {
		sources, err := find()
		if err != nil {
			var none P
			yield(none, err)
			return
		}
		for _, s := range sources {
			if !yield(read(s)) {
				return
			}
		}
	}
}

// All collects a sequence, and stops at its first error.
func All[P any](seq iter.Seq2[P, error]) ([]P, error) {
	var all []P
	for p, err := range seq {
		if err != nil {
			return nil, err
		}
		all = append(all, p)
	}
	return all, nil
}
