package formats_test

import (
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"rolewright/domain/diag"
	"rolewright/internal/formats"
)

// sample is a clean file of one format, in which NAME stands for a name.
type sample struct {
	text string
	// table is set for delimited text, and keywords lists the words in it whose case does not matter.
	table    bool
	keywords string
}

var samples = map[string]sample{
	"access pairs":       {"NAME,ledger\nNAME,budget\nbob,ledger\n", true, ""},
	"access list":        {"user,object,right\nNAME,ledger,read\nNAME,ledger,write\nbob,ledger,read\n", true, "user|object|right"},
	"role list":          {"role,object,right\nNAME,ledger,read\nboss,ledger,write\n", true, "role|object|right"},
	"matrix by columns":  {"area,action,NAME,boss\nloans,view,yes,x\nloans,edit,no,true\n", true, "area|action|yes|no|x|true"},
	"matrix by rows":     {"role,loans,books\nNAME,r,\nboss,crud,read\n", true, "role|r|crud|read"},
	"Casbin":             {"p,NAME,ledger,read\np,bob,ledger,write\ng,ann,NAME\n", true, "p|g"},
	"policy file":        {text: "version: 1\nobjects:\n  ledger: {}\nroles:\n  NAME:\n    grants: {ledger: [read]}\n"},
	"policy file (JSON)": {text: "{\n\"objects\": {\"ledger\": {}},\n\"roles\": {\"NAME\": {\"grants\": {\"ledger\": [\"read\"]}}}\n}\n"},
	"Keycloak":           {text: "{\n  \"realm\": \"shop\",\n  \"roles\": {\"realm\": [{\"name\": \"NAME\"}]},\n  \"users\": [{\"username\": \"ann\", \"enabled\": true, \"realmRoles\": [\"NAME\"]}]\n}\n"},
	"Kubernetes":         {text: "apiVersion: rbac.authorization.k8s.io/v1\nkind: ClusterRole\nmetadata: {name: NAME}\nrules: [{apiGroups: [''], resources: [pods], verbs: [get]}]\n---\n"},
}

func encodedAs(e encoding.Encoding) func(string, sample) string {
	return func(text string, _ sample) string {
		encoded, _ := e.NewEncoder().String(text)
		return encoded
	}
}

func replacing(old, with string) func(string, sample) string {
	return func(text string, _ sample) string { return strings.ReplaceAll(text, old, with) }
}

func below(head string) func(string, sample) string {
	return func(text string, _ sample) string { return head + text }
}

func TestEachWayOfSavingGivesTheSamePolicy(t *testing.T) {
	const russian, french = "Старший кассир", "Employé"
	for way, c := range map[string]struct {
		name      string
		save      func(string, sample) string
		tableOnly bool
	}{
		"byte-order mark":       {russian, below("\ufeff"), false},
		"UTF-16":                {russian, encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), false},
		"UTF-16, big-endian":    {russian, encodedAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)), false},
		"UTF-16 with no mark":   {russian, encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)), false},
		"Windows-1251":          {russian, encodedAs(charmap.Windows1251), false},
		"Windows-1252":          {french, encodedAs(charmap.Windows1252), false},
		"decomposed letters":    {french, func(text string, _ sample) string { return norm.NFD.String(text) }, false},
		"CRLF":                  {russian, replacing("\n", "\r\n"), false},
		"CR":                    {russian, replacing("\n", "\r"), false},
		"no last line end":      {russian, func(text string, _ sample) string { return strings.TrimSpace(text) }, false},
		"empty lines":           {russian, replacing("\n", "\n\n"), false},
		"comment lines":         {russian, func(text string, _ sample) string { return "# a, b\n" + strings.ReplaceAll(text, "\n", "\n# c; d\n") }, false},
		"semicolons":            {russian, replacing(",", ";"), true},
		"Excel's sep line":      {russian, func(text string, _ sample) string { return "sep=;\n" + strings.ReplaceAll(text, ",", ";") }, true},
		"tabs":                  {russian, replacing(",", "\t"), true},
		"spaces around cells":   {russian, replacing(",", " ,  "), true},
		"an empty last column":  {russian, replacing("\n", ",\n"), true},
		"rows of empty cells":   {russian, replacing("\n", "\n,,\n"), true},
		"a title":               {russian, below("Access review: spring\n\n"), true},
		"a title in a full row": {russian, below("Access review,,\n,,\n"), true},
		"quotes around each one": {russian, func(text string, _ sample) string {
			return regexp.MustCompile(`[^,\n]+`).ReplaceAllString(text, `"$0"`)
		}, true},
		"capitals": {russian, func(text string, s sample) string {
			return regexp.MustCompile(`\b(`+s.keywords+`)\b`).ReplaceAllStringFunc(text, strings.ToUpper)
		}, true},
		"a workbook": {russian, func(text string, _ sample) string { return workbook(t, text, nil) }, true},
	} {
		for format, s := range samples {
			// To Kubernetes and Keycloak, decomposed letters make another name.
			if c.tableOnly && !s.table || way == "decomposed letters" && (format == "Kubernetes" || format == "Keycloak") {
				continue
			}
			t.Run(way+"/"+format, func(t *testing.T) {
				clean := strings.ReplaceAll(s.text, "NAME", c.name)
				want := read(t, texts(clean))
				wantRemarks(t, want.Warnings)
				got, err := formats.Read(texts(c.save(clean, s)), formats.Options{})
				switch titled := strings.HasPrefix(way, "a title"); {
				case titled && format == "Casbin":
					wantRemarks(t, diag.From(err), ":1: this line is not a Casbin rule")
				case err != nil:
					t.Fatal(err)
				case !reflect.DeepEqual(got.Policy, want.Result.Policy):
					t.Errorf("got %+v\nwant %+v", got.Policy, want.Result.Policy)
				case titled && format == "access pairs":
					// With no header under it, a title might have been a rule.
					wantRemarks(t, got.Warnings, ":1: …title")
				case way == "spaces around cells" && format == "Casbin":
					wantRemarks(t, got.Warnings, ":1: Casbin cannot load")
				default:
					wantRemarks(t, got.Warnings)
				}
			})
		}
	}
}

