package report

import (
	"cmp"
	"context"
	"slices"

	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/i18n"
	"rolewright/internal/render/diagram"
	"rolewright/internal/render/document"
)

// MostBreaches is how many breaches of constraints a page or a report goes through. The command check lists all.
const MostBreaches = 20_000

func (b *builder) policy(ctx context.Context) {
	p := b.Evaluator.Policy()
	b.section(i18n.T(ctx, "The role policy"))
	b.prose(document.KindRule(ctx, p.Kind()))
	if rules := p.Wildcards; rules != (rbac.Wildcards{}) {
		name := func(rule wildcard.Rule) string { return document.Name(string(cmp.Or(rule, wildcard.Exact))) }
		b.prose(i18n.T(ctx, "Some names are wildcards. The rule is %s for objects, %s for rights and %s for users. The matrices show what they cover of the listed names.",
			name(rules.Objects), name(rules.Rights), name(rules.Users)))
	}
	for _, omitted := range p.Omitted {
		b.prose(i18n.Capitalised(i18n.T(ctx, "answers may be incomplete, since the import left something out: %s", freeText(omitted, 300))))
	}
	if p.Kind() != rbac.Flat {
		b.figure(ctx, diagram.Roles(ctx, b.Evaluator, diagram.Scope{}))
	}
	table(ctx, b, p.Roles, func(r rbac.Role) []string {
		return []string{document.Name(r.Name), document.Few(r.Inherits, document.Name), document.Few(r.Permissions, document.Name), document.Grants(r.Grants), freeText(r.Description, 300)}
	}, i18n.T(ctx, "Role"), i18n.T(ctx, "Inherits"), i18n.T(ctx, "Named permissions"), i18n.T(ctx, "Own grants"), i18n.T(ctx, "Description"))
	table(ctx, b, p.Permissions, func(p rbac.Permission) []string { return []string{document.Name(p.Name), document.Grants(p.Grants)} },
		i18n.T(ctx, "Named permission"), i18n.T(ctx, "What it gives"))
	b.holdings(ctx)
	if len(p.Users) > 0 {
		b.subsection(i18n.T(ctx, "Users"))
		table(ctx, b, p.Users, func(u rbac.User) []string {
			inherited := b.Evaluator.Authorised(u.Name)[len(u.Roles):]
			return []string{document.Name(u.Name), document.Few(u.Roles, document.Name), document.Few(inherited, document.Name)}
		}, i18n.T(ctx, "User"), i18n.T(ctx, "Assigned roles"), i18n.T(ctx, "Also authorised for"))
	}
	if len(p.Groups) > 0 {
		b.subsection(i18n.T(ctx, "Groups"))
		table(ctx, b, p.Groups, func(g rbac.Group) []string {
			return []string{document.Name(g.Name), document.Few(g.Roles, document.Name), document.Few(g.Members, document.Name)}
		}, i18n.T(ctx, "Group"), i18n.T(ctx, "Assigned roles"), i18n.T(ctx, "Members"))
	}
	b.rules(ctx)
}

// holdings cuts the matrix into bands of columns that fit a page.
func (b *builder) holdings(ctx context.Context) {
	const maxRoles, maxObjects = 30, 28
	p := b.Evaluator.Policy()
	roles, objects := first(slices.Collect(p.Names(rbac.PartRole)), maxRoles), first(slices.Collect(p.Names(rbac.PartObject)), maxObjects)
	if len(roles) == 0 || len(objects) == 0 {
		return
	}
	b.subsection(i18n.T(ctx, "Permission matrix"))
	if p.Kind() != rbac.Flat {
		b.prose(i18n.T(ctx, "All that each role holds. Inherited rights are in italics."))
	}
	widest := columnsOnPage(document.Holdings(b.Evaluator, roles, objects))
	bands := (len(objects) + widest - 1) / widest
	for band := range slices.Chunk(objects, (len(objects)+bands-1)/bands) {
		b.add(document.Holdings(b.Evaluator, roles, band))
	}
	if len(roles) < len(p.Roles) || len(objects) < len(p.Objects) {
		b.aside(i18n.T(ctx, "The report shows %d of %d roles and %d of %d objects.", len(roles), len(p.Roles), len(objects), len(p.Objects)))
	}
}

// columnsOnPage says how many columns of a matrix fit a page with no word broken, within reason.
func columnsOnPage(t document.Table) int {
	const charactersInLine = 72
	longest := 0
	for column := 1; column < len(t.Head); column++ {
		word, _ := t.Longest(column)
		longest = max(longest, word)
	}
	return min(max(charactersInLine/(longest+2), 4), 7)
}

func (b *builder) rules(ctx context.Context) {
	e, p := b.Evaluator, b.Evaluator.Policy()
	var rules, findings document.List
	for _, c := range p.Constraints {
		rules = append(rules, i18n.T(ctx, "Constraint: %s.", i18n.Say(ctx, c.Text())))
	}
	for _, roles := range p.Sessions {
		rules = append(rules, i18n.T(ctx, "Session set: %s.", document.Set(roles)))
	}
	for _, a := range e.Outcomes() {
		if a.Holds {
			rules = append(rules, i18n.T(ctx, "An assertion that holds: %s.", i18n.Say(ctx, a.Text)))
		} else {
			rules = append(rules, i18n.T(ctx, "An assertion that fails: %s.", i18n.Say(ctx, a.Text)))
		}
	}
	for _, f := range e.FindingsUpTo(MostBreaches) {
		if f.Severity == rbac.Error {
			findings = append(findings, document.Prose(i18n.T(ctx, "**Error:** %s.", document.Name(i18n.Say(ctx, f.Text)))))
		} else {
			findings = append(findings, i18n.T(ctx, "Warning: %s.", i18n.Say(ctx, f.Text)))
		}
	}
	b.list(ctx, i18n.T(ctx, "Rules of the policy"), rules)
	b.list(ctx, i18n.T(ctx, "Findings"), findings)
}

func (b *builder) list(ctx context.Context, heading string, items document.List) {
	const maxItems = 40
	if len(items) > 0 {
		b.subsection(heading)
		b.add(document.List(first(items, maxItems)))
		b.cut(ctx, maxItems, len(items))
	}
}
