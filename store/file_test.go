package store_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"testing/fstest"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/store"
)

func wantFormat(t *testing.T, path string, want emg.Format) {
	t.Helper()
	if got, err := store.LoadFile[emg.Format](path); got != want {
		t.Errorf("%s has %v, %v; want %v", path, got, err, want)
	}
}

func TestAFailedSaveLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	const path = "model.semg"
	testkit.NoError(t, store.SaveFile(path, format))

	full := errors.New("no space left")
	testkit.IsError(t, store.Replace(path, func(w io.Writer) error {
		_, err := w.Write([]byte("half a model"))
		wantFormat(t, path, format) // as a kill at this moment would leave it
		return errors.Join(err, full)
	}), full)
	testkit.IsError(t, store.SaveFile(path, emg.Format{}), emg.ErrConfig)
	testkit.IsError(t, store.SaveFile(dir, format), emg.ErrConfig, "not a regular file")
	testkit.IsError(t, store.SaveFile("absent/model.semg", format), fs.ErrNotExist, "absent/model.semg")

	wantFormat(t, path, format)
	if entries, err := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder has %v, %v", entries, err)
	}
}

func TestSaveFileKeepsModeAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOARCH == "wasm" {
		t.Skip("this needs Unix permissions and links")
	}
	in := func(dir string) func(string) string {
		return func(name string) string { return filepath.Join(dir, name) }
	}(t.TempDir())
	// The link is reached through a linked folder, so its ".." is models.
	testkit.NoError(t, errors.Join(os.MkdirAll(in("models/links"), 0o777),
		os.Symlink(in("models/links"), in("short")), os.Symlink("../ann.semg", in("models/links/latest")), os.Symlink("loop", in("loop"))))
	link, target := in("short/latest"), in("models/ann.semg")
	testkit.NoError(t, store.SaveFile(link, format))
	for i, mode := range []fs.FileMode{0o600, 0o666} {
		other := emg.Format{Channels: 1 + i, Rate: 1}
		testkit.NoError(t, errors.Join(os.Chmod(target, mode), store.SaveFile(link, other)))
		wantFormat(t, target, other)
		if got := storetest.Must(os.Stat(target)).Mode(); got != mode {
			t.Errorf("the mode %v became %v", mode, got)
		}
	}
	testkit.IsError(t, store.SaveFile(in("loop"), format), emg.ErrConfig, "loop")
}

func TestLoadFS(t *testing.T) {
	file := storetest.Bytes(t, format)
	fsys := fstest.MapFS{"one": {Data: file}, "more": {Data: append(file, '\n')}, "less": {Data: file[:30]}}
	if got, err := store.LoadFS[emg.Format](fsys, "one"); got != format {
		t.Errorf("got %v, %v", got, err)
	}
	for name, cause := range map[string]error{"more": store.ErrDamaged, "less": store.ErrDamaged, "none": fs.ErrNotExist} {
		_, err := store.LoadFS[emg.Format](fsys, name)
		testkit.IsError(t, err, cause, name)
	}
}

func TestNilArgumentsAreErrors(t *testing.T) {
	testkit.IsError(t, store.Save(nil, emg.Format{Channels: 1, Rate: 1}), emg.ErrConfig, "writer")
	_, err := store.Load[emg.Format](nil)
	testkit.IsError(t, err, emg.ErrConfig, "reader")
	_, err = store.LoadFS[emg.Format](nil, "a.semg")
	testkit.IsError(t, err, emg.ErrConfig, "file system")
}
