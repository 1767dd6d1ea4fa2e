package rbac

import (
	"cmp"
	"iter"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/wildcard"
)

// UpdateOptions say how a newer file is to be taken.
type UpdateOptions struct {
	// Imported says that the file is in a format with no place for a hierarchy kind, named
	// permissions or active objects, so that its policy has only what a reader guessed of them.
	Imported bool
	// FileOnly takes a file that has no users, or no grants, to mean that there are none.
	FileOnly bool
}

// Updated is a project's policy after an update, and what became of its parts.
type Updated struct {
	*Evaluator
	// Kept is what the file does not carry, and stays. Dropped are the rules that go or are narrowed.
	// Changed is what else the file brings, beside access.
	Kept, Dropped, Changed []diag.Text
	// Broken are the breaches that the update brings, and StillBroken those that the project had already.
	Broken, StillBroken []diag.Text
	// LacksUsers and LacksGrants say that the file has none, while the project has.
	LacksUsers, LacksGrants bool
}

// Update makes the policy that a project becomes with a newer file. Access comes from the file, and
// what the file does not carry comes from the project: rules, descriptions and positions, and also
// the users, or the grants, if the file has none at all. Things are matched by name alone.
func Update(project *Evaluator, file *Policy, options UpdateOptions) (*Updated, error) {
	if err := Validate(file); err != nil {
		return nil, err
	}
	next := *file
	next.Roles, next.Objects = slices.Clone(file.Roles), slices.Clone(file.Objects)
	u := &updating{UpdateOptions: options, project: project, old: project.policy, file: file, next: &next}
	u.LacksUsers = len(file.Subjects()) == 0 && len(u.old.Subjects()) > 0
	u.LacksGrants = len(file.Objects) == 0 && len(file.Roles) > 0 && len(u.old.Objects) > 0
	if u.LacksGrants && !options.FileOnly {
		u.keepGrants()
	} else if options.Imported {
		u.keepStructure()
	}
	u.roles = setOf(next.Names(PartRole))
	if u.LacksUsers && !options.FileOnly {
		u.keepUsers()
	}
	u.keepRightsList()
	u.keepRules()
	u.keepDescriptions()
	u.keepPositions()
	if err := u.chooseKind(); err != nil {
		return nil, err
	}
	if err := u.keepApart(); err != nil {
		return nil, err
	}
	u.tellOfNames()
	u.tellOfWildcards()
	u.tellOfLostHeirs()
	u.tellOfFoundRoles()
	u.findBreaches()
	return &u.Updated, nil
}

// updating is the state of one Update.
type updating struct {
	UpdateOptions
	Updated
	project         *Evaluator
	old, file, next *Policy
	// roles are those of next.
	roles map[string]bool
	// relinked says that the links are the project's, as far as they agree with a file that has none.
	relinked bool
	// extended has the keys of the constraints that still keep apart all whom they did.
	extended map[string]bool
}

func (u *updating) kept(text diag.Text)    { u.Kept = append(u.Kept, text) }
func (u *updating) dropped(text diag.Text) { u.Dropped = append(u.Dropped, text) }
func (u *updating) changed(text diag.Text) { u.Changed = append(u.Changed, text) }

func setOf[T comparable](items iter.Seq[T]) map[T]bool {
	set := map[T]bool{}
	for item := range items {
		set[item] = true
	}
	return set
}

// sift parts the names that are in a set from the others.
func sift(names []string, set map[string]bool) (in, out []string) {
	for _, name := range names {
		if set[name] {
			in = append(in, name)
		} else {
			out = append(out, name)
		}
	}
	return in, out
}

func hasLinks(p *Policy) bool {
	return slices.ContainsFunc(p.Roles, func(r Role) bool { return len(r.Inherits) > 0 })
}

// keepGrants is for a file that says only who has which roles, or which roles inherit which.
func (u *updating) keepGrants() {
	old, next := u.old, u.next
	next.Objects, next.Rights, next.Permissions = slices.Clone(old.Objects), old.Rights, old.Permissions
	next.Wildcards.Objects, next.Wildcards.Rights = old.Wildcards.Objects, old.Wildcards.Rights
	next.CasbinModel = old.CasbinModel
	next.Roles = slices.Clone(old.Roles)
	relinks := hasLinks(u.file)
	for i := 0; relinks && i < len(next.Roles); i++ {
		next.Roles[i].Inherits = nil
	}
	for _, role := range u.file.Roles {
		id, known := u.project.roleID[role.Name]
		if !known {
			next.Roles = append(next.Roles, Role{Name: role.Name, Description: role.Description, Inherits: role.Inherits})
			continue
		}
		next.Roles[id].Description = role.Description
		if relinks {
			next.Roles[id].Inherits = role.Inherits
		}
	}
	u.keepOmissions()
	u.kept(diag.Textf("the roles and their permissions, since the file grants nothing"))
}

// keepUsers is for a file that says only what roles hold. It may have groups, as a realm has without its users.
func (u *updating) keepUsers() {
	old, next := u.old, u.next
	next.Wildcards.Users = old.Wildcards.Users
	groups := setOf(u.file.Names(PartGroup))
	var bereft []string
	remaining := func(subject string, roles []string) []string {
		roles, gone := sift(roles, u.roles)
		if len(gone) > 0 {
			bereft = append(bereft, subject)
		}
		return roles
	}
	next.Users, next.Groups = nil, slices.Clone(u.file.Groups)
	for _, user := range old.Users {
		if !groups[user.Name] {
			next.Users = append(next.Users, User{user.Name, remaining(user.Name, user.Roles)})
		}
	}
	users := setOf(next.Names(PartUser))
	for i, group := range next.Groups {
		was, _ := u.project.Group(group.Name)
		members, _ := sift(was.Members, users)
		next.Groups[i].Members, next.Groups[i].External = slices.Concat(group.Members, members), was.External
	}
	if len(groups) == 0 {
		for _, group := range old.Groups {
			group.Roles = remaining(group.Name, group.Roles)
			next.Groups = append(next.Groups, group)
		}
	}
	u.keepOmissions()
	u.kept(diag.Textf("the users and their roles, since the file names no users"))
	if len(bereft) > 0 {
		u.dropped(diag.Textf("the assignments of %s to roles that the file does not have", diag.Names(bereft)))
	}
}

