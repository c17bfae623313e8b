package main

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// own qualifies a package's own types while it is printed, so that the
// unexported ones that its API mentions can be found.
const own = "§"

var ownType = regexp.MustCompile(own + `\.(\w+)`)

// A printer writes the declarations of one package.
type printer struct {
	pkg     *types.Package
	imports map[string]bool
	sealing map[string]bool // the methods of exported interfaces, which count even if unexported
}

// declarations returns the API of pkg as Go source with empty function bodies.
func declarations(pkg *types.Package) []byte {
	p := printer{pkg, map[string]bool{}, map[string]bool{}}
	names := slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) })
	for _, name := range names {
		if i, ok := pkg.Scope().Lookup(name).Type().Underlying().(*types.Interface); ok {
			for method := range i.Methods() {
				p.sealing[method.Name()] = true
			}
		}
	}
	var body, out bytes.Buffer
	for i := 0; i < len(names); i++ {
		text := p.object(pkg.Scope().Lookup(names[i]))
		for _, match := range ownType.FindAllStringSubmatch(text, -1) {
			if !slices.Contains(names, match[1]) {
				names = append(names, match[1])
			}
		}
		fmt.Fprintln(&body, ownType.ReplaceAllString(text, "$1"))
	}
	fmt.Fprintln(&out, "package", pkg.Name())
	for _, path := range slices.Sorted(maps.Keys(p.imports)) {
		fmt.Fprintf(&out, "import %q\n", path)
	}
	return append(out.Bytes(), body.Bytes()...)
}

func (p printer) qualify(other *types.Package) string {
	if other == p.pkg {
		return own
	}
	p.imports[other.Path()] = true
	return other.Name()
}

func (p printer) typ(t types.Type) string { return types.TypeString(t, p.qualify) }

func (p printer) object(obj types.Object) string {
	switch obj := obj.(type) {
	case *types.Const:
		value := obj.Val().ExactString()
		if obj.Val().Kind() == constant.Float {
			value = "1.0 * " + value // a fraction would otherwise divide as integers
		}
		if t, ok := obj.Type().(*types.Basic); ok && t.Info()&types.IsUntyped != 0 {
			return fmt.Sprintf("const %s = %s", obj.Name(), value)
		}
		return fmt.Sprintf("const %s %s = %s", obj.Name(), p.typ(obj.Type()), value)
	case *types.Func:
		return types.ObjectString(obj, p.qualify) + " {}"
	case *types.TypeName:
		if named, ok := obj.Type().(*types.Named); ok && !obj.IsAlias() {
			return p.named(named)
		}
	}
	return types.ObjectString(obj, p.qualify)
}

// named returns a type and its methods.
func (p printer) named(t *types.Named) string {
	text := "type " + p.typ(t) + " " + p.underlying(t)
	var methods []string
	for m := range t.Methods() {
		if m.Exported() || p.sealing[m.Name()] {
			signature := strings.TrimPrefix(p.typ(m.Type()), "func")
			methods = append(methods, fmt.Sprintf("\nfunc (%s) %s%s {}", p.typ(m.Signature().Recv().Type()), m.Name(), signature))
		}
	}
	slices.Sort(methods)
	return text + strings.Join(methods, "")
}

// underlying leaves out a struct's private fields, but not whether it can be compared.
func (p printer) underlying(t *types.Named) string {
	s, ok := t.Underlying().(*types.Struct)
	if !ok {
		return p.typ(t.Underlying())
	}
	text := "struct {\n"
	for f := range s.Fields() {
		if f.Embedded() {
			text += "\t" + p.typ(f.Type()) + "\n"
		} else if f.Exported() {
			text += "\t" + f.Name() + " " + p.typ(f.Type()) + "\n"
		}
	}
	if !types.Comparable(t) {
		text += "\t_ func()\n"
	}
	return text + "}"
}
