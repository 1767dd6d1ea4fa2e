package bench

import (
	"context"
	"maps"
	"testing"
	"time"

	"github.com/casbin/casbin/v2"

	"rolewright/domain/derive"
	"rolewright/domain/rbac"
	"rolewright/domain/verify"
)

// jobs each start from a file, so that they can also run alone in a fresh process.
var jobs = map[string]func(path string){
	"idle":   func(string) {},
	"derive": deriveWhole,
	"load":   func(path string) { loadCasbin(path) },
	"access": func(path string) { ourAccess(path, func(string, rbac.Access) {}) },
	"verify": readAndVerify,
}

// deriveWhole reads every cell and command, since a derivation builds only what is asked for.
func deriveWhole(path string) {
	m := readAndDerive(path).Model()
	for class := range m.Classes() {
		for range m.Cells(class.Name) {
		}
	}
	for range m.Commands() {
	}
}

func readAndVerify(path string) {
	e := read(path)
	d := must(derive.FromEvaluator(e, derive.Options{}))
	if verdict := must(verify.Model(context.Background(), e, d.Model())); d.CheckSize() != nil || !verdict.Verified() {
		panic("not verified")
	}
}

func ourAccess(path string, visit func(string, rbac.Access)) {
	for user, access := range readAndDerive(path).UserAccess() {
		visit(user, access)
	}
}

func casbinAccess(enforcer *casbin.Enforcer, users []rbac.User, visit func(string, rbac.Access)) {
	for _, user := range users {
		for _, rule := range must(enforcer.GetImplicitPermissionsForUser(user.Name)) {
			visit(user.Name, rbac.Access{Object: rule[1], Right: rule[2]})
		}
	}
}

func timeJob(b *testing.B, engine, job, path string) {
	b.Run(engine, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			jobs[job](path)
		}
		reportPeak(b, job, path)
	})
}

func BenchmarkDerive(b *testing.B) {
	forEach(b, withUsers, func(b *testing.B, in input) {
		path := in.file("policy.csv")
		d, enforcer := readAndDerive(path), loadCasbin(path)
		for _, q := range requests(in.policy, 32) {
			if d.Allows(q.user, q.right, q.object) != must(enforcer.Enforce(q.user, q.object, q.right)) {
				b.Fatalf("the engines differ on %+v", q)
			}
		}
		timeJob(b, "rolewright", "derive", path)
		timeJob(b, "casbin", "load", path)
	})
}

func BenchmarkAccess(b *testing.B) {
	type triple struct {
		user string
		rbac.Access
	}
	forEach(b, withUsers, func(b *testing.B, in input) {
		path, compared := in.file("policy.csv"), false
		timeJob(b, "rolewright", "access", path)
		b.Run("casbin", func(b *testing.B) {
			if !compared {
				ours, theirs := map[triple]bool{}, map[triple]bool{}
				ourAccess(path, func(user string, a rbac.Access) { ours[triple{user, a}] = true })
				casbinAccess(loadCasbin(path), in.policy.Users, func(user string, a rbac.Access) { theirs[triple{user, a}] = true })
				if compared = true; len(ours) == 0 || !maps.Equal(ours, theirs) {
					b.Fatalf("the engines differ: %d triples and %d", len(ours), len(theirs))
				}
			}
			for b.Loop() {
				casbinAccess(loadCasbin(path), in.policy.Users, func(string, rbac.Access) {})
			}
		})
	})
}

func BenchmarkVerify(b *testing.B) {
	forEach(b, append(withUsers, "gcp-roles"), func(b *testing.B, in input) { timeJob(b, "rolewright", "verify", in.original) })
}

// BenchmarkTenfold has ten runs on medium and one on large take turns, since the machine's speed wanders.
func BenchmarkTenfold(b *testing.B) {
	medium, large := newInput(b, "medium").original, newInput(b, "large").original
	for _, job := range []string{"derive", "access", "verify"} {
		b.Run(job+"/rolewright", func(b *testing.B) {
			var onMedium, onLarge time.Duration
			for b.Loop() {
				for range 10 {
					onMedium += timed(func() { jobs[job](medium) })
				}
				onLarge += timed(func() { jobs[job](large) })
			}
			b.ReportMetric(10*float64(onLarge)/float64(onMedium), "time-growth")
		})
	}
}
