package cli

import (
	"fmt"
	"io"

	"github.com/semg-go/semg/emg"
)

// Env is what a running example knows of its surroundings.
type Env struct {
	Data string // the -data flag; empty means synthetic data

	stderr io.Writer
}

// Notef writes a line to standard error.
func (e Env) Notef(format string, args ...any) {
	_, _ = fmt.Fprintf(e.stderr, format+"\n", args...) // there is nowhere to report a failure
}

// Progress returns a callback that notes each further tenth of a task.
func (e Env) Progress(task string) emg.Progress {
	noted := 0
	return func(done, total int) {
		if tenths := int(10 * float64(done) / float64(max(total, 1))); tenths > noted {
			noted = tenths
			e.Notef("%s: %d of %d", task, done, total)
		}
	}
}
