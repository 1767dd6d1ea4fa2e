package rbac

import (
	"cmp"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/wildcard"
)

// Summary says in one line, for a history, what a list of edits did.
func Summary(edits []Edit) diag.Text {
	// Moves come along with other edits, and are the least of them.
	main := slices.DeleteFunc(slices.Clone(edits), func(e Edit) bool { return e.Op == OpMove || e.Op == OpClearLayout })
	every := func(op Op) bool { return !slices.ContainsFunc(main, func(e Edit) bool { return e.Op != op }) }
	switch {
	case len(edits) == 0:
		return diag.Textf("Changed nothing")
	case len(main) == 0 && len(edits) == 1 && edits[0].Op == OpMove:
		return diag.Textf("Moved “%s”", CleanName(edits[0].Name))
	case len(main) == 0:
		return diag.Textf("Rearranged the diagram")
	case len(main) == 1:
		return main[0].cleaned().summary()
	case every(OpGrant):
		return diag.Textf("Changed %d cells of the permission matrix", len(main))
	case every(OpAssign):
		return diag.Textf("Changed %d assignments", len(main))
	}
	return diag.Textf("%s, and %d more changes", main[0].cleaned().summary(), len(main)-1)
}

func (e Edit) summary() diag.Text {
	switch e.Op {
	case OpSetName:
		return diag.Textf("Renamed the policy to “%s”", e.To)
	case OpSetDescription:
		return diag.Textf("Changed the policy's description")
	case OpSetHierarchy:
		return diag.Textf("Changed the hierarchy kind to “%s”", Hierarchy(e.To).Text())
	case OpAdd:
		return diag.Textf("Added %s", e.subject())
	case OpRename:
		return diag.Textf("Renamed %s to “%s”", e.subject(), e.To)
	case OpRemove:
		return diag.Textf("Removed %s", e.subject())
	case OpDescribe:
		return diag.Textf("Changed the description of “%s”", e.Name)
	case OpSetObject:
		return diag.Textf("Changed the object “%s”", e.Name)
	case OpSetWildcards:
		return diag.Textf("Changed the rule of wildcards to “%s”", cmp.Or(e.To, string(wildcard.Exact)))
	case OpForget:
		return diag.Textf("Removed a note of what the import left out")
	case OpDuplicate:
		return diag.Textf("Duplicated “%s” as “%s”", e.Name, e.To)
	case OpMerge:
		merged := cmp.Or(e.To, e.Name)
		return diag.Textf("Merged %s into “%s”", diag.Names(without(united([]string{e.Name}, e.Roles), []string{merged})), merged)
	case OpExtract:
		return diag.Textf("Pulled what %s share into “%s”", diag.Names(united(e.Roles)), e.Name)
	}
	setText, clearText := e.switchSummaries()
	if e.On {
		return setText
	}
	return clearText
}

func (e Edit) switchSummaries() (on, off diag.Text) {
	switch {
	case e.Op == OpInherit:
		return diag.Textf("Made “%s” inherit “%s”", e.Name, e.To), diag.Textf("Removed the link from “%s” to “%s”", e.Name, e.To)
	case e.Op == OpGrant:
		return diag.Textf("Granted “%s” on “%s” to “%s”", e.Right, e.Object, e.Name), diag.Textf("Took “%s” on “%s” from “%s”", e.Right, e.Object, e.Name)
	case e.Op == OpInclude:
		return diag.Textf("Gave the permission “%s” to “%s”", e.To, e.Name), diag.Textf("Took the permission “%s” from “%s”", e.To, e.Name)
	case e.Op == OpAssign:
		return diag.Textf("Assigned the role “%s” to “%s”", e.To, e.Name), diag.Textf("Took the role “%s” from “%s”", e.To, e.Name)
	case e.Op == OpJoin:
		return diag.Textf("Put “%s” in the group “%s”", e.Name, e.To), diag.Textf("Took “%s” out of the group “%s”", e.Name, e.To)
	case e.Op == OpSetExternal:
		return diag.Textf("Made the group “%s” external", e.Name), diag.Textf("Left the group “%s” only its listed members", e.Name)
	case e.Op == OpSession:
		return diag.Textf("Declared the session set %s", diag.Names(e.Roles)), diag.Textf("Removed the session set %s", diag.Names(e.Roles))
	case e.Op == OpConstraint && e.Constraint != nil:
		return diag.Textf("Added a constraint: %s", e.Constraint.Text()), diag.Textf("Removed a constraint: %s", e.Constraint.Text())
	case e.Op == OpAssertion && e.Assertion != nil:
		return diag.Textf("Added an assertion: %s", e.Assertion.Text()), diag.Textf("Removed an assertion: %s", e.Assertion.Text())
	case e.Op == OpRequirement && e.Requirement != nil:
		return diag.Textf("Added an assertion: %s", e.Requirement.Text()), diag.Textf("Removed an assertion: %s", e.Requirement.Text())
	case e.Op == OpCopyRow:
		return diag.Textf("Added the permissions of “%s” to “%s”", e.Name, e.To), diag.Textf("Replaced the permissions of “%s” with those of “%s”", e.To, e.Name)
	}
	return diag.Textf("Changed nothing"), diag.Textf("Changed nothing")
}

// subject names what is added, renamed or removed.
func (e Edit) subject() diag.Text {
	switch e.Part {
	case PartRole:
		return diag.Textf("the role “%s”", e.Name)
	case PartUser:
		return diag.Textf("the user “%s”", e.Name)
	case PartGroup:
		return diag.Textf("the group “%s”", e.Name)
	case PartObject:
		return diag.Textf("the object “%s”", e.Name)
	case PartPermission:
		return diag.Textf("the permission “%s”", e.Name)
	}
	return diag.Textf("the right “%s”", e.Name)
}

// Text names the kind for people.
func (h Hierarchy) Text() diag.Text {
	switch h {
	case Flat:
		return diag.Textf("Flat")
	case StrictLeaf:
		return diag.Textf("Strict leaf")
	case Leaf:
		return diag.Textf("Leaf")
	case Covering:
		return diag.Textf("Covering")
	}
	return diag.Textf("Top-down")
}
