package rbac

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
)

// ParseNeed reads an access as people write it: RIGHT:OBJECT, "RIGHT OBJECT", or OBJECT.RIGHT as
// in storage.buckets.get. Names may hold those signs too, so it takes the reading of which the policy
// lists the most, and of equal ones the first.
func (e *Evaluator) ParseNeed(text string) (Access, error) {
	text = CleanName(text)
	var readings []Access
	cut := func(sign byte, rightFirst bool) {
		for i := range len(text) {
			// The right is the shorter name, so the sign nearest to it comes first.
			if !rightFirst {
				i = len(text) - 1 - i
			}
			if text[i] != sign {
				continue
			}
			right, object := CleanName(text[:i]), CleanName(text[i+1:])
			if !rightFirst {
				right, object = object, right
			}
			if right != "" && object != "" {
				readings = append(readings, Access{object, right})
			}
		}
	}
	if len(text) <= 8*MaxNameLength {
		cut(':', true)
		cut(' ', true)
		cut('.', false)
		cut(':', false)
	}
	if len(readings) == 0 {
		return Access{}, diag.New("bad-need", "“%s” does not name a right and an object: write RIGHT:OBJECT", strings.ToValidUTF8(text[:min(len(text), MaxNameLength)], ""))
	}
	best, most := readings[0], 0
	for _, a := range readings {
		if listed := e.namesListed(a); listed > most {
			best, most = a, listed
		}
	}
	return best, nil
}

func (e *Evaluator) namesListed(a Access) (listed int) {
	if _, ok := e.objectID[a.Object]; ok {
		listed++
	}
	if _, ok := e.rightID[a.Right]; ok {
		listed++
	}
	return listed
}

// ParseNeeds reads pasted lists: a need a line, or several with commas or spaces between them.
// It returns each need once, and a mistake for each that it cannot read.
func (e *Evaluator) ParseNeeds(texts ...string) (needs []Access, mistakes diag.List) {
	for _, line := range strings.FieldsFunc(strings.Join(texts, "\n"), func(r rune) bool { return r == '\n' || r == '\r' }) {
		for _, text := range e.splitNeeds(line) {
			if need, err := e.ParseNeed(text); err == nil {
				needs = append(needs, need)
			} else {
				mistakes = append(mistakes, diag.From(err)...)
			}
		}
	}
	return united(needs), mistakes
}

// splitNeeds drops the marks of a list in YAML or JSON, unless they are part of listed names.
func (e *Evaluator) splitNeeds(line string) []string {
	if whole, err := e.ParseNeed(line); err == nil && e.namesListed(whole) == 2 {
		return []string{line}
	}
	line = strings.TrimPrefix(strings.TrimSpace(line), "- ")
	for _, between := range []struct{ signs, inANeed string }{{", \t", ":."}, {",", ":. "}} {
		var pieces []string
		for _, piece := range strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(between.signs, r) }) {
			if bare := strings.Trim(piece, ` "'`); strings.Trim(bare, "[]") != "" {
				pieces = append(pieces, bare)
			}
		}
		if !slices.ContainsFunc(pieces, func(piece string) bool { return !strings.ContainsAny(piece, between.inANeed) }) {
			return pieces
		}
	}
	return []string{line}
}

// Need writes the access as ParseNeed reads it.
func (a Access) Need() string { return a.Right + ":" + a.Object }

// grantedNames yields each access that is granted, once.
func (p *Policy) grantedNames(yield func(string) bool) {
	rights := make(map[string][]string, len(p.Objects))
	note := func(grants []Grant) {
		for _, grant := range grants {
			rights[grant.Object] = append(rights[grant.Object], grant.Rights...)
		}
	}
	for _, permission := range p.Permissions {
		note(permission.Grants)
	}
	for _, role := range p.Roles {
		note(role.Grants)
	}
	for _, object := range p.Objects {
		for _, right := range slices.Compact(slices.Sorted(slices.Values(rights[object.Name]))) {
			if !yield(Access{object.Name, right}.Need()) {
				return
			}
		}
	}
}
