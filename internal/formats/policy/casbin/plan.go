package casbin

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
)

// plan is how the rules of one model become a role policy.
type plan struct {
	places
	alternatives []alternative
	// terms are those of all the alternatives.
	terms []term
	// roleType is the type of the links between subjects, if the matcher follows any.
	roleType string
	// omissions name the alternatives that are not understood. To leave one out can only narrow access.
	omissions, warnings diag.List
}

// alternative is a conjunction that can be read.
type alternative struct {
	// ties has a term for each field of the request. With the zero term, the field may have any value.
	ties []term
	// filters say which rules the alternative is about.
	filters []term
}

// usesRules is false for an alternative such as r.sub == "root".
func (a alternative) usesRules() bool {
	return len(a.filters) > 0 || slices.ContainsFunc(a.ties, func(t term) bool { return t.column != "" || strings.HasPrefix(t.domain, "p_") })
}

// makePlan refuses a model whose rules cannot be read as roles without widening access.
func (c *conf) makePlan() (*plan, *diag.Diagnostic) {
	at := c.at("m")
	if len(c.matcher()) > maxMatcher {
		return nil, diag.New(diag.CodeLimit, "the matcher is longer than the limit of %d characters", maxMatcher).At(at)
	}
	if isUnbalanced(c.matcher()) {
		return nil, diag.New("matcher", "the matcher has an unbalanced bracket: each “(” needs its “)”").At(at)
	}
	conjunctions := readMatcher(c.matcher())
	var terms []term
	for _, one := range conjunctions {
		terms = append(terms, one.terms...)
	}
	p := &plan{places: findPlaces(c.fields, terms)}
	var unknown []string
	for _, one := range conjunctions {
		if text := p.add(one, c); text != "" && !slices.Contains(unknown, text) {
			unknown = append(unknown, text)
		}
	}
	if len(unknown) > 0 && !slices.ContainsFunc(p.alternatives, alternative.usesRules) {
		return nil, notUnderstood(unknown[0], c).At(at)
	}
	// Casbin then refuses every request, so the alternatives that can be read would give what it does not.
	if err := c.checkSyntax(); err != nil {
		return nil, diag.From(err)[0].At(at)
	}
	if len(p.object) == 0 {
		return nil, noObject().At(c.at("r"))
	}
	for _, text := range unknown {
		p.omissions = append(p.omissions, diag.New("narrowed", "the alternative “%s” of the matcher is left out, with the access that it gives", asTyped(text)).At(at))
	}
	for _, column := range c.columns {
		if column != "eft" && len(unknown) == 0 && !uses(p.terms, column) {
			p.warnings = append(p.warnings, diag.New("skipped", "the matcher does not use “%s”, so that column is left out", "p."+column).At(c.at("p")))
		}
	}
	return p, nil
}

func uses(terms []term, column string) bool {
	return slices.ContainsFunc(terms, func(t term) bool { return t.column == column || t.domain == "p_"+column })
}

// add takes in an alternative, or else returns its term that is not understood.
func (p *plan) add(one conjunction, c *conf) (unknown string) {
	if one.unknown != "" {
		return one.unknown
	}
	a, roleType := alternative{ties: make([]term, len(c.fields))}, p.roleType
	for _, t := range one.terms {
		field := slices.Index(c.fields, t.field)
		switch {
		case t.column != "" && !slices.Contains(c.columns, t.column):
			return t.text
		case t.field == "":
			a.filters = append(a.filters, t)
			continue
		case field < 0 || a.ties[field].field != "" && a.ties[field] != t || t.isLink() && !p.followsLinks(t, c):
			return t.text
		case t.isLink() && field == p.subject:
			if roleType != "" && roleType != t.function {
				return t.text
			}
			roleType = t.function
		}
		a.ties[field] = t
	}
	p.alternatives, p.terms, p.roleType = append(p.alternatives, a), append(p.terms, one.terms...), roleType
	return ""
}

// followsLinks reports whether a role definition is called as it is defined, in a domain that the request or the rule gives.
func (p *plan) followsLinks(t term, c *conf) bool {
	definition := c.Model["g"][t.function]
	switch {
	case definition == nil:
		return false
	case t.target != "" && (slices.Index(c.fields, t.field) != p.subject || !slices.Contains(p.object, slices.Index(c.fields, t.target)) ||
		!strings.HasPrefix(t.domain, "p_") || !c.matching[t.function].names.IsExact()):
		return false
	case t.domain == "":
		return len(definition.Tokens) == 2
	case len(definition.Tokens) != 3 || p.domain >= 0 && t.field == c.fields[p.domain]:
		return false
	case strings.HasPrefix(t.domain, "r_"):
		return p.domain >= 0 && t.domain == "r_"+c.fields[p.domain]
	}
	return t.fixedDomain() != "" || slices.Contains(c.columns, t.domain[len("p_"):])
}

// isLiteral reports whether each rule is about just the names that the files hold.
func (p *plan) isLiteral(c *conf) bool {
	return p.subject >= 0 && !slices.ContainsFunc(p.alternatives, func(a alternative) bool {
		return slices.ContainsFunc(a.ties, func(t term) bool {
			m := c.matching[t.function]
			return t.field == "" || functions[t.function] != "" || !m.names.IsExact() || !m.domains.IsExact()
		})
	})
}

// notUnderstood offers to flatten unless the library could not answer either.
func notUnderstood(expression string, c *conf) *diag.Diagnostic {
	hasNoColumn := func(field string) bool { return !slices.Contains(c.columns, field) }
	computes := strings.Contains(expression, "eval(") || strings.ContainsAny(expression, "<>")
	if attribute.MatchString(expression) || computes && slices.ContainsFunc(c.fields, hasNoColumn) {
		return diag.New("matcher", "the term “%s” of the matcher depends on attributes that only the program knows, and a role policy has none", asTyped(expression))
	}
	if name := c.ownFunction(expression); name != "" {
		return diag.New("matcher", "the matcher calls “%s”, which is the program’s own function: put in its place the Casbin function that does the same", name)
	}
	return tryFlatten(diag.New("matcher", "the term “%s” of the matcher is not understood, and leaving it out could widen access", asTyped(expression)))
}

func noObject() *diag.Diagnostic {
	return diag.New("casbin", "a request needs a subject and an object")
}
