package rbac_test

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"
	"weak"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func TestAnEvaluatorThatIsCarriedOverEqualsAFreshOne(t *testing.T) {
	carried := 0
	rapid.Check(t, func(t *rapid.T) {
		e := evaluate(t, policytest.GenerateWithRequirements().Draw(t, "policy"))
		earlier := map[*rbac.Evaluator]string{e: e.IndexText()}
		var readers sync.WaitGroup
		defer readers.Wait()
		for range 30 {
			edits := policytest.DrawEdits(t, e.Policy())
			if old := e; rapid.Bool().Draw(t, "read meanwhile") {
				readers.Go(func() { old.IndexText() })
			}
			want, refusal := rbac.Apply(e.Policy(), edits...)
			next, err := e.Apply(edits...)
			if !reflect.DeepEqual(err, refusal) {
				t.Fatalf("%+v gave %v, want %v", edits, err, refusal)
			}
			if err != nil {
				continue
			}
			fresh := evaluate(t, want)
			if dump(next.Policy()) != dump(want) || next.IndexText() != fresh.IndexText() {
				t.Fatalf("%+v gave\n%s, want\n%s", edits, next.IndexText(), fresh.IndexText())
			}
			if got, want := fmt.Sprint(rbac.ImpactOf(e, next)), fmt.Sprint(rbac.ImpactOf(evaluate(t, e.Policy()), fresh)); got != want {
				t.Fatalf("%+v has the impact\n%s, want\n%s", edits, got, want)
			}
			if undone, err := next.Next(e.Policy()); err != nil || undone.IndexText() != earlier[e] {
				t.Fatalf("taking back %+v gave another index, or %v", edits, err)
			}
			if _, ok := next.StepFrom(e); ok {
				carried++
			}
			e, earlier[next] = next, next.IndexText()
		}
		for old, want := range earlier {
			if old.IndexText() != want {
				t.Fatalf("a later edit changed the index %s", want)
			}
		}
		naive := policytest.Naive{Policy: e.Policy()}
		for _, q := range policytest.Questions(e.Policy()) {
			if e.Allows(q) != naive.Can(q) {
				t.Fatalf("%+v is answered with %v", q, e.Allows(q))
			}
		}
	})
	if carried == 0 {
		t.Error("no evaluator was carried over")
	}
}

func TestAStepNamesWhatACommonEditTouches(t *testing.T) {
	p := apply(t, policytest.Workload(30, 30), add(rbac.PartGroup, "staff"))
	e := evaluate(t, p)
	for want, edit := range map[string]rbac.Edit{
		"{[] [] [1] [] []}": {Op: rbac.OpGrant, Name: "group1", Object: "data2", Right: "read", On: true},
		"{[] [] [2] [] []}": {Op: rbac.OpInherit, Name: "group2", To: "group7", On: true},
		"{[2] [] [] [] []}": {Op: rbac.OpDescribe, Part: rbac.PartObject, Name: "data2", To: "Old"},
		"{[] [] [] [4] []}": {Op: rbac.OpAssign, Name: "user4", To: "group7", On: true},
		"{[] [] [] [] [0]}": {Op: rbac.OpJoin, Name: "user4", To: "staff", On: true},
		"{[] [] [] [] []}":  {Op: rbac.OpMove, Name: "group1", At: &rbac.Point{X: 1}},
	} {
		next, err := e.Apply(edit)
		if err != nil {
			t.Fatal(err)
		}
		if step, ok := next.StepFrom(e); !ok || fmt.Sprint(step) != want {
			t.Errorf("%+v is the step %v, %v; want %s", edit, step, ok, want)
		}
		if _, ok := next.StepFrom(evaluate(t, p)); ok {
			t.Errorf("%+v is a step from another evaluator", edit)
		}
	}
}

func TestAnAssignmentAmongManyUsersLeavesTheOthersAndTheOldRevisionAlone(t *testing.T) {
	e := evaluate(t, policytest.Workload(30, 2500))
	before := e.IndexText()
	for _, user := range []string{"user0", "user1023", "user1024", "user2499"} {
		next, err := e.Apply(link(rbac.OpAssign, user, "group29"), link(rbac.OpAssign, "user1025", "group28"))
		if err != nil {
			t.Fatal(err)
		}
		if next.IndexText() != evaluate(t, next.Policy()).IndexText() || e.IndexText() != before || !slices.Contains(next.Assigned(user), "group29") {
			t.Errorf("%s has the roles %q, or an index is wrong", user, next.Assigned(user))
		}
	}
}

// A field that a step overlooked would not be saved.
func TestAStepSeesEveryFieldOfAnItem(t *testing.T) {
	p := &rbac.Policy{
		Rights: []string{"x"}, Objects: []rbac.Object{{Name: "a"}, {Name: "x"}}, Permissions: []rbac.Permission{{Name: "a"}, {Name: "x"}},
		Roles: []rbac.Role{{Name: "a"}, {Name: "x"}}, Users: []rbac.User{{Name: "x"}}, Groups: []rbac.Group{{Name: "a"}},
	}
	e := evaluate(t, p)
	values := []any{"other", true, []string{"x"}, on("x", "x")}
	for list := range reflect.TypeFor[rbac.Step]().Fields() {
		items := reflect.ValueOf(*p).FieldByName(list.Name)
		for field := range items.Type().Elem().Fields() {
			edited, copied := *p, reflect.AppendSlice(reflect.Zero(items.Type()), items)
			reflect.ValueOf(&edited).Elem().FieldByName(list.Name).Set(copied)
			value := values[slices.IndexFunc(values, func(v any) bool { return reflect.TypeOf(v) == field.Type })]
			copied.Index(0).FieldByName(field.Name).Set(reflect.ValueOf(value))
			next, err := e.Next(&edited)
			if err != nil {
				t.Fatal(err)
			}
			if step, ok := next.StepFrom(e); ok && reflect.ValueOf(step).FieldByName(list.Name).Len() != 1 {
				t.Errorf("the step %v overlooks %s of %s", step, field.Name, list.Name)
			}
		}
	}
}

func TestAnEvaluatorKeepsNoEarlierPolicyInMemory(t *testing.T) {
	e := evaluate(t, policytest.Workload(30, 30))
	var earlier []weak.Pointer[rbac.Policy]
	for _, edit := range []rbac.Edit{grant("group1", "read", "data2"), link(rbac.OpAssign, "user1", "group9"), link(rbac.OpInherit, "group1", "group9")} {
		earlier = append(earlier, weak.Make(e.Policy()))
		next, err := e.Apply(edit)
		if err != nil {
			t.Fatal(err)
		}
		e = next
	}
	// A pool holds its owner for two cycles.
	for range 3 {
		runtime.GC()
	}
	for i, p := range earlier {
		if p.Value() != nil {
			t.Errorf("policy %d is still in memory", i)
		}
	}
	runtime.KeepAlive(e)
}
