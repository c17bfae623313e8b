package recognize

import (
	"cmp"
	"fmt"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/segment"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("recognize.mendes", saveMendes, savedMendes.load)
	store.Register("recognize.joined", saveJoined, savedJoined.load)
}

type savedMendes struct {
	Format        emg.Format            `store:"format"`
	Classes       emg.Classes           `store:"classes"`
	Filter        filter.Standard       `store:"filter"`
	Normalizer    filter.Normalizer     `store:"normalizer"`
	Window        time.Duration         `store:"window"`
	Stride        time.Duration         `store:"stride"`
	Detector      segment.Detector      `store:"detector"`
	Network       *nn.Network           `store:"network"`
	MinConfidence float64               `store:"min_confidence"`
	Confirmation  postproc.Confirmation `store:"confirmation"`
	NonGestures   []emg.Label           `store:"non_gestures,optional"`
}

func saveMendes(m *MendesModel) (savedMendes, error) {
	if !m.trained() {
		return savedMendes{}, errUntrainedMendes
	}
	p := m.preset
	return savedMendes{
		m.format, p.Classes, filter.Standard{Mains: p.Mains}, m.normalizer,
		p.window(), p.Stride, m.detector, m.network, p.MinConfidence, p.Confirmation, p.NonGestures,
	}, nil
}

// load does not go through Mendes.Model, whose trial run takes memory in proportion
// to a rate that only the file vouches for.
func (s savedMendes) load() (*MendesModel, error) {
	preset := Mendes{s.Classes, s.NonGestures, s.Filter.Mains, s.Window, s.Stride, s.MinConfidence, s.Confirmation}
	shape, err := preset.Shape(s.Format)
	if err = cmp.Or(err, s.Format.Match(emg.Format{Channels: len(s.Normalizer.Gain), Rate: s.Format.Rate})); err != nil {
		return nil, err
	}
	if in := s.Network.Architecture().Input; in.Height > 1 || max(in.Width, 1) != shape.Width || max(in.Channels, 1) != shape.Channels {
		return nil, fmt.Errorf("%w: the network takes %+v, but the windows are %+v", emg.ErrLength, in, shape)
	}
	return &MendesModel{preset, s.Format, s.Normalizer, s.Detector, s.Network}, nil
}

// savedJoined is what MendesModel.Classifier returns if it joins any classes.
type savedJoined struct {
	Network *nn.Network `store:"network"`
	Unknown []emg.Label `store:"unknown"`
}

func saveJoined(j *joined) (s savedJoined, _ error) {
	s.Network, _ = j.inner.(*nn.Network)
	for i, label := range j.inner.Labels() {
		if j.unknown[i] {
			s.Unknown = append(s.Unknown, label)
		}
	}
	return s, nil
}

func (s savedJoined) load() (*joined, error) {
	j, ok := joinUnknown(s.Network, s.Unknown).(*joined)
	if !ok {
		return nil, fmt.Errorf("%w: the network has none of the classes %v", emg.ErrLabel, s.Unknown)
	}
	return j, nil
}
