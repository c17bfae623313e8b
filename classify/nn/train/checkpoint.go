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
	"github.com/semg-go/semg/internal/descent"
)

// Checkpoint is a moment of training that [Config.Resume] can continue from. It
// is immutable. It takes four or five times the memory of the weights.
type Checkpoint struct {
	settings uint64
	state    descent.State
}

// Epochs returns the number of whole epochs that were done.
func (c *Checkpoint) Epochs() int {
	if c == nil {
		return 0
	}
	return int(c.state.Closed)
}

// fingerprint returns a hash of what must not change when a run is resumed.
func (c Config) fingerprint(learns []bool, items int, classWeights []float64) (uint64, error) {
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
		c.Architecture, c.Outputs, learns, c.Seed,
		[]int{items, c.BatchSize, int(c.Optimizer), c.DropEvery},
		slices.Concat([]float64{c.LearningRate, c.Momentum, c.Decay, c.DropFactor, c.ClipNorm, c.L2}, classWeights),
		c.Targets, c.Huber,
	})
	return h.Sum64(), err
}

// resume takes the state of the checkpoint.
func (t *trainer) resume() error {
	s := &t.config.Resume.state
	open := s.Steps - s.Closed*int64(t.EpochSteps)
	if t.config.Resume.settings != t.fingerprint || len(s.Weights) != t.Plan.Len || s.Closed < 0 || open < 0 || open > int64(t.EpochSteps) {
		return fmt.Errorf("%w: the checkpoint is of another architecture, source or settings; "+
			"to go on with new ones, put the network's weights in Start", emg.ErrConfig)
	}
	t.State = s.Clone()
	return nil
}

// A saved checkpoint is a header, the vectors of the state, and the CRC-32 of
// both, all little-endian.
type header struct {
	Magic    [8]byte // its last byte is the version
	Settings uint64
	Counters descent.Counters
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
	err := binary.Write(both, binary.LittleEndian, header{magic, c.settings, s.Counters, uint32(len(s.Weights)), len(s.Best) > 0})
	for _, v := range s.Vectors() {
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
	c := &Checkpoint{settings: h.Settings, state: descent.State{Counters: h.Counters}}
	all := c.state.Vectors()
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
