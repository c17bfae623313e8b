package filter

import "cmp"

// Envelope is the linear envelope: the absolute value through a Butterworth
// low-pass. It can dip a little below zero where a burst ends.
type Envelope struct {
	Order  int     // 0 means 5
	Cutoff float64 // Hz; 0 means 10
}

// Causal returns the envelope for a stream. It lags the signal.
func (e Envelope) Causal() Causal { return Causal{Spec: e.lowPass(), Rectify: true} }

// ZeroPhase returns the envelope, without lag, for a recording or a window.
func (e Envelope) ZeroPhase() ZeroPhase { return ZeroPhase{Spec: e.lowPass(), Rectify: true} }

func (e Envelope) lowPass() LowPass { return LowPass{cmp.Or(e.Order, 5), cmp.Or(e.Cutoff, 10)} }
