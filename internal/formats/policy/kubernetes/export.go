package kubernetes

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/kube"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/tree"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/restate"
)

// hasKubernetesNames holds for a policy that says so, and for one with no wildcards whose users are all named as an import names them.
func hasKubernetesNames(p *rbac.Policy) bool {
	w := p.Wildcards
	if !w.Rights.IsExact() && w.Rights != wildcards.Rights || !w.Users.IsExact() && w.Users != wildcards.Users {
		return false
	}
	if !w.Objects.IsExact() {
		return w.Objects == wildcard.Kubernetes
	}
	subjects := p.Subjects()
	return len(subjects) > 0 && !slices.ContainsFunc(subjects, func(u rbac.User) bool { return kube.ParseSubject(u.Name).String() != u.Name })
}

// exporter restates a policy as RBAC objects.
type exporter struct {
	// Evaluator has no groups or named permissions: its users are the subjects to bind.
	*rbac.Evaluator
	warnings diag.List
}

func (x *exporter) warn(warning *diag.Diagnostic) { x.warnings = append(x.warnings, warning) }

func export(e *rbac.Evaluator) (*codec.Export, error) {
	x := &exporter{warnings: restate.Omissions(e.Policy())}
	if err := x.checkNames(e); err != nil {
		return nil, err
	}
	if err := x.restate(e); err != nil {
		return nil, err
	}
	pieces, err := x.pieces()
	if err != nil {
		return nil, err
	}
	text, err := manifests(pieces)
	if err != nil {
		return nil, err
	}
	if err := readBack(text); err != nil {
		x.warn(codec.Unreadable(err))
	}
	return codec.Text(text, x.warnings), nil
}

// checkNames refuses a policy in which Kubernetes would read more than it says.
func (x *exporter) checkNames(e *rbac.Evaluator) error {
	p := *e.Policy()
	if !hasKubernetesNames(&p) {
		return diag.New("not-kubernetes", "only a policy with Kubernetes’ names can be written as manifests: objects such as “pods@shop”, users such as “user:ann”, and “%s”", wildcardsKey)
	}
	if p.Wildcards == wildcards {
		return nil
	}
	p.Wildcards = wildcards
	covering, err := rbac.NewEvaluator(&p)
	if err != nil {
		return err
	}
	for user := range p.SubjectNames() {
		for _, access := range covering.Allowed(user) {
			if !e.Allows(rbac.Question{User: user, Right: access.Right, Object: access.Object}) {
				return diag.New("wider", "Kubernetes would give “%s” “%s” on “%s”, and the policy does not: if that is meant, give the policy “%s”", user, access.Right, access.Object, wildcardsKey)
			}
		}
	}
	x.warn(diag.New("guessed", "the policy lacks “%s”, and is written as if it had that: its grants will also cover names that it does not list", wildcardsKey))
	return nil
}

const wildcardsKey = "wildcards: {objects: kubernetes, rights: star, users: kubernetes-subjects}"

// restate leaves of the policy what RBAC has.
func (x *exporter) restate(e *rbac.Evaluator) error {
	p := *e.Policy()
	p.Users, p.Groups, p.Wildcards, p.Assertions, p.Requirements = x.subjects(&p), nil, rbac.Wildcards{}, nil, nil
	ungrouped, err := rbac.NewEvaluator(&p)
	if err != nil {
		return err
	}
	plain, warnings := restate.Sessionless(ungrouped)
	x.warnings = append(x.warnings, warnings...)
	x.Evaluator, err = rbac.NewEvaluator(plain)
	return err
}

// readBack finds manifests that are past a limit of the import. One role of the policy may well make many.
func readBack(text []byte) error {
	documents, err := tree.Parse(source.File{Data: text})
	if err != nil {
		return err
	}
	cluster := Cluster{Builder: &builder.Builder{}}
	cluster.Add("", documents)
	_, err = cluster.Policy()
	return err
}
