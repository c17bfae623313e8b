package feature

import "math"

// descriptorCount is the number of time-domain power spectrum descriptors, the
// statistics M0 to WLF.
const descriptorCount = WLF - M0 + 1

func fromDescriptors(which Statistic) func(*series) float64 {
	return func(s *series) float64 { return s.describe()[which-M0] }
}

// describe compares each descriptor of the channel with that of its log power.
func (s *series) describe() *[descriptorCount]float64 {
	if s.claim(jobDescriptors) {
		x := s.values()
		logPower := s.analysis.borrow(len(x))
		for i, v := range x {
			logPower[i] = math.Log(v*v + epsilon)
		}
		plain, logged := s.roughness().descriptors(s.n), roughnessOf(logPower).descriptors(s.n)
		for i, a := range plain {
			b := logged[i]
			s.descriptors[i] = ratio(-2*a*b, a*a+b*b)
		}
	}
	return &s.descriptors
}

// descriptors are those of a series of n samples.
func (r roughness) descriptors(n float64) [descriptorCount]float64 {
	compress := func(v float64) float64 { return math.Pow(v, 0.1) / 0.1 }
	m0 := compress(math.Sqrt(r.squares[0]) / (n - 1))
	m2 := compress(math.Sqrt(r.squares[1] / (n - 1)))
	m4 := compress(math.Sqrt(r.squares[2] / (n - 1)))
	values := [...]float64{
		m0,
		m0 - m2,
		m0 - m4,
		ratio(math.Sqrt(math.Abs((m0-m2)*(m0-m4))), m0),
		ratio(m2, math.Sqrt(m0*m4)),
		ratio(math.Sqrt(r.sizes[0]), math.Sqrt(r.sizes[1])),
	}
	for i, v := range values {
		values[i] = safeLog(math.Abs(v))
	}
	return values
}
