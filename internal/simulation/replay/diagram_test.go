package replay

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/render/diagram"
	"rolewright/internal/render/notation"
)

func place(target, row, member string) oohru.Place {
	return oohru.Place{Target: target, Row: row, Member: member}
}

// marksIn writes each matrix as its name and its marked cells.
func marksIn(matrices []Matrix) string {
	var words []string
	for _, matrix := range matrices {
		words = append(words, matrix.Target+":")
		for _, row := range matrix.Rows {
			for _, member := range matrix.Members {
				if cell := matrix.Cell(row, member); cell.Mark != "" {
					words = append(words, fmt.Sprint(row, " ", cell.Mark, cell.Rights, cell.Added, cell.Removed))
				}
			}
		}
	}
	return strings.Join(words, " ")
}

func TestMatricesMarkWhatAStepReadsAndWrites(t *testing.T) {
	for _, c := range []struct {
		script string
		step   int
		want   string
	}{
		{"start boris", 1, "k_accountant: o*_boris answers[call] [] []"},
		{"start boris", 3, "o*_boris: o_c1 changed[call] [call] []"},
		{"start boris\ntry boris write ledger", End, "o_ledger: k_accountant answers[read write] [] []"},
		{"start gleb\ntry gleb write ledger", End, "o_ledger: k_employee obstacle[] [] []"},
		{"remove read on budget from finance-staff", 4, "o_budget: k_finance-staff earlier[] [] [] k_accountant changed[] [] [read]"},
		{"remove read on budget from finance-staff reversed", End, "o_budget: k_accountant obstacle[read] [] []"},
		{"create gleb\nclose gleb", End, "k_employee: o_c1 changed[] [] [call] o*_gleb: o_c1 changed[] [] [call]"},
	} {
		want(t, marksIn(finance(t, c.script, c.step).Matrices(nil, "", 3)), c.want)
	}
	both := finance(t, "Enter(write, k_chief-accountant, o_handbook.data)", 1).Matrices(nil, "o_phone-list", 2)
	want(t, fmt.Sprint(len(both[0].Rows), both[0].Hidden, len(both[1].Rows), both[1].Hidden), "5 0 3 2")
}

// A row that loses its last right stays where it was, so that the eye can follow an edit.
func TestRowsKeepTheirPlacesThroughAStatement(t *testing.T) {
	for step := 1; step <= 6; step++ {
		rows := finance(t, "remove read on budget from finance-staff", step).Matrices(nil, "", 3)[0].Rows
		want(t, strings.Join(rows, " "), "k_finance-staff k_accountant k_chief-accountant")
	}
}

func nodesMarked(s ObjectDiagram, mark string) (names []string) {
	for _, node := range s.Nodes {
		if slices.Contains(node.Marks, mark) {
			names = append(names, node.Name)
		}
	}
	return names
}

func TestTheDiagramShowsObjectsCallNumbersAndObstacles(t *testing.T) {
	live := finance(t, "start boris", End).ObjectDiagram("k_auditor", nil)
	want(t, fmt.Sprint(nodesMarked(live, "path"), nodesMarked(live, "selected"), live.Instances[0].Name, len(live.Instances)), "[k_accountant] [k_auditor]o_boris1")
	want(t, fmt.Sprint(live.Outside[0].Objects[0].Name, " ", live.Outside[1].Objects[0].Name), "o*_boris o_c1")
	want(t, live.Box, finance(t, "", 0).ObjectDiagram("", nil).Box)

	want(t, fmt.Sprint(nodesMarked(finance(t, "start boris\nremove read on budget from finance-staff", End).ObjectDiagram("", nil), "cycle")), "[k_accountant]")
	want(t, fmt.Sprint(nodesMarked(finance(t, "add write on handbook to accountant reversed", End).ObjectDiagram("", nil), "cycle")), "[k_chief-accountant]")

	var turns []string
	for _, call := range finance(t, "add write on handbook to finance-staff", 2).ObjectDiagram("", nil).CallNumbers {
		turns = append(turns, fmt.Sprint(call.Number, call.Taken))
	}
	want(t, strings.Join(turns, ", "), "3 false, 2 false, 1 true")
}

func TestObjectsCoverNeitherClassesNorEachOther(t *testing.T) {
	long := strings.Repeat("Главный бухгалтер ", 3) + "отдела"
	p := &rbac.Policy{Roles: []rbac.Role{{Name: "root"}}, Users: []rbac.User{{Name: long}}}
	var script string
	for _, name := range []string{"a", long, long + "2", "b", "c"} {
		p.Roles = append(p.Roles, rbac.Role{Name: name, Inherits: []string{"root"}})
		p.Users[0].Roles = append(p.Users[0].Roles, name)
		script += fmt.Sprintf("start %q\nstart %[1]q as root\n", long)
	}
	drawn := frame(t, simulate(t, p), script, End).ObjectDiagram("", nil)
	boxes := slices.Clone(drawn.Nodes)
	for _, instance := range drawn.Instances {
		box := diagram.Node{Name: instance.Name, X: instance.X + instance.W/2, Y: instance.Y, W: instance.W, H: InstanceHeight}
		for _, other := range boxes {
			if math.Abs(box.X-other.X) < (box.W+other.W)/2 && math.Abs(box.Y-other.Y) < (box.H+other.H)/2 {
				t.Errorf("%+v covers %+v", box, other)
			}
		}
		boxes = append(boxes, box)
	}
	want(t, fmt.Sprint(len(drawn.Instances), drawn.Instances[2].More), "18 3")
}

func TestALargeHierarchyHoldsStillAroundTheStatement(t *testing.T) {
	p := &rbac.Policy{Roles: []rbac.Role{{Name: "0"}}, Users: []rbac.User{{Name: "u", Roles: []string{"399"}}}}
	for i := 1; i < 400; i++ {
		p.Roles = append(p.Roles, rbac.Role{Name: strconv.Itoa(i), Inherits: []string{strconv.Itoa(i / 3)}})
	}
	sim := simulate(t, p)
	last := frame(t, sim, "start u", End)
	for number := 1; number <= last.Total; number++ {
		drawn := frame(t, sim, "start u", number).ObjectDiagram("", nil)
		if !drawn.Partial() || drawn.Box != last.ObjectDiagram("", nil).Box || !slices.ContainsFunc(drawn.Nodes, func(n diagram.Node) bool { return n.Name == "k_399" }) {
			t.Errorf("step %d draws %d classes in %v", number, len(drawn.Nodes), drawn.Box)
		}
	}
}

func TestAFrameKnowsTheModelsNamesAlone(t *testing.T) {
	p := &rbac.Policy{Roles: []rbac.Role{{Name: "a"}, {Name: "a b.c"}}, Users: []rbac.User{{Name: "k_a", Roles: []string{"a"}}}}
	printer := notation.Plain
	printer.Symbol = func(name string) string { return "<" + name + ">" }
	got := printer.Sentence("“k_a” has k_a b.c.M[o_c1, user], (k_a) and k_ab.", frame(t, simulate(t, p), "start k_a", 1).Knows)
	want(t, got, "“k_a” has <k_a b.c>.M[<o_c1>, user], (<k_a>) and k_ab.")
}
