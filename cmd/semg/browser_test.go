package main

import (
	"context"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// The page lists the sensors that it can see, and a test must not search for any.
func init() {
	for _, kind := range device.Kinds() {
		kind.List = nil
		device.Register(kind)
	}
}

// startServer runs semg serve, and returns its address and the function that interrupts it.
func startServer(t *testing.T, args ...string) (address *url.URL, stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	printed, status := make(chan string, 1), make(chan int, 1)
	stdout, stderr := &lockedText{see: func(line string) { printed <- line }}, new(lockedText)
	go func() { status <- run(ctx, append([]string{"serve", "-json"}, args...), nil, stdout, stderr) }()
	select {
	case <-status:
		t.Fatal(stderr)
	case line := <-printed:
		var err error
		address, err = url.Parse(decode[struct{ URL string }](t, line).URL)
		testkit.NoError(t, err)
	}
	stop = sync.OnceFunc(func() {
		if cancel(); <-status != 0 {
			t.Error(stderr)
		}
	})
	t.Cleanup(stop)
	return address, stop
}

func (b *browser) connect(source string) {
	b.t.Helper()
	b.press(`nav [href="#source"]`)
	b.enter("#source-name", source)
	b.key("Enter")
}

func TestThePageLeadsFromAnEmptyFolderToAModel(t *testing.T) {
	const odd = `<img src=x>"=1`
	b, dir := startBrowser(t), filepath.Join(t.TempDir(), "trials")
	address, stop := startServer(t, "-port", "0", dir)
	b.call("Page.navigate", object{"url": address.String()}, nil)
	b.await("#status", "No source")
	b.look("0-start")
	b.connect("serial:" + filepath.Join(dir, "tty"))
	b.await("#source-result", "Opening the serial port")
	b.press("#found button")
	b.await("#status", "Synthetic wearer · 8 channels · 200 Hz")
	b.look("1-source")

	b.press("#to-record")
	b.press("#gestures li:last-child button")
	b.await("#record-plan", "20 trials")
	b.enter("#gesture-name", "FIST")
	b.key("Enter")
	b.await("#step-record .error", "Two classes")
	b.enter("#gesture-name", odd)
	b.key("Enter")
	b.await("#gestures", odd)
	b.enter("#repetitions", "3")
	b.await("#record-plan", "15 trials")
	b.look("2-plan")
	b.connect("synth:speed=5")
	b.await(`#found [aria-pressed="false"]`, "Synthetic")
	b.press("#to-record")
	b.press("#record-start")
	b.await("#prompt.on", "Hold")
	b.look("2-prompt")

	// Neither a reload nor a restart loses a trial.
	b.call("Page.reload", object{}, nil)
	b.await("#prompt", "of 15")
	b.await("#saved-in", "saved in")
	b.key("Escape")
	b.await("#record-start", "Go on")
	stop()
	b.await("#banner", "The server has stopped")
	b.look("2-stopped")
	before, _ := filepath.Glob(filepath.Join(dir, "*.csv"))
	startServer(t, "-port", address.Port(), "-source", "synth:speed=8", dir)
	b.await("#status", "Synthetic")
	b.await("#saved-in", fmt.Sprint(len(before), " trial"))
	b.press("#record-start")
	b.await("#record-plan", "All trials are recorded")
	b.press(`#trials [title^="fist, trial 2"]`)
	b.press("#trial-delete")
	b.await("#saved-in", "14 trials")
	b.look("2-trials")
	b.press("#trial-redo")
	b.await("#saved-in", "15 trials")
	if removed, _ := filepath.Glob(filepath.Join(dir, "removed", "*")); len(removed) != 1 {
		t.Errorf("these were set aside: %v", removed)
	}

	b.press("#to-train")
	b.press("#train-start")
	b.await("#report", "of 15 held-out trials")
	b.look("3-train")
	if report := b.text("#report"); !regexp.MustCompile(`^(100|93|87)%`).MatchString(report) || !strings.Contains(report, odd) {
		t.Errorf("the report is %s", report)
	}

	b.connect("synth:speed=2")
	b.press(`nav [href="#try"]`)
	b.await("#findings", "No channel has a fault")
	b.press("#acts button:last-child")
	b.await("#commands", "Latest: "+odd)
	b.press("#acts button:nth-child(3)")
	b.await("#commands", "Latest: fist")
	b.look("4-try")
	downloads := t.TempDir()
	b.call("Browser.setDownloadBehavior", object{"behavior": "allow", "downloadPath": downloads}, nil)
	b.press("#download")
	b.press("#take summary")
	b.await("#code", "store.LoadFile")
	b.look("4-code")

	b.connect("synth:speed=5")
	b.press(`nav [href="#targets"]`)
	b.press("#targets-start")
	b.await("#targets-score", "%")
	b.look("5-steering")
	b.await("#targets-progress", "Over 8 of 8")
	b.look("5-scores")
	if scores := b.text("#targets-score"); !regexp.MustCompile(`(100|88|75|63)%\s+completed`).MatchString(scores) {
		t.Errorf("the scores are %s", scores)
	}

	b.reach("#motion")
	b.key(" ")
	b.press("#targets-start")
	b.await("#targets-progress", "Target 2 of 8")
	b.key("Escape")
	b.await("#targets-progress", "Over")

	model, err := store.LoadFile[recognize.Model](filepath.Join(downloads, "model.semg"))
	testkit.NoError(t, err)
	foreign := b.eval(`[document.images.length, performance.getEntriesByType("resource").filter(r => !r.name.startsWith(origin)).length]`)
	if model.Classes()[4] != odd || foreign != "[1 0]" {
		t.Errorf("the classes are %q; the images and foreign requests number %s", model.Classes(), foreign)
	}
}

func TestThePageTellsOfTrouble(t *testing.T) {
	b := startBrowser(t)
	sensor, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.NoError(t, err)
	defer sensor.Close() //nolint:errcheck // nothing waits in it
	address, _ := startServer(t, "-port", "0", "-rate", "200", "-source", "tcp:"+sensor.Addr().String(), t.TempDir())
	conn, err := sensor.Accept()
	testkit.NoError(t, err)
	send := func(lines int) {
		for i := range lines {
			_, err := fmt.Fprintf(conn, "<b>left:%d,right:7\n", i*i%1009)
			testkit.NoError(t, err)
		}
	}
	send(200)
	b.call("Page.navigate", object{"url": address.String() + "#record"}, nil)
	b.await("#banner", "No samples are coming")
	b.press("#record-start")
	b.await("#prompt", "Waiting for samples")
	send(1)
	b.await("#prompt", "Get ready")
	send(45 * 200)
	b.await("#saved-in", "6 trials")
	b.await("#quality", "flat")
	b.await("#names", "<b>left")
	b.look("6-stalled")
	testkit.NoError(t, conn.Close())
	b.await("#record-error", "ended")
	b.press(`#trials [title^="fist, trial 1"]`)
	b.await("#trial", "no effort was seen; a channel was flat (channel 2)")
	b.look("6-flagged")
	b.press("#to-train")
	b.press("#train-start")
	b.await("#train-error", "Training failed: channel 2 is flat")
	b.look("6-failed")

	b.connect("synth:channels=64,rate=2000")
	b.await("#status", "64 channels · 2000 Hz")
	if os.Getenv("SEMG_SCREENSHOTS") != "" {
		time.Sleep(6 * time.Second)
		t.Log("frames a second, and the longest in ms:", b.eval(`new Promise(done => { const times = [];
			const tick = t => times.push(t) && t - times[0] < 5000 ? requestAnimationFrame(tick) : done([times.length / 5, Math.max(...times.slice(1).map((t, i) => t - times[i]))]);
			requestAnimationFrame(tick) })`))
	}
	b.look("6-wide")
	inked := `(c => c.getContext("2d").getImageData(0, 63 * c.height / 64, c.width, c.height / 64).data.some(Boolean))(document.querySelector("#traces"))`
	for start := time.Now(); b.eval(inked) != "true"; time.Sleep(50 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("the last channel is not drawn")
		}
	}
}
