package tree_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/internal/input"
	"github.com/semg-go/semg/internal/testkit"
)

func checkPaths(t *testing.T, entries []tree.Entry, err error, want ...string) {
	t.Helper()
	testkit.NoError(t, err)
	var got []string
	for _, e := range entries {
		got = append(got, e.Path)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWalk(t *testing.T) {
	archive := treetest.Zip(t, treetest.Files{"in/a": nil, "in/inner.zip": nil, "__MACOSX/in/a": nil}.FS())
	entries, err := tree.Walk(treetest.Files{"s10/a": nil, "S3.ZIP": archive, "s2/b": nil, "s2/._b": nil, ".git/c": nil}.FS(), ".")
	checkPaths(t, entries, err, ".", "s2", "s2/b", "S3.ZIP", "S3.ZIP/in", "S3.ZIP/in/a", "S3.ZIP/in/inner.zip", "s10", "s10/a")
}

func TestArchiveBesideItsContent(t *testing.T) {
	archive := treetest.Zip(t, treetest.Files{"x/a": []byte("1"), "y/a": []byte("1"), "z/a": []byte("1")}.FS())
	entries, err := tree.Walk(treetest.Files{"d.zip": archive, "d/x/a": []byte("1"), "d/y/a": []byte("22")}.FS(), ".")
	checkPaths(t, entries, err, ".", "d", "d/x", "d/x/a", "d/y", "d/y/a", "d.zip", "d.zip/y", "d.zip/y/a", "d.zip/z", "d.zip/z/a")
}

func TestLinks(t *testing.T) {
	dir := filepath.Join(treetest.Files{"data/a": nil, "other/b": nil}.Write(t), "data")
	for link, target := range map[string]string{"loop": ".", "broken": "absent", "out": "../other"} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Skip(err)
		}
	}
	entries, _, err := tree.WalkPath(dir)
	checkPaths(t, entries, err, "data", "data/a", "data/broken", "data/out", "data/out/b")
}

func TestReadFromAnArchive(t *testing.T) {
	content := bytes.Repeat([]byte("0123456789"), 100)
	archive := treetest.Zip(t, treetest.Files{"a": content}.FS())
	read := func(archive []byte, limits input.Limits) (got []byte, err error) {
		entries, err := tree.Walk(treetest.Files{"d.zip": archive}.FS(), "d.zip")
		if err != nil {
			return nil, err
		}
		err = entries[1].Read(limits, func(r io.Reader) error {
			got, err = io.ReadAll(r)
			return err
		})
		return got, err
	}
	if got, err := read(archive, input.Limits{}); err != nil || !bytes.Equal(got, content) {
		t.Errorf("got %d bytes and %v", len(got), err)
	}
	_, err := read(archive, input.Limits{DecompressedBytes: 999})
	testkit.IsError(t, err, input.ErrLimit, "d.zip/a", "DecompressedBytes")
	_, err = read(archive[:len(archive)/2], input.Limits{})
	testkit.IsError(t, err, input.ErrFormat, "d.zip", "incomplete")

	const checksumAt = 16 // in a record of the central directory
	archive[bytes.Index(archive, []byte("PK\x01\x02"))+checksumAt]++
	_, err = read(archive, input.Limits{})
	testkit.IsError(t, err, input.ErrFormat, "d.zip/a", "damaged")
}
