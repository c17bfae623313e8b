package serve

import (
	"context"
	"errors"
	"sync"

	"github.com/semg-go/semg/dataset/record"
	"github.com/semg-go/semg/device"
)

// Config configures a [Station].
type Config struct {
	Dir    string                    // of the trials and the model
	Sensor device.Options            // for what a page does not say
	Send   func(device.Output) error // is given each output; it may be nil
}

// A Station is one source, one folder of trials and the model that they gave.
type Station struct {
	Config
	ctx    context.Context
	cancel context.CancelFunc
	folder *record.Folder

	mutex     sync.Mutex // is never held while a page, the source or the disk is waited for
	work      sync.WaitGroup
	link      *link
	recording *job
	pending   func() // the recording, until the goroutine of the link takes it up
	prompt    record.Prompt
	training  *job
	trained   *trained
	run       *run
	targets   *targets
}

// Open opens the folder, and the model in it if there is one.
func Open(ctx context.Context, config Config) (*Station, error) {
	folder, err := record.Open(config.Dir)
	if err != nil {
		return nil, err
	}
	s := &Station{Config: config, folder: folder}
	s.ctx, s.cancel = context.WithCancel(ctx)
	if s.trained, err = loadTrained(config.Dir); err != nil {
		s.training = &job{cancel: func() {}, done: true, err: err}
	}
	return s, nil
}

// Close stops all work, and waits for it.
func (s *Station) Close() {
	s.mutex.Lock()
	s.cancel()
	s.mutex.Unlock()
	s.work.Wait()
}

// spawn starts work unless the station is closing. It is called with the mutex held.
func (s *Station) spawn(work func()) {
	if s.ctx.Err() == nil {
		s.work.Go(work)
	}
}

// A job is a recording or a training. The station's mutex guards it, and it may be nil.
type job struct {
	cancel   context.CancelFunc
	progress float64
	done     bool
	err      error
}

func (j *job) state() jobState {
	if j == nil {
		return jobState{}
	}
	return jobState{Active: !j.done, Progress: j.progress, Error: plain(j.err)}
}

// end cancels the job. Only its first end counts, and being stopped is no failure.
func (j *job) end(err error) {
	if j == nil || j.done {
		return
	}
	j.cancel()
	if j.done = true; !errors.Is(err, context.Canceled) {
		j.err = err
	}
}

type stopRequest struct{ What string }

func (s *Station) stop(r stopRequest) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch r.What {
	case "source":
		s.disconnect()
	case "recording":
		s.recording.end(nil)
	case "training":
		s.training.end(nil)
	case "targets":
		s.targets.end()
	default:
		return errors.New("say what to stop: source, recording, training or targets")
	}
	return nil
}
