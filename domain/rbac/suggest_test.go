package rbac_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// allCovers tries every set of roles.
func allCovers(p *rbac.Policy, needs []rbac.Access) (covers []rbac.Cover, unmet []rbac.Access) {
	naive, names := policytest.Naive{Policy: p}, slices.Sorted(p.Names(rbac.PartRole))
	fit := func(roles ...string) bool {
		return !naive.Breaks(rbac.Static, roles...) && !naive.Breaks(rbac.Dynamic, roles...)
	}
	gives := func(roles []string, need rbac.Access) bool {
		return slices.ContainsFunc(roles, func(role string) bool {
			return fit(role) && naive.Can(rbac.Question{Role: role, Right: need.Right, Object: need.Object})
		})
	}
	unmet = slices.DeleteFunc(slices.Clone(needs), func(need rbac.Access) bool { return gives(names, need) })
	givesAll := func(roles []string) bool {
		return !slices.ContainsFunc(needs, func(need rbac.Access) bool { return !gives(roles, need) && !slices.Contains(unmet, need) })
	}
	for _, roles := range subsets(names)[1:] {
		spare := slices.ContainsFunc(roles, func(role string) bool {
			return givesAll(slices.DeleteFunc(slices.Clone(roles), func(other string) bool { return other == role }))
		})
		if !givesAll(roles) || spare || !fit(roles...) {
			continue
		}
		excess := naive.Holds(roles...)
		maps.DeleteFunc(excess, func(a rbac.Access, _ bool) bool { return slices.Contains(needs, a) })
		open := slices.ContainsFunc(naive.Grants(roles...), func(a rbac.Access) bool { return isPattern(a.Object + a.Right) })
		covers = append(covers, rbac.Cover{Roles: roles, Excess: len(excess), Open: open})
	}
	order := func(c rbac.Cover) string {
		return fmt.Sprintf("%v %04d %d %q", c.Open, c.Excess, len(c.Roles), c.Roles)
	}
	slices.SortFunc(covers, func(a, b rbac.Cover) int { return slices.Compare([]byte(order(a)), []byte(order(b))) })
	return covers, unmet
}

func TestSuggestionsAreTheBestOfAllSets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWide().Draw(t, "policy")
		// Under regexMatch even a plain name is a pattern.
		if p.Wildcards.Objects == "regexMatch" || p.Wildcards.Rights == "regexMatch" {
			p.Wildcards.Objects, p.Wildcards.Rights = "keyMatch", "keyMatch"
			for _, name := range slices.AppendSeq(slices.Collect(p.Names(rbac.PartObject)), p.Names(rbac.PartRight)) {
				if isPattern(name) {
					t.Skip("a regex")
				}
			}
		}
		var needs []rbac.Access
		for range rapid.IntRange(1, 8).Draw(t, "needs") {
			if need := policytest.DrawAccess(t, p); !isPattern(need.Object+need.Right) && !slices.Contains(needs, need) {
				needs = append(needs, need)
			}
		}
		maxRoles, few := rapid.IntRange(1, 4).Draw(t, "roles"), rapid.IntRange(1, 4).Draw(t, "few")
		covers, unmet := allCovers(p, needs)
		best := func(most int) []rbac.Cover {
			list := slices.DeleteFunc(slices.Clone(covers), func(c rbac.Cover) bool { return len(c.Roles) > most })
			return list[:min(few, len(list))]
		}
		got, err := evaluate(t, p).Suggest(needs, maxRoles, few)
		if want := (rbac.Suggestion{Unmet: unmet, Covers: best(maxRoles), Single: best(1)}); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v: got %+v, %v, want %+v", needs, got, err, want)
		}
	})
}

// scattered has roles that each give a few of the needs.
func scattered(random *rand.Rand, roles, objects, each int) (p *rbac.Policy, needs []rbac.Access) {
	p = &rbac.Policy{}
	for i := range objects {
		p.Objects, needs = append(p.Objects, rbac.Object{Name: fmt.Sprint("o", i)}), append(needs, may("read", fmt.Sprint("o", i)))
	}
	for i := range roles {
		r := rbac.Role{Name: fmt.Sprint("r", i)}
		for _, object := range random.Perm(objects)[:each] {
			r.Grants = append(r.Grants, on(p.Objects[object].Name, "read", fmt.Sprint("extra", random.IntN(4)))...)
		}
		p.Roles = append(p.Roles, r)
	}
	return p, needs
}

