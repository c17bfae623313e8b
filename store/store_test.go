package store_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/store"
)

var format = emg.Format{Channels: 8, Rate: 200}

func load[T any](file []byte) error {
	_, err := store.Load[T](bytes.NewReader(file))
	return err
}

// The bytes are those of docs/model-format.md, with the checksum from Python's zlib.
func TestTheDocumentedBytes(t *testing.T) {
	want, err := hex.DecodeString("8973454d470d0a1a" + "01000000" + "3a00000000000000" +
		"70" + "0a000000" + "656d672e666f726d6174" + "72" + "02000000" +
		"08000000" + "6368616e6e656c73" + "69" + "0800000000000000" +
		"04000000" + "72617465" + "64" + "0000000000006940" + "b4082262")
	testkit.NoError(t, err)
	if got := storetest.Bytes(t, format); !bytes.Equal(got, want) {
		t.Errorf("got\n%x, want\n%x", got, want)
	}
}

type everything struct {
	Flag   bool          `store:"flag"`
	Small  int8          `store:"small"`
	Time   time.Duration `store:"time"`
	Single float32       `store:"single"`
	Text   string        `store:"text"`
	Raw    []byte        `store:"raw"`
	Vote   postproc.Vote `store:"vote"`

	Votes   []postproc.Vote `store:"votes"`
	Labels  []emg.Label     `store:"labels"`
	Singles []float32       `store:"singles"`
	Matrix  [][]float64     `store:"matrix"`
	Pair    [2]int          `store:"pair"`
	Classes emg.Classes     `store:"classes"`

	Trial  emg.Trial            `store:"trial"`
	Format *emg.Format          `store:"format,optional"`
	Step   classify.Transformer `store:"step,optional"`
	Next   *everything          `store:"next,optional"`
}

func sample() everything {
	trial := emg.Trial{Signal: emg.Signal{Data: []float64{1, 2}, Channels: 1, Rate: 3}, Label: 4, Active: emg.Span{Start: 1, End: 2}}
	return everything{
		true, -128, math.MinInt64, 0.1, "größe\x00\xff", []byte{0, 255}, postproc.FirstLabel,
		[]postproc.Vote{postproc.FirstLabel, postproc.Poll}, []emg.Label{emg.Unknown, 7}, []float32{1e-45, math.MaxFloat32},
		[][]float64{{5e-324, -math.MaxFloat64}, nil}, [2]int{1, -2}, emg.Classes{"", "fist"},
		trial, &format, classify.Columns{3}, &everything{Trial: trial},
	}
}

func TestEveryTypeComesBack(t *testing.T) {
	want := sample()
	file := storetest.Bytes(t, &want)
	got, err := store.Load[everything](iotest.OneByteReader(bytes.NewReader(file)))
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	parsed := storetest.Parse(file)
	if vote := parsed.Field("vote"); string(vote.Data) != "first" || !bytes.Equal(parsed.File(), file) {
		t.Errorf("a second reader finds the vote %q, or writes another file", vote.Data)
	}
}

func TestLoadReadsOneModel(t *testing.T) {
	r := bytes.NewReader(slices.Concat(storetest.Bytes(t, format), storetest.Bytes(t, emg.Sliding{Size: 4})))
	first, err1 := store.Load[emg.Format](r)
	second, err2 := store.Load[any](r)
	if first != format || second != (emg.Sliding{Size: 4, Stride: 4}) || r.Len() > 0 {
		t.Errorf("got %v, %v and %v, %v, with %d bytes left", first, err1, second, err2, r.Len())
	}
}

func TestAnyDamageIsFound(t *testing.T) {
	file := storetest.Bytes(t, sample())
	for n := range file {
		testkit.IsError(t, load[everything](file[:n]), store.ErrDamaged, "cut short")
	}
	for bit := range 8 * len(file) {
		damaged := slices.Clone(file)
		damaged[bit/8] ^= 1 << (bit % 8)
		if err := load[everything](damaged); bit/8 >= 20 {
			testkit.IsError(t, err, store.ErrDamaged, "checksum")
		} else if err == nil {
			t.Errorf("bit %d of the header does not matter", bit)
		}
	}
}

