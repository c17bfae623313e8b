package serve

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/input"
)

// state is what changes now and then.
type state struct {
	Dir         string        `json:"dir"`
	Source      sourceState   `json:"source"`
	Classes     emg.Classes   `json:"classes"`
	Trials      []trialState  `json:"trials"`
	Recording   jobState      `json:"recording"`
	Training    jobState      `json:"training"`
	Recognisers []string      `json:"recognisers"`
	Model       *modelState   `json:"model"`
	Targets     *targetsState `json:"targets"`
}

// A jobState tells of work that outlasts its request.
type jobState struct {
	Active   bool    `json:"active"`
	Progress float64 `json:"progress"` // from 0 to 1
	Error    string  `json:"error"`    // of the latest
}

// A frame is what changes all the time.
type frame struct {
	Trace  *trace         `json:"trace"`
	Prompt *promptState   `json:"prompt"`
	Output *device.Output `json:"output"`
	Now    float64        `json:"now"` // on the clock of Output
	Cursor *cursorState   `json:"cursor"`
}

func (s *Station) state() state {
	st, trials := state{Dir: s.Dir, Classes: s.classes(), Trials: s.trialStates()}, s.trialsFingerprint()
	for _, r := range recognisers {
		st.Recognisers = append(st.Recognisers, r.Name)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	st.Source, st.Recording, st.Training = s.link.state(), s.recording.state(), s.training.state()
	st.Model, st.Targets = s.modelState(trials), s.targets.state()
	return st
}

func (s *Station) frame(seen *position) (f frame) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.link != nil && s.link.scope != nil {
		f.Trace = s.link.scope.since(seen)
	}
	if s.recording.state().Active && s.prompt.Phase != "" {
		f.Prompt = newPromptState(s.prompt)
	}
	if s.run != nil && s.run.outputs > 0 {
		f.Output, f.Now = new(s.run.latest), s.run.seconds
	}
	f.Cursor = s.targets.cursorState()
	return f
}

// events sends a page the state when it has changed, and a frame 30 times a second. A
// page that is slow gets fewer frames, and one that stops reading is dropped.
func (s *Station) events(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	out, ticker := http.NewResponseController(w), time.NewTicker(time.Second/30)
	defer ticker.Stop()
	err := out.SetReadDeadline(time.Time{})
	var sent []byte
	var seen position
	for tick := 0; err == nil; tick++ {
		text := []byte("retry: 500\n")
		if tick%3 == 0 {
			if now := encode(s.state()); !bytes.Equal(now, sent) {
				text, sent = fmt.Appendf(text, "event: state\ndata: %s\n\n", now), now
			}
		}
		text = fmt.Appendf(text, "event: frame\ndata: %s\n\n", encode(s.frame(&seen)))
		if err = out.SetWriteDeadline(time.Now().Add(10 * time.Second)); err == nil {
			_, err = w.Write(text)
		}
		err = cmp.Or(err, out.Flush())
		select {
		case <-r.Context().Done():
			return
		case <-ticker.C:
		}
	}
}

// encode gives null for a value with a number that is not finite, which the page skips.
func encode[T state | frame | sourceList](v T) []byte {
	text, err := json.Marshal(v)
	if err != nil {
		return []byte("null")
	}
	return text
}

type sourceList struct {
	Found []string    `json:"found"`
	Kinds [][2]string `json:"kinds"` // the form of a name, and what it is
	Error string      `json:"error"`
}

func listSources(w http.ResponseWriter, r *http.Request) {
	found, err := input.List(r.Context())
	list := sourceList{Found: found, Error: plain(err)}
	for _, kind := range device.Kinds() {
		list.Kinds = append(list.Kinds, [2]string{kind.Name + ":" + kind.Address, kind.Summary})
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(encode(list)) // only the page can fail
}

func plain(err error) string {
	if err == nil {
		return ""
	}
	return input.Plain(err)
}
