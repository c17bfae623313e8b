package store_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

// Clip is a caller's own part, which limits each value of a signal.
type Clip struct{ limit float64 }

func (c *Clip) Stage() emg.Stage[emg.Signal, emg.Signal] {
	return emg.Map(func(s emg.Signal) (emg.Signal, error) {
		s = s.Clone()
		for i, v := range s.Data {
			s.Data[i] = max(-c.limit, min(v, c.limit))
		}
		return s, nil
	})
}

func init() {
	type saved struct {
		Limit float64 `store:"limit"`
	}
	store.Register("example.clip",
		func(c *Clip) (saved, error) { return saved{c.limit}, nil },
		func(s saved) (*Clip, error) {
			if s.Limit <= 0 {
				return nil, fmt.Errorf("a limit of %v", s.Limit)
			}
			return &Clip{s.Limit}, nil
		})
}

func ExampleRegister() {
	// A rig holds any steps from signal to signal, such as filters and a Clip.
	type Step interface {
		Stage() emg.Stage[emg.Signal, emg.Signal]
	}
	type Rig struct {
		Format emg.Format `store:"format"`
		Steps  []Step     `store:"steps"`
	}
	var file bytes.Buffer
	if err := store.Save(&file, Rig{emg.Format{Channels: 1, Rate: 200}, []Step{&Clip{2}}}); err != nil {
		log.Fatal(err)
	}

	rig, err := store.Load[Rig](&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(emg.Collect(rig.Steps[0].Stage(), emg.Signal{Data: []float64{1, 5, -7}, Channels: 1, Rate: rig.Format.Rate}))
	// Output: [{[1 2 -2] 1 200}] <nil>
}