func TestALargerSetIsOfferedWhenNoSmallOneWillDo(t *testing.T) {
	for seed := range uint64(5) {
		p, needs := scattered(rand.New(rand.NewPCG(seed, 1)), 10, 9, 2)
		want, _ := allCovers(p, needs)
		if got, _ := evaluate(t, p).Suggest(needs, 0, 3); len(got.Covers) == 0 || fmt.Sprint(got.Covers) != fmt.Sprint(want[:min(3, len(want))]) {
			t.Errorf("seed %d: got %v, want the first of %v", seed, got.Covers, want)
		}
	}
}

func TestASearchThatIsCutShortSaysSoAndStillAnswers(t *testing.T) {
	p, needs := scattered(rand.New(rand.NewPCG(1, 1)), 400, 80, 5)
	got, _ := evaluate(t, p).Suggest(needs, 0, 3)
	if !got.Bounded || len(got.Covers) == 0 {
		t.Fatalf("got %+v", got)
	}
	holds := policytest.Naive{Policy: p}.Holds(got.Covers[0].Roles...)
	if slices.ContainsFunc(needs, func(need rbac.Access) bool { return !holds[need] }) {
		t.Errorf("%v lacks a need", got.Covers[0])
	}
}

func TestAWildcardNeverRanksAsSmall(t *testing.T) {
	e, needs := evaluate(t, cluster()), []rbac.Access{may("create", "pods@dev")}
	got, _ := e.Suggest(needs, 0, 10)
	if want := "[{[runner] 0 false} {[operator] 6 false} {[pod-master] 5 true} {[root] 17 true}]"; fmt.Sprint(got.Covers) != want {
		t.Errorf("got %v, want %s", got.Covers, want)
	}
	if got, want := fmt.Sprint(e.Beyond(needs, "runner", "reader")), "[{*.* get}]"; got != want {
		t.Errorf("beyond the needs: got %s, want %s", got, want)
	}
}

func TestANeedIsReadByTheNamesOfThePolicy(t *testing.T) {
	e := evaluate(t, &rbac.Policy{
		Rights:  []string{"get", "s3:GetObject", "sign off"},
		Objects: []rbac.Object{{Name: "storage.buckets"}, {Name: "arn:aws:s3:::logs"}, {Name: "year report"}},
	})
	for text, want := range map[string]rbac.Access{
		"get:storage.buckets":            may("get", "storage.buckets"),
		" storage.buckets.get ":          may("get", "storage.buckets"),
		"storage.buckets.fly":            may("fly", "storage.buckets"),
		"storage.buckets:get":            may("get", "storage.buckets"),
		"s3:GetObject:arn:aws:s3:::logs": may("s3:GetObject", "arn:aws:s3:::logs"),
		"s3:GetObject:arn:other":         may("s3:GetObject", "arn:other"),
		"sign off year report":           may("sign off", "year report"),
		"fly:to:moon":                    may("fly", "to:moon"),
		"get":                            {},
		"get:":                           {},
	} {
		if got, err := e.ParseNeed(text); got != want || (err != nil) != (want == rbac.Access{}) {
			t.Errorf("%q: got %v, %v, want %v", text, got, err, want)
		}
	}
}

func TestAPastedListOfNeedsIsSplit(t *testing.T) {
	e := evaluate(t, &rbac.Policy{Rights: []string{"get"}, Objects: []rbac.Object{{Name: "a.b"}, {Name: "c"}, {Name: "x.y, z.w"}}})
	for text, want := range map[string]string{
		"a.b.get\r\n\nget:c\nget c":       "[{a.b get} {c get}] 0",
		"- a.b.get\n- c.get":              "[{a.b get} {c get}] 0",
		"[\n \"a.b.get\",\n \"c.get\"\n]": "[{a.b get} {c get}] 0",
		"a.b.get c.get, get:d":            "[{a.b get} {c get} {d get}] 0",
		"get a.b, get d":                  "[{a.b get} {d get}] 0",
		"get:x.y, z.w":                    "[{x.y, z.w get}] 0",
		"get\nget:c":                      "[{c get}] 1",
	} {
		if needs, mistakes := e.ParseNeeds(text); fmt.Sprint(needs, len(mistakes)) != want {
			t.Errorf("%q: got %v, %v, want %s", text, needs, mistakes, want)
		}
	}
}