func TestACasbinModelMayBeSavedInAnyWayToo(t *testing.T) {
	conf := "# roles\n" + strings.ReplaceAll(modelMatching("g(r.sub, p.sub) && \\\n r.obj == p.obj && r.act == p.act"), "\n", "\r\n")
	runImportCases(t, []importCase{{
		name: "UTF-16", users: "ann|doc|read",
		files: list("p, ann, doc, read", encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))(conf, sample{})),
	}})
}

func TestAnEncodingInDoubtIsReported(t *testing.T) {
	koi8 := encodedAs(charmap.KOI8R)("user,object,right\nКассир,a,read", sample{})
	runImportCases(t, []importCase{
		{name: "KOI8-R", files: list(koi8), users: "лБУУЙТ|a|read", warnings: list("1:2: …windows-1251…--encoding")},
		{name: "KOI8-R by name", files: list(koi8), options: formats.Options{Encoding: "koi8-r"}, users: "Кассир|a|read"},
		{name: "Korean", files: list("user,object,right\n\xc0\xf6\xb7\xf3,a,read"), users: "Ац·у|a|read", warnings: list("1:2: …--encoding")},
		{name: "damaged UTF-8", files: list("user,object,right\nКассир,a,read\nКа\xff,a,read"), refusal: list("1:3: …save the file as UTF-8")},
		{name: "a picture", files: list("GIF89a\x01\x00\x01\x00\x00\x00"), refusal: list("1:1: …not a text file")},
	})
}

func TestWhatCopyingBringsAlongIsPassedOver(t *testing.T) {
	const fence, name = "```", "senior\u00a0clerk"
	around := func(before, after string) func(string, sample) string {
		return func(text string, _ sample) string { return before + text + after }
	}
	for way, save := range map[string]func(string, sample) string{
		"a fence":              around(fence+"yaml\n", fence+"\n"),
		"a fence with no end":  around(fence+"\n", ""),
		"a fence in prose":     around("Here it is, as you asked:\n\n~~~ json\n", "~~~\n\nNote: apply it with\n"+fence+"sh\nkubectl apply\n"+fence+"\n"),
		"no-break spaces":      replacing(" ", "\u00a0"),
		"no-break indentation": replacing("\n  ", "\n\u00a0 "),
		"no-break after colon": replacing(": ", ":\u00a0"),
		"no-break after comma": replacing(", ", ",\u00a0"),
		"comments in JSON": func(text string, _ sample) string {
			if text[0] != '{' {
				return text
			}
			return "// a, \"b\n/* c\n{ */" + strings.ReplaceAll(text, ",\n", ", /* d */ // e\n")
		},
	} {
		for format, s := range samples {
			if s.table {
				continue
			}
			t.Run(way+"/"+format, func(t *testing.T) {
				clean := strings.ReplaceAll(s.text, "NAME", name)
				want, got := read(t, texts(clean)), read(t, texts(save(clean, s)))
				wantRemarks(t, got.Warnings)
				if !reflect.DeepEqual(got.Result.Policy, want.Result.Policy) || !strings.Contains(got.Result.Policy.Roles[0].Name, name) {
					t.Errorf("got %+v\nwant %+v", got.Result.Policy, want.Result.Policy)
				}
			})
		}
	}
	policy := samples["policy file"].text
	block := fence + "yaml\n" + policy + fence + "\n"
	runImportCases(t, []importCase{
		{name: "two fences", files: list(block + "or\n" + block), refusal: list("1:10: …second code fence")},
		{name: "a part outside", files: list(block + "users: {ann: {}}\n"), refusal: list("1:9: …outside the code fence")},
		{name: "only the last fence", files: list(policy + fence + "\n"), refusal: list("1:7: …code fence")},
		{name: "a mistake keeps its line", files: list("Prose\n" + fence + "\n" + policy + "colour: red\n" + fence), refusal: list("1:9:1: …colour")},
		{name: "a comment with no end", files: list("{\"roles\": {},\n/* a\n}"), refusal: list("1:2:1: …comment")},
	})
}
