package xdf

import (
	"math"
	"slices"
	"sort"
)

// synchronise moves the times of s to the recorder's clock. The offsets are noisy
// and drift, so each run of them between resets of the clock gives a line.
func (s *stream) synchronise() {
	const reset = 1 // second
	times := s.times
	for offsets := s.offsets; len(offsets) > 0; {
		n := 1
		for n < len(offsets) && offsets[n].time >= offsets[n-1].time && math.Abs(offsets[n].value-offsets[n-1].value) < reset {
			n++
		}
		at, last := fitOffsets(offsets[:n]), offsets[n-1].time
		offsets = offsets[n:]
		// A time belongs to this run until one lies nearer to the next.
		for ; len(times) > 0 && (len(offsets) == 0 || math.Abs(times[0]-last) < math.Abs(times[0]-offsets[0].time)); times = times[1:] {
			times[0] += at(times[0])
		}
	}
}

// fitOffsets returns a line through offsets that a few late replies do not move:
// the median slope between the two halves, and the median height.
func fitOffsets(offsets []offset) func(time float64) float64 {
	var slopes, heights []float64
	for i, b := range offsets[(len(offsets)+1)/2:] {
		if a := offsets[i]; b.time > a.time {
			slopes = append(slopes, (b.value-a.value)/(b.time-a.time))
		}
	}
	slope, origin := median(slopes), offsets[0].time
	for _, o := range offsets {
		heights = append(heights, o.value-slope*(o.time-origin))
	}
	height := median(heights)
	return func(time float64) float64 { return height + slope*(time-origin) }
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// dejitter replaces the times of a regular stream by their least-squares line, between
// breaks. It returns the first sample after each break.
func (s *stream) dejitter() (breaks []int) {
	if s.Rate == 0 {
		return nil
	}
	longest := max(1, 2/s.Rate) // second between two samples
	for start, end := 0, 1; start < len(s.times); end++ {
		if end < len(s.times) && math.Abs(s.times[end]-s.times[end-1]) <= longest {
			continue
		}
		run := s.times[start:end]
		n, origin := float64(len(run)), run[0]
		var mean, slope float64
		for i, t := range run {
			mean, slope = mean+(t-origin)/n, slope+(float64(i)-(n-1)/2)*(t-origin)
		}
		for i := 0; i < len(run) && n > 1; i++ {
			run[i] = origin + mean + (float64(i)-(n-1)/2)*slope/(n*(n*n-1)/12)
		}
		if start = end; end < len(s.times) {
			breaks = append(breaks, end)
		}
	}
	return breaks
}

// nearest returns the sample that is nearest to a time. Half a period after the
// last, that is their count.
func (s *stream) nearest(time float64) int {
	i, _ := slices.BinarySearch(s.times, time)
	if i == len(s.times) && (time-s.times[i-1])*s.Rate < 0.5 || i > 0 && i < len(s.times) && time-s.times[i-1] < s.times[i]-time {
		i--
	}
	return i
}

// at returns a channel at a time: the last value, or if between is set, the line
// from that to the next.
func (s *stream) at(time float64, channel int, between bool) float64 {
	i := max(0, sort.Search(len(s.times), func(i int) bool { return s.times[i] > time })-1)
	v := s.value(i, channel)
	if between && i+1 < len(s.times) && time > s.times[i] {
		v += (s.value(i+1, channel) - v) * (time - s.times[i]) / (s.times[i+1] - s.times[i])
	}
	return v
}
