// Package atomicfile replaces a file so that it is always whole.
package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/semg-go/semg/emg"
)

// Replace writes a new file beside the one at path, and renames it over that. It
// keeps the permissions, and follows a symbolic link.
func Replace(path string, write func(io.Writer) error) error {
	path, old, err := follow(path)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		if !old.Mode().IsRegular() {
			return fmt.Errorf("%w: it is not a regular file; use Save to write to a pipe or a device", emg.ErrConfig)
		}
		mode = old.Mode().Perm()
	}
	dir, _ := filepath.Split(path)
	temporary := fmt.Sprintf("%s.semg-%016x.tmp", dir, rand.Uint64())
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old != nil {
		// This restores what the umask took. A FAT card has no permissions to keep.
		_ = f.Chmod(mode)
	}
	if err = cmp.Or(write(f), f.Sync(), f.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	// Not every system can sync a folder, and either name has a whole file.
	if folder, err := os.Open(cmp.Or(dir, ".")); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
	return nil
}

// follow returns the end of a chain of symbolic links, and the file there if there
// is one. Paths are not cleaned, for ".." after a linked folder is not its parent.
func follow(path string) (string, fs.FileInfo, error) {
	const mostLinks = 255
	for range mostLinks {
		info, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return path, nil, nil
		}
		if err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, info, err
		}
		target, err := os.Readlink(path)
		if err != nil {
			return "", nil, err
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = dir + target
		}
		path = target
	}
	return "", nil, fmt.Errorf("%w: its symbolic links form a loop", emg.ErrConfig)
}
