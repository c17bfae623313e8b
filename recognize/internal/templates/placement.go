package templates

import (
	"math"

	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/scratch"
)

const (
	fewestInRing = 4 // channels
	turnSteps    = 3 // placements for each electrode
)

const (
	// The evidence for a placement is a sum over bursts of the logarithm of how much
	// nearer it brings each to a gesture.
	mostEvidence  = 0.5  // from one burst
	evidenceKept  = 0.95 // from one burst to the next
	movedCost     = 1.2  // of a turn by an electrode or more, or of a flip
	slipCost      = 0.6  // of a smaller turn, for each electrode
	clearEvidence = 0.1
	// mostLead is how far a placement may fall behind. Long activity can suggest a wrong
	// one, and a gesture or two must undo that.
	mostLead = 1.6
)

// placements has those of an armband, and how each moves a sketch's vector.
type placements struct {
	channels int
	sources  [][]int32 // for each whole turn, and then each with a flip
}

func newPlacements(channels int) *placements {
	r := &placements{channels: channels}
	order, index := make([]float64, channels), make([]int32, channels*channels)
	columns := int32(0)
	for i := range channels {
		order[i] = float64(i)
		for j := i; j < channels; j++ {
			index[i*channels+j], index[j*channels+i], columns = columns, columns, columns+1
		}
	}
	for whole := range 2 * channels {
		from := r.placement(whole*turnSteps).Move(nil, order)
		var sources []int32
		for i := range channels {
			for j := i; j < channels; j++ {
				sources = append(sources, index[int(from[i])*channels+int(from[j])])
			}
		}
		for i := range lags * channels {
			sources = append(sources, columns+int32(i-i%channels)+int32(from[i%channels]))
		}
		r.sources = append(r.sources, sources)
	}
	return r
}

func (r *placements) len() int { return 2 * r.channels * turnSteps }

// placement returns the one of a number, where 0 moves nothing.
func (r *placements) placement(n int) filter.Placement {
	steps := r.channels * turnSteps
	turn := n % steps
	if 2*turn > steps {
		turn -= steps
	}
	return filter.Placement{Turn: float64(turn) / turnSteps, Flip: n >= steps}
}

// move puts in dst a sketch's vector, or only its covariance, under a placement.
func (r *placements) move(dst, src []float64, n int) []float64 {
	whole, fraction := n/turnSteps, float64(n%turnSteps)/turnSteps
	near, far := r.sources[whole], r.sources[whole-whole%r.channels+(whole+1)%r.channels]
	dst = scratch.Resize(dst, len(src))
	for i := range dst {
		dst[i] = (1-fraction)*src[near[i]] + fraction*src[far[i]]
	}
	return dst
}

// A placementSearch weighs, on one stream, the placements that might bring its
// bursts back to those of training.
type placementSearch struct {
	*placements
	candidates []candidate
	current    int
	moved      []float64
}

type candidate struct {
	evidence float64
	latest   float64 // the evidence of the latest burst
	gesture  int     // that the latest burst is nearest to
	// An untaught movement may be like a taught one on a turned band, so a large move
	// needs the support of two gestures. first counts from 1.
	first  int
	second bool
}

// choose returns the likeliest placement, given the vector of one more burst.
func (p *placementSearch) choose(vector []float64, gestures [][]*sketch) int {
	most := math.Inf(-1)
	for n := range p.candidates {
		c := &p.candidates[n]
		p.moved, c.latest = p.move(p.moved, vector, n), math.Inf(-1)
		for k, sketches := range gestures {
			if fit := -math.Log(vectorDistance(p.moved, nil, sketches, nil)); fit > c.latest {
				c.latest, c.gesture = fit, k
			}
		}
		most = max(most, c.latest)
	}
	best, highest := 0, math.Inf(-1)
	for n := range p.candidates {
		c := &p.candidates[n]
		c.latest = max(c.latest-most, -mostEvidence)
		placement, cost := p.placement(n), movedCost
		if turn := math.Abs(placement.Turn); turn < 1 && !placement.Flip {
			cost = slipCost * turn
		} else if n != p.current && !c.second && (c.first == 0 || c.first == c.gesture+1) {
			continue
		}
		if score := c.evidence + c.latest - cost; score > highest {
			best, highest = n, score
		}
	}
	return best
}

// learn keeps the evidence of the burst last chosen for, at a weight up to 1.
func (p *placementSearch) learn(chosen int, weight float64) {
	unmoved, top := p.candidates[0].latest, math.Inf(-1)
	for n := range p.candidates {
		c := &p.candidates[n]
		c.evidence = evidenceKept*c.evidence + weight*c.latest
		top = max(top, c.evidence)
		switch {
		case c.latest > unmoved+clearEvidence:
			c.second = c.second || c.first != 0 && c.first != c.gesture+1
			c.first = c.gesture + 1
		case c.latest < unmoved-2*clearEvidence:
			c.first, c.second = 0, false
		}
	}
	for n := range p.candidates {
		p.candidates[n].evidence = max(p.candidates[n].evidence, top-mostLead)
	}
	p.current = chosen
}
