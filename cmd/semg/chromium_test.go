package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/internal/testkit"
)

// A browser is a tab of Chromium, driven by its DevTools protocol over a pair of pipes.
type browser struct {
	t        *testing.T
	requests *os.File
	pipe     *os.File
	answers  *bufio.Reader
	id       int
	session  string
}

type object = map[string]any

// startBrowser skips the test where there is no Chromium, unless SEMG_BROWSER asks for one.
func startBrowser(t *testing.T) *browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if os.Getenv("SEMG_BROWSER") == "" && (err != nil || testing.Short() || runtime.GOOS == "windows") {
		t.Skip("the test needs chromium, and is not short")
	}
	theirIn, requests, errIn := os.Pipe()
	answers, theirOut, errOut := os.Pipe()
	profile, errProfile := os.MkdirTemp("", "chromium")
	chromium := exec.Command(path, "--headless", "--remote-debugging-pipe", "--user-data-dir="+profile,
		"--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--hide-scrollbars", // it runs in containers, on our own page alone
		"--disable-background-networking", "--disable-component-update", "--disable-features=MediaRouter",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	chromium.ExtraFiles = []*os.File{theirIn, theirOut}
	testkit.NoError(t, errors.Join(err, errIn, errOut, errProfile, chromium.Start(), theirIn.Close(), theirOut.Close()))
	t.Cleanup(func() {
		kill := time.AfterFunc(20*time.Second, func() { _ = chromium.Process.Kill() })
		_, _, _, _ = requests.Close(), answers.Close(), chromium.Wait(), kill.Stop() // it ends when its pipes do
		_ = os.RemoveAll(profile)
	})
	b := &browser{t: t, requests: requests, pipe: answers, answers: bufio.NewReader(answers)}
	var tab struct{ TargetID, SessionID string }
	b.call("Target.createTarget", object{"url": "about:blank"}, &tab)
	b.call("Target.attachToTarget", object{"targetId": tab.TargetID, "flatten": true}, &tab)
	b.session = tab.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log"} {
		b.call(domain+".enable", object{}, nil)
	}
	b.call("Emulation.setFocusEmulationEnabled", object{"enabled": true}, nil)
	b.resize(1200, 720)
	return b
}

// call also fails the test on any exception of the page, or breach of its security policy.
func (b *browser) call(method string, params object, result any) {
	b.t.Helper()
	b.id++
	request, err := json.Marshal(object{"id": b.id, "method": method, "params": params, "sessionId": b.session})
	_, failure := b.requests.Write(append(request, 0))
	testkit.NoError(b.t, errors.Join(err, failure, b.pipe.SetReadDeadline(time.Now().Add(2*time.Minute))))
	for {
		text, err := b.answers.ReadString(0)
		testkit.NoError(b.t, err)
		answer := decode[struct {
			ID            int
			Method        string
			Result, Error json.RawMessage
		}](b.t, text[:len(text)-1])
		if answer.Error != nil || answer.Method == "Runtime.exceptionThrown" || strings.Contains(text, `"source":"security"`) {
			b.t.Fatalf("%s: %s", method, text)
		}
		if answer.ID == b.id {
			if result != nil {
				testkit.NoError(b.t, json.Unmarshal(answer.Result, result))
			}
			return
		}
	}
}

func (b *browser) resize(width, height int) {
	b.call("Emulation.setDeviceMetricsOverride", object{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false}, nil)
}

// eval returns the value of an expression, as fmt prints it.
func (b *browser) eval(expression string) string {
	b.t.Helper()
	var answer struct{ Result struct{ Value any } }
	b.call("Runtime.evaluate", object{"expression": expression, "returnByValue": true, "awaitPromise": true}, &answer)
	return fmt.Sprint(answer.Result.Value)
}

func (b *browser) text(selector string) string {
	b.t.Helper()
	return b.eval(fmt.Sprintf(`(e => e?.checkVisibility() ? e.innerText : "")(document.querySelector(%q))`, selector))
}

// await waits until an element is visible and shows a phrase.
func (b *browser) await(selector, phrase string) {
	b.t.Helper()
	for start := time.Now(); !strings.Contains(b.text(selector), phrase); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > 2*time.Minute {
			b.t.Fatalf("%s does not show %q in:\n%s", selector, phrase, b.text("body"))
		}
	}
}

func (b *browser) key(name string) {
	b.t.Helper()
	event := object{"type": "keyDown", "key": name, "windowsVirtualKeyCode": map[string]int{"Tab": 9, "Enter": 13, "Escape": 27, " ": 32}[name]}
	event["text"] = map[string]string{"Enter": "\r", " ": " "}[name]
	b.call("Input.dispatchKeyEvent", event, nil)
	event["type"] = "keyUp"
	b.call("Input.dispatchKeyEvent", event, nil)
}

// reach moves to an element by the Tab key. The tests use no mouse.
func (b *browser) reach(selector string) {
	b.t.Helper()
	for range 500 {
		if b.eval(fmt.Sprintf("document.activeElement.matches(%q)", selector)) == "true" {
			return
		}
		b.key("Tab")
	}
	b.t.Fatalf("the keyboard cannot reach %s in:\n%s", selector, b.text("body"))
}

func (b *browser) press(selector string) {
	b.t.Helper()
	b.reach(selector)
	b.key("Enter")
}

func (b *browser) enter(selector, text string) {
	b.t.Helper()
	b.reach(selector)
	b.eval("document.activeElement.select()")
	b.call("Input.insertText", object{"text": text}, nil)
}

// look checks that the page fits a wide and a narrow window, and saves a picture of each
// in the folder that SEMG_SCREENSHOTS names.
func (b *browser) look(name string) {
	b.t.Helper()
	for _, size := range [][2]int{{380, 1100}, {1200, 720}} {
		b.resize(size[0], size[1])
		if b.eval("document.documentElement.scrollWidth > innerWidth") != "false" {
			b.t.Errorf("%s is wider than a window of %d pixels", name, size[0])
		}
		if dir := os.Getenv("SEMG_SCREENSHOTS"); dir != "" {
			var picture struct{ Data []byte }
			b.call("Page.captureScreenshot", object{}, &picture)
			testkit.NoError(b.t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%s-%d.png", name, size[0])), picture.Data, 0o600))
		}
	}
}
