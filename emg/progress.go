package emg

// Progress is told how far long work has come: done of total steps. It is never
// called concurrently, and may be nil.
type Progress func(done, total int)

// Report calls p unless it is nil.
func (p Progress) Report(done, total int) {
	if p != nil {
		p(done, total)
	}
}
