package casbin_test

import (
	"slices"
	"strings"
	"testing"

	"rolewright/domain/diag"
	"rolewright/internal/formats"
)

// FuzzMatcher checks that a matcher is refused, or else answers as it does in the library.
func FuzzMatcher(f *testing.F) {
	f.Add(plainMatcher)
	f.Add(`(g(r.sub, p.sub) == true || p.sub == "*") && keyMatch(r.obj, p.obj) && (r.act == p.act || p.act in ('all', 'any')) || r.sub == "root"`)
	f.Add(`r.sub == p.sub && p.act != 'all' && keyMatch2(r.obj, p.obj) && regexMatch(r.act, p.act) || !(r.obj == "x") && true`)
	f.Add(`(||p.act in("all"))`)
	f.Fuzz(func(t *testing.T, matcher string) {
		given := files{matching(matcher), "p, staff, /a/*, read\np, bob, /b, all\ng, ann, staff"}
		if strings.ContainsAny(matcher, "\r\n") {
			return
		}
		if _, err := given.read(formats.Options{}); err != nil {
			if diag.From(err) == nil {
				t.Fatalf("not a diagnostic: %v", err)
			}
			return
		}
		_, ours := given.mustRead(t, formats.Options{})
		theirs := given.engine(t)
		names := map[string][]string{"sub": {"ann", "bob", "root"}, "obj": {"/a/*", "/a/1", "/b"}, "act": {"read", "all"}}
		requests := slices.DeleteFunc(theirs.requests(func(field string) []string { return names[field] }), func(request []string) bool {
			// An alternative that is left out may need more of a request than names, such as r.sub.Age.
			_, err := theirs.Enforce(request[0], request[1], request[2])
			return err != nil && !isWhole(ours.Policy()) && !strings.Contains(err.Error(), "token")
		})
		wantAgreement(t, given, theirs, ours, requests)
	})
}
