// Package architecture_test checks the rules that hold between the packages of the module.
package architecture_test

import (
	"cmp"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/must"
)

const module = "github.com/lpgb/lpgb/"

// dependOnSources lists every folder of the module. Go reuses the result of a test until something that the test itself
// has opened changes, and does not see what "go list" reads. A listing covers the names, sizes and times of its files.
func dependOnSources(t *testing.T) {
	require.NoError(t, filepath.WalkDir("../..", func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return filepath.SkipDir
		}
		return err
	}))
}

// packages returns the imports of each package, without its tests and with the module's name cut off.
func packages(t *testing.T) map[string][]string {
	dependOnSources(t)
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	require.NoError(t, err)
	imports := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		paths := slices.DeleteFunc(strings.Fields(line), func(path string) bool { return !strings.HasPrefix(path, module) })
		paths = list.Map(paths, func(path string) string { return strings.TrimPrefix(path, module) })
		imports[paths[0]] = paths[1:]
	}
	require.Greater(t, len(imports), 30)
	return imports
}

func under(path, dir string) bool { return path == dir || strings.HasPrefix(path, dir+"/") }

// floor returns the floor of a package, or -1 for one that has no place.
func floor(path string) int {
	for _, f := range []struct {
		dir   string
		floor int
	}{
		{"cmd/lpgb", 5}, {"bench", 4}, {"engine/problem", 4}, {"engine", 3}, {"format", 3},
		{"free", 2}, {"letterplace", 2}, {"skew", 2}, {"field", 1},
		// These are no tools: they are the parts of their floors that users do not need.
		{"internal/files", 3}, {"internal/rings", 2}, {"internal/mono", 2}, {"internal/polys", 1}, {"internal/fields", 1},
		{"internal", 0},
	} {
		if under(path, f.dir) {
			return f.floor
		}
	}
	return -1
}

func isFormat(path string) bool { return under(path, "format") || under(path, "internal/files") }

func allowed(from, to string) bool {
	switch {
	case from == "internal/automaton" && to == "free", from == "bench" && to == "engine/problem":
		return true
	case isFormat(from) && under(to, "engine"), under(from, "engine") && floor(from) == 3 && isFormat(to), to == "bench" && floor(from) < 5:
		return false
	case floor(from) == 5 || from == "bench":
		// They leave the mathematics to engine/problem, and so need no ring.
		return floor(to) != 2 && to != "field/poly"
	}
	return floor(to) <= floor(from)
}

func TestImportsKeepToTheFloors(t *testing.T) {
	require.False(t, allowed("field", "free"))
	require.False(t, allowed("internal/chart", "format"))
	for from, imports := range packages(t) {
		require.NotEqual(t, -1, floor(from), from)
		for _, to := range imports {
			require.True(t, allowed(from, to), "%s imports %s", from, to)
		}
	}
}

// promotes reports whether an embedded type has a field or a method that a user can name.
func promotes(t types.Type) bool {
	fields, isStruct := t.Underlying().(*types.Struct)
	return !isStruct || slices.ContainsFunc(slices.Collect(fields.Fields()), (*types.Var).Exported) ||
		slices.ContainsFunc(slices.Collect(types.NewMethodSet(types.NewPointer(t)).Methods()), func(m *types.Selection) bool { return m.Obj().Exported() })
}

// internalIn returns an internal type that a user would meet in t, or "".
func internalIn(t types.Type) (found string) {
	look := func(ts ...types.Type) {
		for _, t := range ts {
			found = cmp.Or(found, internalIn(t))
		}
	}
	named := func(name *types.TypeName, args *types.TypeList) {
		if name.Pkg() != nil && strings.Contains(name.Pkg().Path(), "/internal/") {
			found = name.Pkg().Path() + "." + name.Name()
		}
		look(slices.Collect(args.Types())...)
	}
	switch t := t.(type) {
	case *types.Named:
		named(t.Obj(), t.TypeArgs())
	case *types.Alias:
		named(t.Obj(), t.TypeArgs())
		look(t.Rhs())
	case *types.Map:
		look(t.Key(), t.Elem())
	case interface{ Elem() types.Type }:
		look(t.Elem())
	case *types.Signature:
		for _, v := range slices.Concat(slices.Collect(t.Params().Variables()), slices.Collect(t.Results().Variables())) {
			look(v.Type())
		}
	case *types.Struct:
		for f := range t.Fields() {
			if f.Exported() || f.Embedded() && promotes(f.Type()) {
				look(f.Type())
			}
		}
	case *types.Interface:
		for m := range t.Methods() {
			look(m.Type())
		}
	}
	return found
}

