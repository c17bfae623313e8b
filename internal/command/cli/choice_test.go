package cli_test

import (
	"encoding/json"
	"flag"
	"io"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/testkit"
)

func TestChoose(t *testing.T) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	var size cli.Option[int]
	cli.Choose(flags, &size, "size", "how large", cli.Option[int]{Name: "small", Value: 1}, cli.Option[int]{Name: "large", Value: 9})
	if size.Value != 1 {
		t.Errorf("the default is %v", size)
	}
	testkit.NoError(t, flags.Parse([]string{"-size", "large"}))
	if text, err := json.Marshal(size); err != nil || size.Value != 9 || string(text) != `"large"` {
		t.Errorf("chose %d, in JSON %s, %v", size.Value, text, err)
	}
	if err := flags.Parse([]string{"-size", "huge"}); err == nil || !strings.Contains(err.Error(), "small, large") {
		t.Errorf("got error %v, want the options", err)
	}
}
