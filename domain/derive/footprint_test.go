package derive_test

import (
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/derive"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

func cellsOf(m *oohru.Model) (all, largest int) {
	for class := range m.Classes() {
		cells := 0
		for cell := range m.Cells(class.Name) {
			cells += len(cell.Rights)
		}
		all, largest = all+cells, max(largest, cells)
	}
	return all, largest
}

func TestTheSizesBoundTheModelAndAnUnreadCopyAddsNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, err := derive.New(policytest.Generate().Draw(t, "policy"), derive.Options{})
		if err != nil {
			t.Fatal(err)
		}
		before := d.Footprint()
		all, largest := cellsOf(d.Unread().Model())
		if all > d.Size() || largest > d.LargestMatrix() || d.Footprint() != before {
			t.Fatalf("%d cells, %d in one matrix; said %d and %d, and the footprint went from %d to %d", all, largest, d.Size(), d.LargestMatrix(), before, d.Footprint())
		}
		if again, _ := cellsOf(d.Model()); again != all || d.Footprint() < before+12*all {
			t.Fatalf("%d cells took the footprint from %d to %d", again, before, d.Footprint())
		}
	})
}

func TestOneQuestionBuildsOneMatrix(t *testing.T) {
	d, err := derive.New(policytest.Workload(1000, 10), derive.Options{})
	if err != nil {
		t.Fatal(err)
	}
	user, before := d.Policy().Users[0].Name, d.Footprint()
	_, allowed := d.Decide(rbac.Question{User: user, Right: "read", Object: "data0"})
	one := d.Footprint() - before
	if d.Allows(user, "read", "data0"); !allowed || one == 0 || d.Footprint()-before < 50*one {
		t.Errorf("allowed: %v; one question built %d bytes of %d", allowed, one, d.Footprint()-before)
	}
}
