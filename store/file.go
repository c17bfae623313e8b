package store

import (
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/atomicfile"
)

// SaveFile is [Save] to a path, by custom one that ends in ".semg". The change is
// atomic: after an error, a kill or a power cut, the path has the whole of the old
// file or of the new. A kill can leave a ".semg-*.tmp" file beside it.
//
// A file that is replaced keeps its permissions, and a symbolic link is followed.
func SaveFile(path string, model any) error {
	file, err := marshal(model)
	if err != nil {
		return err
	}
	err = atomicfile.Replace(path, func(w io.Writer) error {
		_, err := w.Write(file)
		return err
	})
	if err != nil {
		return fmt.Errorf("store: cannot save %s: %w", path, err)
	}
	return nil
}

// LoadFile is [Load] from a file that holds one model.
func LoadFile[T any](path string) (T, error) {
	return loadWhole[T](path, func() (fs.File, error) { return os.Open(path) })
}

// LoadFS is [LoadFile] from a file system, such as an embed.FS.
func LoadFS[T any](fsys fs.FS, name string) (T, error) {
	return loadWhole[T](name, func() (fs.File, error) {
		if fsys == nil {
			return nil, fmt.Errorf("%w: the file system is nil", emg.ErrConfig)
		}
		return fsys.Open(name)
	})
}

func loadWhole[T any](name string, open func() (fs.File, error)) (T, error) {
	var none T
	f, err := open()
	if err != nil {
		return none, err
	}
	defer f.Close() //nolint:errcheck // it was only read
	model, err := Load[T](f)
	if err != nil {
		return none, fmt.Errorf("%s: %w", name, err)
	}
	if n, _ := io.ReadFull(f, make([]byte, 1)); n > 0 {
		return none, fmt.Errorf("%s: %w: more follows the model; use Load to read several", name, ErrDamaged)
	}
	return model, nil
}
