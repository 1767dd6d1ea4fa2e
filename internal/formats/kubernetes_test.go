package formats_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"

	"rolewright/domain/rbac"
	"rolewright/internal/formats"
)

func manifest(kind, metadata, body string) string {
	return fmt.Sprintf("apiVersion: rbac.authorization.k8s.io/v1\nkind: %s\nmetadata: {%s}\n%s\n---\n", kind, metadata, body)
}

func clusterRole(name, rules string) string {
	return manifest("ClusterRole", "name: "+name, "rules: ["+rules+"]")
}

func binding(kind, metadata, roleKind, role, subjects string) string {
	return manifest(kind, metadata, fmt.Sprintf("roleRef: {kind: %s, name: %s}\nsubjects: [%s]", roleKind, role, subjects))
}

func TestKubernetesImport(t *testing.T) {
	const getPods, ann = "{apiGroups: [''], resources: [pods], verbs: [get]}", "{kind: User, name: ann}"
	viewer := clusterRole("viewer", getPods)
	runImportCases(t, []importCase{
		{
			name:  "names of objects",
			files: list(manifest("Role", "name: r, namespace: n", "rules: [{apiGroups: [apps], resources: [sets/scale], resourceNames: [web], verbs: [get]}]")),
			roles: "r@n|sets.apps/scale#web@n|get",
		},
		{
			name:  "names of users",
			files: list(viewer + binding("ClusterRoleBinding", "name: b", "ClusterRole", "viewer", ann+", {kind: Group, name: ops}, {kind: ServiceAccount, name: ci, namespace: n}")),
			users: "user:ann|pods|get; group:ops|pods|get; sa:n/ci|pods|get",
		},
		{
			name:  "a ClusterRole bound in one namespace",
			files: list(clusterRole("viewer", getPods+", {nonResourceURLs: [/healthz], verbs: [get]}"), binding("RoleBinding", "name: b, namespace: n", "ClusterRole", "viewer", ann)),
			users: "user:ann|pods@n|get", roles: "viewer|pods|get; viewer|pods@n|get; viewer|/healthz|get; viewer@n|pods@n|get",
		},
		{
			name:  "wildcards",
			files: list(viewer + clusterRole("all", "{apiGroups: [''], resources: ['*'], verbs: ['*']}") + clusterRole("logs", "{apiGroups: [apps], resources: [pods/log], verbs: [get]}")),
			roles: "viewer|pods|get; logs|pods.apps/log|get; all|*|*; all|*|get; all|pods|*; all|pods|get",
		},
		{
			name: "aggregation",
			files: list(manifest("ClusterRole", "name: part, labels: {to: whole}", "rules: ["+getPods+"]") + clusterRole("other", "{nonResourceURLs: [/a], verbs: [get]}") +
				manifest("ClusterRole", "name: whole", "aggregationRule: {clusterRoleSelectors: [{matchLabels: {to: whole}}]}")),
			roles: "part|pods|get; whole|pods|get; other|/a|get",
		},
		{
			name:  "a List in JSON, with another kind",
			files: list(`{"kind": "List", "items": [{"kind": "Pod"}, {"kind": "ClusterRole", "metadata": {"name": "r"}, "rules": [{"nonResourceURLs": ["/a/*", "/a/b"], "verbs": ["get"]}]}]}`),
			roles: "r|/a/*|get; r|/a/b|get",
		},
		{name: "a role that is missing", files: list(viewer + binding("RoleBinding", "name: b, namespace: n", "Role", "viewer", ann)), roles: "viewer|pods|get", warnings: list("1:6:1: …not in the input")},
		{name: "no namespace", files: list(manifest("Role", "name: r", "rules: ["+getPods+"]")), roles: "r@default|pods@default|get", warnings: list("1:1:1: …“default”")},
		{name: "a rule with no group", files: list(clusterRole("r", getPods+", {resources: [secrets], verbs: [get]}")), roles: "r|pods|get", warnings: list("1:4:…left out")},

		{name: "a misspelt key", files: list(clusterRole("r", "{apiGroups: [''], resources: [pods], resourceName: [a], verbs: [get]}")), refusal: list("1:4:…resourceNames")},
		{name: "no RBAC", files: list("apiVersion: v1\nkind: Pod\nmetadata: {name: a}"), refusal: list("1: …no Role")},
	})
}

func realCluster(t *testing.T) []formats.File {
	var names []string
	for name := range strings.FieldsSeq("cluster-roles cluster-role-bindings controller-roles controller-role-bindings namespace-roles namespace-role-bindings ingress-nginx-deploy") {
		names = append(names, "kubernetes/"+name+".yaml")
	}
	return realFiles(t, names...)
}

