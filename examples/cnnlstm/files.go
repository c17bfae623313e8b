package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// read decodes a file.
func read[T any](path string, decode func(io.Reader) (T, error)) (value T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return value, err
	}
	if value, err = decode(file); err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return value, errors.Join(err, file.Close())
}

// replace writes a file whole, or else leaves the old one.
func replace(path string, encode func(io.Writer) error) error {
	draft := path + ".part"
	file, err := os.Create(draft)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	if err := errors.Join(encode(w), w.Flush(), file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(draft))
	}
	return os.Rename(draft, path)
}

// writable reports a path that replace would fail on. It skips empty ones.
func writable(paths ...string) error {
	for _, path := range paths {
		if path == "" {
			continue
		}
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it is not a plain file", path)
		}
		probe, err := os.CreateTemp(filepath.Dir(path), "")
		if err == nil {
			err = errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
	}
	return nil
}
