package elastic_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/dtw/elastic"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func Example() {
	a, b := emg.Signal{Data: []float64{1, 5, 2}, Channels: 1}, emg.Signal{Data: []float64{1, 5, 5, 3}, Channels: 1}
	for _, measure := range []elastic.Measure{elastic.MSM{Cost: 0.5}, elastic.ERP{}, elastic.EDR{Epsilon: 0.1}} {
		d, err := measure.Distance(a, b)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(d)
	}
	// Output:
	// 1.5
	// 6
	// 2
}

func series(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1} }

// pair is two series as the papers have them: counted from 1, after a sample of zeros.
type pair struct {
	a, b   emg.Signal
	radius int
}

func sample(s emg.Signal, i int) []float64 {
	if i == 0 {
		return make([]float64, s.Channels)
	}
	return s.Sample(i - 1)
}

func norm(x, y []float64) (d float64) {
	for c := range x {
		d = math.Hypot(d, x[c]-y[c])
	}
	return d
}

// solve fills the whole matrix of a recurrence, inside the band.
func (p pair) solve(cell func(d func(i, j int) float64, i, j int) float64) float64 {
	n, m := p.a.Len(), p.b.Len()
	totals := map[[2]int]float64{{0, 0}: 0}
	d := func(i, j int) float64 {
		if total, ok := totals[[2]int{i, j}]; ok {
			return total
		}
		return math.Inf(1)
	}
	for i := range n + 1 {
		for j := max(0, 1-i); j <= m; j++ {
			if i-j <= p.radius+max(0, n-m) && j-i <= p.radius+max(0, m-n) {
				totals[[2]int{i, j}] = cell(d, i, j)
			}
		}
	}
	return d(n, m)
}

func (p pair) msm(c float64) (sum float64) {
	cost := func(x, y, z float64) float64 {
		if y <= x && x <= z || y >= x && x >= z {
			return c
		}
		return c + min(math.Abs(x-y), math.Abs(x-z))
	}
	for channel := range p.a.Channels {
		x, y := func(i int) float64 { return sample(p.a, i)[channel] }, func(j int) float64 { return sample(p.b, j)[channel] }
		sum += p.solve(func(d func(i, j int) float64, i, j int) float64 {
			if i == 0 || j == 0 {
				return math.Inf(1)
			}
			return min(d(i-1, j-1)+math.Abs(x(i)-y(j)), d(i-1, j)+cost(x(i), x(i-1), y(j)), d(i, j-1)+cost(y(j), x(i), y(j-1)))
		})
	}
	return sum
}

func (p pair) twe(nu, lambda float64) float64 {
	return p.solve(func(d func(i, j int) float64, i, j int) float64 {
		if i == 0 || j == 0 {
			return math.Inf(1)
		}
		x, x0, y, y0 := sample(p.a, i), sample(p.a, i-1), sample(p.b, j), sample(p.b, j-1)
		return min(d(i-1, j-1)+norm(x, y)+norm(x0, y0)+2*nu*math.Abs(float64(i-j)), d(i-1, j)+norm(x, x0)+nu+lambda, d(i, j-1)+norm(y, y0)+nu+lambda)
	})
}

func (p pair) erp(g float64) float64 {
	gap := []float64{g, g, g}
	return p.solve(func(d func(i, j int) float64, i, j int) float64 {
		x, y := sample(p.a, i), sample(p.b, j)
		return min(d(i-1, j-1)+norm(x, y), d(i-1, j)+norm(x, gap), d(i, j-1)+norm(y, gap))
	})
}

func (p pair) edr(epsilon float64) float64 {
	return p.solve(func(d func(i, j int) float64, i, j int) float64 {
		if i > 0 && j > 0 && norm(sample(p.a, i), sample(p.b, j)) <= epsilon {
			return min(d(i-1, j-1), d(i-1, j)+1, d(i, j-1)+1)
		}
		return 1 + min(d(i-1, j-1), d(i-1, j), d(i, j-1))
	})
}

