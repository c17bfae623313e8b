package emgplot

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/atomicfile"
)

// Save writes a plot of 9 by 5 inches, as the path's ending says: .png, .svg or
// .pdf. If that fails, as on a full disk, an earlier file at the path stays whole.
// For other sizes or an io.Writer, use the plot's own methods.
func Save(path string, p *plot.Plot) error {
	if p == nil {
		return fmt.Errorf("%w: the plot is nil", emg.ErrConfig)
	}
	ending := strings.ToLower(filepath.Ext(path))
	if !slices.Contains([]string{".png", ".svg", ".pdf"}, ending) {
		return fmt.Errorf("%w: the path %q must end in .pdf, .png or .svg", emg.ErrConfig, path)
	}
	canvas, err := draw.NewFormattedCanvas(9*vg.Inch, 5*vg.Inch, ending[1:])
	if err != nil {
		return err
	}
	if ending == ".pdf" {
		canvas = pdfCanvas{canvas}
	}
	const margin = 10
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	return writeFile(path, file.Bytes())
}

func writeFile(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // a pipe has no earlier picture to keep
	}
	err := atomicfile.Replace(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if errors.Is(err, fs.ErrPermission) {
		return os.WriteFile(path, data, 0o666) // the file may be open to us where its folder is not
	}
	if err != nil {
		return fmt.Errorf("emgplot: cannot save %s: %w", path, err)
	}
	return nil
}
