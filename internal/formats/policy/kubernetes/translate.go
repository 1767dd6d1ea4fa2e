package kubernetes

import (
	"rolewright/domain/diag"
	"rolewright/domain/kube"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/formats/policy/builder"
)

// wildcards are the rules by which the authorizer compares names.
var wildcards = rbac.Wildcards{Objects: wildcard.Kubernetes, Rights: wildcard.Star, Users: wildcard.KubernetesSubjects}

// maxFlatCells bounds the subjects times the objects of a flat policy. Its model has a class for each set of
// roles in use, and a cluster-wide rule fills the row of each; a top-down model has that row once.
const maxFlatCells = 500_000

// instance is a role as it applies in one namespace, or in the whole cluster.
type instance struct {
	role      int
	namespace string
}

// grant is what a rule gives on one object, in no namespace yet.
type grant struct {
	at     diag.Position
	object kube.Object
	rights []string
}

type translator struct {
	*Cluster
	// names holds the instances that are roles of the policy.
	names     map[instance]string
	instances []instance
	// By role: the ClusterRoles that it aggregates, and the grants that it would bring into a namespace.
	parts      [][]int
	namespaced [][]grant
	steps      int
}

// Policy makes a policy of all that was added.
func (c *Cluster) Policy() (*rbac.Policy, error) {
	if len(c.Mistakes) > 0 {
		return nil, c.Mistakes
	}
	if len(c.roles)+len(c.bindings) == 0 {
		if c.firstEmbedded != nil {
			return nil, c.firstEmbedded
		}
		return nil, diag.New("empty", "the manifests hold no Role, ClusterRole or binding").At(diag.Position{File: c.File})
	}
	t := &translator{Cluster: c, names: map[instance]string{}, parts: make([][]int, len(c.roles)), namespaced: make([][]grant, len(c.roles))}
	t.aggregate()
	for i, r := range c.roles {
		t.grantRules(i, t.name(instance{i, r.namespace}))
	}
	for _, b := range c.bindings {
		t.bind(b)
	}
	t.completeInstances()
	c.Builder.MergeCycles()
	c.Builder.Wildcards = wildcards
	p, err := c.Builder.Policy()
	if err == nil && len(p.Subjects())*len(p.Objects) > maxFlatCells {
		// Any valid policy is valid as a top-down one, with the same answers, so its evaluator stands.
		p.Hierarchy = rbac.TopDown
	}
	return p, err
}

// name declares an instance.
func (t *translator) name(i instance) string {
	if name, known := t.names[i]; known {
		return name
	}
	r := t.roles[i.role]
	name := identity{r.name, i.namespace}.String()
	if tooLong(name + besideRole) {
		name = identity{abridged(r.name), abridged(i.namespace)}.String()
		t.Builder.Warn(r.at, diag.New("renamed", "the name of this role is too long, so it is called “%s”", name))
	}
	if t.Builder.HasRole(name) {
		name += besideRole
	}
	if t.Builder.HasRole(name) {
		t.Builder.Refuse(r.at, builder.NameClash(name))
	}
	t.Builder.Role(name, r.at)
	t.names[i], t.instances = name, append(t.instances, i)
	return name
}

// fits leaves out a name that no policy can hold.
func (t *translator) fits(name string, at diag.Position) bool {
	if tooLong(name) {
		t.Builder.Omit(at, diag.New("skipped", "“%s…” is left out: it is longer than the limit of %d characters", string([]rune(name)[:24]), rbac.MaxNameLength))
	}
	return !tooLong(name)
}

// grantRules gives a role its rules, where it is defined.
func (t *translator) grantRules(index int, name string) {
	r := t.roles[index]
	for _, rule := range r.rules {
		var rights []string
		for _, verb := range rule.verbs {
			if right := kube.Escape(verb, ""); t.fits(right, rule.at) {
				rights = append(rights, right)
			}
		}
		for o := range rule.objects() {
			g := grant{rule.at, o, rights}
			if len(rights) == 0 || !t.grant(name, r.namespace, g) {
				break
			}
			if r.namespace == "" && o.URL == "" {
				t.namespaced[index] = append(t.namespaced[index], g)
			}
		}
	}
}

// grant reports whether the import may go on.
func (t *translator) grant(role, namespace string, g grant) bool {
	if o, ok := within(namespace, g.object); ok {
		if name := o.String(); t.fits(name, g.at) {
			t.Builder.GrantAll(role, name, g.rights, g.at)
		}
	}
	return t.step(10, g.at)
}

func (t *translator) bind(b binding) {
	id := identity{name: b.roleName}
	if b.kind == roleKind {
		id.namespace = b.namespace
	}
	canExist := b.kind == clusterRoleKind || id.namespace != ""
	index, found := t.roleAt[id]
	found = found && canExist
	if !found {
		t.leaveOut(b.at, canExist && len(b.subjects) > 0,
			diag.New("skipped", "“%s” binds the %s “%s”, which is not in the input, so it gives nothing", b.String(), b.kind, id.String()))
	}
	for _, s := range b.subjects {
		name := s.String()
		switch {
		case !t.fits(name, b.at):
			continue
		case s.Kind == kube.Group:
			t.Builder.Group(name, true, b.at)
		default:
			t.Builder.User(name, b.at)
		}
		if found {
			t.Builder.Assign(name, t.name(instance{index, b.namespace}), b.at)
		}
	}
}
