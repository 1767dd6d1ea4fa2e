package verify_test

import (
	"slices"

	"pgregory.net/rapid"

	"rolewright/domain/oohru"
)

// damage spoils a definition in one way, and reports whether there was anything to spoil.
type damage func(*rapid.T, *oohru.Definition) bool

// anyOf draws one of the items that suit, or returns nil.
func anyOf[T any](t *rapid.T, list []T, suits func(T) bool) *T {
	var places []int
	for i, item := range list {
		if suits(item) {
			places = append(places, i)
		}
	}
	if len(places) == 0 {
		return nil
	}
	return &list[rapid.SampledFrom(places).Draw(t, "place")]
}

func ofKind(kind oohru.ClassKind) func(oohru.Class) bool {
	return func(k oohru.Class) bool { return k.Kind == kind }
}

func anything[T any](T) bool { return true }

// dropOne leaves the list itself alone, since the derivation shares it.
func dropOne[T any](t *rapid.T, list []T) []T {
	i := rapid.IntRange(0, len(list)-1).Draw(t, "index")
	return slices.Concat(list[:i], list[i+1:])
}

// toggle puts a right that the member can hold into a cell, or takes it out.
func toggle(t *rapid.T, def *oohru.Definition, owner oohru.Class, matrix []oohru.Cell, row string) []oohru.Cell {
	member, right := rapid.SampledFrom(slices.Concat(owner.Fields, owner.Methods)).Draw(t, "member"), oohru.Call
	if slices.Contains(owner.Fields, member) {
		def.Rights = append(slices.Clone(def.Rights), "forged")
		right = *anyOf(t, def.Rights, func(r string) bool { return r != oohru.Call })
	}
	matrix = slices.Clone(matrix)
	i := slices.IndexFunc(matrix, func(c oohru.Cell) bool { return c.Row == row && c.Member == member })
	switch {
	case i < 0:
		return append(matrix, oohru.Cell{Row: row, Member: member, Rights: []string{right}})
	case slices.Contains(matrix[i].Rights, right):
		matrix[i].Rights = slices.DeleteFunc(slices.Clone(matrix[i].Rights), func(r string) bool { return r == right })
	default:
		matrix[i].Rights = append(slices.Clone(matrix[i].Rights), right)
	}
	return matrix
}

func anyRow(t *rapid.T, def *oohru.Definition) string {
	if rapid.Bool().Draw(t, "object") {
		return anyOf(t, def.Objects, anything).Name
	}
	return anyOf(t, def.Classes, anything).Name
}

func commandWhere(t *rapid.T, def *oohru.Definition, suits func(oohru.Command) bool, change func(*oohru.Command)) bool {
	c := anyOf(t, def.Commands, suits)
	if c != nil {
		change(c)
	}
	return c != nil
}

func hasTests(c oohru.Command) bool { return len(c.If) > 0 }
func creates(c oohru.Command) bool  { return c.Creates("o_c") }

