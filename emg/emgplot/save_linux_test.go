package emgplot_test

import (
	"bytes"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/internal/testkit"
)

// A limit on the size of this process's files fails a write midway, as a full disk does.
func TestAFailedSaveKeepsTheOldPicture(t *testing.T) {
	const limit = 1 << 14 // under any of the pictures, and over the log that go test keeps
	p, err := emgplot.Channels(testkit.Noise(testkit.Rand(1), 700, 2, 100), emgplot.Marks{})
	for _, name := range []string{"a.png", "a.svg", "a.pdf"} {
		path := saver(t, name)(p, err)
		before, _ := os.ReadFile(path)

		var usual syscall.Rlimit
		testkit.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
		testkit.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: usual.Max}))
		failure := emgplot.Save(path, p)
		testkit.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))

		testkit.IsError(t, failure, syscall.EFBIG, name)
		after, _ := os.ReadFile(path)
		files, _ := os.ReadDir(filepath.Dir(path))
		if len(before) <= limit || !bytes.Equal(after, before) || len(files) != 1 {
			t.Errorf("%s went from %d to %d bytes, and its folder has %v", name, len(before), len(after), files)
		}
	}
}
