// Package treetest packs and writes the files of tests.
package treetest

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"os"
	"testing"
	"testing/fstest"

	"github.com/semg-go/semg/internal/testkit"
)

// Files gives the content of each path.
type Files map[string][]byte

// FS returns the files as a file system.
func (f Files) FS() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, data := range f {
		fsys[name] = &fstest.MapFile{Data: data}
	}
	return fsys
}

// Write puts the files in a temporary folder, which it returns.
func (f Files) Write(tb testing.TB) string {
	tb.Helper()
	dir := tb.TempDir()
	testkit.NoError(tb, os.CopyFS(dir, f.FS()))
	return dir
}

// Zip returns an archive of fsys.
func Zip(tb testing.TB, fsys fs.FS) []byte {
	tb.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	testkit.NoError(tb, w.AddFS(fsys))
	testkit.NoError(tb, w.Close())
	return archive.Bytes()
}

// Gzip returns data compressed.
func Gzip(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data) // a bytes.Buffer does not fail
	_ = w.Close()
	return packed.Bytes()
}
