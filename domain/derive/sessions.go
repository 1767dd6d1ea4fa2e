package derive

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
)

// Session holds the commands for a session with one set of roles. With c for a
// new session object, u for the user's object and o… for a new object in each of
// Classes, the life of a session is Create(c, u), Start(c, u, o…), End(o…) and CloseSession(c).
type Session struct {
	Classes            []string
	Create, Start, End oohru.Command
}

// session is a set of roles that the model has commands for.
type session struct {
	label   string
	classes []int32
}

type sessionIndex struct {
	list    []session
	byLabel map[string]int
	bySet   map[string]int // the sets of several classes
	labels  labelSet
}

func (d *Derivation) indexSessions() *sessionIndex {
	index := &sessionIndex{byLabel: make(map[string]int, len(d.classes)), bySet: map[string]int{}, labels: maps.Clone(d.names().labels)}
	add := func(s session) {
		index.byLabel[s.label] = len(index.list)
		index.list = append(index.list, s)
	}
	for k, class := range d.classes {
		if !class.barred {
			add(d.classSession(int32(k)))
		}
	}
	if !d.induced() {
		return index
	}
	addSet := func(set []int32) {
		if _, known := index.bySet[keyOf(set)]; len(set) > 1 && !known && !d.barred(set) {
			index.bySet[keyOf(set)] = len(index.list)
			add(session{index.labels.take(d.setLabel(set)), set})
		}
	}
	for _, roles := range d.policy.Sessions {
		addSet(sortedSet(appendIDs(nil, d.roleID, roles)))
	}
	for _, set := range d.assignments {
		addSet(set)
	}
	return index
}

func (d *Derivation) classSession(k int32) session {
	return session{strings.TrimPrefix(d.names().classes[k], classPrefix), []int32{k}}
}

// Session returns the commands for a set of roles. In an induced hierarchy it
// makes them for any set, whether the model lists them or not. It refuses a set
// that breaks a dynamic constraint, with the code "barred", and one that has no
// class in a reduced natural hierarchy, with the code "no-class".
func (d *Derivation) Session(roles ...string) (Session, error) {
	set, err := d.roleSet(roles)
	if err != nil {
		return Session{}, err
	}
	if constraint, broken := d.broken(set); broken {
		return Session{}, diag.New("barred", "no session can use %s: %s", diag.Names(roles), constraint.Text())
	}
	var s session
	k, hasClass := d.classOf(set)
	switch {
	case hasClass:
		s = d.classSession(k)
	case len(set) == 0:
		return Session{}, diag.New("no-roles", "a session needs at least one role")
	case !d.induced():
		return Session{}, diag.New("no-class", "the reduced hierarchy has no class for %s: add that set to the policy's sessions", diag.Names(roles))
	default:
		index := d.sessions()
		if i, listed := index.bySet[keyOf(set)]; listed {
			s = index.list[i]
		} else {
			s = session{index.labels.free(d.setLabel(set)), set}
		}
	}
	return Session{pick(s.classes, d.names().class), d.createSession(s), d.startSession(s), d.endSession(s)}, nil
}

var (
	sessionParam = oohru.Param{Name: "o_c", Class: SessionsClass}
	userParam    = oohru.Param{Name: "o*_u", Class: UsersClass}
)

func calls(row, target string) oohru.Test {
	return oohru.Test{Target: target, Row: row, Member: UserMethod, Right: oohru.Call}
}

func grantToSession(target string) oohru.Operator {
	return oohru.Operator{Op: oohru.Grant, Target: target, Row: sessionParam.Name, Member: UserMethod}
}

func (d *Derivation) createSession(s session) oohru.Command {
	n := d.names()
	// Ancestors come first, or granting on a class would break the invariant.
	lineage := d.hierarchy.up(s.classes...)
	slices.SortFunc(lineage, d.hierarchy.rootsFirst)
	c := oohru.Command{Name: createFamily + "_" + s.label, Params: []oohru.Param{sessionParam, userParam}}
	for _, k := range s.classes {
		c.If = append(c.If, calls(userParam.Name, n.classes[k]))
	}
	c.Then = append(make([]oohru.Operator, 0, 2+len(lineage)),
		oohru.Operator{Op: oohru.Create, Object: sessionParam.Name, Class: SessionsClass}, grantToSession(userParam.Name))
	for _, k := range lineage {
		c.Then = append(c.Then, grantToSession(n.classes[k]))
	}
	return c
}

func (d *Derivation) startSession(s session) oohru.Command {
	c := oohru.Command{Name: startFamily + "_" + s.label, Params: []oohru.Param{sessionParam, userParam}}
	c.If = append(c.If, calls(sessionParam.Name, userParam.Name))
	for _, p := range d.roleParams(s) {
		c.Params = append(c.Params, p)
		c.If = append(c.If, calls(sessionParam.Name, p.Class))
		c.Then = append(c.Then, oohru.Operator{Op: oohru.Create, Object: p.Name, Class: p.Class})
	}
	return c
}

func (d *Derivation) endSession(s session) oohru.Command {
	return destroying(endFamily+"_"+s.label, d.roleParams(s)...)
}

func destroying(name string, params ...oohru.Param) oohru.Command {
	c := oohru.Command{Name: name, Params: params}
	for _, p := range params {
		c.Then = append(c.Then, oohru.Operator{Op: oohru.Destroy, Object: p.Name})
	}
	return c
}

// roleParams are the user's objects in the classes of a session.
func (d *Derivation) roleParams(s session) []oohru.Param {
	params := make([]oohru.Param, len(s.classes))
	for i, k := range s.classes {
		params[i] = oohru.Param{Name: "o_u", Class: d.names().classes[k]}
		if len(params) > 1 {
			params[i].Name += strconv.Itoa(i + 1)
		}
	}
	return params
}
