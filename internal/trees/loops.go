package trees

import (
	"math"

	"github.com/semg-go/semg/internal/trees/internal/gradsum"
)

// Training spends its time in these loops. They do not branch on the data, and
// are kept out of line because their callers leave them too few registers.

// countClasses sets totals to the weight of each class.
//
//go:noinline
func countClasses(totals []int64, samples []sample) {
	clear(totals)
	for _, e := range samples {
		totals[e.class] += int64(e.weight)
	}
}

// countBelow sets totals to the number of samples of each class up to a rank.
//
//go:noinline
func countBelow(totals []int64, samples []sample, ranks []uint32, rank uint32) {
	clear(totals)
	for i, r := range ranks[:len(samples)] {
		totals[samples[i].class] += int64(bit(r <= rank))
	}
}

// gather looks up the ranks of the samples, and returns their range.
//
//go:noinline
func gather(ranks, column []uint32, samples []sample) (low, high uint32) {
	low, ranks = math.MaxUint32, ranks[:len(samples)]
	for i := range samples {
		r := column[samples[i].row]
		ranks[i], low, high = r, min(low, r), max(high, r)
	}
	return low, high
}

// countCells adds the weights to a table with a row for each rank from low.
//
//go:noinline
func countCells(cells []int32, classes int, samples []sample, ranks []uint32, low uint32) {
	for i, r := range ranks[:len(samples)] {
		cells[int(r-low)*classes+int(samples[i].class)] += samples[i].weight
	}
}

// drainCells lists the cells that are not zero, and zeroes them. It needs room
// in counts for one more.
//
//go:noinline
func drainCells(counts []keyed[count], cells []int32, classes int) []keyed[count] {
	n := 0
	for rank := uint32(0); len(cells) > 0; rank++ {
		for class, w := range cells[:classes] {
			counts[n], cells[class] = keyed[count]{rank, count{int32(class), w}}, 0
			n += bit(w != 0)
		}
		cells = cells[classes:]
	}
	return counts[:n]
}

// partitionSamples moves the samples up to a rank to the front and returns their
// number. Both sides keep their order, so columns are always read forwards.
//
//go:noinline
func partitionSamples(samples, spare []sample, column []uint32, rank uint32) int {
	left := 0
	for i, e := range samples {
		samples[left], spare[i-left] = e, e
		left += bit(column[e.row] <= rank)
	}
	copy(samples[left:], spare)
	return left
}

// partitionRows is partitionSamples for rows and bins.
//
//go:noinline
func partitionRows(rows, spare []int32, column []uint8, bin uint8) int {
	left := 0
	for i, row := range rows {
		rows[left], spare[i-left] = row, row
		left += bit(column[row] <= bin)
	}
	copy(rows[left:], spare)
	return left
}

// rescale multiplies odds by scales, to no less than minProbability.
//
//go:noinline
func rescale(odds, scales []float64) {
	for i, scale := range scales[:len(odds)] {
		// Positive numbers are in the order of their bits, which compare faster.
		odds[i] = math.Float64frombits(max(math.Float64bits(odds[i]*scale), math.Float64bits(minProbability)))
	}
}

// setGradients differentiates the loss of each row by the logit of one class,
// given its probabilities. The second derivative is multiplied by curvature.
//
//go:noinline
func setGradients(gradients []gradsum.Gradient, probabilities []float64, classes []int32, class int32, curvature float64) {
	gradients, classes = gradients[:len(probabilities)], classes[:len(probabilities)]
	for i, p := range probabilities {
		gradients[i] = gradsum.Gradient{
			G: int32(p*unit) - int32(bit(classes[i] == class))*unit,
			H: max(1, int32(p*(1-p)*(curvature*unit))),
		}
	}
}
