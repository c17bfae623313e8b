package templates

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/segment"
)

const (
	// surpriseWeight weighs LDA's mean negative log-probability against the logarithm
	// of the distance, and sharpness turns their sum into shares of confidence.
	surpriseWeight = 0.04
	sharpness      = 8.0
	warpPenalty    = 0.1
	// loneRatio stands for the ratio to the next gesture if there is only one.
	loneRatio = 0.85
	// asleepShare scales the distance to the wake gesture while no other would count.
	asleepShare = 0.75
	// drowned is how far a channel's level around a burst may be above that of training.
	drowned = 0.9
)

// A match is a burst and the gesture that is most like it.
type match struct {
	segment.Burst
	sensed, sketch sketch // before and after the placement is undone
	placement      int
	gesture        int
	distance       float64 // in spreads
	ratio          float64 // of that to the distance to the next gesture
	effort         float64 // over the gesture's usual
	confidence     float64
}

// describe begins the match of a burst.
func (m *Matcher) describe(dst *match, b segment.Burst) error {
	dst.Burst = b
	return m.sketcher.sketch(&dst.sensed, b, m.gain, 0)
}

// classify completes a match under a placement.
func (m *Matcher) classify(dst *match, placement int) error {
	if err := m.sketcher.addWindows(&dst.sensed, dst.Burst, m.gain, m.noise); err != nil {
		return err
	}
	if err := m.undo(dst, placement); err != nil {
		return err
	}
	m.weigh(dst)
	m.distances, m.costs = scratch.Resize(m.distances, len(m.known)), scratch.Resize(m.costs, len(m.known))
	for k, sketches := range m.known {
		d, err := distance(&m.dtw, &dst.sketch, sketches)
		if err != nil {
			return err
		}
		if m.set.gestures[k].label == m.Wake && dst.Active.Start >= m.sleepAt {
			d *= asleepShare
		}
		m.distances[k], m.costs[k] = d, math.Log(d)
	}
	if err := m.addSurprise(&dst.sketch); err != nil {
		return err
	}
	best, total := floats.MinIdx(m.costs), 0.0
	dst.gesture, dst.distance, dst.ratio = best, m.distances[best]/m.set.spread, 0
	for k, cost := range m.costs {
		if total += math.Exp(sharpness * (m.costs[best] - cost)); k != best {
			dst.ratio = max(dst.ratio, m.distances[best]/m.distances[k])
		}
	}
	if len(m.costs) == 1 {
		dst.ratio = loneRatio
	}
	dst.confidence, dst.effort = 1/total, dst.sketch.effort/m.set.gestures[best].effort
	return nil
}

// undo moves what was sensed to where it would have been in training.
func (m *Matcher) undo(dst *match, placement int) (err error) {
	from, to := &dst.sensed, &dst.sketch
	to.set(from)
	to.windows = append(to.windows, from.windows...)
	if dst.placement = placement; placement == 0 {
		return nil
	}
	r, columns := m.set.ring, len(from.vector)-lags*m.set.channels
	r.move(to.vector, from.vector, placement)
	for at := 0; at < len(from.windows); at += columns {
		r.move(to.windows[at:at+columns], from.windows[at:at+columns], placement)
	}
	if to.levels, err = r.placement(placement).Apply(to.levels, from.levels); err == nil {
		to.envelope, err = r.placement(placement).Apply(to.envelope, from.envelope)
	}
	return err
}

// weigh leaves out of a match the channels that had failed, or that a posture had
// drowned, if they are under half. They still serve the LDA and the search for the placement.
func (m *Matcher) weigh(c *match) {
	n, sound := m.set.channels, m.sound
	for channel := range sound {
		if sound[channel] = 1; m.Failed != nil && m.Failed(channel, (c.Active.Start+c.Active.End)/2) {
			sound[channel] = 0
		}
	}
	var undo filter.Placement
	if c.placement != 0 {
		undo = m.set.ring.placement(c.placement)
	}
	m.weights = undo.Move(m.weights, sound)
	for channel, usual := range m.set.baselines {
		if c.Kind == segment.Offset && c.sketch.baseline(channel) > math.Log(math.Exp(2*usual)+m.noise/m.set.floor)/2+drowned {
			m.weights[channel] = 0
		}
	}
	count := floats.Sum(m.weights)
	if count > float64(n)-0.5 || count <= float64(n)/2 {
		return
	}
	floats.Scale(float64(n)/count, m.weights)
	m.vectorWeights = m.vectorWeights[:0]
	for i, w := range m.weights {
		group := m.sketcher.group
		for _, other := range m.weights[i:min(n, i-i%group+group)] {
			m.vectorWeights = append(m.vectorWeights, w*other)
		}
	}
	for range lags {
		m.vectorWeights = append(m.vectorWeights, m.weights...)
	}
	c.sketch.weights, c.sketch.vectorWeights = m.weights, m.vectorWeights
}