func TestFilesThatDoNotLoad(t *testing.T) {
	sound := storetest.Bytes(t, format)
	edit := func(change func(root *storetest.Value)) []byte {
		root := storetest.Parse(sound)
		change(root)
		return root.File()
	}
	for name, c := range map[string]struct {
		file   []byte
		cause  error
		phrase string
	}{
		"a recording":    {[]byte("time,ch1\n0,1\n"), store.ErrKind, "not a semg model"},
		"sent as text":   {bytes.Replace(sound, []byte("\r\n"), []byte("\n"), 1), store.ErrKind, "not a semg model"},
		"version 2":      {slices.Concat(sound[:8], []byte{2}, sound[9:]), store.ErrNewer, "version 2"},
		"another kind":   {storetest.Bytes(t, emg.Sliding{Size: 1}), store.ErrKind, "holds emg.Sliding, not emg.Format"},
		"unknown kind":   {edit(func(v *storetest.Value) { v.Data = []byte("acme.novel") }), store.ErrKind, `"acme.novel"`},
		"unknown field":  {edit(func(v *storetest.Value) { v.Field("rate").Name = "tint" }), store.ErrNewer, `"tint"`},
		"repeated field": {edit(func(v *storetest.Value) { v.Field("rate").Name = "channels" }), store.ErrDamaged, "twice"},
		"missing field":  {edit(func(v *storetest.Value) { v.Items[0].Items = v.Items[0].Items[:1] }), store.ErrDamaged, `"rate" is missing`},
		"another type":   {edit(func(v *storetest.Value) { v.Field("rate").Tag = 'i' }), store.ErrKind, "in emg.format/rate"},
		"a NaN":          {edit(func(v *storetest.Value) { v.Field("rate").SetInts(-1) }), store.ErrDamaged, "NaN"},
		"out of range":   {edit(func(v *storetest.Value) { v.Field("channels").SetInts(0) }), store.ErrDamaged, "channel count"},
		"spare bytes":    {storetest.File(append(slices.Clone(storetest.Body(sound)), 0)), store.ErrDamaged, "no part of the model"},
		"no body":        {storetest.File(nil), store.ErrDamaged, "longer than"},
		// Without its kind, a value still passes through the kind's check.
		"no kind": {edit(func(v *storetest.Value) { v.Field("channels").SetInts(0); *v = *v.Items[0] }), store.ErrDamaged, "channel count"},
	} {
		t.Run(name, func(t *testing.T) { testkit.IsError(t, load[emg.Format](c.file), c.cause, c.phrase) })
	}
	testkit.IsError(t, load[int8](storetest.Bytes(t, 128)), store.ErrDamaged, "128", "8 bits")
	testkit.IsError(t, load[[3]int](storetest.Bytes(t, []int{1})), store.ErrDamaged, "1 values, not 3")
	testkit.IsError(t, load[classify.Classifier](sound), store.ErrKind, "classify.Classifier")
}

func TestLimits(t *testing.T) {
	file := storetest.Bytes(t, [][][]int{{{1}}})
	for limits, cause := range map[store.Limits]error{
		{FileBytes: int64(len(file)), Depth: 3}: nil,
		{FileBytes: int64(len(file) - 1)}:       store.ErrLimit,
		{FileBytes: 1}:                          store.ErrLimit,
		{Depth: 2}:                              store.ErrLimit,
		{Depth: -1}:                             emg.ErrConfig,
	} {
		if _, err := store.LoadLimited[[][][]int](bytes.NewReader(file), limits); !errors.Is(err, cause) {
			t.Errorf("%+v: got %v, want %v", limits, err, cause)
		}
	}
	type nest []nest
	testkit.IsError(t, load[nest](storetest.File(bytes.Repeat([]byte("l\x01\x00\x00\x00"), 1e5))), store.ErrLimit, "256 deep")
}

