package semg_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

const module = "github.com/semg-go/semg/"

// order has the top folders. Each may import only itself and those before it.
var order = []string{"internal", "emg", "store", "filter", "dtw", "feature", "classify", "regress", "segment", "postproc", "device", "dataset", "recognize", "cmd", "examples", "bench"}

// A folder is what its Go files say, under any build tags.
type folder struct {
	imports               []string // but for its tests
	types, functions      []string // exported, concrete, and declared for every platform
	library, doc, example bool
}

func folders(t *testing.T) map[string]*folder {
	t.Helper()
	found, root := make(map[string]*folder), os.DirFS(".")
	testkit.NoError(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if _, err := fs.Stat(root, path.Join(name, "go.mod")); name != "." && (err == nil || entry.Name() == ".git" || entry.Name() == "testdata") && entry.IsDir() {
			return fs.SkipDir
		}
		if path.Ext(name) != ".go" || path.Dir(name) == "." {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		if found[path.Dir(name)] == nil {
			found[path.Dir(name)] = new(folder)
		}
		found[path.Dir(name)].add(file, strings.HasSuffix(name, "_test.go"))
		return nil
	}))
	if len(found) < len(order) {
		t.Fatalf("found only %d packages", len(found))
	}
	return found
}

func (f *folder) add(file *ast.File, test bool) {
	if test {
		f.example = f.example || slices.ContainsFunc(file.Decls, func(d ast.Decl) bool {
			function, ok := d.(*ast.FuncDecl)
			return ok && strings.HasPrefix(function.Name.Name, "Example")
		})
		return
	}
	f.library, f.doc = file.Name.Name != "main", f.doc || file.Doc != nil
	f.addExports(file)
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value) // it has parsed
		f.imports = append(f.imports, imported)
	}
}

// forbidden returns why one package may not import another, or "".
func forbidden(from, to string) string {
	rank := func(name string) int {
		if strings.HasPrefix(name, "internal/command/") { // what the command and the examples share
			name = "cmd"
		}
		return slices.Index(order, strings.Split(name, "/")[0])
	}
	ours, isOurs := strings.CutPrefix(to, module)
	switch {
	case rank(from) < 0:
		return "its folder has no place in the order"
	case from == "emg" && strings.Contains(strings.Split(to, "/")[0], "."):
		return "emg uses only the standard library"
	case from == "emg/emgplot" && isOurs && ours != "emg" && rank(ours) != 0:
		return "emgplot takes only the types of emg"
	case rank(from) == 0 && (ours == "emg" || ours == "store"):
		return "" // for the shared types and errors
	case isOurs && rank(ours) > rank(from):
		return "that is later in the order"
	}
	return tooHeavy(from, ours, rank(from) > rank("recognize"))
}

// tooHeavy returns why an import would link a large dependency where it is not needed, or "".
func tooHeavy(from, to string, program bool) string {
	switch {
	case strings.HasPrefix(to, "gorgonia.org/") && from != "classify/nn/train",
		(to == "classify/nn/train" || to == "recognize/deep") && from != "recognize/deep" && !program:
		return "a program that only predicts must not link Gorgonia"
	case (strings.HasPrefix(to, "gonum.org/v1/plot") || to == "emg/emgplot") && from != "emg/emgplot" && !program:
		return "a program that does not draw must not link gonum/plot"
	case (strings.HasPrefix(to, "github.com/xuri/") || to == "dataset/xlsx") && from != "dataset/xlsx" && !program:
		return "a program that reads no workbook must not link excelize"
	case strings.HasPrefix(to, "go.bug.st/") && !strings.HasPrefix(from, "device/") && !program:
		return "only a package beneath device may link the serial port"
	}
	return ""
}

func TestImportsFollowTheOrder(t *testing.T) {
	for name, f := range folders(t) {
		for _, imported := range f.imports {
			if why := forbidden(name, imported); why != "" {
				t.Errorf("%s imports %s, but %s", name, imported, why)
			}
		}
	}
	for _, wrong := range [][2]string{
		{"filter", module + "dtw"}, {"internal/dsp", module + "filter"}, {"emg", module + "internal/cpu"}, {"extra", "fmt"},
		{"recognize", module + "recognize/deep"}, {"regress", module + "classify/nn/train"},
		{"classify/nn", "gorgonia.org/tensor"}, {"dtw", module + "emg/emgplot"},
		{"dataset", "github.com/xuri/excelize/v2"}, {"device", "go.bug.st/serial"}, {"device", module + "dataset"},
	} {
		if forbidden(wrong[0], wrong[1]) == "" {
			t.Errorf("%s would be let import %s", wrong[0], wrong[1])
		}
	}
}

// owners returns the top folders whose packages use name, directly or through
// packages of the root's internal folder.
func owners(all map[string]*folder, name string) (tops []string) {
	for user, f := range all {
		if !slices.Contains(f.imports, module+name) {
			continue
		}
		if top, _, _ := strings.Cut(user, "/"); top == "internal" {
			tops = append(tops, owners(all, user)...)
		} else {
			tops = append(tops, top)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(tops)))
}

func TestInternalPackagesLiveUnderTheirOwner(t *testing.T) {
	all := folders(t)
	for name := range all {
		if tops := owners(all, name); strings.HasPrefix(name, "internal/") && len(tops) == 1 {
			t.Errorf("only %s uses %s; move it to %s/%s", tops[0], name, tops[0], name)
		}
	}
	sample := map[string]*folder{"dtw/elastic": {imports: []string{module + "internal/a"}}, "internal/a": {imports: []string{module + "internal/b"}}}
	if got := owners(sample, "internal/b"); !slices.Equal(got, []string{"dtw"}) {
		t.Errorf("the owners of a package that only dtw reaches are %v", got)
	}
}

func TestPackagesAreDocumented(t *testing.T) {
	for name, f := range folders(t) {
		if !f.doc {
			t.Errorf("%s has no overview", name)
		}
		if f.library && !f.example && !slices.Contains(strings.Split(name, "/"), "internal") {
			t.Errorf("%s has no Example", name)
		}
	}
}
