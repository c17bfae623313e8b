package serve

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/semg-go/semg/dataset/record"
	_ "github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func open(tb testing.TB, dir string) *Station {
	tb.Helper()
	s, err := Open(tb.Context(), Config{Dir: dir})
	testkit.NoError(tb, err)
	tb.Cleanup(s.Close)
	return s
}

// ask serves one request, without a socket. The headers are pairs of a name and a value.
func ask(s *Station, method, url, body string, headers ...string) *httptest.ResponseRecorder {
	r, w := httptest.NewRequest(method, url, strings.NewReader(body)), httptest.NewRecorder()
	r.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	guard(s.routes()).ServeHTTP(w, r)
	return w
}

const home = "http://127.0.0.1:7364"

func post(tb testing.TB, s *Station, action, body string) {
	tb.Helper()
	if w := ask(s, "POST", home+"/api/"+action, body); w.Code != http.StatusNoContent {
		tb.Fatalf("%s %s: %d %s", action, body, w.Code, w.Body)
	}
}

func await(tb testing.TB, s *Station, ok func(state) bool) state {
	tb.Helper()
	for start := time.Now(); time.Since(start) < 30*time.Minute; time.Sleep(100 * time.Millisecond) {
		if st := s.state(); ok(st) {
			return st
		}
	}
	tb.Fatalf("the state stays %s", encode(s.state()))
	return state{}
}

func connect(tb testing.TB, s *Station, source string) {
	tb.Helper()
	post(tb, s, "connect", fmt.Sprintf(`{"source":%q}`, source))
	await(tb, s, func(st state) bool { return st.Source.Status == "live" })
}

func recorded(st state) bool { return !st.Recording.Active }

func TestOnlyItsOwnPageIsServed(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "trials")
	s, gestures := open(t, dir), `{"gestures":["a"]}`
	for _, c := range []struct {
		status            int
		method, url, body string
		headers           []string
	}{
		{200, "GET", home + "/", "", nil},
		{200, "GET", "http://localhost:9/app.js", "", []string{"Sec-Fetch-Site", "same-origin"}},
		{200, "GET", home + "/", "", []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"}},
		{403, "GET", home + "/", "", []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "iframe"}},
		{403, "GET", home + "/api/events", "", []string{"Sec-Fetch-Site", "same-site"}},
		{403, "GET", "http://other.test:7364/model.semg", "", nil},
		{403, "GET", "http://localhost.other.test/", "", nil},
		{403, "POST", "http://other.test:7364/api/gestures", gestures, []string{"Origin", "http://other.test:7364"}},
		{403, "POST", home + "/api/gestures", gestures, []string{"Origin", "http://127.0.0.1:8000"}},
		{403, "POST", home + "/api/gestures", gestures, []string{"Origin", "null"}},
		{415, "POST", home + "/api/gestures", gestures, []string{"Content-Type", "text/plain"}},
		{413, "POST", home + "/api/gestures", `{"gestures":["` + strings.Repeat("a", maxRequest) + `"]}`, nil},
		{400, "POST", home + "/api/gestures", `{"dir":"/"}`, nil},
		{404, "GET", home + "/api/gestures", gestures, nil},
		{404, "GET", home + "/model.semg", "", nil},
		{422, "POST", home + "/api/gestures", `{"gestures":[]}`, []string{"Origin", home}},
		{422, "POST", home + "/api/record", `{}`, nil},
		{422, "POST", home + "/api/delete", `{"label":-7,"repetition":1}`, nil},
		{422, "POST", home + "/api/train", `{"recogniser":"x"}`, nil},
		{422, "POST", home + "/api/target", `{}`, nil},
		{422, "POST", home + "/api/act", `{}`, nil},
		{422, "POST", home + "/api/connect", `{"source":"synth:","baud":-1}`, nil},
	} {
		if w := ask(s, c.method, c.url, c.body, c.headers...); w.Code != c.status {
			t.Errorf("%s %s %q: status %d, %.80s", c.method, c.url, c.headers, w.Code, w.Body)
		}
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("a refused request has written to the folder")
	}
	listener, err := Listen(0)
	testkit.NoError(t, err)
	if address := listener.Addr().String(); !strings.HasPrefix(address, "127.0.0.1:") || listener.Close() != nil {
		t.Errorf("it listens on %s", address)
	}
}

// counter is a sensor at 100 Hz whose samples count the hundredths of a second. Like a
// real one, it does not wait to be read.
type counter struct{ start time.Time }

func (counter) Info() device.Info { return device.Info{Format: emg.Format{Channels: 1, Rate: 100}} }
func (counter) Close() error      { return nil }

func (c counter) Read(ctx context.Context) (emg.Signal, error) {
	time.Sleep(10 * time.Millisecond)
	return emg.Signal{Data: []float64{float64(time.Since(c.start) / (10 * time.Millisecond))}, Channels: 1, Rate: 100}, ctx.Err()
}

// A stuckPage takes no bytes until it is closed.
type stuckPage struct {
	*httptest.ResponseRecorder
	io.Writer
}

func (p stuckPage) Write(b []byte) (int, error)    { return p.Writer.Write(b) }
func (stuckPage) SetReadDeadline(time.Time) error  { return nil }
func (stuckPage) SetWriteDeadline(time.Time) error { return nil }

func watch(tb testing.TB, s *Station, page io.Writer) {
	tb.Helper()
	go s.events(stuckPage{httptest.NewRecorder(), page}, httptest.NewRequestWithContext(tb.Context(), "GET", home+"/api/events", nil))
}