func TestDeclaredSizesAreNotAllocated(t *testing.T) {
	long := storetest.File(nil)
	long[15] = 0x3f // a body of nearly 1 GiB
	for name, load := range map[string]func() error{
		"body":   func() error { return load[[]float64](long) },
		"array":  func() error { return load[[]float64](storetest.File([]byte("D\xff\xff\xff\xff"))) },
		"list":   func() error { return load[[]everything](storetest.File([]byte("l\xff\xff\xff\x7f"))) },
		"string": func() error { return load[string](storetest.File([]byte("s\xff\xff\xff\xff"))) },
	} {
		var err error
		if n := storetest.Allocated(func() { err = load() }); n > 1<<20 {
			t.Errorf("a %s took %d bytes", name, n)
		}
		testkit.IsError(t, err, store.ErrDamaged)
	}
}

type stranger struct{}

func (stranger) Transform(_, src []float64) ([]float64, error) { return slices.Clone(src), nil }

func TestModelsThatAreNotSaved(t *testing.T) {
	loop := sample()
	loop.Next = &loop
	inside := sample()
	inside.Next.Step = stranger{}
	storetest.Refused(t, nil, "nil")
	storetest.Refused(t, loop, "contains itself")
	storetest.Refused(t, inside, "stranger is not registered", "in next/step")
	storetest.Refused(t, struct{ Untagged int }{}, "Untagged")
	storetest.Refused(t, struct {
		A int `store:"a"`
		B int `store:"a"`
	}{}, "twice")
	storetest.Refused(t, map[string]int{}, "map[string]int")
	storetest.Refused(t, []float64{0, math.Inf(1)}, "+Inf", "in 1")
	storetest.Refused(t, postproc.Vote(9), "vote 9")
	storetest.Refused(t, emg.Format{}, "channel count")
	storetest.Refused(t, emg.Sliding{Size: 1}.Stage(), "not registered")
}

func TestBadRegistrationsAreErrors(t *testing.T) {
	type first int
	type second int
	type third int
	store.Register[first, int]("test.twice", nil, nil)
	store.Register[second, int]("test.twice", nil, nil)
	storetest.Refused(t, first(1), "each name once")
	storetest.Refused(t, second(1), "each name once")
	testkit.IsError(t, load[any](storetest.File([]byte("p\x0a\x00\x00\x00test.twicei\x01\x00\x00\x00\x00\x00\x00\x00"))), store.ErrKind, "each name once")
	store.Register[third, string]("test.inconvertible", nil, nil)
	storetest.Refused(t, third(1), "third does not convert")
}

func TestErrorsOfTheReaderAndWriter(t *testing.T) {
	file, broken := storetest.Bytes(t, format), errors.New("unplugged")
	for _, n := range []int{0, 30} {
		_, err := store.Load[emg.Format](io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(broken)))
		testkit.IsError(t, err, broken)
	}
	r, w := io.Pipe()
	r.CloseWithError(broken)
	testkit.IsError(t, store.Save(w, format), broken)
}

func TestAModelIsSavedWhileInUse(t *testing.T) {
	var set classify.Set
	set.Vectors, set.Labels = storetest.Examples(3)
	model := storetest.Must(classify.Pipeline{Steps: []classify.Fitter{classify.Standardize}}.Train(t.Context(), set))
	var files [4]strings.Builder
	var group sync.WaitGroup
	for i := range files {
		group.Go(func() {
			_, err := model.Scores(nil, set.Vectors[i])
			if err = errors.Join(err, store.Save(&files[i], model)); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if files[0].String() != files[3].String() {
		t.Error("one model gave two files")
	}
}
