package kubernetes

import "testing"

func FuzzIdentity(f *testing.F) {
	f.Add("ann@example.org", "")
	f.Add("a@b", "c.d@ e")
	f.Fuzz(func(t *testing.T, name, namespace string) {
		if id := (identity{name, namespace}); name != "" && parseIdentity(id.String()) != id {
			t.Fatalf("%#v is written as %q, which is %#v", id, id, parseIdentity(id.String()))
		}
	})
}