func TestAStuckOrClosedPageDropsNoSample(t *testing.T) {
	device.Register(device.Kind{Name: "counter", Open: func(context.Context, string, device.Options) (device.Source, error) { return counter{time.Now()}, nil }})
	synctest.Test(t, func(t *testing.T) {
		s := open(t, t.TempDir())
		connect(t, s, "counter:")
		r, w := io.Pipe()
		watch(t, s, w)
		time.AfterFunc(20*time.Second, func() { _ = r.Close() })
		post(t, s, "record", `{"repetitions":1}`)
		await(t, s, recorded)
		trials, err := s.folder.Trials(s.folder.Entries())
		if err != nil || len(trials) != 5 {
			t.Fatal(len(trials), err)
		}
		for i, trial := range trials {
			for j, v := range trial.Data {
				if want := trials[0].Data[0] + float64(700*i+j); v != want {
					t.Fatalf("sample %d of trial %d is %v, not %v", j, i, v, want)
				}
			}
		}
	})
}

func TestTheWholePathSurvivesARestart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		s := open(t, dir)
		connect(t, s, "synth:channels=6,sitting=1")
		post(t, s, "gestures", `{"gestures":["in","out","down","up","spare"]}`)
		post(t, s, "record", `{"repetitions":3}`)
		await(t, s, recorded)
		post(t, s, "gestures", `{"gestures":["in","out","down","up"]}`)
		post(t, s, "train", `{"recogniser":"control"}`)
		if st := await(t, s, func(st state) bool { return !st.Training.Active }); st.Model == nil || st.Model.Report.Trials != 15 || st.Model.Report.Accuracy < 85 {
			t.Fatalf("%+v %s", st.Training, encode(state{Model: st.Model}))
		}
		s.Close()

		s = open(t, dir)
		connect(t, s, "synth:")
		if st := s.state(); len(st.Trials) != 15 || st.Model.Report == nil || st.Model.Stale || !strings.Contains(st.Model.Problem, "takes 6 channels") {
			t.Fatalf("%s", encode(st))
		}
		connect(t, s, "synth:channels=6,sitting=1")
		for _, more := range []string{`"down":3,"up":4`, `"motion":true`} {
			post(t, s, "target", `{"left":1,"right":2,`+more+`}`)
			if got := await(t, s, func(st state) bool { return !st.Targets.Active }).Targets; got.Done != 8 || got.Completion < 75 || got.Throughput < 0.3 {
				t.Errorf("%s: got %+v", more, got)
			}
		}
		post(t, s, "delete", `{"label":1,"repetition":2}`)
		if !s.state().Model.Stale {
			t.Error("the model is not called stale")
		}
	})
}

func TestTheScopeKeepsEachColumnsExtremes(t *testing.T) {
	nan, seen := math.NaN(), position{}
	columns := func(s *scope) (values []float32, fresh bool) {
		trace := s.since(&seen)
		values = make([]float32, len(trace.Columns)/4)
		_, err := binary.Decode(trace.Columns, binary.LittleEndian, values)
		testkit.NoError(t, err)
		return values, trace.Fresh
	}
	s := newScope(emg.Format{Channels: 1, Rate: 300})
	s.add(emg.Signal{Data: []float64{1, 5, 3, 4, 4, nan, nan, nan, nan, 7}, Channels: 1})
	if got := fmt.Sprint(columns(s)); got != "[1 5 3 4 +Inf -Inf] true" || s.since(&seen) != nil {
		t.Error(got)
	}
	s.add(emg.Signal{Data: []float64{8, 9}, Channels: 1})
	if got := fmt.Sprint(columns(s)); got != "[7 9] false" {
		t.Error(got)
	}
	second := testkit.Noise(testkit.Rand(1), 300, 1, 300)
	if n := testing.AllocsPerRun(9, func() { s.add(second) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
	if values, fresh := columns(s); len(values) != 2*scopeColumns || !fresh {
		t.Errorf("a page that fell behind gets %d values, fresh %v", len(values), fresh)
	}
}

// recordLong records for some minutes while a page watches, and returns the most bytes
// that were in use in the first half of the time and in the second.
func recordLong(tb testing.TB, source string, minutes int) (most [2]float64) {
	tb.Helper()
	s := open(tb, tb.TempDir())
	connect(tb, s, source)
	watch(tb, s, io.Discard)
	post(tb, s, "gestures", `{"gestures":["a","b"]}`)
	post(tb, s, "record", fmt.Sprintf(`{"repetitions":%d,"hold":2,"rest":3}`, 4*minutes))
	measured := 0
	st := await(tb, s, func(st state) bool {
		if n := len(st.Trials); n > measured && st.Recording.Active {
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			half := &most[min(n/(6*minutes), 1)]
			*half, measured = max(*half, float64(memory.HeapAlloc)), n
		}
		return recorded(st)
	})
	if entries := s.folder.Entries(); len(entries) != 12*minutes || entries[len(entries)-1].Slot != (record.Slot{Label: 2, Repetition: 4 * minutes}) {
		tb.Fatalf("%s", encode(st))
	}
	return most
}

func TestALongRecordingKeepsNoSamples(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const trial = 5 * 1000 * 8 * 8 // bytes
		if most := recordLong(t, "synth:rate=1000", 2); most[1] > most[0]+3*trial || most[0] == 0 {
			t.Errorf("the memory in use grew from %v to %v bytes", most[0], most[1])
		}
	})
}

// It writes 1.5 GB.
func BenchmarkTenMinutesOf64Channels(b *testing.B) {
	if testing.Short() {
		b.Skip("it is not short")
	}
	var most [2]float64
	for b.Loop() {
		most = recordLong(b, "synth:channels=64,rate=2000,speed=20", 10)
	}
	b.ReportMetric(most[0]/1e6, "MB-first-half")
	b.ReportMetric(most[1]/1e6, "MB-second-half")
}
