package lessons

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/render/document"
	"rolewright/internal/testkit/policytest"
)

// forExercises checks exercises of one kind on generated policies, each with the naive evaluator of its policy.
func forExercises(t *testing.T, id string, check func(*rapid.T, *policyModel, policytest.Naive, *Exercise)) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		topic := Find(id)
		m, lack, err := prepare(english, evaluator(t, policytest.Generate().Draw(t, "policy")), topic.adapt)
		if err != nil {
			t.Fatal(err)
		}
		if lack != "" {
			t.Skip(lack)
		}
		seed := rapid.Uint64().Draw(t, "seed")
		e := topic.exercise(english, m, rand.New(rand.NewPCG(seed, 0)))
		if e == nil {
			t.Skip("too small")
		}
		if again := topic.exercise(english, m, rand.New(rand.NewPCG(seed, 0))); again.Question != e.Question || !slices.Equal(again.Options, e.Options) {
			t.Fatal("one seed gave two exercises")
		}
		judged(t, e, e.Solution, true)
		check(t, m, policytest.Naive{Policy: m.Policy()}, e)
	})
}

func judged(t *rapid.T, e *Exercise, answer []int, right bool) {
	t.Helper()
	verdict := e.Check(answer)
	if verdict == nil || verdict.Right != right || plain(verdict.Explanation...) == "" || strings.Contains(plain(verdict.Explanation...), "%!") {
		t.Fatalf("%s %q: the answer %v gets %+v", document.Unstyled(e.Question), e.Options, answer, verdict)
	}
}

// operands cuts "Enter(read, k_a, o_b.data)" or "o_b.M[k_a, data]" into its names.
func operands(styled string) []string {
	return strings.FieldsFunc(document.Unstyled(styled), func(r rune) bool { return strings.ContainsRune("()[],. ?\u00a0", r) })
}

func TestACellIsWhatItsRolesHold(t *testing.T) {
	forExercises(t, "cell", func(t *rapid.T, m *policyModel, naive policytest.Naive, e *Exercise) {
		words := operands(e.Question)
		object, _ := m.model.Object(words[len(words)-4])
		class, _ := m.model.Class(words[len(words)-2])
		var answer []int
		right := true
		for i, option := range e.Options {
			chosen := rapid.Bool().Draw(t, "chosen")
			if chosen {
				answer = append(answer, i)
			}
			right = right && chosen == naive.Holds(class.Roles...)[rbac.Access{Object: object.Source, Right: document.Unstyled(option)}]
		}
		judged(t, e, answer, right)
	})
}

func TestGroupsAreEqualColumns(t *testing.T) {
	forExercises(t, "group", func(t *rapid.T, m *policyModel, naive policytest.Naive, e *Exercise) {
		var matrices [][]rbac.Grant
		for _, role := range naive.Policy.Roles {
			matrices = append(matrices, role.Grants)
		}
		for _, permission := range naive.Policy.Permissions {
			matrices = append(matrices, permission.Grants)
		}
		signature := func(option int) map[any]bool {
			object, _ := m.Object(document.Unstyled(e.Options[option]))
			parts := map[any]bool{object.Type: true, object.Active: true}
			for i, grants := range matrices {
				for _, a := range rbac.AccessesOf(grants) {
					if a.Object == object.Name {
						parts[[2]any{i, a.Right}] = true
					}
				}
			}
			return parts
		}
		// The solution under other numbers, with one object perhaps moved.
		count := len(e.Options)
		numbers, answer := rapid.Permutation(upTo(count)).Draw(t, "numbers"), slices.Clone(e.Solution)
		answer[rapid.IntRange(0, count-1).Draw(t, "object")] = rapid.IntRange(0, count-1).Draw(t, "group")
		right := true
		for i := range answer {
			answer[i] = numbers[answer[i]]
			for j := range i {
				right = right && (answer[i] == answer[j]) == maps.Equal(signature(i), signature(j))
			}
		}
		judged(t, e, answer, right)
	})
}

