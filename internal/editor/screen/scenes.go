package screen

import (
	"context"
	"slices"
	"strings"

	"rolewright/domain/derive"
	"rolewright/domain/oohru"
	"rolewright/internal/render/diagram"
	"rolewright/internal/render/layout"
)

// Scene is a diagram with the selection marked on it.
type Scene struct {
	*diagram.Diagram
	// Around is the node that a partial diagram is drawn around.
	Around string
	// Key changes when the diagram should be fitted to its canvas again.
	Key      string
	Overview *diagram.Overview
}

// Policy is what the views of a policy share: its derivation, and the state of the side panel.
type Policy struct {
	*Screen
	Derived *derive.Derivation
	Answer  *Answer
	// Review is nil while it is being worked out.
	Review *Review

	shape       *shape
	usedColumns int
}

// WithDerivation prepares the screen of a policy project.
func (s *Screen) WithDerivation(ctx context.Context) (p *Policy, err error) {
	p = &Policy{Screen: s}
	p.Derived, err = s.Derivation(ctx)
	if err != nil {
		return nil, err
	}
	p.shape, err = shapes.Get(ctx, s.Snapshot)
	if err != nil {
		return nil, err
	}
	columns, err := usedColumns.Get(ctx, s.Snapshot)
	if err != nil {
		return nil, err
	}
	p.usedColumns = len(columns)
	p.Answer, err = s.Answer(ctx)
	if err != nil {
		return nil, err
	}
	p.Review, err = s.QuickReview(ctx)
	return p, err
}

// Roles lists the selected roles, or those that the selected class stands for.
func (p *Policy) Roles() []string {
	if p.Query.On("class") {
		class, _ := p.Derived.Model().Class(p.Query.Get("class"))
		return class.Roles
	}
	return p.SelectedRoles()
}

// path lists the roles on the way to the access that is asked about.
func (p *Policy) path() []string {
	if p.Answer == nil || p.Answer.Decision == nil {
		return nil
	}
	return p.Answer.Decision.Path
}

// concerned lists the roles that the side panel is about, without being selected.
func (p *Policy) concerned() []string {
	if heir, parent, ok := p.SelectedLink(); ok {
		return []string{heir, parent}
	}
	switch a := p.Answer; {
	case a != nil && a.Decision == nil:
		return a.Roles
	case a != nil && a.Role != "":
		return p.Evaluator.Closure(p.knownRoles([]string{a.Role})...)
	case a != nil:
		return p.Evaluator.Authorised(a.User)
	case p.Query.On("user"):
		return p.Evaluator.Authorised(p.Query.Get("user"))
	case p.Query.On("permission"):
		return p.RolesWith(p.Query.Get("permission"))
	}
	return p.Evaluator.Closure(p.Roles()...)
}

// RoleScene draws the roles: all of them, or in a large policy those around the selection.
func (p *Policy) RoleScene(ctx context.Context) Scene {
	selected, path, concerned := p.Roles(), p.path(), p.concerned()
	wanted := slices.Concat(path, selected)
	if len(wanted) == 0 {
		wanted = concerned[:min(len(concerned), 2)]
	}
	scope := p.roleScope(wanted)
	scene := Scene{Diagram: p.shape.graph.Roles(ctx, p.Evaluator, scope), Key: string(p.Policy.Kind())}
	if scope.Part {
		overview := p.shape.graph.Overview(scene.HeirsAbove)
		scene.Around, scene.Overview = scope.Around[0], &overview
		scene.Key = strings.Join(scope.Around, "\n")
	}
	scene.Mark("selected", selected...)
	scene.Mark("related", concerned...)
	if !p.Inspecting() {
		scene.Mark("related", scene.Around)
	}
	scene.Mark("path", path...)
	if p.Review != nil {
		var broken []string
		for _, finding := range p.Review.Findings[:p.Review.Errors] {
			broken = append(broken, finding.Roles...)
		}
		scene.Mark("broken", broken...)
	}
	scene.MarkLinks("related", func(heir, parent string) bool {
		return slices.Contains(concerned, heir) && slices.Contains(concerned, parent)
	})
	scene.MarkLinks("selected", func(heir, parent string) bool { return slices.Equal(p.Query["link"], []string{heir, parent}) })
	scene.MarkLinks("path", func(heir, parent string) bool {
		at := slices.Index(path, parent)
		return at > 0 && path[at-1] == heir
	})
	return scene
}

// neighbourhood is the room that the canvas has at 1280 × 720 between the list and the inspector, at the least readable zoom.
var neighbourhood = layout.Size{Width: 796, Height: 350}

func (p *Policy) roleScope(wanted []string) diagram.Scope {
	if p.DrawsAllRoles() {
		return diagram.Scope{Bare: len(p.Policy.Roles) > fewRoles}
	}
	scope := diagram.Scope{Part: true, Bare: true, Room: neighbourhood, Around: p.knownRoles(p.Query["around"]), With: wanted}
	scope.Steady = len(scope.Around) > 0
	if len(scope.Around) == 0 {
		scope.Around = []string{p.Focus()}
	}
	return scope
}

