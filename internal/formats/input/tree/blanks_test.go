package tree

import (
	"strings"
	"testing"
)

// In these texts "_" is a no-break space.
func TestOnlyNoBreakSpacesBetweenTokensAreReplaced(t *testing.T) {
	for text, want := range map[string]string{
		"a:\n__b:_[c_d,_e]_#_f":              "a:\n  b: [c_d, e] #_f",
		"a:\n-_kind:_User\n__name:_\"x:_y\"": "a:\n- kind: User\n  name: \"x:_y\"",
		"a:_{b_: c,_d:_'e_''_f'}":            "a: {b : c, d: 'e_''_f'}",
		"a:_&x_b\nc:_*x_":                    "a: &x b\nc: *x ",
		"a:_|\n__it's_so\nb:_c":              "a: |\n  it's_so\nb: c",
		"a: |\n  _b:_c\n":                    "",
		"name: Plan:_one, shop_#1":           "",
		"Plan:_one: [a:_b]":                  "",
		"name: _admin\nkind: admin_":         "",
		"a: \"b\n _c\"":                      "",
	} {
		if want == "" {
			want = text
		}
		if got := strings.ReplaceAll(string(plainYAML([]byte(strings.ReplaceAll(text, "_", noBreak)))), noBreak, "_"); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestAFenceOrACommentWithinAValueStays(t *testing.T) {
	const value = "```yaml\nroles: {}\n```\n"
	if blocks, _ := fencedDocuments([]byte("description: |\n  " + strings.ReplaceAll(value, "\n", "\n  "))); blocks != nil {
		t.Errorf("found %v", blocks)
	}
	const text = `{"a\"": "http://b/*c*/#d"}`
	if got := string(plainJSON([]byte(text + "//é"))); got != text+"   " {
		t.Errorf("got %q", got)
	}
}

func FuzzPlainYAMLChangesOnlySpaces(f *testing.F) {
	f.Add("a:\u00a0[b, {c: \u00a0d}]\n- |\n\u00a0e")
	f.Add("a: \u00a0")
	f.Fuzz(func(t *testing.T, text string) {
		if got := plainYAML([]byte(text)); string(plainSpaces(got)) != string(plainSpaces([]byte(text))) {
			t.Errorf("%q became %q", text, got)
		}
	})
}
