package dtw

import "math"

// mass is the positive number factor × 2^-halvings. The sums of soft-DTW span
// far more than a float's range, even within one row.
type mass struct {
	factor   float64 // within 2^±maxDrift
	halvings int64
}

const (
	// maxHalvings stands for a mass of 0. Three such counts add without overflow.
	maxHalvings = 1 << 61
	maxDrift    = 200
	// negligible is a count of halvings after which any factor is lost in the
	// rounding of any other, and none is denormal yet.
	negligible = 2*maxDrift + 64
)

var noMass = mass{1, maxHalvings}

// rootsOfHalf[k] is 2^(-k/256).
var rootsOfHalf = func() (table [256]float64) {
	for k := range table {
		table[k] = math.Exp2(-float64(k) / 256)
	}
	return table
}()

// halved returns 2^-x, for x that is not negative, to a part in 10^15.
func halved(x float64) mass {
	const r = -math.Ln2 / 256
	if x < 1<<52 {
		x *= 256
		k := int64(x)
		x -= float64(k)
		return mass{rootsOfHalf[uint8(k)] * (1 + x*r + x*x*(r*r/2+x*(r*r*r/6)+x*x*(r*r*r*r/24))), k >> 8}
	}
	if x < maxHalvings { // and whole
		return mass{1, int64(x)}
	}
	return noMass
}

// halve returns 2^-n, for n that is not negative, or something negligible.
func halve(n int64) float64 { return math.Float64frombits(uint64(1023-min(n, negligible)) << 52) }

// spread replaces the masses of one row with those of the next, whose cells halve
// a path's mass perCost times for each unit of their costs. The row's first cell
// has only the given mass to its upper left, and none to its left.
func spread(row []mass, diagonal mass, costs []float64, perCost float64, penalty mass) {
	left := noMass
	row = row[:len(costs)]
	for j, cost := range costs {
		cell, up := halved(cost*perCost), row[j]
		upHalvings, leftHalvings := up.halvings+penalty.halvings, left.halvings+penalty.halvings
		least := min(diagonal.halvings, upHalvings, leftHalvings)
		sides := cell.factor * penalty.factor
		left = mass{
			factor: diagonal.factor*halve(diagonal.halvings-least)*cell.factor + up.factor*halve(upHalvings-least)*sides +
				left.factor*(halve(leftHalvings-least)*sides),
			halvings: min(least+cell.halvings, maxHalvings),
		}
		if drift := int64(math.Float64bits(left.factor)>>52) - 1023; uint64(drift+maxDrift) >= 2*maxDrift {
			left = mass{left.factor * math.Float64frombits(uint64(1023-drift)<<52), left.halvings - drift}
		}
		diagonal, row[j] = up, left
	}
}
