// Package inspect reports what is read from a recording, for semg inspect and the
// example of that name.
package inspect

import (
	"context"
	"errors"
	"flag"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
)

// Inspection is the flags of an inspection.
type Inspection struct {
	input.File
	table muscleTable
}

// Flags adds the flags of reading a file, and of the table of muscles.
func (in *Inspection) Flags(flags *flag.FlagSet) {
	in.File.Flags(flags)
	in.table.flags(flags)
}

// An Opener opens the recording, from its start each time.
type Opener func() (*dataset.Reader, error)

// Report reads the recording in blocks, and draws it if -plot asks for that. It is
// called synthetic if env.Data is empty.
func (in *Inspection) Report(ctx context.Context, env cli.Env, open Opener) (cli.Report, error) {
	if err := in.table.check(env.Data); err != nil {
		return nil, err
	}
	reader, err := open()
	if err != nil {
		return nil, input.Explain(err)
	}
	r := newReport(reader.Format(), env.Data == "")
	if err = errors.Join(r.read(ctx, reader), reader.Close()); err == nil {
		err = errors.Join(plots(env, open), in.table.write(ctx, env, open))
	}
	return r, input.Explain(err)
}
