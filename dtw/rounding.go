package dtw

import (
	"math"
	"slices"
)

// rounding is how far below the true total that of a sweep can be: the total, or
// if rooted its root, keeps a share and then loses an amount.
type rounding struct {
	share, loss float64
	rooted      bool
}

// discount returns the least that a sweep can make of a total.
func (r rounding) discount(total float64) float64 {
	if !r.rooted {
		return max(0, total*r.share-r.loss)
	}
	root := max(0, math.Sqrt(total*r.share)-r.loss)
	return root * root
}

// ceiling returns the most that a total can be if a sweep keeps it within a limit.
func (r rounding) ceiling(limit float64) float64 {
	if !r.rooted {
		return (limit + r.loss) / r.share
	}
	root := math.Sqrt(limit) + r.loss
	return root * root / r.share
}

// rounding is that of a pair with so many samples in all, whose channels have
// weights of some sum and values of some exponent, under a least warp weight.
func (o *Options) rounding(samples, channels int, weight float64, exponent int, warpWeight float64) rounding {
	unit := 0x1p-44 // well above an ulp, to cover the rounding of the means too
	if o.Float32 {
		unit = 0x1p-23
	}
	steps := float64(samples)
	r := rounding{share: max(0, 1-(steps+float64(channels+8))*unit)}

	// Packing moves each value by up to shift. A sweep also scales itself to a
	// large penalty, beside which small differences underflow.
	shift, cells := math.Ldexp(unit, exponent+4), steps*max(warpWeight, 1)
	const underflow = 0x1p-120
	switch {
	case o.CostFunc != nil:
		r.loss = cells * underflow
	case o.Cost == Manhattan:
		r.loss = cells * (shift*weight + underflow*o.Penalty)
	case o.Cost == Euclidean:
		r.loss = cells * (shift*math.Sqrt(weight) + math.Sqrt(underflow)*o.Penalty)
	default:
		r.loss, r.rooted = math.Sqrt(cells)*(shift*math.Sqrt(weight)+math.Sqrt(underflow*o.Penalty)), true
	}
	return r
}

func (o *Options) leastWarpWeight() float64 {
	if len(o.WarpWeights) == 0 {
		return 1
	}
	if least := slices.Min(o.WarpWeights); least >= 0x1p-126 {
		return least
	}
	return 0 // float32 would round it coarsely
}
