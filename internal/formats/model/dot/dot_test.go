package dot

import (
	"errors"
	"io"
	"strings"
	"testing"

	"rolewright/domain/oohru"
)

func model(t *testing.T, def oohru.Definition) *oohru.Model {
	t.Helper()
	m, err := oohru.New(def)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestWrite(t *testing.T) {
	for _, c := range []struct {
		classes    []oohru.Class
		objects    []oohru.Object
		heirsAbove bool
		want       string
	}{
		{want: "rankdir=BT;"},
		{heirsAbove: true, want: "rankdir=TB;"},
		{classes: []oohru.Class{{Name: "parent"}, {Name: "heir", Parents: []string{"parent"}}}, want: `"heir" -> "parent";`},
		{classes: []oohru.Class{{Name: "k", Kind: oohru.RoleClass, Roles: []string{"a", "b"}}}, want: `"k" [label="k\nroles: a, b", fillcolor="#eef1fd"];`},
		{classes: []oohru.Class{{Name: "k", Methods: []string{"run"}}}, objects: []oohru.Object{{Name: "o", Class: "k"}}, want: `[label="k\nmethods: run\nobjects: o"];`},
		{classes: []oohru.Class{{Name: `"\N&lt;`}}, want: `"\"\\N&amp;lt;" [label="\"\\N&amp;lt;"];`},
		{classes: []oohru.Class{{Name: "k", Fields: strings.Fields("a b c d e f g h")}}, want: `fields: a, b, c, d, e, f, … (+2)"`},
		{classes: []oohru.Class{{Name: "k", Fields: []string{strings.Repeat("я", 61)}}}, want: "fields: " + strings.Repeat("я", 60) + `…"`},
	} {
		var out strings.Builder
		err := Write(&out, model(t, oohru.Definition{Classes: c.classes, Objects: c.objects}), c.heirsAbove)
		if err != nil || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s is not in %s (%v)", c.want, &out, err)
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	r, w := io.Pipe()
	r.CloseWithError(io.ErrShortWrite)
	if err := Write(w, model(t, oohru.Definition{}), false); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}
