package policyfile

import (
	"io"

	"rolewright/domain/rbac"
)

// WriteYAML writes a policy as YAML. Equal policies give equal bytes.
func WriteYAML(w io.Writer, p *rbac.Policy) error {
	return (&printer{out: w}).policy(p)
}

// WriteJSON writes a policy as JSON, with a line for each entity so that an edit changes few lines.
func WriteJSON(w io.Writer, p *rbac.Policy) error {
	return (&printer{out: w, json: true}).policy(p)
}

// grantsOnOneLine is how many grants share a line; more get a line each.
const grantsOnOneLine = 4

func (w *printer) policy(p *rbac.Policy) error {
	w.open('{', true)
	w.field("version").number(Version)
	w.textField("name", p.Name)
	w.textField("description", p.Description)
	w.textField("hierarchy", string(p.Hierarchy))
	w.wildcards(p.Wildcards)
	section(w, "omitted", '[', p.Omitted, func(note *string) { w.item().text(*note) })
	w.textField("casbin-model", p.CasbinModel)
	w.namesField("rights", p.Rights)
	section(w, "objects", '{', p.Objects, w.object)
	section(w, "permissions", '{', p.Permissions, func(p *rbac.Permission) { w.key(p.Name).grants(p.Grants) })
	section(w, "roles", '{', p.Roles, w.role)
	section(w, "users", '{', p.Users, w.user)
	section(w, "groups", '{', p.Groups, w.group)
	section(w, "sessions", '[', p.Sessions, func(roles *[]string) { w.item().names(*roles) })
	section(w, "constraints", '[', p.Constraints, w.constraint)
	section(w, "assertions", '[', p.Assertions, w.assertion)
	section(w, "requirements", '[', p.Requirements, w.requirement)
	w.layout(p)
	w.close()
	return w.finish()
}

func section[T any](w *printer, key string, bracket byte, list []T, write func(*T)) {
	if len(list) == 0 {
		return
	}
	w.field(key).open(bracket, true)
	for first := 0; first < len(list); first += itemsInRun {
		writeRun := func() {
			for i := first; i < min(first+itemsInRun, len(list)); i++ {
				write(&list[i])
			}
		}
		if w.revision == nil {
			writeRun()
		} else {
			w.revision.run(w, key, first, writeRun)
		}
	}
	w.close()
}

func (w *printer) object(o *rbac.Object) {
	w.key(o.Name).open('{', false)
	w.textField("type", o.Type)
	if o.Active {
		w.field("active").word("true")
	}
	w.textField("description", o.Description)
	w.close()
}

func (w *printer) grants(grants []rbac.Grant) {
	w.open('{', len(grants) > grantsOnOneLine)
	for _, grant := range grants {
		w.key(grant.Object).names(grant.Rights)
	}
	w.close()
}

func (w *printer) role(r *rbac.Role) {
	empty := len(r.Description)+len(r.Inherits)+len(r.Permissions)+len(r.Grants) == 0
	w.key(r.Name).open('{', !empty && !w.json || len(r.Grants) > grantsOnOneLine)
	w.textField("description", r.Description)
	w.namesField("inherits", r.Inherits)
	w.namesField("permissions", r.Permissions)
	if len(r.Grants) > 0 {
		w.field("grants").grants(r.Grants)
	}
	w.close()
}

func (w *printer) user(u *rbac.User) {
	w.key(u.Name).open('{', false)
	w.field("roles").names(u.Roles)
	w.close()
}

func (w *printer) group(g *rbac.Group) {
	w.key(g.Name).open('{', false)
	w.field("roles").names(g.Roles)
	w.namesField("members", g.Members)
	if g.External {
		w.field("external").word("true")
	}
	w.close()
}

func (w *printer) wildcards(rules rbac.Wildcards) {
	if rules == (rbac.Wildcards{}) {
		return
	}
	w.field("wildcards").open('{', false)
	w.textField("objects", string(rules.Objects))
	w.textField("rights", string(rules.Rights))
	w.textField("users", string(rules.Users))
	w.close()
}

func (w *printer) constraint(c *rbac.Constraint) {
	w.item().open('{', false)
	w.field("kind").text(string(c.Kind))
	w.field("roles").names(c.Roles)
	w.field("max").number(c.Max)
	w.close()
}

func (w *printer) assertion(a *rbac.Assertion) {
	w.item().open('{', false)
	w.textField("user", a.User)
	w.textField("role", a.Role)
	if a.Can {
		w.field("can").text(a.Right)
	} else {
		w.field("cannot").text(a.Right)
	}
	w.field("object").text(a.Object)
	w.close()
}

func (w *printer) requirement(r *rbac.Requirement) {
	w.item().open('{', false)
	if r.Kind == rbac.Only {
		w.field("only").open('{', false)
		w.namesField("users", r.Users)
		w.namesField("roles", r.Roles)
		w.close()
		w.access(r.Access)
	} else {
		w.field("never-both").open('[', false)
		for _, access := range r.Accesses() {
			w.item().open('{', false)
			w.access(access)
			w.close()
		}
		w.close()
	}
	w.close()
}

func (w *printer) access(a rbac.Access) {
	w.field("can").text(a.Right)
	w.field("object").text(a.Object)
}

func (w *printer) layout(p *rbac.Policy) {
	var placed []string
	for i := 0; i < len(p.Roles) && len(placed) < len(p.Layout); i++ {
		if _, ok := p.Layout[p.Roles[i].Name]; ok {
			placed = append(placed, p.Roles[i].Name)
		}
	}
	section(w, "layout", '{', placed, func(role *string) {
		w.key(*role).open('{', false)
		w.field("x").number(p.Layout[*role].X)
		w.field("y").number(p.Layout[*role].Y)
		w.close()
	})
}

func (w *printer) textField(key, text string) {
	if text != "" {
		w.field(key).text(text)
	}
}

func (w *printer) namesField(key string, names []string) {
	if len(names) > 0 {
		w.field(key).names(names)
	}
}

func (w *printer) names(names []string) {
	w.open('[', false)
	for _, name := range names {
		w.item().text(name)
	}
	w.close()
}
