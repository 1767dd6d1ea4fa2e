package oohru

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rolewright/domain/diag"
)

// CodeUntidyName is the code of the warnings of UntidyNames.
const CodeUntidyName = "untidy-name"

// UntidyNames warns of the first names that a policy would refuse, and that look like others: those with
// spaces around them, or not in NFC. A model with such names works. The Paths are like those of New.
func (m *Model) UntidyNames() (warnings diag.List) {
	check := func(name, list string, index int, rest ...string) {
		if len(warnings) < maxMistakes && name != norm.NFC.String(strings.TrimSpace(name)) {
			warning := diag.New(CodeUntidyName, "the name %q has spaces around it or is not in Unicode form NFC", name)
			warnings = append(warnings, warning.In(slices.Concat([]string{list, strconv.Itoa(index)}, rest)...))
		}
	}
	for i, right := range m.Rights() {
		check(right, "rights", i)
	}
	for i, k := range m.classes {
		check(k.Name, "classes", i, "name")
		for list, names := range [][]string{k.Roles, k.Fields, k.Methods} {
			for j, name := range names {
				check(name, "classes", i, []string{"roles", "fields", "methods"}[list], strconv.Itoa(j))
			}
		}
	}
	i := 0
	for o := range m.Objects() {
		check(o.Name, "objects", i, "name")
		check(o.Source, "objects", i, "source")
		i++
	}
	i = 0
	for c := range m.Commands() {
		check(c.Name, "commands", i, "name")
		for j, p := range c.Params {
			check(p.Name, "commands", i, "params", strconv.Itoa(j), "name")
		}
		i++
	}
	return warnings
}
