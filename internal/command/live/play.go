package live

import (
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// A Player is the stage that gives the outputs of a model for one repaired stream.
type Player struct {
	emg.Stage[emg.Signal, device.Output]
	// Proportional is whether the outputs have a strength that was measured.
	Proportional bool
	// Findings returns, in sentences, what the model has found of the sensor so far.
	Findings func() []string
}

// Play returns a player of any model.
func Play(model recognize.Model) Player {
	classes, rate := model.Classes(), model.Format().Rate
	p := Player{Findings: func() []string { return nil }}
	var commands emg.Stage[emg.Signal, postproc.Command]
	var decisions emg.Stage[emg.Signal, emg.Decision]
	switch m := model.(type) {
	case *recognize.ControlModel:
		stream := m.Start()
		commands, p.Findings = stream, func() []string { return findings(stream) }
	case *recognize.PersonalModel:
		stream := m.Start(nil)
		decisions, p.Findings = stream, func() []string { return findings(stream) }
	case *recognize.ChainModel:
		// Only one that was calibrated has commands, as an empty block shows.
		if f := m.Format(); emg.Run(m.Commands(), emg.Signal{Channels: f.Channels, Rate: f.Rate}, func(postproc.Command) error { return nil }) == nil {
			commands = m.Commands()
		}
	}
	if p.Proportional = commands != nil; !p.Proportional {
		if decisions == nil {
			decisions = model.Stage()
		}
		p.Stage = emg.Then(decisions, emg.Map(func(d emg.Decision) (device.Output, error) { return device.NewOutput(d, classes, rate), nil }))
		return p
	}
	p.Stage = emg.Then(commands, emg.Map(func(c postproc.Command) (device.Output, error) {
		o := device.NewOutput(c.Decision, classes, rate)
		o.Strength = c.Strength
		return o, nil
	}))
	return p
}
