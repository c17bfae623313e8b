package semg_test

import (
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

// given is what any snippet may use without declaring it.
const given = `
	ctx context.Context
	err error
	trials, ownTrials []emg.Trial
	recording, window, block, template, a, b, dst emg.Signal
	blocks iter.Seq[emg.Signal]
	format emg.Format
	rate float64
	names emg.Classes
	model recognize.Model
	decisions []emg.Decision
	set classify.Set
	x []float64
	i, j int
	vectors [][]float64
	label emg.Label
	labels []emg.Label
	truth []emg.Decision
	file, out *os.File
	r, port io.ReadCloser
	stage, commands emg.Stage[emg.Signal, emg.Decision]
	trainer classify.Trainer
`

var (
	otherPackages = strings.Fields(`bufio bytes context errors fmt io iter log math math/rand/v2 net os os/signal slices strings time
		encoding/json gonum.org/v1/gonum/floats gonum.org/v1/gonum/stat`)
	// A snippet may follow a comment that declares more, as in <!-- var port io.Reader -->.
	snippet     = regexp.MustCompile("(?ms)^(?:<!-- (var [^\n]*) -->\n)?```go\n(.*?)^```")
	declaration = regexp.MustCompile(`(?m)^(type|func) `)
)

// A snippet is a whole program, declarations, or statements of a function that
// returns an error. Statements see those of the page's earlier snippets, and need
// not use their variables.
func TestSnippetsCompile(t *testing.T) {
	if testing.Short() {
		t.Skip("this builds every package")
	}
	packages := slices.Clone(otherPackages)
	for _, name := range public(folders(t)) {
		packages = append(packages, module+name)
	}
	c := newChecker(t, packages)
	pages, err := filepath.Glob("docs/*.md")
	testkit.NoError(t, err)
	for _, page := range append(pages, "README.md", "CONTRIBUTING.md") {
		text, err := os.ReadFile(page)
		testkit.NoError(t, err)
		if err := c.page(page, strings.ReplaceAll(string(text), "\r", "")); err != nil {
			t.Error(err)
		}
	}
	for _, wrong := range []string{"emg.Then(model.Stage(), model.Stage())", "filter.Absent{}.Stage()", "for range blocks { ... }", "fmt.Println(undeclared)"} {
		if c.page("wrong.md", "```go\n"+wrong+"\n```\n") == nil {
			t.Errorf("%s would pass", wrong)
		}
	}
}

type checker struct {
	files    *token.FileSet
	importer types.Importer
	paths    map[string]string // by package name
}

func newChecker(t *testing.T, packages []string) checker {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}}\t{{.Export}}"}, packages...)...)
	list.Stderr = t.Output()
	out, err := list.Output()
	testkit.NoError(t, err)
	exports := map[string]string{}
	for line := range strings.Lines(string(out)) {
		name, file, _ := strings.Cut(strings.TrimSpace(line), "\t")
		exports[name] = file
	}
	c := checker{files: token.NewFileSet(), paths: map[string]string{}}
	c.importer = importer.ForCompiler(c.files, "gc", func(name string) (io.ReadCloser, error) { return os.Open(exports[name]) })
	for _, name := range packages {
		c.paths[path.Base(strings.TrimSuffix(name, "/v2"))] = name
	}
	return c
}

func (c checker) page(name, text string) error {
	var errs []error
	var imports, declarations, statements, closing strings.Builder
	for _, at := range snippet.FindAllStringSubmatchIndex(text, -1) {
		code := text[at[4]:at[5]]
		placed := fmt.Sprintf("\n//line %s:%d\n%s", name, 1+strings.Count(text[:at[4]], "\n"), code)
		switch {
		case strings.HasPrefix(code, "package "):
			errs = append(errs, c.check(placed, false))
		case declaration.MatchString(code):
			declarations.WriteString(placed)
		default:
			fmt.Fprintf(&statements, "{ %s\n{%s", text[max(at[2], 0):max(at[3], 0)], placed)
			closing.WriteString("}}")
		}
	}
	for _, pkg := range slices.Sorted(maps.Keys(c.paths)) {
		fmt.Fprintf(&imports, "import %q\n", c.paths[pkg])
	}
	source := fmt.Sprintf("package p\n%sfunc _() error {\nvar (%s)\n%s%s\nreturn nil\n}\n%s", &imports, given, &statements, &closing, &declarations)
	return errors.Join(append(errs, c.check(source, true))...)
}

func (c checker) check(source string, fragment bool) error {
	file, err := parser.ParseFile(c.files, "snippet.go", source, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	var errs []error
	config := types.Config{Importer: c.importer, Error: func(err error) {
		if !fragment || !strings.Contains(err.Error(), "and not used") {
			errs = append(errs, err)
		}
	}}
	_, _ = config.Check("p", c.files, []*ast.File{file}, nil) // errs has them all
	return errors.Join(errs...)
}