// keepOmissions goes with a kept part of the access, which is as incomplete as it was.
func (u *updating) keepOmissions() {
	_, others := sift(u.old.Omitted, setOf(slices.Values(u.next.Omitted)))
	u.next.Omitted = append(slices.Clip(u.next.Omitted), others...)
}

// keepRightsList keeps the order of rights. Under wildcards, a listed right would be a pattern.
func (u *updating) keepRightsList() {
	next := u.next
	if len(next.Rights) == 0 && len(u.old.Rights) > 0 && next.Wildcards.Rights.IsExact() && u.old.Wildcards.Rights.IsExact() {
		_, added := sift(usedRights(next), setOf(slices.Values(u.old.Rights)))
		next.Rights = slices.Concat(u.old.Rights, added)
	}
}

func (u *updating) keepDescriptions() {
	old, next, count := u.old, u.next, 0
	fill := func(text *string, was string) {
		if *text == "" && was != "" {
			*text = was
			count++
		}
	}
	next.Name = cmp.Or(next.Name, old.Name)
	if next.Name != old.Name && old.Name != "" {
		u.changed(diag.Textf("the name becomes “%s”", next.Name))
	}
	fill(&next.Description, old.Description)
	for i := range next.Roles {
		if id, known := u.project.roleID[next.Roles[i].Name]; known {
			fill(&next.Roles[i].Description, old.Roles[id].Description)
		}
	}
	for i := range next.Objects {
		object := &next.Objects[i]
		was, _ := u.project.Object(object.Name)
		fill(&object.Description, was.Description)
		object.Type = cmp.Or(object.Type, was.Type)
		// A wildcard gives Call on just the objects that are active.
		object.Active = object.Active || was.Active && u.Imported && !next.Wildcards.CoverAccess()
	}
	if count > 0 {
		u.kept(diag.Textf("%d descriptions", count))
	}
}

func (u *updating) keepPositions() {
	layout, count := map[string]Point{}, 0
	for name := range u.roles {
		if at, placed := u.file.Layout[name]; placed {
			layout[name] = at
		} else if at, placed := u.old.Layout[name]; placed {
			layout[name] = at
			count++
		}
	}
	if count > 0 {
		u.next.Layout = layout
		u.kept(diag.Textf("the places of %d roles on the diagram", count))
	}
}

// chooseKind keeps the project's hierarchy kind, unless the file states one or does not fit it. It makes the evaluator.
func (u *updating) chooseKind() (err error) {
	old, next := u.old, u.next
	stated := !u.Imported && u.file.Hierarchy != ""
	if !stated && (old.Kind() != Flat || !hasLinks(next)) {
		next.Hierarchy = old.Hierarchy
		u.Evaluator, err = NewEvaluator(next)
		if err != nil || len(u.hierarchyBreaches()) == 0 || len(u.project.hierarchyBreaches()) > 0 {
			return err
		}
	}
	next.Hierarchy = u.file.Hierarchy
	if next.Kind() == Flat && hasLinks(next) {
		next.Hierarchy = TopDown
	}
	if next.Kind() != old.Kind() {
		u.changed(diag.Textf("the hierarchy kind becomes “%s” in place of “%s”", next.Kind().Text(), old.Kind().Text()))
	}
	u.Evaluator, err = NewEvaluator(next)
	return err
}

func (u *updating) tellOfNames() {
	// A right counts while it is granted, though it may stay listed.
	names := func(part Part, p *Policy) iter.Seq[string] {
		if part == PartRight {
			return slices.Values(usedRights(p))
		}
		return p.Names(part)
	}
	missing := func(part Part, from, in *Policy) []string {
		_, others := sift(slices.Collect(names(part, from)), setOf(names(part, in)))
		return others
	}
	for _, kind := range []struct {
		part Part
		text diag.Text
	}{
		{PartRole, diag.Textf("Roles")}, {PartUser, diag.Textf("Users")}, {PartGroup, diag.Textf("Groups")},
		{PartObject, diag.Textf("Objects")}, {PartRight, diag.Textf("Rights")}, {PartPermission, diag.Textf("Named permissions")},
	} {
		if names := missing(kind.part, u.next, u.old); len(names) > 0 {
			u.changed(diag.Textf("%s added (%d): %s", kind.text, len(names), diag.Names(names)))
		}
		if names := missing(kind.part, u.old, u.next); len(names) > 0 {
			u.changed(diag.Textf("%s removed (%d): %s", kind.text, len(names), diag.Names(names)))
		}
	}
}

func (u *updating) tellOfWildcards() {
	tell := func(kind diag.Text, was, is wildcard.Rule) {
		if was, is := cmp.Or(was, wildcard.Exact), cmp.Or(is, wildcard.Exact); was != is {
			u.changed(diag.Textf("%s: the rule of wildcards becomes “%s” in place of “%s”", kind, string(is), string(was)))
		}
	}
	was, is := u.old.Wildcards, u.next.Wildcards
	tell(diag.Textf("Objects"), was.Objects, is.Objects)
	tell(diag.Textf("Rights"), was.Rights, is.Rights)
	tell(diag.Textf("Users"), was.Users, is.Users)
}
