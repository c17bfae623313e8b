package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/semg-go/semg/emg"
)

// Env is what a running example knows of its surroundings.
type Env struct {
	Data   string    // the -data flag; empty means synthetic data
	JSON   bool      // the -json flag
	Stdout io.Writer // for an example that cannot wait to report
	Stdin  io.Reader // of a Command
	Args   []string  // the operands of a Command

	stderr   io.Writer
	plots    string
	plotType Option[struct{}]
}

// Notef writes a line to standard error.
func (e Env) Notef(format string, args ...any) {
	if e.onTerminal() {
		format = "\r\x1b[K" + format // over any progress bar
	}
	_, _ = fmt.Fprintf(e.stderr, format+"\n", args...) // there is nowhere to report a failure
}

// Showf draws a line on a terminal that the next line replaces, and reports whether
// there is a terminal.
func (e Env) Showf(format string, args ...any) bool {
	if e.onTerminal() {
		_, _ = fmt.Fprintf(e.stderr, "\r\x1b[K"+format, args...) // as for a note
	}
	return e.onTerminal()
}

// Progress returns a callback that draws a bar on a terminal, and elsewhere notes
// each further tenth of a task.
func (e Env) Progress(task string) emg.Progress {
	if e.onTerminal() {
		return e.bar(task)
	}
	noted := 0
	return func(done, total int) {
		if tenths := int(10 * float64(done) / float64(max(total, 1))); tenths > noted {
			noted = tenths
			e.Notef("%s: %d of %d", task, done, total)
		}
	}
}

func (e Env) bar(task string) emg.Progress {
	var bar *progressbar.ProgressBar
	return func(done, total int) {
		if total = max(total, 1); bar == nil || bar.IsFinished() || bar.GetMax() != total {
			bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(e.stderr), progressbar.OptionSetDescription(task),
				progressbar.OptionSetWidth(25), progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond),
				progressbar.OptionClearOnFinish())
		}
		_ = bar.Set(done) // as for a note
	}
}

func (e Env) onTerminal() bool {
	file, ok := e.stderr.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
