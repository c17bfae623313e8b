package main

import (
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"
)

//go:embed *.py
var scripts embed.FS

// inputs is where a contest leaves its data for the peer.
type inputs struct {
	dir  string
	data string // the -data flag
}

// save writes row-major values as the matrix name.npy.
func (in inputs) save(name string, values []float64, columns int) error {
	f, err := os.Create(filepath.Join(in.dir, name+".npy"))
	if err != nil {
		return err
	}
	return errors.Join(npy.Write(f, mat.NewDense(len(values)/columns, columns, values)), f.Close())
}

// timePeer returns the seconds that the Python side takes.
func (c contest) timePeer(python, dir string, budget time.Duration) (float64, error) {
	return runScript(python, dir, "run.py", c.script, c.function, dir, fmt.Sprint(budget.Seconds()))
}

// runScript copies the scripts into dir, and returns the number that one of them prints.
func runScript(python, dir, script string, args ...string) (float64, error) {
	code := filepath.Join(dir, "code")
	if err := os.CopyFS(code, scripts); err != nil {
		return 0, err
	}
	cmd := exec.Command(python, append([]string{filepath.Join(code, script)}, args...)...)
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "MKL_NUM_THREADS=1")
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return 0, fmt.Errorf("running %s with %s: %w", script, python, err)
	}
	return strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
}
