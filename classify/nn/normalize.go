package nn

import (
	"cmp"
	"math"

	"github.com/semg-go/semg/internal/layer"
)

// Center subtracts from each channel of the network's input its mean over the
// training examples. It must come first. Its array is mean (channels).
type Center struct{ Name string }

func (l Center) build(b *builder, in int) int {
	b.named(l.Name)
	b.require(len(b.plan.Nodes) == 1, "it must be the first layer")
	out := b.add(new(layer.Standardize), b.shape(in), in)
	b.array("mean", layer.InputMean, 0, b.shape(in).Channels)
	return out
}

// Standardize is [Center], after which it divides by each channel's standard
// deviation, or by 1 if the channel is constant. Its second array is std.
type Standardize struct{ Name string }

func (l Standardize) build(b *builder, in int) int {
	out := Center(l).build(b, in)
	b.array("std", layer.InputDeviation, 0, b.shape(in).Channels)
	return out
}

// BatchNorm normalises each channel: in training by the mean and variance of
// the batch, and in prediction by their running averages. Its arrays are those
// of torch.nn.BatchNorm1d and BatchNorm2d: weight, bias, running_mean and
// running_var (channels). A num_batches_tracked is ignored.
type BatchNorm struct {
	Name     string
	Epsilon  float64 // added to the variance; 0 means 1e-5
	Momentum float64 // the weight of a new batch in the averages; 0 means 0.1
}

func (l BatchNorm) build(b *builder, in int) int {
	b.named(l.Name)
	b.require(inRange(l.Epsilon), "epsilon %v must be finite and not negative", l.Epsilon)
	b.require(l.Momentum >= 0 && l.Momentum <= 1, "momentum %v is outside [0, 1]", l.Momentum)
	s := b.shape(in)
	out := b.add(&layer.BatchNorm{Epsilon: cmp.Or(l.Epsilon, 1e-5), Momentum: cmp.Or(l.Momentum, 0.1)}, s, in)
	b.array("weight", layer.Gain, 0, s.Channels)
	b.array("bias", layer.Bias, 0, s.Channels)
	b.array("running_mean", layer.RunningMean, 0, s.Channels)
	b.array("running_var", layer.RunningVariance, 0, s.Channels)
	return out
}

// CrossChannelNorm divides each value by (K + Alpha*s/Size)^Beta, where s is the
// sum of the squares in the Size channels around it, as
// torch.nn.LocalResponseNorm.
type CrossChannelNorm struct {
	Size  int     // 0 means 5
	Alpha float64 // 0 means 1e-4
	Beta  float64 // 0 means 0.75
	K     float64 // 0 means 1
}

func (l CrossChannelNorm) build(b *builder, in int) int {
	const maxSize = 1 << 10
	b.require(l.Size >= 0 && l.Size <= maxSize, "size %d is outside 1 to %d", l.Size, maxSize)
	b.require(inRange(l.Alpha) && inRange(l.Beta) && inRange(l.K), "%+v must be finite and not negative", l)
	return b.add(&layer.CrossChannelNorm{
		Channels: b.shape(in).Channels, Size: cmp.Or(l.Size, 5),
		Alpha: float32(cmp.Or(l.Alpha, 1e-4)), Beta: float32(cmp.Or(l.Beta, 0.75)), K: float32(cmp.Or(l.K, 1)),
	}, b.shape(in), in)
}

func inRange(v float64) bool { return v >= 0 && v <= math.MaxFloat32 }
