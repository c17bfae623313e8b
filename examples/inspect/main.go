// Command inspect prints what dataset.ReadFile makes of a file: the columns that
// it takes and leaves, any warnings, and the quality of each channel. It reads in
// blocks, so the recording may be of any length.
//
//	go run ./examples/inspect                    # a synthetic recording
//	go run ./examples/inspect FILE
//	go run ./examples/inspect FILE -rate 200 -json
package main

import (
	"context"
	"fmt"

	"github.com/semg-go/semg/dataset"
	_ "github.com/semg-go/semg/dataset/xlsx" // workbooks
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/inspect"
)

func main() { program().Main() }

func program() cli.Program {
	return cli.Program{
		Name:    "inspect",
		Summary: "Prints what is read from a recording, and the quality of its signal.",
		Data:    "`path` of a recording in any format of dataset.ReadFile",
		Operand: "FILE",
		Example: new(example),
	}
}

type example struct{ inspect.Inspection }

func (e *example) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	return e.Report(ctx, env, func() (*dataset.Reader, error) {
		if env.Data != "" {
			return dataset.Open(env.Data, e.Options())
		}
		text, err := synthetic()
		if err != nil {
			return nil, fmt.Errorf("making a recording: %w", err)
		}
		return dataset.NewReader(text, e.Options())
	})
}
