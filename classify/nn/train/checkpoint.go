package train

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"hash/fnv"
	"io"
	"slices"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// state is all that changes in training.
type state struct {
	counters
	weights, previous []float32 // previous gave the latest finite loss
	means, squares    []float32 // the optimizer's averages
	best              []float32 // by validation; empty without Patience
}

// counters has exported fields for encoding/binary.
type counters struct {
	Steps    int64
	Closed   int64 // epochs
	Tally    tally // of the open epoch
	BestLoss float64
	Stale    int64 // epochs since the best
}

func (s *state) vectors() [5]*[]float32 {
	return [...]*[]float32{&s.weights, &s.previous, &s.means, &s.squares, &s.best}
}

func (s *state) clone() state {
	c := *s
	for _, v := range c.vectors() {
		*v = append(scratch.Aligned[float32](nil, len(*v))[:0], *v...)
	}
	return c
}

// Checkpoint is a moment of training that [Config.Resume] can continue from. It
// is immutable. It takes four or five times the memory of the weights.
type Checkpoint struct {
	settings uint64
	state    state
}

// Epochs returns the number of whole epochs that were done.
func (c *Checkpoint) Epochs() int {
	if c == nil {
		return 0
	}
	return int(c.state.Closed)
}

// settings returns a hash of what must not change when a run is resumed.
func (t *trainer) settings() (uint64, error) {
	h := fnv.New64a()
	err := json.NewEncoder(h).Encode(struct {
		Architecture nn.Architecture
		Outputs      []emg.Label
		Learns       []bool
		Seed         uint64
		Counts       []int
		Rates        []float64
		Targets      [][]float64 `json:",omitempty"`
		Huber        float64     `json:",omitempty"`
	}{
		t.Architecture, t.Outputs, t.pool.learns, t.Seed,
		[]int{t.source.Len, t.BatchSize, int(t.Optimizer), t.DropEvery},
		slices.Concat([]float64{t.LearningRate, t.Momentum, t.Decay, t.DropFactor, t.ClipNorm, t.L2}, t.pool.loss.weights),
		t.Targets, t.Huber,
	})
	return h.Sum64(), err
}

// resume returns the state of t.Resume.
func (t *trainer) resume() (state, error) {
	s := &t.Resume.state
	open := s.Steps - s.Closed*int64(t.steps)
	if t.Resume.settings != t.fingerprint || len(s.weights) != t.plan.Len || s.Closed < 0 || open < 0 || open > int64(t.steps) {
		return state{}, fmt.Errorf("%w: the checkpoint is of another architecture, source or settings; "+
			"to go on with new ones, put the network's weights in Start", emg.ErrConfig)
	}
	return s.clone(), nil
}

// A saved checkpoint is a header, the vectors of the state, and the CRC-32 of
// both, all little-endian.
type header struct {
	Magic    [8]byte // its last byte is the version
	Settings uint64
	Counters counters
	Len      uint32 // values in a vector
	HasBest  bool
}

var magic = [8]byte{'s', 'e', 'm', 'g', 'c', 'k', 'p', 1}

// Write saves the checkpoint.
func (c *Checkpoint) Write(w io.Writer) error {
	if c == nil || w == nil {
		return fmt.Errorf("%w: the checkpoint or the writer is nil", emg.ErrConfig)
	}
	sum, s := crc32.NewIEEE(), &c.state
	both := io.MultiWriter(w, sum)
	err := binary.Write(both, binary.LittleEndian, header{magic, c.settings, s.counters, uint32(len(s.weights)), len(s.best) > 0})
	for _, v := range s.vectors() {
		if err == nil {
			err = binary.Write(both, binary.LittleEndian, *v)
		}
	}
	if err == nil {
		err = binary.Write(w, binary.LittleEndian, sum.Sum32())
	}
	if err != nil {
		return fmt.Errorf("train: writing a checkpoint: %w", err)
	}
	return nil
}

// ReadCheckpoint reads what [Checkpoint.Write] saved. The error for a damaged
// file wraps nn.ErrFormat.
func ReadCheckpoint(r io.Reader) (*Checkpoint, error) {
	if r == nil {
		return nil, fmt.Errorf("%w: the reader is nil", emg.ErrConfig)
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("train: reading a checkpoint: %w", err)
	}
	var h header
	body := bytes.NewReader(data)
	if binary.Read(body, binary.LittleEndian, &h) != nil || h.Magic != magic {
		return nil, fmt.Errorf("%w: not a checkpoint of this version", nn.ErrFormat)
	}
	c := &Checkpoint{settings: h.Settings, state: state{counters: h.Counters}}
	all := c.state.vectors()
	vectors := all[:]
	if !h.HasBest {
		vectors = all[:len(all)-1]
	}
	end := len(data) - crc32.Size
	if int64(body.Len()) != 4*int64(h.Len)*int64(len(vectors))+crc32.Size ||
		crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, fmt.Errorf("%w: the checkpoint is cut short or damaged", nn.ErrFormat)
	}
	for _, v := range vectors {
		*v = make([]float32, h.Len)
		if err := binary.Read(body, binary.LittleEndian, *v); err != nil {
			return nil, fmt.Errorf("%w: %w", nn.ErrFormat, err)
		}
	}
	return c, nil
}
