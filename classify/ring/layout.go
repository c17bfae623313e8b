package ring

import (
	"math"

	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/filter"
)

// Features returns what a [Model] takes of each window: each channel's log
// envelope, its correlations with the next two channels, and that with its own last
// sample. The floor is the envelope's; a tenth of the quietest channel's deviation suits.
func Features(floor float64) feature.Set {
	return feature.Set{feature.LogEnvelope{Floor: floor}, feature.Correlation{Apart: 1}, feature.Correlation{Apart: 2}, feature.Correlation{Lag: 1}}
}

// A vector has one ring of values for each kind of feature, the levels first.
const kinds = 4

// apart says which other channel each kind involves.
var apart = [kinds]int{0, 1, 2, 0}

// partner returns the second channel of feature i among those of n channels.
func partner(i, n int) int { return (i%n + apart[i/n]) % n }

// dayVariance returns that of feature i's class mean from one sitting to the next.
func dayVariance(i, n int) float64 { return daySpread[i/n] * daySpread[i/n] }

// usable sets use to 1 for the features that tell something, and to 0 for those of
// a lost channel or of a channel paired with itself. It returns how many are 1.
func usable(use []float64, lost []bool) (count float64) {
	n := len(lost)
	for i := range use {
		c, other := i%n, partner(i, n)
		if use[i] = 0; !lost[c] && !lost[other] && (c != other || apart[i/n] == 0) {
			use[i] = 1
			count++
		}
	}
	return count
}

// moved returns a vector as a placement would give it.
func moved(x []float64, p filter.Placement) []float64 {
	n, out := len(x)/kinds, make([]float64, 0, len(x))
	for kind := range kinds {
		q := p
		if p.Flip {
			q.Turn -= float64(apart[kind]) // a pair is then filed under its other channel
		}
		out = append(out, q.Move(nil, x[kind*n:][:n])...)
	}
	return out
}

// A variant is a form of the classes. With a whole turn and a flip of the vector,
// which lose nothing, it makes a placement.
type variant int

const (
	asTrained  variant = iota
	later              // wider, for another sitting
	halfTurned         // that, and turned by half an electrode
	variants
)

// halfway returns a vector turned by half an electrode. Cubic interpolation keeps
// the peaks that blending two neighbours would flatten.
func halfway(x []float64) []float64 {
	out, before, after := moved(x, filter.Placement{Turn: 0.5}), moved(x, filter.Placement{Turn: -0.5}), moved(x, filter.Placement{Turn: 1.5})
	for i := range out {
		out[i] += (2*out[i] - before[i] - after[i]) / 8
	}
	return out
}

// previous returns the feature that a turn by one electrode moves to feature i.
func previous(i, n int) int { return i - i%n + (i+n-1)%n }

// A placement is one hypothesis of how the band sits.
type placement struct {
	filter.Placement
	variant variant
	source  []int // feature i of the model is feature source[i] of the band
	prior   float64
}

// placements lists the hypotheses for n channels. The first is the band as trained, and
// the second the same placement in another sitting.
func placements(n int, ring bool) []placement {
	index := make([]float64, kinds*n)
	for i := range index {
		index[i] = float64(i)
	}
	whole := func(p filter.Placement) placement {
		source := make([]int, len(index))
		for to, from := range moved(index, p) {
			source[int(from)] = to
		}
		return placement{Placement: p, variant: later, source: source}
	}
	all := []placement{whole(filter.Placement{}), whole(filter.Placement{})}
	all[0].variant = asTrained
	if ring && n > 2 {
		all = all[:1]
		for i := range 2 * n {
			p := whole(filter.Placement{Turn: float64(i % n), Flip: i >= n})
			half := p
			if half.variant, half.Turn = halfTurned, p.Turn+0.5; p.Flip {
				half.Turn = p.Turn - 0.5
			}
			all = append(all, p, half)
		}
	}
	for i := 1; i < len(all); i++ {
		p := &all[i]
		p.Turn, p.prior = math.Remainder(p.Turn, float64(n))+0, -movedPrior
		if p.Flip {
			p.prior -= flipPrior
		}
		if !p.near(filter.Placement{Flip: p.Flip}, n) {
			p.prior -= farPrior
		}
	}
	return all
}

// near reports whether q is within an eighth of a turn, or an electrode, of p.
func (p *placement) near(q filter.Placement, n int) bool {
	return p.Flip == q.Flip && math.Abs(math.Remainder(p.Turn-q.Turn, float64(n))) <= max(float64(n)/8, 1)
}

// gather puts the band's vector x in the model's order.
func (p *placement) gather(dst, x []float64) {
	for i, from := range p.source {
		dst[i] = x[from]
	}
}
