package rbac

import (
	"slices"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/internal/numbering"
)

// maxMistakes keeps the refusal of a badly broken policy short and quick.
const maxMistakes = 20

// Validate returns nil for a valid policy, or else a diag.List whose Paths are
// the keys of the policy file.
func Validate(p *Policy) error {
	_, err := resolve(p)
	return err
}

// NewEvaluator validates p, as Validate does, and prepares to answer questions about it.
func NewEvaluator(p *Policy) (*Evaluator, error) {
	e, err := resolve(p)
	if err != nil {
		return nil, err
	}
	e.findBarredRoles()
	return e, nil
}

// resolver turns names into numbers, and collects the mistakes that it meets.
type resolver struct {
	*Evaluator
	mistakes diag.List
	block    []int32
	// blockSize is 0 where few lists are made, each of which would keep a block in memory.
	blockSize int
}

func resolve(p *Policy) (*Evaluator, error) {
	r := &resolver{Evaluator: &Evaluator{policy: p, self: new(mark)}, blockSize: 1024}
	for _, step := range []func(){r.checkSizes, r.declareNames, r.resolveReferences, r.checkInheritance, r.checkNesting, r.indexWildcards} {
		step()
		if len(r.mistakes) > 0 {
			return nil, r.mistakes
		}
	}
	return r.Evaluator, nil
}

func (r *resolver) full() bool { return len(r.mistakes) >= maxMistakes }

func (r *resolver) report(d *diag.Diagnostic, path ...string) {
	if !r.full() {
		r.mistakes = append(r.mistakes, d.In(slices.Clone(path)...))
	}
}

func (r *resolver) checkSizes() {
	p := r.policy
	if len(p.Roles) > MaxRoles {
		r.report(diag.New(diag.CodeLimit, "too many roles: %d, and the limit is %d", len(p.Roles), MaxRoles), "roles")
	}
	if len(p.Objects) > MaxObjects {
		r.report(diag.New(diag.CodeLimit, "too many objects: %d, and the limit is %d", len(p.Objects), MaxObjects), "objects")
	}
	if len(p.Users) > MaxUsers {
		r.report(diag.New(diag.CodeLimit, "too many users: %d, and the limit is %d", len(p.Users), MaxUsers), "users")
	}
	if len(p.Groups) > MaxGroups {
		r.report(diag.New(diag.CodeLimit, "too many groups: %d, and the limit is %d", len(p.Groups), MaxGroups), "groups")
	}
	if p.Name != "" {
		if d := checkName(CleanName(p.Name)); d != nil {
			r.report(d, "name")
		}
	}
	if !slices.Contains(Hierarchies(), p.Kind()) {
		r.report(diag.New("bad-hierarchy", "“%s” is not a hierarchy kind: use flat, top-down, strict-leaf, leaf or covering", string(p.Hierarchy)), "hierarchy")
	}
}

func (r *resolver) declareNames() {
	p := r.policy
	r.objectID = declare(r, "objects", p.Objects, func(o *Object) string { return o.Name })
	r.permissionID = declare(r, "permissions", p.Permissions, func(p *Permission) string { return p.Name })
	r.roleID = declare(r, "roles", p.Roles, func(r *Role) string { return r.Name })
	r.subjectID = numbering.WithRoom(len(p.Users) + len(p.Groups))
	for _, user := range p.Users {
		_, added := r.subjectID.Add(user.Name)
		r.checkDeclared("users", user.Name, added)
	}
	for _, group := range p.Groups {
		id, added := r.subjectID.Add(group.Name)
		if !added && int(id) < len(p.Users) {
			r.report(diag.New("name-taken", "“%s” is the name of both a user and a group", group.Name), "groups", group.Name)
			continue
		}
		r.checkDeclared("groups", group.Name, added)
	}
	r.rights = slices.Clone(p.Rights)
	if len(r.rights) == 0 {
		r.rights = usedRights(p)
	}
	if !slices.Contains(r.rights, Call) {
		r.rights = append(r.rights, Call)
	}
	r.rightID = make(map[string]int32, len(r.rights))
	for id, right := range r.rights {
		if _, repeated := r.rightID[right]; repeated {
			r.report(listedTwice(right), "rights", right)
		}
		// A right that is only used in grants is checked there, where it has a place.
		mistake := checkName(right)
		if mistake != nil && len(p.Rights) > 0 {
			r.report(mistake, "rights", right)
		}
		r.rightID[right], r.goodRights = int32(id), append(r.goodRights, mistake == nil)
	}
}

func declare[T any](r *resolver, key string, list []T, nameOf func(*T) string) map[string]int32 {
	ids := make(map[string]int32, len(list))
	for id := range list {
		name := nameOf(&list[id])
		known := len(ids)
		ids[name] = int32(id)
		r.checkDeclared(key, name, len(ids) > known)
	}
	return ids
}

func (r *resolver) checkDeclared(key, name string, first bool) {
	if d := checkName(name); d != nil {
		r.report(d, key, name)
	}
	if !first {
		r.report(listedTwice(name), key, name)
	}
}

// usedRights lists the rights of all grants but Call, as they first appear.
func usedRights(p *Policy) []string {
	var rights []string
	seen := map[string]bool{Call: true}
	note := func(grants []Grant) {
		for _, grant := range grants {
			for _, right := range grant.Rights {
				if !seen[right] {
					seen[right] = true
					rights = append(rights, right)
				}
			}
		}
	}
	for _, permission := range p.Permissions {
		note(permission.Grants)
	}
	for _, role := range p.Roles {
		note(role.Grants)
	}
	return rights
}

func listedTwice(name string) *diag.Diagnostic {
	return diag.New("repeated-name", "“%s” is listed twice", name)
}

func itemPath(key string, index int, rest ...string) []string {
	return append([]string{key, strconv.Itoa(index)}, rest...)
}