// Focus is the role that a large policy is shown by: the one that the selection is about, or else a typical one.
func (p *Policy) Focus() string {
	if roles := slices.Concat(p.path(), p.Roles()); len(roles) > 0 {
		return roles[0]
	}
	if roles := p.concerned(); len(roles) > 0 {
		return roles[0]
	}
	if roles := p.knownRoles(p.Query["around"]); len(roles) > 0 {
		return roles[0]
	}
	if len(p.Policy.Roles) == 0 {
		return ""
	}
	return p.shape.graph.Start()
}

// ListsHolders reports whether the answer to a question takes the Roles view, as it does where the diagram could not show it.
// The views of permissions and of users have the answer in their panel.
func (p *Policy) ListsHolders() bool {
	view := p.Query.Get("view")
	return p.Answer != nil && p.Answer.Known && !p.DrawsAllRoles() && view != "permissions" && view != "users"
}

// HasPicture reports whether the canvas has anything to show. A role with no links has its place in the list.
func (p *Policy) HasPicture() bool {
	if p.ListsHolders() {
		return len(p.path()) > 1
	}
	return p.DrawsAllRoles() || p.shape.graph.Linked(p.Focus()) || slices.ContainsFunc(p.Query["around"], p.shape.graph.Linked)
}

// ClassScene draws the role classes. Those of an induced hierarchy stand where their roles do.
func (p *Policy) ClassScene(roles Scene) Scene {
	classes := diagram.RoleClasses(p.Derived)
	selected := p.SelectedClasses()
	scene := Scene{Key: roles.Key + string(p.Derived.Construction()), Around: roles.Around}
	if p.Derived.Construction() == oohru.Induced && roles.Around == "" {
		scene.Diagram = diagram.Induced(classes, roles.Diagram)
	} else {
		var around []string
		for _, name := range slices.Concat(p.Query["around"], selected, p.Roles()) {
			around = append(around, p.classFor(name))
		}
		if len(around) == 0 && (p.Inspecting() || p.Derived.Construction() == oohru.Induced) {
			around = append(around, p.classFor(roles.Around))
		}
		// Only what was opened by hand gets neighbours of its own.
		centres := min(max(len(p.Query["around"]), 1), len(around))
		scope := diagram.Scope{Around: around[:centres], With: around[centres:], Bare: len(classes) > fewRoles}
		// Whoever asks for all the sets of roles wants to see them.
		scope.Part = len(classes) > rolesInSight && !p.Full()
		scene = classScene(classes, scope, p.Policy.Kind().BottomUp())
	}
	scene.Mark("selected", selected...)
	chosen := p.SelectedRoles()
	for _, node := range scene.Nodes {
		if slices.ContainsFunc(node.Roles, func(role string) bool { return slices.Contains(chosen, role) }) {
			scene.Mark("related", node.Name)
		}
	}
	if p.Answer != nil {
		scene.Mark("path", p.Answer.Cell.Row)
	}
	return scene
}

// classFor takes a role's name to that of a class which has the role, and leaves a class's name as it is.
func (p *Policy) classFor(name string) string {
	if class, ok := p.Derived.ClassOf(name); ok {
		return class
	}
	if with := p.Derived.ClassesWith(name); len(with) > 0 {
		return with[0]
	}
	return name
}

// SelectedClasses lists the selected class, or those that stand for the selected roles.
func (p *Policy) SelectedClasses() (classes []string) {
	if p.Query.On("class") {
		return p.Query["class"]
	}
	roles := p.SelectedRoles()
	if class, ok := p.Derived.ClassOf(roles...); ok && len(roles) > 0 {
		return []string{class}
	}
	for _, role := range roles {
		if class, ok := p.Derived.ClassOf(role); ok {
			classes = append(classes, class)
		}
	}
	return classes
}

// ModelScene draws the classes of a written model.
func (s *Screen) ModelScene(m *oohru.Model) Scene {
	selected := s.Query.Get("class")
	if object, ok := m.Object(selected); ok {
		selected = object.Class
	}
	classes := slices.Collect(m.Classes())
	scene := classScene(classes, diagram.Scope{Part: len(classes) > rolesInSight, Around: append(slices.Clone(s.Query["around"]), selected), Members: true}, false)
	scene.Mark("selected", selected)
	return scene
}

func classScene(classes []oohru.Class, scope diagram.Scope, heirsAbove bool) Scene {
	around := slices.DeleteFunc(scope.Around, func(name string) bool {
		return !slices.ContainsFunc(classes, func(class oohru.Class) bool { return class.Name == name })
	})
	scope.Around, scope.Room = around, neighbourhood
	scene := Scene{Diagram: diagram.Classes(classes, scope, heirsAbove)}
	if scene.Partial() {
		scene.Key = strings.Join(around, "\n")
		if len(around) > 0 {
			scene.Around = around[0]
		}
	}
	return scene
}
