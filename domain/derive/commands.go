package derive

import (
	"strings"

	"rolewright/domain/oohru"
)

// A command's name is its family, "_", and the label of a set of roles or of a right.
const (
	createFamily = "CreateSession"
	startFamily  = "StartSession"
	endFamily    = "EndSession"
	addFamily    = "AddPermission"
	deleteFamily = "DeletePermission"
)

func (s *supplier) CommandNames() []string {
	sessions := s.sessions().list
	names := make([]string, 0, 3*len(sessions)+1+2*len(s.rights))
	for _, session := range sessions {
		names = append(names, createFamily+"_"+session.label, startFamily+"_"+session.label, endFamily+"_"+session.label)
	}
	names = append(names, CloseSession)
	for _, label := range s.names().rights {
		names = append(names, addFamily+"_"+label, deleteFamily+"_"+label)
	}
	return names
}

func (s *supplier) Command(name string) (oohru.Command, bool) {
	family, label, _ := strings.Cut(name, "_")
	if right, ok := s.rightByLabel[label]; ok && (family == addFamily || family == deleteFamily) {
		return permissionCommand(name, right, family == addFamily), true
	}
	index := s.sessions()
	if i, ok := index.byLabel[label]; ok {
		switch family {
		case createFamily:
			return s.createSession(index.list[i]), true
		case startFamily:
			return s.startSession(index.list[i]), true
		case endFamily:
			return s.endSession(index.list[i]), true
		}
	}
	if name == CloseSession {
		return destroying(name, sessionParam), true
	}
	return oohru.Command{}, false
}

func permissionCommand(name, right string, add bool) oohru.Command {
	o := oohru.Operator{Target: "o", Row: "k", Member: memberFor(right)}
	switch {
	case right == oohru.Call && add:
		o.Op = oohru.Grant
	case right == oohru.Call:
		o.Op = oohru.Deprive
	case add:
		o.Op, o.Right = oohru.Enter, right
	default:
		o.Op, o.Right = oohru.Delete, right
	}
	return oohru.Command{
		Name:   name,
		Params: []oohru.Param{{Name: "k", Kind: oohru.AnyRoleClass}, {Name: "o", Kind: oohru.AnyResource}},
		If:     []oohru.Test{{Empty: "k"}},
		Then:   []oohru.Operator{o},
	}
}
