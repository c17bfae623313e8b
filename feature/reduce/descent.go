package reduce

import (
	"context"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/reduce/internal/barneshut"
	"github.com/semg-go/semg/internal/parallel"
)

type point = barneshut.Point

// descent moves the points of a t-SNE map down the gradient of its divergence,
// with momentum and a gain for each coordinate. In two dimensions, the third
// coordinate starts at 0 and nothing moves it.
type descent struct {
	affinities                [][]edge
	points                    []point
	gradient, velocity, gains []point
	field                     barneshut.Field
}

// The schedule. In the early iterations attraction is exaggerated, so that
// clusters form while they can still pass through one another.
const (
	earlyIterations   = 250
	earlyExaggeration = 12
	earlyMomentum     = 0.5
	lateMomentum      = 0.8
)

func newDescent(affinities [][]edge, start []point) *descent {
	n := len(start)
	return &descent{
		affinities: affinities, points: start,
		gradient: make([]point, n), velocity: make([]point, n), gains: make([]point, n),
	}
}

func (d *descent) run(ctx context.Context, iterations int, progress emg.Progress) error {
	// The rate grows with the points (Belkina and others, 2019).
	rate := max(float32(len(d.points))/(4*earlyExaggeration), 50)
	early := min(earlyIterations, iterations/3)
	for i := range iterations {
		if i == 0 || i == early {
			for j := range d.points {
				d.velocity[j], d.gains[j] = point{}, point{1, 1, 1}
			}
		}
		exaggeration, momentum := float32(1), float32(lateMomentum)
		if i < early {
			exaggeration, momentum = earlyExaggeration, earlyMomentum
		}
		if err := d.differentiate(ctx, exaggeration); err != nil {
			return err
		}
		d.step(rate, momentum)
		progress.Report(i+1, iterations)
	}
	return nil
}

// differentiate fills in the gradient.
func (d *descent) differentiate(ctx context.Context, exaggeration float32) error {
	total, err := d.field.Repel(ctx, d.gradient, d.points)
	if err != nil {
		return err
	}
	const batch = 256
	pull, push := 4*exaggeration, float32(4/total)
	jobs := (len(d.points) + batch - 1) / batch
	return parallel.For(ctx, jobs, parallel.Workers(jobs), nil, func(_, job int) error {
		for i := job * batch; i < min((job+1)*batch, len(d.points)); i++ {
			for j, attraction := range attract(d.points[i], d.affinities[i], d.points) {
				d.gradient[i][j] = pull*attraction - push*d.gradient[i][j]
			}
		}
		return nil
	})
}

// attract returns the sum over the edges of weight × (p - q) / (1 + |p - q|²),
// where q is the edge's other end.
func attract(p point, edges []edge, points []point) point {
	var fx, fy, fz float32
	px, py, pz := p[0], p[1], p[2]
	for _, e := range edges {
		q := &points[e.to]
		x, y, z := px-q[0], py-q[1], pz-q[2]
		w := e.weight / (1 + x*x + y*y + z*z)
		fx, fy, fz = fx+w*x, fy+w*y, fz+w*z
	}
	return point{fx, fy, fz}
}

// step moves the points. A coordinate's gain rises while it keeps going downhill,
// and falls when it overshoots.
func (d *descent) step(rate, momentum float32) {
	for i := range d.points {
		gains, velocity := &d.gains[i], &d.velocity[i]
		for j, g := range d.gradient[i] {
			if g*velocity[j] < 0 {
				gains[j] += 0.2
			} else {
				gains[j] = max(0.8*gains[j], 0.01)
			}
			velocity[j] = momentum*velocity[j] - rate*gains[j]*g
			d.points[i][j] += velocity[j]
		}
	}
}

// divergence returns the Kullback-Leibler divergence of the map's affinities from
// those of the vectors.
func (d *descent) divergence(ctx context.Context) (float64, error) {
	total, err := d.field.Repel(ctx, d.gradient, d.points)
	sum := 0.0
	for i, edges := range d.affinities {
		p := d.points[i]
		for _, e := range edges {
			q := d.points[e.to]
			x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
			sum += float64(e.weight) * math.Log(float64(e.weight)*total*float64(1+x*x+y*y+z*z))
		}
	}
	return sum, err
}
