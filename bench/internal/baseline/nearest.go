package baseline

import (
	"math"

	"github.com/semg-go/semg/emg"
)

// Banded returns the DTW distance with the squared cost in a Sakoe-Chiba band,
// which is widened by the difference of the lengths. It gives up, with +Inf, at a
// row that is wholly above limit, unless that is infinite.
func (t *DTW) Banded(a, b emg.Signal, radius int, limit float64) float64 {
	n, m, channels, inf := a.Len(), b.Len(), a.Channels, math.Inf(1)
	left, right := radius+max(0, n-m), radius+max(0, m-n)
	prev, cur := t.rows(m)
	for i := range n {
		from, to := max(0, i-left), min(m, i+right+1)
		cur[from] = inf
		if channels == 1 {
			x, total := a.Data[i], inf // the cell to the left stays in a register
			for j := from; j < to; j++ {
				d := x - b.Data[j]
				total = d*d + min(prev[j], prev[j+1], total)
				cur[j+1] = total
			}
		} else {
			for j, x := from, a.Sample(i); j < to; j++ {
				cost := 0.0
				for c, y := range b.Sample(j) {
					cost += (x[c] - y) * (x[c] - y)
				}
				cur[j+1] = cost + min(prev[j], prev[j+1], cur[j])
			}
		}
		if to < m {
			cur[to+1] = inf
		}
		if limit < inf && above(cur[from+1:to+1], limit) {
			return inf
		}
		prev, cur = cur, prev
	}
	return prev[m]
}

func above(row []float64, limit float64) bool {
	for _, total := range row {
		if total <= limit {
			return false
		}
	}
	return true
}

// NearestDTW is the usual search: LB_Keogh against each series' kept envelope,
// then [DTW.Banded], both abandoned at the best distance so far.
type NearestDTW struct {
	DTW
	series    []emg.Signal
	low, high [][]float64
	radius    int
}

// NewNearestDTW prepares the envelopes of some series.
func NewNearestDTW(series []emg.Signal, radius int) *NearestDTW {
	s := &NearestDTW{series: series, radius: radius}
	for _, x := range series {
		low, high := x.Clone().Data, x.Clone().Data
		for i := range x.Len() {
			for j := max(0, i-radius); j < min(x.Len(), i+radius+1); j++ {
				for c, v := range x.Sample(j) {
					at := i*x.Channels + c
					low[at], high[at] = min(low[at], v), max(high[at], v)
				}
			}
		}
		s.low, s.high = append(s.low, low), append(s.high, high)
	}
	return s
}

// Nearest returns the index of the series that is nearest to a query.
func (s *NearestDTW) Nearest(query emg.Signal) (nearest int) {
	least := math.Inf(1)
	for i, x := range s.series {
		if len(x.Data) == len(query.Data) && keoghExceeds(query.Data, s.low[i], s.high[i], least) {
			continue
		}
		if d := s.Banded(query, x, s.radius, least); d < least {
			nearest, least = i, d
		}
	}
	return nearest
}

func keoghExceeds(x, low, high []float64, limit float64) bool {
	low, high = low[:len(x)], high[:len(x)]
	sum := 0.0
	for i, v := range x {
		if v > high[i] {
			sum += (v - high[i]) * (v - high[i])
		} else if v < low[i] {
			sum += (v - low[i]) * (v - low[i])
		}
		if sum > limit {
			return true
		}
	}
	return false
}

// Walk returns a seeded random walk of one channel, with a mean of 0 and a
// deviation of 1.
func Walk(seed uint64, samples int) emg.Signal {
	s, n := Noise(seed, samples, 1, 1), float64(samples)
	var level, sum, squares float64
	for i, step := range s.Data {
		level += step
		s.Data[i], sum, squares = level, sum+level, squares+level*level
	}
	for i, v := range s.Data {
		s.Data[i] = (v - sum/n) / math.Sqrt(squares/n-sum*sum/n/n)
	}
	return s
}