// addSurprise adds the view of the LDA to the costs.
func (m *Matcher) addSurprise(s *sketch) (err error) {
	if m.set.lda == nil {
		return nil
	}
	columns := len(s.vector) - lags*m.set.channels
	weight := surpriseWeight * float64(columns) / float64(len(s.windows))
	for window := range slices.Chunk(s.windows, columns) {
		if m.scores, err = m.set.lda.Scores(m.scores, window); err != nil {
			return err
		}
		for k, p := range m.scores {
			const least = 1e-3 // so that no one window has a veto
			m.costs[k] -= weight * math.Log(p+least)
		}
	}
	return nil
}

// ending returns the last part of a burst that is most like a whole template, by
// subsequence DTW. It is empty if that leaves too little before it to be other activity.
func (m *Matcher) ending(whole *match) (segment.Burst, error) {
	levels, start, least := whole.sketch.levels, 0, math.Inf(1)
	for _, sketches := range m.known {
		for _, t := range sketches {
			template := t.levels.Slice(t.lead, t.levels.Len())
			from := max(0, levels.Len()-2*template.Len())
			found, err := m.dtw.BestMatch(template, levels.Slice(from, levels.Len()), dtw.Options{Penalty: 3 * warpPenalty})
			if err != nil {
				return segment.Burst{}, err
			}
			if d := found.Distance / float64(template.Len()); d < least {
				start, least = from+int(found.Span.Start), d
			}
		}
	}
	b, hop := whole.Burst, int64(emg.Samples(envelopeHop, whole.Rate))
	const fewestBefore, fewest = 5, 4 // frames
	at := b.Start + int64(start)*hop + hop/2
	if at < b.Active.Start+fewestBefore*hop || at > b.Active.End-fewest*hop {
		return segment.Burst{}, nil
	}
	b.Window, b.Active.Start = b.Cut(emg.Span{Start: at, End: b.Span().End}), at
	return b, nil
}

// backgroundRatio returns a match's distance to its gesture over that to the
// nearest stretch of the background, by DTW on levels that keep their force.
func (m *Matcher) backgroundRatio(c *match) (float64, error) {
	var own twoNearest
	query, options := c.sketch.levels, dtw.Options{Penalty: warpPenalty, Weights: c.sketch.weights}
	for _, t := range m.known[c.gesture] {
		template := alike(t.levels, t, &c.sketch)
		d, err := m.dtw.Distance(query, template, options)
		if err != nil {
			return 0, err
		}
		own.add(d * 2 * float64(query.Len()) / float64(query.Len()+template.Len()))
	}
	// The background may have been recorded with the band as it is now, and with or
	// without the noise.
	queries := append(m.queries[:0], query)
	if c.placement != 0 {
		queries = append(queries, c.sensed.levels)
	}
	if m.matched > 0 {
		m.quieter, m.quieter.Data = query, scratch.Resize(m.quieter.Data, len(query.Data))
		for i, level := range query.Data {
			m.quieter.Data[i] = math.Log(max(1.5, math.Exp(2*level)-m.matched/m.set.floor)) / 2
		}
		queries = append(queries, m.quieter)
	}
	nearest := math.Inf(1)
	for _, q := range queries {
		found, err := m.dtw.BestMatch(q, m.set.background, options)
		if err != nil {
			return 0, err
		}
		nearest = min(nearest, found.Distance)
	}
	return own.mean() / max(nearest, leastDistance), nil
}
