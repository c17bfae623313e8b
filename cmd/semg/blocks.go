package main

import (
	"context"
	"errors"
	"io"
	"iter"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// blocks is a file or a sensor that is being copied.
type blocks struct {
	format emg.Format
	header func() dataset.Header
	events int // that have been read
	next   func(ctx context.Context) (dataset.Block, error)
	close  func()
	live   bool // so that what was read is worth keeping, however it ends

	limit    int64 // samples; 0 means no limit
	read     int64
	progress func(read int64)
	failure  error // that ended a live stream
}

func fileBlocks(r *dataset.Reader) *blocks {
	return &blocks{
		format: r.Format(), header: r.Header,
		close: func() { _ = r.Close() }, // it was only read
		next: func(ctx context.Context) (dataset.Block, error) {
			if ctx.Err() != nil {
				return dataset.Block{}, ctx.Err()
			}
			return r.Next(max(1, 1<<16/r.Format().Channels))
		},
	}
}

func sensorBlocks(source device.Source) *blocks {
	var header dataset.Header
	info := source.Info()
	header.Channels = make([]dataset.Column, info.Channels)
	for c := range header.Channels {
		if c < len(info.Names) {
			header.Channels[c].Name = info.Names[c]
		}
		if c < len(info.Units) {
			header.Channels[c].Unit = info.Units[c]
		}
	}
	return &blocks{
		format: info.Format, header: func() dataset.Header { return header }, live: true,
		close: func() { _ = source.Close() }, // it was only read
		next: func(ctx context.Context) (dataset.Block, error) {
			signal, err := source.Read(ctx)
			return dataset.Block{Signal: signal}, err
		},
	}
}

// all yields the blocks up to the limit. Ctrl-C is the proper end of a live stream.
func (b *blocks) all(ctx context.Context) iter.Seq2[dataset.Block, error] {
	return func(yield func(dataset.Block, error) bool) {
		for b.limit == 0 || b.read < b.limit {
			block, err := b.next(ctx)
			switch {
			case err == nil:
			case b.read == 0 && errors.Is(err, io.EOF):
				yield(block, errors.New("the source gave no samples"))
				return
			case b.read > 0 && (errors.Is(err, io.EOF) || b.live && ctx.Err() != nil):
				return
			case b.read > 0 && b.live:
				b.failure = err
				return
			default:
				yield(block, err)
				return
			}
			if left := b.limit - b.read; b.limit > 0 && left < int64(block.Signal.Len()) {
				block.Signal, block.Labels = block.Signal.Slice(0, int(left)), block.Labels[:min(int(left), len(block.Labels))]
			}
			b.events += len(block.Events)
			if b.read += int64(block.Signal.Len()); b.progress != nil {
				b.progress(b.read)
			}
			if !yield(block, nil) {
				return
			}
		}
	}
}