// lcss has the band as Vlachos does: it limits the matches, not the path.
func (p pair) lcss(epsilon float64) float64 {
	n, m := p.a.Len(), p.b.Len()
	longest := -pair{p.a, p.b, n + m}.solve(func(d func(i, j int) float64, i, j int) float64 {
		if i > 0 && j > 0 && norm(sample(p.a, i), sample(p.b, j)) <= epsilon && i-j <= p.radius+max(0, n-m) && j-i <= p.radius+max(0, m-n) {
			return d(i-1, j-1) - 1
		}
		return min(d(i-1, j), d(i, j-1))
	})
	return 1 - longest/float64(min(n, m))
}

func TestMeasuresMatchTheirDefinitions(t *testing.T) {
	for seed := range 200 {
		rng := testkit.Rand(uint64(seed))
		channels := 1 + seed%2*rng.IntN(3)
		p := pair{testkit.Noise(rng, 2+rng.IntN(14), channels, 0), testkit.Noise(rng, 2+rng.IntN(14), channels, 200), rng.IntN(4)}
		band, x := dtw.Band(p.radius), 0.1+rng.Float64()
		if seed%3 == 0 {
			p.a, p.radius, band = p.a.Slice(0, 1+rng.IntN(20)), 99, dtw.Constraint{}
		}
		for _, c := range []struct {
			elastic.Measure
			want float64
		}{
			{elastic.MSM{Cost: x, Constraint: band}, p.msm(x)},
			{elastic.MSM{Constraint: band}, p.msm(1)},
			{elastic.TWE{Stiffness: x / 9, Penalty: float64(seed % 2), Constraint: band}, p.twe(x/9, float64(seed%2))},
			{elastic.TWE{Constraint: band}, p.twe(0.001, 1)},
			{elastic.ERP{Gap: x - 0.5, Constraint: band}, p.erp(x - 0.5)},
			{elastic.LCSS{Epsilon: x, Constraint: band}, p.lcss(x)},
			{elastic.EDR{Epsilon: x, Constraint: band}, p.edr(x)},
		} {
			if got, err := c.Distance(p.a, p.b); err != nil || !testkit.Near(got, c.want, 1e-12, 1e-12) {
				t.Fatalf("seed %d, %T%+v: got %v, %v; want %v", seed, c.Measure, c.Measure, got, err, c.want)
			}
		}
	}
}

var measures = []elastic.Measure{
	elastic.MSM{Cost: 0.5, Constraint: dtw.Band(1)}, elastic.TWE{Stiffness: 0.1, Penalty: 2, Constraint: dtw.Itakura(2)},
	elastic.ERP{Gap: -1, Constraint: dtw.BandPercent(20)}, elastic.LCSS{Epsilon: 0.5}, elastic.EDR{Epsilon: 1, Constraint: dtw.SlantedBand(1)},
}

func TestBadInputNamesItsCause(t *testing.T) {
	good := emg.Signal{Data: []float64{1, 2}, Channels: 1, Rate: 200}
	for _, m := range measures {
		for cause, bad := range map[error]emg.Signal{
			emg.ErrEmpty: {}, emg.ErrNonFinite: series(math.NaN()), emg.ErrChannels: {Data: good.Data, Channels: 2},
			emg.ErrRate: {Data: good.Data, Channels: 1, Rate: 100}, emg.ErrRagged: {Data: good.Data, Channels: 3},
		} {
			_, err := m.Distance(good, bad)
			testkit.IsError(t, err, cause, "second series")
		}
	}
	for _, m := range []elastic.Measure{
		elastic.MSM{Cost: -1}, elastic.TWE{Penalty: math.NaN()}, elastic.ERP{Gap: math.Inf(1)}, elastic.LCSS{Epsilon: -1}, elastic.EDR{Constraint: dtw.Band(-1)},
	} {
		_, err := m.Distance(good, good)
		testkit.IsError(t, err, emg.ErrConfig)
	}
	_, err := elastic.MSM{}.Distance(series(1.7e308), series(-1.7e308))
	testkit.IsError(t, err, emg.ErrNonFinite, "overflows")
}

func TestSavedMeasuresOpen(t *testing.T) {
	storetest.Check(t, "measures", measures, storetest.Each(func(m elastic.Measure) ([]float64, error) {
		d, err := m.Distance(series(0, 1, 4, 2, 2, 0), series(0, 3, 5, 1))
		return []float64{d}, err
	}))
}