var damages = map[string]damage{
	"a role's cell changed": func(t *rapid.T, def *oohru.Definition) bool {
		k := anyOf(t, def.Classes, ofKind(oohru.ResourceClass))
		k.Matrix = toggle(t, def, *k, k.Matrix, anyOf(t, def.Classes, ofKind(oohru.RoleClass)).Name)
		return true
	},
	"any cell of a class changed": func(t *rapid.T, def *oohru.Definition) bool {
		k := anyOf(t, def.Classes, anything)
		k.Matrix = toggle(t, def, *k, k.Matrix, anyRow(t, def))
		return true
	},
	"any cell of one object changed": func(t *rapid.T, def *oohru.Definition) bool {
		o := anyOf(t, def.Objects, anything)
		k := anyOf(t, def.Classes, func(k oohru.Class) bool { return k.Name == o.Class })
		o.OwnMatrix, o.Matrix = true, toggle(t, def, *k, k.Matrix, anyRow(t, def))
		return true
	},
	"a class's cell hidden behind its objects' own": func(t *rapid.T, def *oohru.Definition) bool {
		k := anyOf(t, def.Classes, ofKind(oohru.ResourceClass))
		for i, o := range def.Objects {
			if o.Class == k.Name {
				def.Objects[i].OwnMatrix, def.Objects[i].Matrix = true, k.Matrix
			}
		}
		k.Matrix = toggle(t, def, *k, k.Matrix, "k_U")
		return true
	},
	"an admission changed": func(t *rapid.T, def *oohru.Definition) bool {
		k, user := anyOf(t, def.Classes, ofKind(oohru.RoleClass)), anyOf(t, def.Objects, func(o oohru.Object) bool { return o.Class == "k_U" })
		if user != nil {
			k.Matrix = toggle(t, def, *k, k.Matrix, user.Name)
		}
		return user != nil
	},
	"a parent link removed": func(t *rapid.T, def *oohru.Definition) bool {
		k := anyOf(t, def.Classes, func(k oohru.Class) bool { return len(k.Parents) > 0 })
		if k != nil {
			k.Parents = dropOne(t, k.Parents)
		}
		return k != nil
	},
	"a parent link added": func(t *rapid.T, def *oohru.Definition) bool {
		k, parent := anyOf(t, def.Classes, anything), anyOf(t, def.Classes, anything)
		k.Parents = append(slices.Clone(k.Parents), parent.Name)
		_, err := oohru.New(*def)
		return err == nil
	},
	"a ready-made session": func(t *rapid.T, def *oohru.Definition) bool {
		k := anyOf(t, def.Classes, func(k oohru.Class) bool { return k.Kind == oohru.RoleClass || k.Kind == oohru.SessionsClass })
		def.Objects = append(def.Objects, oohru.Object{Name: "intruder", Class: k.Name})
		return true
	},
	"an object doubled": func(t *rapid.T, def *oohru.Definition) bool {
		twin := *anyOf(t, def.Objects, anything)
		twin.Name = "twin"
		def.Objects = append(def.Objects, twin)
		return true
	},
	"an object removed": func(t *rapid.T, def *oohru.Definition) bool {
		def.Objects = dropOne(t, def.Objects)
		_, err := oohru.New(*def)
		return err == nil
	},
	"a class added": func(t *rapid.T, def *oohru.Definition) bool {
		k := anyOf(t, def.Classes, func(k oohru.Class) bool { return k.Kind != oohru.ResourceClass })
		def.Classes = append(def.Classes, oohru.Class{Name: "extra", Kind: k.Kind, Methods: k.Methods})
		return true
	},
	"a test removed": func(t *rapid.T, def *oohru.Definition) bool {
		return commandWhere(t, def, hasTests, func(c *oohru.Command) { c.If = dropOne(t, c.If) })
	},
	"a test turned to another class": func(t *rapid.T, def *oohru.Definition) bool {
		other := anyOf(t, def.Classes, ofKind(oohru.RoleClass)).Name
		suits := func(c oohru.Command) bool {
			return len(c.If) > 0 && c.If[0].Empty == "" && c.If[len(c.If)-1].Target != other
		}
		return commandWhere(t, def, suits, func(c *oohru.Command) { c.If[len(c.If)-1].Target = other })
	},
	"an operator removed": func(t *rapid.T, def *oohru.Definition) bool {
		return commandWhere(t, def, anything, func(c *oohru.Command) { c.Then = dropOne(t, c.Then) })
	},
	"a grant slipped in": func(t *rapid.T, def *oohru.Definition) bool {
		target := anyOf(t, def.Classes, ofKind(oohru.RoleClass)).Name
		return commandWhere(t, def, anything, func(c *oohru.Command) {
			c.Then = append(c.Then, oohru.Operator{Op: oohru.Grant, Target: target, Row: c.Params[0].Name, Member: "user"})
		})
	},
	"heirs granted before their parents": func(t *rapid.T, def *oohru.Definition) bool {
		suits := func(c oohru.Command) bool { return creates(c) && len(c.If) == 1 && len(c.Then) > 3 }
		return commandWhere(t, def, suits, func(c *oohru.Command) { slices.Reverse(c.Then[2:]) })
	},
	"a session's command removed": func(t *rapid.T, def *oohru.Definition) bool {
		c := anyOf(t, def.Commands, func(c oohru.Command) bool { return hasTests(c) && c.If[0].Empty == "" })
		if c != nil {
			name := c.Name
			def.Commands = slices.DeleteFunc(def.Commands, func(c oohru.Command) bool { return c.Name == name })
		}
		return c != nil
	},
	"an extra command": func(t *rapid.T, def *oohru.Definition) bool {
		k := anyOf(t, def.Classes, anything).Name
		def.Commands = append(def.Commands, oohru.Command{
			Name: "StartSession_quietly", Params: []oohru.Param{{Name: "x", Class: k}}, Then: []oohru.Operator{{Op: oohru.Create, Object: "x", Class: k}},
		})
		return true
	},
}
