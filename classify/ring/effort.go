package ring

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/classify"
)

// effort returns how far some levels, less a gain and a noise's power, have come
// from rest (0) to a posture's mean (1). It is linear in amplitude, and each channel
// counts by how much the posture raises it. use may be nil.
func effort(levels, use, resting, posture []float64, gain, noise float64) float64 {
	var come, way float64
	for c, level := range levels {
		from := math.Exp(resting[c])
		if rise := math.Exp(posture[c]) - from; rise > 0 && (use == nil || use[c] > 0) {
			come += rise * (math.Sqrt(max(math.Exp(2*(level-gain))-noise, 0)) - from)
			way += rise * rise
		}
	}
	if way == 0 {
		return 1 // the posture is no stronger than rest anywhere
	}
	return come / way
}

// topEffort returns the highest that a posture's examples kept up for a while.
func topEffort(set classify.Set, posture classify.Moments, resting []float64) float64 {
	const follow, share = 0.25, 0.97
	var efforts []float64
	smooth := 1.0
	for i, x := range set.Vectors {
		if set.Labels[i] == posture.Label {
			smooth += follow * (effort(x[:len(x)/kinds], nil, resting, posture.Mean, 0, 0) - smooth)
			efforts = append(efforts, smooth)
		}
	}
	slices.Sort(efforts)
	return max(stat.Quantile(share, stat.Empirical, efforts, nil), 1)
}

// A gauge tells the sensor's gain from the wearer's force. The search need not: to
// it a weak hold may as well be a low gain. A true gain moves rest and the postures alike.
type gauge struct {
	// How much the latest holds were above their classes, in the logarithm.
	Rest     float64 `store:"rest"`
	Postures float64 `store:"postures"`
	Holds    float64 `store:"holds"` // of postures
}

func (g *gauge) see(state int, above float64) {
	if state == rest {
		g.Rest += (above - g.Rest) / 2
	} else {
		g.Holds = min(g.Holds+1, rememberedHolds)
		g.Postures += (above - g.Postures) / g.Holds
	}
}

// gain returns the logarithm of the gain that both bear out. Before any posture,
// it is the one given.
func (g *gauge) gain(otherwise float64) float64 {
	postures := g.Postures
	if g.Holds == 0 {
		postures = otherwise
	}
	return max(min(g.Rest, postures), 0) + min(max(g.Rest, postures), 0)
}
