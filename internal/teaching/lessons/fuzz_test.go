package lessons

import (
	"testing"

	"rolewright/internal/testkit/policytest"
)

func FuzzAnswers(f *testing.F) {
	for topic := range Exercises() {
		f.Add(uint8(topic), 1, []byte{0})
		f.Add(uint8(topic), -2, []byte{1, 0, 2, 3})
	}
	policy := evaluator(f, policytest.Finance())
	f.Fuzz(func(t *testing.T, topic uint8, seed int, given []byte) {
		page, err := Exercises()[int(topic)%len(Exercises())].Open(english, policy, seed)
		if err != nil {
			t.Fatal(err)
		}
		e := page.Exercise
		var answer []int
		for _, number := range given {
			answer = append(answer, int(number)%(len(e.Options)+2)-1)
		}
		if verdict := e.Check(answer); (verdict != nil) != e.Fits(answer) || verdict != nil && plain(verdict.Explanation...) == "" {
			t.Fatalf("%v gets %+v", answer, verdict)
		}
		if !e.Check(e.Solution).Right {
			t.Fatalf("after %v, the solution is wrong", answer)
		}
	})
}
