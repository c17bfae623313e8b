// Command apidiff holds the module in the working directory to the API that a
// baseline file records, and fails if a program written against that would break.
//
// The baseline is a txtar archive of Go declarations, a file for each package,
// so that a change to the API can be read in a diff.
package main

import (
	"errors"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"
)

func main() {
	log.SetFlags(0)
	record := flag.Bool("record", false, "if nothing breaks, record the present API")
	flag.Parse()
	if err := run(flag.Arg(0), *record); err != nil {
		log.Fatal(err)
	}
}

func run(path string, record bool) error {
	baseline, err := txtar.ParseFile(path)
	if err != nil {
		return err
	}
	m, err := load()
	if err != nil {
		return err
	}
	report, err := m.changesSince(m.followMoves(baseline))
	if err != nil {
		return fmt.Errorf("the released API no longer compiles: %w", err)
	}
	report.Changes = slices.DeleteFunc(report.Changes, func(c apidiff.Change) bool { return c.Compatible })
	if len(report.Changes) > 0 {
		return fmt.Errorf("these changes break the released API:\n%s", report)
	}
	if !record {
		return nil
	}

	baseline.Files = nil
	for _, pkg := range m.api.Packages {
		baseline.Files = append(baseline.Files, txtar.File{Name: pkg.Path(), Data: declarations(pkg)})
	}
	if report, err = m.changesSince(baseline); err != nil {
		return fmt.Errorf("the record would not compile: %w", err)
	}
	if len(report.Changes) > 0 {
		return fmt.Errorf("the record would differ from the API:\n%s", report)
	}
	return os.WriteFile(path, txtar.Format(baseline), 0o644)
}

// A module is the code as it is now.
type module struct {
	api        apidiff.Module            // its packages that are not internal
	importable map[string]*types.Package // all its packages and their dependencies, by path
}

func load() (*module, error) {
	const mode = packages.NeedName | packages.NeedTypes | packages.NeedImports | packages.NeedDeps | packages.NeedModule
	loaded, err := packages.Load(&packages.Config{Mode: mode}, "./...")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(loaded) > 0 {
		return nil, errors.New("the module does not compile")
	}
	m := &module{importable: map[string]*types.Package{}}
	for p := range packages.Postorder(loaded) {
		m.importable[p.PkgPath] = p.Types
	}
	slices.SortFunc(loaded, func(a, b *packages.Package) int { return strings.Compare(a.PkgPath, b.PkgPath) })
	for _, p := range loaded {
		if !slices.Contains(strings.Split(p.PkgPath, "/"), "internal") {
			m.api.Path, m.api.Packages = p.Module.Path, append(m.api.Packages, p.Types)
		}
	}
	return m, nil
}

// Import gives a recorded package its imports as they are now. That hides
// nothing, because apidiff compares the types of other packages by name.
func (m *module) Import(path string) (*types.Package, error) {
	if pkg, ok := m.importable[path]; ok {
		return pkg, nil
	}
	return nil, errors.New("the package is gone")
}

func (m *module) changesSince(baseline *txtar.Archive) (apidiff.Report, error) {
	old := apidiff.Module{Path: m.api.Path}
	fset, config := token.NewFileSet(), types.Config{Importer: m, IgnoreFuncBodies: true, DisableUnusedImportCheck: true}
	for _, f := range baseline.Files {
		file, err := parser.ParseFile(fset, f.Name, f.Data, 0)
		if err != nil {
			return apidiff.Report{}, err
		}
		pkg, err := config.Check(f.Name, fset, []*ast.File{file}, nil)
		if err != nil {
			return apidiff.Report{}, err
		}
		old.Packages = append(old.Packages, pkg)
	}
	return apidiff.ModuleChanges(&old, &m.api), nil
}
