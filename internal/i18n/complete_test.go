package i18n

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rolewright/domain/diag"
)

// formatArgument says, for each function that takes a sentence, which argument that is.
var formatArgument = map[string]int{"diag.Textf": 0, "Textf": 0, "diag.New": 1, "i18n.T": 1, "T": 1}

// sourceKeys maps each sentence in the Go code and the scripts to a place that uses it.
func sourceKeys(t *testing.T) map[string]string {
	keys := map[string]string{}
	files := token.NewFileSet()
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == "node_modules" || entry.Name() == ".git") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			return err
		}
		ast.Inspect(file, func(node ast.Node) bool {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				return true
			}
			index, ok := formatArgument[calledName(call)]
			if !ok || index >= len(call.Args) {
				return true
			}
			place := files.Position(call.Pos()).String()
			if literal, ok := call.Args[index].(*ast.BasicLit); ok {
				key, _ := strconv.Unquote(literal.Value)
				keys[key] = place
			} else if file.Name.Name != "diag" && file.Name.Name != "i18n" {
				t.Errorf("%s: the sentence must be one string literal, or it cannot be found for translation", place)
			}
			return true
		})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	scripted, err := ScriptKeys(os.DirFS("../../static"))
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range scripted {
		keys[key] = "static"
	}
	return keys
}

func calledName(call *ast.CallExpr) string {
	switch function := call.Fun.(type) {
	case *ast.Ident:
		return function.Name
	case *ast.SelectorExpr:
		if pkg, ok := function.X.(*ast.Ident); ok {
			return pkg.Name + "." + function.Sel.Name
		}
	}
	return ""
}

var verb = regexp.MustCompile(`%(?:\[(\d+)\])?[-+# 0-9.]*([a-zA-Z%])`)

// placeholders lists the arguments that a format uses, such as "1s" and "2d".
func placeholders(format string) []string {
	var used []string
	next := 1
	for _, match := range verb.FindAllStringSubmatch(format, -1) {
		if match[2] == "%" {
			continue
		}
		if match[1] != "" {
			next, _ = strconv.Atoi(match[1])
		}
		used = append(used, strconv.Itoa(next)+match[2])
		next++
	}
	slices.Sort(used)
	return slices.Compact(used)
}

func TestEverySentenceHasATranslation(t *testing.T) {
	keys := sourceKeys(t)
	for key, place := range keys {
		e, ok := messages().entries[key]
		if !ok {
			t.Errorf("%s: no translation of %q", place, key)
			continue
		}
		forms := []string{e.Russian}
		if e.Russian == "" {
			forms = []string{e.EnglishOne, e.One, e.Few, e.Many}
		}
		for _, form := range forms {
			if form == "" || !slices.Equal(placeholders(form), placeholders(key)) {
				t.Errorf("%q does not use the values of %q", form, key)
			}
		}
	}
	for key := range messages().entries {
		if _, ok := keys[key]; !ok {
			t.Errorf("nothing uses the translation of %q", key)
		}
	}
}

func TestASentenceIsTranslatedOneWay(t *testing.T) {
	paths, _ := fs.Glob(localeFiles, "locales/*.yaml")
	for _, path := range paths {
		entries, err := readLocale(path)
		if err != nil {
			t.Fatal(err)
		}
		for key, e := range entries {
			if other := messages().entries[key]; other != e {
				t.Errorf("%s: %q is %v here and %v in another file", path, key, e, other)
			}
		}
	}
}

func TestRussianSentences(t *testing.T) {
	ctx := With(context.Background(), Match("", "ru-RU,ru;q=0.9,en;q=0.8"))
	for count, want := range map[int]string{1: "1 роль", 3: "3 роли", 11: "11 ролей", 21: "21 роль"} {
		if got := T(ctx, "%d roles", count); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := T(context.Background(), "%d roles", 1); got != "1 role" {
		t.Errorf("got %q", got)
	}
	d := diag.New("bad-name", "a name is empty").Suggest("rol", slices.Values([]string{"role"})).At(diag.Position{File: "a.yaml", Line: 1200})
	if got, want := Explain(ctx, d), "a.yaml, строка 1200: имя пустое; может быть, «role»?"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
