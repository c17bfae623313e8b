package filter

import "cmp"

// Standard is the usual cleaning of surface EMG: a notch at the mains frequency
// and a fourth-order band-pass from 20 to 450 Hz. Under 1000 Hz the upper edge is
// 45% of the rate, and the notch is left out from half the rate up.
//
// The zero value is the filter of Mendes, Simão and Neto (2019), except that
// they give an edge of 500 Hz, which no filter at their 1000 Hz can have.
type Standard struct {
	Mains float64 // Hz; 0 means 50
}

// Design returns the filter for a rate.
func (s Standard) Design(rate float64) (Cascade, error) {
	band := BandPass{Low: 20, High: min(450, 0.45*rate)}
	mains := cmp.Or(s.Mains, 50)
	if mains >= rate/2 {
		return band.Design(rate)
	}
	return Series{Notch{Frequency: mains}, band}.Design(rate)
}
