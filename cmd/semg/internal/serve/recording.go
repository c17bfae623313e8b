package serve

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset/record"
	"github.com/semg-go/semg/emg"
)

// classes returns those of the folder, or else some to start from.
func (s *Station) classes() emg.Classes {
	if classes := s.folder.Classes(); classes != nil {
		return classes
	}
	return emg.Classes{"rest", "wave in", "wave out", "fist", "open"}
}

type gesturesRequest struct{ Gestures []string }

// setGestures also removes the trials of the gestures that are left out.
func (s *Station) setGestures(r gesturesRequest) error {
	old := s.classes()
	classes := slices.Concat(old[:1], r.Gestures)
	if len(r.Gestures) == 0 {
		return fmt.Errorf("keep at least one gesture; add another before you remove %q", old[1])
	}
	s.mutex.Lock()
	err := s.idle()
	s.mutex.Unlock()
	if err == nil {
		err = record.Recorder{Classes: classes}.Validate()
	}
	for _, e := range s.folder.Entries() {
		if err == nil && e.Label.IsGesture() && !slices.Contains(classes, old.Name(e.Label)) {
			err = s.folder.Remove(e.Slot)
		}
	}
	if err != nil {
		return err
	}
	return s.folder.SetClasses(classes)
}

type recordRequest struct {
	Repetitions            int
	Hold, Rest, Background float64 // seconds
	Redo                   []record.Slot
}

func seconds(s float64) time.Duration {
	return time.Duration(max(-1, min(s, 1e6)) * float64(time.Second))
}

// record hands a recording to the goroutine that reads the source.
func (s *Station) record(r recordRequest) error {
	recorder := record.Recorder{
		Classes: s.classes(), Repetitions: r.Repetitions, Redo: r.Redo,
		Hold: seconds(r.Hold), Rest: seconds(r.Rest), Background: seconds(r.Background),
	}
	if err := recorder.Validate(); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.link.live() {
		return errNoSource
	} else if err := s.idle(); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(s.ctx)
	j, source := &job{cancel: cancel}, s.link.source
	recorder.Prompt = func(p record.Prompt) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if !j.done {
			s.prompt, j.progress = p, float64(p.Done)/float64(p.Total)
		}
	}
	s.recording, s.prompt, s.link.relax = j, record.Prompt{}, 0
	s.pending = func() {
		err := recorder.Record(ctx, source, s.folder)
		s.mutex.Lock()
		defer s.mutex.Unlock()
		j.end(err)
	}
	return nil
}

func (s *Station) deleteTrial(slot record.Slot) error { return s.folder.Remove(slot) }

type trialState struct {
	Label      emg.Label     `json:"label"`
	Repetition int           `json:"repetition"`
	File       string        `json:"file"`
	Flaws      []record.Flaw `json:"flaws"`
	Channels   []int         `json:"channels"`
}

func (s *Station) trialStates() []trialState {
	trials := []trialState{}
	for _, e := range s.folder.Entries() {
		trials = append(trials, trialState{e.Label, e.Repetition, e.File, e.Flaws, e.Channels})
	}
	return trials
}

type promptState struct {
	Label      emg.Label    `json:"label"`
	Repetition int          `json:"repetition"`
	Phase      record.Phase `json:"phase"`
	Left       float64      `json:"left"` // seconds
	Length     float64      `json:"length"`
	Done       int          `json:"done"`
	Total      int          `json:"total"`
}

func newPromptState(p record.Prompt) *promptState {
	return &promptState{p.Label, p.Repetition, p.Phase, p.Left.Seconds(), p.Length.Seconds(), p.Done, p.Total}
}
