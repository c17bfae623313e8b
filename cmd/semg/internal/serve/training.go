package serve

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/semg-go/semg/cmd/semg/internal/study"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/atomicfile"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

const (
	modelFile  = "model.semg"
	reportFile = "model.json"
)

// trained is a model and how it tested. Its exported fields are kept in the folder, and
// it never changes.
type trained struct {
	model      recognize.Model
	Recogniser string        `json:"recogniser"`
	Report     *study.Report `json:"report"`   // nil if there were too few trials to hold any out
	Untested   string        `json:"untested"` // why
	Warnings   []string      `json:"warnings"`
	Trials     string        `json:"trials"` // a fingerprint of their files
	File       string        `json:"file"`   // and of the model's
}

// fingerprint changes when any of some files does.
func fingerprint(dir string, files ...string) string {
	hash := fnv.New64a()
	for _, file := range files {
		if info, err := os.Stat(filepath.Join(dir, file)); err == nil {
			_, _ = fmt.Fprintln(hash, file, info.Size(), info.ModTime().UnixNano()) // a hash does not fail
		}
	}
	return fmt.Sprintf("%x", hash.Sum64())
}

func (s *Station) trialsFingerprint() string {
	var files []string
	for _, e := range s.folder.Entries() {
		files = append(files, e.File)
	}
	return fingerprint(s.Dir, files...)
}

// loadTrained returns nil if the folder has no model. A report that is of another model is left out.
func loadTrained(dir string) (*trained, error) {
	model, err := store.LoadFile[recognize.Model](filepath.Join(dir, modelFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	t := new(trained)
	text, err := os.ReadFile(filepath.Join(dir, reportFile))
	if err != nil || json.Unmarshal(text, t) != nil || t.File != fingerprint(dir, modelFile) {
		t = &trained{Untested: "this model was found in the folder; train again to see how it tests"}
	}
	t.model = model
	return t, nil
}

func (t *trained) save(dir string) error {
	if err := store.SaveFile(filepath.Join(dir, modelFile), t.model); err != nil {
		return err
	}
	t.File = fingerprint(dir, modelFile)
	return atomicfile.Replace(filepath.Join(dir, reportFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(t) })
}

// recognisers has control first, since the target test needs it.
var recognisers = []cli.Option[study.Trainer]{{Name: "control", Value: study.Control}, {Name: "personal", Value: study.Personal}}

type trainRequest struct {
	Recogniser string
	NoRing     bool
}

func (s *Station) train(r trainRequest) error {
	i := slices.IndexFunc(recognisers, func(o cli.Option[study.Trainer]) bool { return o.Name == r.Recogniser })
	if i < 0 {
		return fmt.Errorf("there is no recogniser %q; choose from %v", r.Recogniser, recognisers)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.idle(); err != nil {
		return err
	} else if s.training.state().Active {
		return errors.New("a training is under way")
	}
	ctx, cancel := context.WithCancel(s.ctx)
	j := &job{cancel: cancel}
	s.training = j
	s.spawn(func() {
		t, err := s.trainAndTest(ctx, recognisers[i], r.NoRing, func(done, total int) {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			j.progress = float64(done+1) / float64(total+1)
		})
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if j.end(err); err == nil {
			s.trained = t
			s.startRun()
		}
	})
	return nil
}

func (s *Station) trainAndTest(ctx context.Context, recogniser cli.Option[study.Trainer], noRing bool, progress emg.Progress) (*trained, error) {
	t := &trained{Recogniser: recogniser.Name, Trials: s.trialsFingerprint()}
	set, err := study.FromFolder(s.folder)
	if err != nil {
		return nil, err
	}
	set.NoRing = noRing
	if t.model, err = recogniser.Value(ctx, set); err != nil {
		if n := len(s.folder.Entries()) - len(set.Trials); n > 0 {
			err = fmt.Errorf("%w (flagged trials that were left out: %d)", err, n)
		}
		return nil, err
	}
	t.Warnings = slices.Concat(set.Warnings, study.Warnings(t.model))
	t.Report, err = study.HeldOut(ctx, recogniser.Value, set, progress)
	t.Untested = plain(err)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return t, t.save(s.Dir)
}

type modelState struct {
	*trained
	Classes      emg.Classes `json:"classes"`
	Stale        bool        `json:"stale"`   // the trials have changed since
	Problem      string      `json:"problem"` // why it is not running
	Proportional bool        `json:"proportional"`
	Findings     []string    `json:"findings"`
	Commands     []string    `json:"commands"` // the latest first
}

// modelState is called with the mutex held.
func (s *Station) modelState(trials string) *modelState {
	if s.trained == nil {
		return nil
	}
	model := s.trained.model
	st := &modelState{trained: s.trained, Classes: model.Classes(), Stale: cmp.Or(s.trained.Trials, trials) != trials}
	switch {
	case s.run != nil:
		st.Proportional, st.Findings, st.Commands = s.run.Proportional, s.run.Findings(), slices.Clone(s.run.commands)
	case s.link.live():
		st.Problem = fmt.Sprintf("the model takes %d channels at %v Hz, and the source gives %d at %v Hz",
			model.Format().Channels, model.Format().Rate, s.link.info.Channels, s.link.info.Rate)
	default:
		st.Problem = errNoSource.Error()
	}
	return st
}
