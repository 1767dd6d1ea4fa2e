package screen

import (
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// SafeguardsLost states the first few constraints and assertions that a policy had and no longer has as they were,
// and counts the rest.
func SafeguardsLost(before, after *rbac.Policy) (lost []diag.Text) {
	const shown = 4
	kept := map[string]bool{}
	for _, text := range safeguards(after) {
		kept[text.String()] = true
	}
	for _, text := range safeguards(before) {
		if !kept[text.String()] {
			lost = append(lost, text)
		}
	}
	if len(lost) > shown {
		return append(lost[:shown], diag.Textf("and %d more", len(lost)-shown))
	}
	return lost
}

func safeguards(p *rbac.Policy) (texts []diag.Text) {
	for _, c := range p.Constraints {
		texts = append(texts, c.Text())
	}
	for _, a := range p.Assertions {
		texts = append(texts, a.Text())
	}
	for _, r := range p.Requirements {
		texts = append(texts, r.Text())
	}
	return texts
}

// safeguardsLostByRemoval is SafeguardsLost for a change that removes something named. To remove a rule itself is no surprise.
func safeguardsLostByRemoval(before, after *rbac.Evaluator) []diag.Text {
	lost := SafeguardsLost(before.Policy(), after.Policy())
	if len(lost) == 0 {
		return nil
	}
	for _, part := range []rbac.Part{rbac.PartRole, rbac.PartObject, rbac.PartRight, rbac.PartGroup, rbac.PartUser} {
		kept := map[string]bool{}
		for name := range after.Policy().Names(part) {
			kept[name] = true
		}
		for name := range before.Policy().Names(part) {
			if !kept[name] {
				return lost
			}
		}
	}
	return nil
}
