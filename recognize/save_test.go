package recognize_test

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/segment"
	"github.com/semg-go/semg/store"
)

// checkSavedModel runs storetest.Check on a model of storetest.Trials, and tests what
// it says of itself once loaded.
func checkSavedModel(t *testing.T, name string, model recognize.Model, stream emg.Signal) {
	t.Helper()
	storetest.Check(t, name, model, func(m recognize.Model) ([]float64, error) { return storetest.Decisions(m.Stage(), stream) })

	loaded, err := store.LoadFile[recognize.Model]("testdata/v1/" + name + ".semg")
	testkit.NoError(t, err)
	if loaded.Format() != storetest.Format || !slices.Equal(loaded.Classes(), storetest.Classes) {
		t.Errorf("%s loads with the format %v and the classes %q", name, loaded.Format(), loaded.Classes())
	}
	_, err = emg.Collect(loaded.Stage(), emg.Signal{Data: stream.Data, Channels: 2, Rate: 1000})
	testkit.IsError(t, err, emg.ErrRate, "1000 Hz", "200 Hz")
	_, err = emg.Collect(loaded.Stage(), emg.Signal{Data: stream.Data, Channels: 1, Rate: 200})
	testkit.IsError(t, err, emg.ErrChannels, "got 1", "want 2")
}

func TestSavedChavesOpens(t *testing.T) {
	model := storetest.Must(recognize.Chaves{
		Classes: storetest.Classes, Window: 2 * time.Second, Stride: 200 * time.Millisecond, Tuning: recognize.TuneNone, Vote: postproc.FirstLabel,
	}.Train(t.Context(), storetest.Trials()))
	checkSavedModel(t, "chaves", model, storetest.Stream())

	_, err := store.Load[*recognize.ContinuousModel](bytes.NewReader(storetest.Bytes(t, model)))
	testkit.IsError(t, err, store.ErrKind, "ChavesModel", "ContinuousModel")
}

func TestSavedContinuousModelsOpen(t *testing.T) {
	stream := storetest.Stream()
	checkSavedModel(t, "hudgins", storetest.Must(recognize.Hudgins{
		Classes: storetest.Classes, MinConfidence: 0.6, Classifier: classify.TrainerOf(tree.Forest{Trees: 3}.Train),
	}.Train(t.Context(), storetest.Trials())), stream.Slice(600, 900))

	trials := storetest.Trials()[:3]
	for i := range trials {
		trials[i].Active = emg.Span{Start: 200, End: 220}
	}
	checkSavedModel(t, "hye", storetest.Must(recognize.Hye{
		Classes: storetest.Classes, Reducer: classify.FitterOf(reduce.PCA{}.Fit),
	}.Train(t.Context(), trials)), stream.Slice(670, 690))
}

func TestSavedDeepModelsOpen(t *testing.T) {
	network := func(input nn.Shape, layers ...nn.Layer) *nn.Network {
		a, w := nn.Architecture{Input: input, Layers: append(layers, nn.Dense{Units: 3})}, nn.Weights{}
		storetest.Arrays(a, func(name string, shape []int, values []float32) { w[name] = nn.Array{Shape: shape, Values: values} })
		return storetest.Must(nn.New(a, []emg.Label{1, 2, 0}, w))
	}
	format, stream := storetest.Format, storetest.Stream()

	barona := recognize.Barona{Classes: storetest.Classes, MinConfidence: -1}
	lstm := network(storetest.Must(barona.Shape(format)), nn.Conv2D{Maps: 2, Size: [2]int{3, 3}}, nn.GlobalAvgPool{}, nn.LSTM{Units: 2})
	checkSavedModel(t, "barona", storetest.Must(barona.Model(format, lstm)), stream.Slice(400, 900))

	mendes := recognize.Mendes{Classes: storetest.Classes, Mains: 60, Confirmation: postproc.Confirmation{K: 1}}
	rest := storetest.Must(mendes.Filter().Apply(emg.Signal{}, storetest.Trials()[0].Signal))
	normalizer := storetest.Must(filter.FitRest(rest))
	detector := storetest.Must(segment.Variance{}.Fit(storetest.Must(normalizer.Apply(emg.Signal{}, rest))))
	cnn := network(storetest.Must(mendes.Shape(format)), nn.Conv1D{Maps: 4, Size: 5}, nn.ReLU{}, nn.GlobalAvgPool{})
	checkSavedModel(t, "mendes", storetest.Must(mendes.Model(format, normalizer, detector, cnn)), stream)

	mendes.NonGestures, mendes.Stride = []emg.Label{1}, 200*time.Millisecond
	model := storetest.Must(mendes.Model(format, normalizer, detector, cnn))
	checkSavedModel(t, "mendes-non-gestures", model, stream)
	storetest.Check(t, "joined", model.Classifier(), storetest.Vectors(200, classify.Classifier.Scores))
}

func TestUntrainedModelsAreNotSaved(t *testing.T) {
	for _, model := range []recognize.Model{new(recognize.ChavesModel), new(recognize.ContinuousModel), new(recognize.BaronaModel), new(recognize.MendesModel)} {
		storetest.Refused(t, model, "not trained")
	}
}
