package kube_test

import (
	"testing"

	"rolewright/domain/kube"
	"rolewright/domain/rbac"
)

func FuzzNames(f *testing.F) {
	f.Add("deployments.apps/scale#web@shop", "*.*")
	f.Add("users#ann@example.org", "users#%20e\u0301@a.b@c")
	f.Add("/healthz", "/he*")
	f.Add("sa:shop/web", "user:system:serviceaccount:shop:web")
	f.Fuzz(func(t *testing.T, text, other string) {
		if escaped := kube.Escape(text, "@#"); kube.Unescape(escaped) != text || rbac.CleanName(escaped) != escaped {
			t.Fatalf("%q is written as %q", text, escaped)
		}
		if subject := kube.ParseSubject(text); kube.ParseSubject(subject.String()).String() != subject.String() {
			t.Fatalf("%#v is written as %q", subject, subject)
		}
		object, rule := kube.ParseObject(text), kube.ParseObject(other)
		// No request is about a resource with no name.
		if object.Resource != "" || object.URL != "" {
			if back := kube.ParseObject(object.String()); back != object {
				t.Fatalf("%#v is written as %q, which is %#v", object, object, back)
			}
		}
		listed := false
		for wider := range object.Covering() {
			listed = listed || wider == rule
		}
		if rule.Covers(object) != listed {
			t.Fatalf("%#v covers %#v: %v by the list, and not by Covers", rule, object, listed)
		}
	})
}
