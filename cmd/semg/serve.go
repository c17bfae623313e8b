package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"

	"github.com/semg-go/semg/cmd/semg/internal/serve"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/input"
	"github.com/semg-go/semg/internal/command/live"
)

func serveCommand() cli.Command {
	return cli.Command{
		Name: "serve", Operands: "[DIR]", Action: new(serveAction),
		Summary: "See the signal, record, train and try a model, in a browser.",
		Help: `It prints the address of its page, which only this machine can reach, and runs until
Ctrl-C. The trials and the model are kept in DIR, by default ` + defaultDir + `, where the
other commands can use them. It needs no sensor: the page offers a synthetic wearer.

Examples:
  semg serve
  semg serve -source serial:/dev/ttyUSB0 -osc 9000 trials`,
	}
}

const (
	defaultDir  = "semg-trials"
	defaultPort = 7364
)

type serveAction struct {
	sensor  input.Sensor
	senders live.Senders
	source  string
	port    int
}

func (a *serveAction) Flags(flags *flag.FlagSet) {
	a.sensor.Flags(flags)
	a.senders.Flags(flags)
	flags.Float64Var(&a.sensor.Rate, "rate", 0, "sampling rate in `Hz`, for a source that states none")
	flags.StringVar(&a.source, "source", "", "`name` of a source to connect at the start")
	flags.IntVar(&a.port, "port", defaultPort, "`number` of the port to listen on, or 0 for a free one")
}

func (a *serveAction) Run(ctx context.Context, env cli.Env) (cli.Report, error) {
	defer a.senders.Close()
	if err := a.senders.Open(); err != nil {
		return nil, input.Explain(err)
	}
	a.sensor.Stdin = env.Stdin
	config := serve.Config{Dir: append(env.Args, defaultDir)[0], Sensor: a.sensor.Options, Send: a.senders.Send}
	station, err := serve.Open(ctx, config)
	if err != nil {
		return nil, input.Explain(err)
	}
	defer station.Close()
	if a.source != "" {
		if err := station.Connect(serve.ConnectRequest{Source: a.source}); err != nil {
			return nil, input.Explain(err)
		}
	}
	listener, err := serve.Listen(a.port)
	if err != nil {
		return nil, input.Explain(fmt.Errorf("%w; choose another with -port", err))
	}
	url := fmt.Sprintf("http://%v/", listener.Addr())
	if env.JSON {
		err = json.NewEncoder(env.Stdout).Encode(struct {
			URL string `json:"url"`
			Dir string `json:"dir"`
		}{url, config.Dir})
	} else {
		_, err = fmt.Fprintf(env.Stdout, "Open %s in a browser. Trials are kept in %s. Ctrl-C stops the server.\n", url, config.Dir)
	}
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return nil, station.Serve(listener)
}