func newImporter(t *testing.T) types.Importer {
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Export}}", path).Output()
		require.NoError(t, err)
		return os.Open(strings.TrimSpace(string(file)))
	})
}

// exported returns the functions, types, constants and variables that other modules can import.
func exported(t *testing.T, from types.Importer) (objects []types.Object) {
	for path := range packages(t) {
		if strings.Contains(path, "internal") || under(path, "cmd") {
			continue
		}
		scope := must.Get(from.Import(module + path)).Scope()
		objects = append(objects, list.Map(slices.DeleteFunc(scope.Names(), func(name string) bool { return !token.IsExported(name) }), scope.Lookup)...)
	}
	return objects
}

func TestNoExportedSignatureNamesAnInternalType(t *testing.T) {
	from := newImporter(t)
	require.NotEmpty(t, internalIn(must.Get(from.Import(module+"internal/par")).Scope().Lookup("New").Type()))
	for _, object := range exported(t, from) {
		of := object.Type()
		require.Empty(t, cmp.Or(internalIn(of), internalIn(of.Underlying())), object.String())
		for m := range types.NewMethodSet(types.NewPointer(of)).Methods() {
			if m.Obj().Exported() {
				require.Empty(t, internalIn(m.Type()), m.String())
			}
		}
	}
}

// The symbols of a compiled package show which generic types it has compiled again. The solver's would add seconds to each importer.
func TestImportersDoNotCompileTheSolver(t *testing.T) {
	dependOnSources(t)
	compilesSolver := func(path string) bool {
		archive := must.Get(exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Export}}", module+path).Output())
		symbols := must.Get(exec.CommandContext(t.Context(), "go", "tool", "nm", strings.TrimSpace(string(archive))).Output())
		return strings.Contains(string(symbols), "engine/internal/solve.(*solver[")
	}
	require.True(t, compilesSolver("engine/problem"))
	for _, path := range []string{"bench", "cmd/lpgb", "cmd/lpgb/internal/server"} {
		require.False(t, compilesSolver(path), path)
	}
}

// Each exported declaration is a promise. They are counted as go doc lists them, so a group of constants is one.
func TestFewDeclarationsAreExported(t *testing.T) {
	const most = 400
	declaration, total := regexp.MustCompile(`(?m)^(func|type|const|var) `), 0
	for path := range packages(t) {
		if !strings.Contains(path, "internal") && !under(path, "cmd") {
			listing := must.Get(exec.CommandContext(t.Context(), "go", "doc", "-all", module+path).Output())
			total += len(declaration.FindAll(listing, -1))
		}
	}
	require.Greater(t, total, 100)
	require.LessOrEqual(t, total, most)
}

// The package reference is the oracle of these methods in the tests. It and diamond, which needs it, check their results.
func TestTheMethodsShareNoCodeWithTheirOracle(t *testing.T) {
	const oracle, checker = "engine/internal/complete/reference", "engine/internal/complete/diamond"
	imports := packages(t)
	var needs func(from, to string) bool
	needs = func(from, to string) bool {
		return from == to || slices.ContainsFunc(imports[from], func(next string) bool { return needs(next, to) })
	}
	require.True(t, needs("engine/internal/complete", checker) && needs(checker, oracle))
	for _, name := range []string{"complete/loop", "complete/orbit", "complete/local", "linear/f4", "linear/tables", "complete/knuthbendix"} {
		method := "engine/internal/" + name
		require.Contains(t, imports, method)
		require.False(t, needs(method, oracle) || needs(checker, method), method)
	}
}
