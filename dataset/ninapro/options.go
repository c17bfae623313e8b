package ninapro

import (
	"fmt"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

// Options configures reading.
type Options struct {
	// Database settles which database the files are of. If it is zero, the name
	// and the content of a file must agree on one.
	Database  Database
	Movements Movements
	Track     Track
	Armband   Armband
	Limits    dataset.Limits // for each file

	// Glove and Force also read those variables, into the fields of a Recording.
	Glove, Force bool
}

// Track says where labels come from.
type Track int

const (
	// Refined is restimulus: the cues, moved to where the muscles were active.
	Refined Track = iota
	// Cued is stimulus: what the person was shown.
	Cued
	// Agreed is Refined, less the samples at which Cued differs.
	Agreed
)

// Armband chooses among the two Myo armbands of DB5.
type Armband int

const (
	// AllChannels keeps every channel. Other databases allow nothing else.
	AllChannels Armband = iota
	// UpperArmband keeps the first eight, which lie nearer the elbow.
	UpperArmband
	// LowerArmband keeps the last eight.
	LowerArmband
)

// Validate reports a field that is out of range.
func (o Options) Validate() error {
	_, known := layouts[o.Database]
	switch {
	case o.Database != 0 && !known:
		return fmt.Errorf("%w: Database %d; use DB1, DB5, DB7 or 0", emg.ErrConfig, o.Database)
	case o.Movements < AllMovements || o.Movements > SHAP:
		return fmt.Errorf("%w: Movements %d is none of the named values", emg.ErrConfig, o.Movements)
	case o.Track < Refined || o.Track > Agreed:
		return fmt.Errorf("%w: Track %d; use Refined, Cued or Agreed", emg.ErrConfig, o.Track)
	case o.Armband < AllChannels || o.Armband > LowerArmband:
		return fmt.Errorf("%w: Armband %d; use AllChannels, UpperArmband or LowerArmband", emg.ErrConfig, o.Armband)
	}
	return nil
}

// pick returns the channels of the armband.
func (a Armband) pick(s emg.Signal) emg.Signal {
	if a == AllChannels {
		return s
	}
	const channels = 8
	first := int(a-UpperArmband) * channels
	data := make([]float64, 0, s.Len()*channels)
	for i := range s.Len() {
		data = append(data, s.Sample(i)[first:first+channels]...)
	}
	return emg.Signal{Data: data, Channels: channels, Rate: s.Rate}
}
