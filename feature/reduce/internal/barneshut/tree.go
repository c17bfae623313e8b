package barneshut

import "math"

// Point is a position or a force in up to three dimensions.
type Point [3]float32

const (
	leafSize  = 4   // points in a cell that is not divided further
	groupSize = 128 // points that share a walk of the tree
	// opening bounds the diagonal of a cell that acts as one point, as a share of
	// its distance. Below 1, no cell is distant from a point inside it.
	opening = 0.7
)

// source is some points, as their centre and their number.
type source struct {
	at   Point
	mass float32
}

type box struct{ low, high Point }

// cell is a node of a binary tree. The cells are in depth-first order, so the
// first child of one that has children comes right after it.
type cell struct {
	source
	reach      float32 // the squared distance within which it must be opened
	next       int32   // the cell after this one's descendants
	begin, end int32   // its bodies
}

// body is a point and its position in the caller's list.
type body struct {
	at Point
	id int32
}

// group is the bodies of a cell that walk the tree together.
type group struct {
	box
	bodies []body
}

type tree struct {
	bodies []body
	cells  []cell
	groups []group
}

// build divides the points into cells. It starts from the last order of the
// bodies, which is nearly right again when the points have moved little.
func (t *tree) build(points []Point) {
	if len(t.bodies) != len(points) {
		t.bodies = make([]body, len(points))
		for i := range t.bodies {
			t.bodies[i].id = int32(i)
		}
	}
	for i, b := range t.bodies {
		t.bodies[i].at = points[b.id]
	}
	t.cells, t.groups = t.cells[:0], t.groups[:0]
	t.divide(0, len(points), false)
}

// divide adds the cell of some bodies and its descendants, and returns its source.
func (t *tree) divide(begin, end int, grouped bool) source {
	bodies := t.bodies[begin:end]
	b := bound(bodies)
	axis, diagonal := 0, float32(0)
	for j := range b.low {
		side := b.high[j] - b.low[j]
		if diagonal += side * side; side > b.high[axis]-b.low[axis] {
			axis = j
		}
	}
	cut := 0
	if len(bodies) > leafSize {
		cut = partition(bodies, axis, b.low[axis]/2+b.high[axis]/2)
	}
	leaf := cut == 0 || cut == len(bodies)
	if !grouped && (leaf || len(bodies) <= groupSize) {
		t.groups, grouped = append(t.groups, group{b, bodies}), true
	}

	self := len(t.cells)
	t.cells = append(t.cells, cell{})
	var s source
	if leaf {
		for _, p := range bodies {
			s = s.join(source{p.at, 1})
		}
	} else {
		s = t.divide(begin, begin+cut, grouped).join(t.divide(begin+cut, end, grouped))
	}
	t.cells[self] = cell{s, diagonal / (opening * opening), int32(len(t.cells)), int32(begin), int32(end)}
	return s
}

func (s source) join(other source) source {
	s.mass += other.mass
	share := other.mass / s.mass
	return source{Point{
		s.at[0] + share*(other.at[0]-s.at[0]),
		s.at[1] + share*(other.at[1]-s.at[1]),
		s.at[2] + share*(other.at[2]-s.at[2]),
	}, s.mass}
}

func bound(bodies []body) box {
	b := box{bodies[0].at, bodies[0].at}
	for i := range bodies {
		for j, v := range &bodies[i].at {
			if v < b.low[j] {
				b.low[j] = v
			} else if v > b.high[j] {
				b.high[j] = v
			}
		}
	}
	return b
}

// partition moves the bodies that lie below a plane to the front, and counts them.
func partition(bodies []body, axis int, plane float32) int {
	for i, j := 0, len(bodies)-1; ; {
		for i <= j && bodies[i].at[axis] < plane {
			i++
		}
		for i <= j && !(bodies[j].at[axis] < plane) {
			j--
		}
		if i > j {
			return i
		}
		bodies[i], bodies[j] = bodies[j], bodies[i]
	}
}

// sources appends to dst what acts on the points in a box: distant cells whole,
// and the bodies of the others, those in the box included.
func (t *tree) sources(dst []source, b *box) []source {
	for i := int32(0); int(i) < len(t.cells); {
		c := &t.cells[i]
		x, y, z := gap(c.at[0], b.low[0], b.high[0]), gap(c.at[1], b.low[1], b.high[1]), gap(c.at[2], b.low[2], b.high[2])
		if x*x+y*y+z*z >= 4*c.reach {
			dst, i = append(dst, c.source), c.next
			continue
		}
		if i++; i == c.next {
			for _, p := range t.bodies[c.begin:c.end] {
				dst = append(dst, source{p.at, 1})
			}
		}
	}
	return dst
}

// gap returns twice the distance from v to [low, high], without a branch.
func gap(v, low, high float32) float32 {
	below, above := low-v, v-high
	return (below + abs(below)) + (above + abs(above))
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }
