package rbac

import (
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
		listed := 0
		if _, ok := e.objectID[a.Object]; ok {
			listed++
		}
		if _, ok := e.rightID[a.Right]; ok {
			listed++
		}
		if listed > most {
			best, most = a, listed
		}
	}
	return best, nil
}