func TestTheRealClusterGivesItsKnownAnswers(t *testing.T) {
	in := read(t, realCluster(t))
	wantRemarks(t, in.Warnings)
	deriveAndVerify(t, in)
	secrets := rbac.Access{Object: "secrets", Right: "get"}
	if slices.Contains(in.Holds("view"), secrets) || !slices.Contains(in.Holds("edit"), secrets) {
		t.Error("edit, and not view, can get secrets")
	}
	if len(in.Holds("admin", "edit")) != len(in.Holds("admin")) {
		t.Error("admin lacks something that edit holds")
	}
	if got, all := len(in.Allowed("group:system:masters")), len(in.Result.Policy.Objects)*len(in.Rights()); got != all {
		t.Errorf("the masters may do %d things of %d", got, all)
	}
}

// kubeObject is any RBAC object, for an authoriser that answers one request at a time as Kubernetes does.
type kubeObject struct {
	Kind     string
	Items    []kubeObject
	Metadata struct {
		Name, Namespace string
		Labels          map[string]string
	}
	Rules []struct {
		Verbs, Resources []string
		Groups           []string `yaml:"apiGroups"`
		Names            []string `yaml:"resourceNames"`
		URLs             []string `yaml:"nonResourceURLs"`
	}
	Aggregation struct {
		Selectors []struct {
			Labels map[string]string `yaml:"matchLabels"`
		} `yaml:"clusterRoleSelectors"`
	} `yaml:"aggregationRule"`
	RoleRef  struct{ Kind, Name string } `yaml:"roleRef"`
	Subjects []struct{ Kind, Name, Namespace string }
}

type kubeRequest struct{ verb, url, group, resource, subresource, name, namespace string }

func requestFor(object, verb string) kubeRequest {
	r := kubeRequest{verb: verb}
	if object[0] == '/' || object == "*" {
		r.url = object
		return r
	}
	object, r.namespace, _ = strings.Cut(object, "@")
	object, r.name, _ = strings.Cut(object, "#")
	object, r.subresource, _ = strings.Cut(object, "/")
	r.resource, r.group, _ = strings.Cut(object, ".")
	return r
}

func (role kubeObject) allows(r kubeRequest, all []kubeObject) bool {
	has := func(list []string, value string) bool {
		return slices.Contains(list, value) || slices.Contains(list, "*")
	}
	for _, rule := range role.Rules {
		onURL := slices.ContainsFunc(rule.URLs, func(url string) bool {
			return url == r.url || strings.HasSuffix(url, "*") && strings.HasPrefix(r.url, strings.TrimRight(url, "*"))
		})
		onResource := has(rule.Groups, r.group) && (len(rule.Names) == 0 || slices.Contains(rule.Names, r.name)) &&
			(has(rule.Resources, strings.TrimSuffix(r.resource+"/"+r.subresource, "/")) || slices.Contains(rule.Resources, "*/"+r.subresource))
		if has(rule.Verbs, r.verb) && (r.url != "" && onURL || r.url == "" && onResource) {
			return true
		}
	}
	for _, selector := range role.Aggregation.Selectors {
		for _, part := range all {
			selected := part.Kind == "ClusterRole"
			for key, value := range selector.Labels {
				selected = selected && part.Metadata.Labels[key] == value
			}
			if selected && part.allows(r, all) {
				return true
			}
		}
	}
	return false
}

func TestTheRealClusterAgainstAnAuthoriser(t *testing.T) {
	files := realCluster(t)
	var all []kubeObject
	for _, file := range files {
		for document := range strings.SplitSeq(string(file.Data), "\n---\n") {
			var object kubeObject
			if err := yaml.Unmarshal([]byte(document), &object); err != nil {
				t.Fatal(err)
			}
			all = append(append(all, object), object.Items...)
		}
	}
	in := read(t, files)
	var want []string
	for _, b := range all {
		at := slices.IndexFunc(all, func(o kubeObject) bool {
			return o.Kind == b.RoleRef.Kind && o.Metadata.Name == b.RoleRef.Name && (o.Kind == "ClusterRole" || o.Metadata.Namespace == b.Metadata.Namespace)
		})
		for _, subject := range b.Subjects {
			user := map[string]string{"User": "user:", "Group": "group:", "ServiceAccount": "sa:" + subject.Namespace + "/"}[subject.Kind] + subject.Name
			for _, object := range in.Result.Policy.Objects {
				for _, verb := range in.Rights() {
					r := requestFor(object.Name, verb)
					if (b.Kind == "ClusterRoleBinding" || b.Metadata.Namespace == r.namespace) && all[at].allows(r, all) {
						want = append(want, user+"|"+object.Name+"|"+verb)
					}
				}
			}
		}
	}
	wantLines(t, triples(in.Evaluator, rbac.PartUser), want)
}
