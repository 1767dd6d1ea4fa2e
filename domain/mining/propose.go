package mining

import (
	"cmp"
	"context"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/mining/internal/hierarchy"
	"rolewright/domain/mining/internal/matrix"
	"rolewright/domain/rbac"
)

// Choice is what can be changed without searching again. The zero value is ready for use.
type Choice struct {
	// Cover is the percent of all access that shared roles must explain. The rest goes to personal roles. 0 means 100.
	Cover float64
	// Names renames roles, by their Role.Key. An entry for a role that is not proposed is passed over.
	Names map[string]string
	// PersonalWord stands in the names of personal roles, in place of "personal".
	PersonalWord string
}

// Proposal is a policy with the same access, and what there is to know about it.
type Proposal struct {
	Policy *rbac.Policy
	// Roles are in the order of Policy.Roles, which has their links.
	Roles         []Role
	Before, After Counts
	// LowerBound is a number of roles below which the kept roles cannot be kept and each user and group have its grants.
	LowerBound int
	// Cover is the percent of all access that roles other than personal ones give.
	Cover float64
	// Dropped has a sentence for each constraint, assertion and session set that could not carry over.
	Dropped []diag.Text
	// Notes say what else has changed, or is worth knowing.
	Notes []diag.Text

	draft *draft
}

// Fewest reports whether it is proved that no fewer roles would do.
func (p *Proposal) Fewest() bool { return p.After.Roles == p.LowerBound }

// Counts are the parts of a policy's size.
type Counts struct {
	Roles, Links int
	// Grants counts a right on an object in each role that has it as its own, by a named permission too.
	Grants int
	// Assignments counts the roles of users and of groups.
	Assignments int
}

// Size is the sum that SmallestSize makes smallest.
func (c Counts) Size() int { return c.Roles + c.Links + c.Grants + c.Assignments }

func (c *Counts) add(links, grants int) {
	c.Roles, c.Links, c.Grants = c.Roles+1, c.Links+links, c.Grants+grants
}

// Origin says how a proposed role came about.
type Origin string

// The origins of a role.
const (
	Found    Origin = "found"    // it is new
	Equal    Origin = "equal"    // it holds what an old role did, and has its name
	Kept     Origin = "kept"     // it had to stay
	Personal Origin = "personal" // it has what the cover leaves over, for all who are left with just that
)

// Role is a proposed role.
type Role struct {
	Name string
	// Key stands for the role in Choice.Names. That of a shared role is the same at every cover: its name at full cover.
	Key    string
	Origin Origin
	// Members are the users and groups that are assigned it.
	Members []string
	// Authorised counts them, and those of the roles that inherit it. With no users, it counts old roles.
	Authorised int
	// Own are its grants, and Inherited counts the further accesses that its parents give it.
	Own       []rbac.Access
	Inherited int
}

// draft is a plan on its way to a policy.
type draft struct {
	*Result
	hierarchy.Plan
	// shared counts the roles that are not personal. They come first.
	shared int
	labels []label
	// keys are the names at full cover, and names the final ones.
	keys, names []string
	// renamed gives the new name of each old role that stays.
	renamed map[string]string
	// order lists the roles as the policy does.
	order []int32
	// rowsOf lists, by role, the rows that are authorised for it.
	rowsOf [][]int32
}

// Propose makes the policy for a choice, and has the ordinary evaluator check that nobody gains or loses anything.
// The error is that of ctx, or a diagnostic; any other is a fault.
func (r *Result) Propose(ctx context.Context, choice Choice) (*Proposal, error) {
	cover := cmp.Or(choice.Cover, 100)
	if !(cover > 0 && cover <= 100) {
		return nil, diag.New("bad-cover", "the cover is a percent above 0 and at most 100")
	}
	d, point := r.draftFor(cover, unbounded(ctx))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(d.Roles) > rbac.MaxRoles {
		return nil, diag.New(diag.CodeLimit, "this cover needs %d roles with the personal ones, and the limit is %d: choose a higher one", len(d.Roles), rbac.MaxRoles)
	}
	d.Plan = r.problem.Shorten(d.Plan, rbac.MaxChain)
	d.arrange()
	if err := d.name(choice); err != nil {
		return nil, err
	}
	p := &Proposal{Before: r.before, LowerBound: r.bound, Cover: point.Cover, draft: d}
	d.write(p)
	if err := d.carryRules(ctx, p); err != nil {
		return nil, err
	}
	d.addNotes(p)
	if err := checkSameAccess(ctx, r.e, p.Policy, d.renamed); err != nil {
		return nil, err
	}
	return p, nil
}

func (r *Result) draftFor(cover float64, meter *matrix.Meter) (*draft, Point) {
	point := r.curve[slices.IndexFunc(r.curve, func(p Point) bool { return p.Cover >= cover })]
	if point.Cover == 100 {
		return &draft{Result: r, Plan: r.plan, shared: len(r.plan.Roles)}, point
	}
	var sets []matrix.Set
	for _, role := range r.ranked[:point.Roles-len(r.fixed)] {
		sets = append(sets, r.plan.Roles[role].Set)
	}
	d := &draft{Result: r, Plan: r.problem.Wire(sets, meter)}
	d.shared = len(d.Roles)
	personal := map[string]int32{}
	for i, row := range r.matrix.Rows {
		rest := row.Set.Clone()
		for _, role := range d.Assigned[i] {
			rest = rest.Drop(d.Roles[role].Set)
		}
		if len(rest) == 0 {
			continue
		}
		role, known := personal[rest.Key()]
		if !known {
			role, personal[rest.Key()], d.Roles = int32(len(d.Roles)), int32(len(d.Roles)), append(d.Roles, hierarchy.Role{Set: rest})
		}
		d.Assigned[i] = append(d.Assigned[i], role)
	}
	return d, point
}

// arrange finds who is authorised for each role, and puts the roles that more people have first. So a parent is before its heirs.
func (d *draft) arrange() {
	starts := d.Assigned
	if d.rolesOnly {
		starts = make([][]int32, len(d.matrix.Rows))
		for role := range int32(len(d.fixed)) {
			starts[d.rowOf(int(role))] = []int32{role}
		}
	}
	d.rowsOf = make([][]int32, len(d.Roles))
	var reach func(row int32, roles []int32)
	reach = func(row int32, roles []int32) {
		for _, role := range roles {
			if rows := d.rowsOf[role]; len(rows) == 0 || rows[len(rows)-1] != row {
				d.rowsOf[role] = append(rows, row)
				reach(row, d.Roles[role].Parents)
			}
		}
	}
	for row, roles := range starts {
		reach(int32(row), roles)
	}
	authorised := make([]int, len(d.Roles))
	for role := range d.Roles {
		d.order, authorised[role] = append(d.order, int32(role)), d.users(d.rowsOf[role])
	}
	slices.SortStableFunc(d.order[len(d.fixed):d.shared], func(a, b int32) int {
		return cmp.Or(authorised[b]-authorised[a], d.Roles[a].Set.Len()-d.Roles[b].Set.Len())
	})
}

func (t *table) users(rows []int32) (count int) {
	for _, row := range rows {
		count += t.matrix.Rows[row].Users
	}
	return count
}

// own gives the columns that a role does not inherit.
func own(plan hierarchy.Plan, role int32) matrix.Set {
	set := plan.Roles[role].Set.Clone()
	for _, parent := range plan.Roles[role].Parents {
		set = set.Drop(plan.Roles[parent].Set)
	}
	return set
}
