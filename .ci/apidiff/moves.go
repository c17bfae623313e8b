package main

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"
)

var importLines = regexp.MustCompile(`(?m)^import .*\n`)

// followMoves returns the baseline as if each type that has since moved to another
// package, and left an alias, had been recorded there. Apidiff would take the move
// for a break; this way it still compares the type's fields and methods.
func (m *module) followMoves(baseline *txtar.Archive) *txtar.Archive {
	files := slices.Clone(baseline.Files)
	for from, f := range baseline.Files {
		pkg, ok := m.importable[f.Name]
		if !ok {
			continue
		}
		for _, name := range pkg.Scope().Names() {
			home := m.newHome(pkg.Scope().Lookup(name))
			if home == nil {
				continue
			}
			text := string(files[from].Data)
			moved := regexp.MustCompile(`(?m)^type ` + name + ` (struct \{\n(\t.*\n)*\}|[^=\n].*)\n(func \(\*?` + name + `\) .*\n)*`).FindString(text)
			if moved == "" {
				continue
			}
			to := slices.IndexFunc(files, func(f txtar.File) bool { return f.Name == home.Path() })
			if to < 0 {
				to, files = len(files), append(files, txtar.File{Name: home.Path(), Data: []byte("package " + home.Name() + "\n")})
			}
			files[to].Data = withImports(string(files[to].Data)+moved, importLines.FindAllString(string(f.Data), -1)...)
			alias := fmt.Sprintf("type %s = %s.%[1]s\n", name, home.Name())
			files[from].Data = withImports(strings.Replace(text, moved, alias, 1), fmt.Sprintf("import %q\n", home.Path()))
		}
	}
	return &txtar.Archive{Files: files}
}

// newHome returns the other public package whose type of the same name obj stands for, or nil.
func (m *module) newHome(obj types.Object) *types.Package {
	if _, isType := obj.(*types.TypeName); !isType {
		return nil
	}
	named, ok := types.Unalias(obj.Type()).(*types.Named)
	if !ok || named.Obj() == obj || named.Obj().Name() != obj.Name() || !slices.Contains(m.api.Packages, named.Obj().Pkg()) {
		return nil
	}
	return named.Obj().Pkg()
}

func withImports(source string, imports ...string) []byte {
	for _, line := range imports {
		if !strings.Contains(source, line) {
			source = strings.Replace(source, "\n", "\n"+line, 1)
		}
	}
	return []byte(source)
}
