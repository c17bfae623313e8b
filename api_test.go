package semg_test

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/store"
)

// The library's exported types and functions, by names such as "feature/reduce.PCA".
// Go cannot list them, so TestTheWholeAPI writes a file that does, and runs itself
// again with that.
var (
	exportedTypes     = map[string]reflect.Type{}
	exportedFunctions = map[string]reflect.Value{}
)

func TestTheWholeAPI(t *testing.T) {
	if len(exportedTypes) > 0 {
		t.Run("settings are saved", checkSaved)
		t.Run("configurations validate", checkValidate)
		t.Run("nil does not panic", checkNil)
		return
	}
	if testing.Short() {
		t.Skip("this builds every package")
	}
	dir := t.TempDir()
	list, overlay := filepath.Join(dir, "list.go"), filepath.Join(dir, "overlay.json")
	replacements, err := json.Marshal(map[string]map[string]string{"Replace": {"exported_test.go": list}})
	testkit.NoError(t, err)
	testkit.NoError(t, os.WriteFile(overlay, replacements, 0o666))
	testkit.NoError(t, os.WriteFile(list, listExports(folders(t)), 0o666))
	out, err := exec.CommandContext(t.Context(), "go", "test", "-overlay", overlay, "-vet", "off", "-run", "^TestTheWholeAPI$", ".").CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func (f *folder) addExports(file *ast.File) {
	for _, group := range file.Comments {
		if strings.HasPrefix(group.List[0].Text, "//go:build") {
			return
		}
	}
	for _, decl := range file.Decls {
		switch d := decl.(type) {
		case *ast.FuncDecl:
			if d.Recv == nil && d.Name.IsExported() && d.Type.TypeParams == nil {
				f.functions = append(f.functions, d.Name.Name)
			}
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				if s, ok := spec.(*ast.TypeSpec); ok && s.Name.IsExported() && s.TypeParams == nil && !s.Assign.IsValid() && !isInterface(s) {
					f.types = append(f.types, s.Name.Name)
				}
			}
		}
	}
}

func isInterface(s *ast.TypeSpec) bool {
	_, ok := s.Type.(*ast.InterfaceType)
	return ok
}

// public returns the folders of the packages that users import.
func public(all map[string]*folder) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool {
		return !all[name].library || slices.Contains(strings.Split(name, "/"), "internal")
	})
}

func listExports(all map[string]*folder) []byte {
	var imports, body strings.Builder
	for i, name := range public(all) {
		f := all[name]
		if len(f.types)+len(f.functions) > 0 {
			fmt.Fprintf(&imports, "import p%d %q\n", i, module+name)
		}
		for _, typ := range f.types {
			fmt.Fprintf(&body, "exportedTypes[%q] = reflect.TypeFor[p%d.%s]()\n", name+"."+typ, i, typ)
		}
		for _, function := range f.functions {
			fmt.Fprintf(&body, "exportedFunctions[%q] = reflect.ValueOf(p%d.%s)\n", name+"."+function, i, function)
		}
	}
	return fmt.Appendf(nil, "package semg_test\nimport \"reflect\"\n%sfunc init() {\n%s}\n", &imports, &body)
}

func hasMethod(typ reflect.Type, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, ok := reflect.PointerTo(typ).MethodByName(name)
		return ok
	})
}

// embedsStage reports whether a type has its Stage method only from a field.
func embedsStage(typ reflect.Type) bool {
	return typ.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(typ), func(f reflect.StructField) bool {
		return f.Anonymous && hasMethod(f.Type, "Stage")
	})
}

// checkSaved fails for a type with a Stage method that package store does not know.
// The package's own tests show that what it saves is whole.
func checkSaved(t *testing.T) {
	known := func(typ reflect.Type) bool {
		holder := struct {
			Part any `store:"part"`
		}{reflect.New(typ).Interface()}
		err := store.Save(io.Discard, holder)
		return err == nil || !strings.Contains(err.Error(), typ.String()+" is not registered")
	}
	if known(reflect.TypeFor[folder]()) {
		t.Fatal("a type that is not registered would pass")
	}
	for _, name := range slices.Sorted(maps.Keys(exportedTypes)) {
		typ := exportedTypes[name]
		if !hasMethod(typ, "Stage") || embedsStage(typ) || known(typ) {
			continue
		}
		// A named number is saved as it is.
		if typ.Kind() == reflect.Struct || store.Save(io.Discard, reflect.Zero(typ).Interface()) != nil {
			t.Errorf("%s has a Stage method, but cannot be saved; call store.Register for it", name)
		}
	}
}

// checkValidate fails for a configuration without Validate. That is a type of
// exported fields which is named for options, or has a method that does the work.
func checkValidate(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(exportedTypes)) {
		typ := exportedTypes[name]
		if typ.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(typ), func(f reflect.StructField) bool { return !f.IsExported() }) {
			continue
		}
		works := hasMethod(typ, "Stage", "Train", "Fit", "Apply", "Design", "Run", "Split", "Spans", "Measure")
		if options := strings.HasSuffix(name, "Options") || strings.HasSuffix(name, "Config"); (works || options) && !hasMethod(typ, "Validate") {
			t.Errorf("%s is a configuration, but has no Validate method", name)
		}
	}
}