func TestAnOrderIsRightWhenItFollowsTheHierarchy(t *testing.T) {
	forExercises(t, "order", func(t *rapid.T, m *policyModel, _ policytest.Naive, e *Exercise) {
		judged(t, e, e.Blank(), false)
		isParent := func(parent, heir string) bool { c, _ := m.model.Class(heir); return slices.Contains(c.Parents, parent) }
		precedes := func(a, b []string) bool {
			row, target := len(a)-3, len(a)-2
			switch {
			case a[0] == "Create" || b[0] == "Create":
				return a[0] == "Create"
			case a[0] == "Delete" || a[0] == "Deprive":
				return isParent(a[row], b[row])
			}
			return isParent(b[row], a[row]) || isParent(a[target], b[target])
		}
		answer, right := rapid.Permutation(e.Blank()).Draw(t, "order"), true
		for i, later := range answer {
			for _, earlier := range answer[:i] {
				right = right && !precedes(operands(e.Options[later]), operands(e.Options[earlier]))
			}
		}
		judged(t, e, answer, right)
	})
}

func TestOnePredictionIsRight(t *testing.T) {
	forExercises(t, "run", func(t *rapid.T, _ *policyModel, _ policytest.Naive, e *Exercise) {
		for option := range e.Options {
			judged(t, e, []int{option}, option == e.Solution[0])
		}
	})
}

func TestAPredictionFollowsFromThePolicy(t *testing.T) {
	forExercises(t, "run", func(t *rapid.T, m *policyModel, naive policytest.Naive, _ *Exercise) {
		live := rapid.SampledFrom(m.sessions()).Draw(t, "session")
		s := m.situation(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "situation"), 0)), live)
		if _, _, got := s.play(english, m.model); got != expectedOutcome(m, naive, live, s) {
			t.Fatalf("%s%v after %d commands: outcome %d", s.next.Name, s.next.Args, len(s.history), got)
		}
	})
}

func expectedOutcome(m *policyModel, naive policytest.Naive, live session, s situation) int {
	class, _ := m.model.Class(s.class)
	object, _ := m.model.Object(s.next.Args[1])
	within := func(roles map[string]bool) bool {
		return !slices.ContainsFunc(class.Roles, func(role string) bool { return !roles[role] })
	}
	unless := func(holds bool, failure int) int {
		if holds {
			return runs
		}
		return failure
	}
	switch {
	case strings.HasPrefix(s.next.Name, "CreateSession"):
		return unless(within(naive.Authorised(object.Source)), testFails)
	case strings.HasPrefix(s.next.Name, "StartSession"):
		return unless(object.Source == live.user && within(naive.Closure(live.class.Roles...)), testFails)
	case len(s.history) == 2 && class.Name == live.class.Name:
		return testFails
	}
	adds, neighbours := strings.HasPrefix(s.next.Name, "Add"), class.Parents
	if adds {
		neighbours = m.model.Heirs(class.Name)
	}
	_, right, _ := strings.Cut(s.next.Name, "_")
	return unless(!slices.ContainsFunc(neighbours, func(name string) bool {
		neighbour, _ := m.model.Class(name)
		return naive.Holds(neighbour.Roles...)[rbac.Access{Object: object.Source, Right: right}] != adds
	}), integrityFails)
}

func TestNoPredictionIsAGoodGuess(t *testing.T) {
	var counts [3]int
	for seed := range 60 {
		counts[open(english, t, "run", policytest.Finance(), seed).Exercise.Solution[0]]++
	}
	if slices.Min(counts[:]) < 12 {
		t.Errorf("of 60 answers, so many are of each kind: %v", counts)
	}
}

func TestAnAnswerOfTheWrongShapeIsNotJudged(t *testing.T) {
	for id, answers := range map[string][][]int{
		"cell": {{-1}, {99}}, "group": {nil, {0}}, "order": {nil, {0, 0}}, "run": {nil, {0, 1}, {3}},
	} {
		for _, answer := range answers {
			if verdict := open(english, t, id, policytest.Finance(), 1).Exercise.Check(answer); verdict != nil {
				t.Errorf("%s: %v gets %+v", id, answer, verdict)
			}
		}
	}
}

func TestAWideHierarchyIsDrawnAroundTheClassInQuestion(t *testing.T) {
	m, _, err := prepare(english, evaluator(t, policytest.Workload(100, 0)), []adaptation{flattened})
	if err != nil {
		t.Fatal(err)
	}
	class := m.derived.RoleClasses()[3]
	var drawn []string
	for _, node := range m.classFigureAround(english, class.Name).Diagram.Nodes {
		drawn = append(drawn, node.Name)
	}
	if want := []string{class.Parents[0], class.Name}; !slices.Equal(drawn, want) {
		t.Errorf("drawn %v, want %v", drawn, want)
	}
}
