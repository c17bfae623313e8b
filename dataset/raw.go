package dataset

import (
	"errors"
	"fmt"
	"io"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/internal/binnum"
	"github.com/semg-go/semg/internal/input"
)

var rawTypes = map[device.SampleType]binnum.Type{
	device.Int8: {Kind: binnum.Int, Size: 1}, device.Uint8: {Kind: binnum.Uint, Size: 1},
	device.Int16: {Kind: binnum.Int, Size: 2}, device.Uint16: {Kind: binnum.Uint, Size: 2},
	device.Int24: {Kind: binnum.Int, Size: 3}, device.Uint24: {Kind: binnum.Uint, Size: 3},
	device.Int32: {Kind: binnum.Int, Size: 4}, device.Uint32: {Kind: binnum.Uint, Size: 4},
	device.Float32: {Kind: binnum.Float, Size: 4}, device.Float64: {Kind: binnum.Float, Size: 8},
}

// open reads a file of nothing but numbers up to its samples.
func (o RawOptions) open(f *format.File) (*format.Table, error) {
	typ := rawTypes[o.Type]
	typ.BigEndian = o.BigEndian
	columns, err := f.NewColumns(int64(o.Channels), column.Column{Role: column.Signal})
	if err != nil {
		return nil, err
	}
	if _, err := input.Skip(f, o.Skip); err != nil {
		return nil, err
	}
	var raw []byte
	frame := o.Channels * typ.Size
	size := frame * max(1, format.BatchValues/o.Channels)
	return f.Rows("raw binary", &column.Table{Columns: columns}, func(b *format.Block) (err error) {
		if f.Layout == format.ChannelsInRows {
			raw, err = f.ReadAll(2 + 3*8/int64(typ.Size))
		} else {
			raw, err = input.Take(raw, f, size)
		}
		switch extra := len(raw) % frame; {
		case err != nil:
			return err
		case extra > 0:
			err = fmt.Errorf("%w: it ends %d bytes into a sample of %d bytes; check Options.Raw", ErrTruncated, extra, frame)
			raw = raw[:len(raw)-extra]
		case len(raw) < size || f.Layout == format.ChannelsInRows:
			err = io.EOF
		}
		if f.Layout != format.ChannelsInRows {
			b.Signal.Data = typ.Append(b.Signal.Data, raw)
		} else if errors.Is(err, io.EOF) {
			values, samples := typ.Append(nil, raw), len(raw)/frame
			b.Signal.Data = make([]float64, len(values))
			for i, v := range values {
				b.Signal.Data[i%samples*o.Channels+i/samples] = v
			}
		}
		return err
	}), nil
}
