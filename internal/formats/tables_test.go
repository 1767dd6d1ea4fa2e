package formats_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/formats"
)

func TestLists(t *testing.T) {
	const grants = "role,object,right\nclerk,ledger,read\nboss,ledger,write\n"
	runImportCases(t, []importCase{
		{name: "pairs", files: list("ann\tledger\nbob  budget"), users: "ann|ledger|use; bob|budget|use"},
		{name: "pairs with a header", files: list("user permission\nann ledger"), users: "ann|ledger|use"},
		{name: "pairs that begin with ones", files: list("1,1\n2,1\n3,1"), users: "1|1|use; 2|1|use; 3|1|use"},
		{name: "words above numbers", files: list("who what\n1 2\n2 3"), users: "1|2|use; 2|3|use", warnings: list("1:1: …title")},
		{name: "a header that is not known", files: list("staffer thing\na q\nb q\nc q\nd q\ne q"), users: "staffer|thing|use; a|q|use; b|q|use; c|q|use; d|q|use; e|q|use", warnings: list("1:1: …header or a title")},
		{name: "columns in any order", files: list("Action,Resource,Login\nread,ledger,ann"), users: "ann|ledger|read"},
		{name: "three columns with no header", files: list("ann,ledger,read\nbob,ledger,write"), users: "ann|ledger|read; bob|ledger|write", warnings: list("1:1: …no header")},
		{name: "joined files", files: list("user,object,right\nann,a,read\n\ufeffuser,object,right\nbob,b,read"), users: "ann|a|read; bob|b|read"},
		{name: "a comment after a pair", files: list("ann a # until May\nbob b\ncid c"), users: "ann|a|use; bob|b|use; cid|c|use"},
		{name: "a right that says no", files: list("user,object,right\nann,a,none"), users: "ann|a|none", warnings: list("1:2: “none”…name of a right")},
		{name: "two rights in a cell", files: list("user;object;right\nann;a;read, write"), users: "ann|a|read; ann|a|write"},
		{name: "a right with a comma", files: list("user;object;right\nann;a;sign, not seal"), users: "ann|a|sign, not seal", warnings: list("1:2: …its own row")},
		{name: "notes", files: list("user,object,right,comment\nann,a,read,since May"), users: "ann|a|read", warnings: list("1:1: …“comment”")},
		{name: "assignments", files: list("user,role\nann,clerk\nann,boss", grants), users: "ann|ledger|read; ann|ledger|write"},
		{name: "inheritance", files: list(grants, "role,inherits\nboss,clerk"), roles: "clerk|ledger|read; boss|ledger|read; boss|ledger|write"},
		{name: "a misspelt role", files: list(grants, "user,role\nann,clerk\nann,bos"), users: "ann|ledger|read", warnings: list("2:3: …“bos”")},
		{name: "a user called like the header", files: list("role,object,right\nrole,a,read", "user,role\nuser,role"), users: "user|a|read"},
		{name: "roles by --from", files: list("clerk,ledger,read"), options: formats.Options{From: "role-list"}, roles: "clerk|ledger|read"},

		{name: "a column that may narrow", files: list("user,object,right,expires\nann,a,read,2020"), refusal: list("1:1: …“expires”…may limit")},
		{name: "a denial", files: list("user,object,right,effect\nann,a,read,allow\nann,b,read,deny"), refusal: list("1:3: …no negative rights")},
		{name: "a short row", files: list(grants + "boss,ledger"), refusal: list("1:4: …is 2…3 columns")},
		{name: "a long row", files: list(grants + "boss,ledger,read,own"), refusal: list("1:4: …is 4…3 columns")},
		{name: "an open quote", files: list(grants + `boss,"ledger,read`), refusal: list("1:4: …never closed")},
		{name: "a cycle", files: list(grants, "role,inherits\nboss,clerk\nclerk,boss"), refusal: list("2:…cycle")},
		{name: "a header alone", files: list("user,object,right"), refusal: list("1: …no rows")},
		{name: "files that do not go together", files: list(grants, "p, ann, doc, read"), refusal: list("2: …cannot be read together")},
		{name: "prose", files: list("It was the best of the times that we had.\nAnd then it was over."), refusal: list("1:1: …not recognised")},
	})
}

func TestAnAccessListGivesOneRoleForEachSetAndNoRedundantGrant(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, sets := "user,object,right\n", map[int]bool{}
		var want []string
		for user, set := range rapid.SliceOfN(rapid.IntRange(1, 63), 1, 20).Draw(t, "sets") {
			sets[set] = true
			for bit := range 6 {
				if set>>bit&1 == 1 {
					line := fmt.Sprintf("u%d,o%d,r%d", user, bit/2, bit%2)
					text, want = text+line+"\n", append(want, strings.ReplaceAll(line, ",", "|"))
				}
			}
		}
		in := read(t, texts(text))
		wantLines(t, triples(in.Evaluator, rbac.PartUser), want)
		if roles := len(in.Result.Policy.Roles); roles != len(sets) {
			t.Fatalf("%d roles for %d sets", roles, len(sets))
		}
		if slices.ContainsFunc(in.Findings(), func(f rbac.Finding) bool { return strings.HasPrefix(f.Code, "redundant") }) {
			t.Fatal(in.Findings())
		}
	})
}

func TestMatrices(t *testing.T) {
	const bare = ",north,south\nalpha,x,\nbeta,x,x"
	runImportCases(t, []importCase{
		{name: "every yes", files: list("Permission,A,B,C,D,E,F,G,H\nopen,X,+,1,y,YES,True,Да,х"), roles: "A|open|use; B|open|use; C|open|use; D|open|use; E|open|use; F|open|use; G|open|use; H|open|use"},
		{name: "every no", files: list("Permission,A,B,C,D,E,F,G,H\nopen,✓,-,0,n,NO,False,Нет,✗"), roles: "A|open|use"},
		{name: "marks in German", files: list("Permission,A,B\nopen,Ja,Nein"), roles: "A|open|use"},
		{name: "an x among ticks", files: list("Permission,A,B\nopen,✓,x"), roles: "A|open|use", warnings: list("1:2: …cross")},
		{name: "lists and letters", files: list("Role,a,b,c\nA,\"Read, write\",rw-,x"), roles: "A|a|read; A|a|write; A|b|read; A|b|write; A|c|execute"},
		{name: "the action before the object", files: list("Action,Area,A,B\nview,loans,x,\nedit,loans,,x"), roles: "A|loans|view; B|loans|edit"},
		{name: "rights as columns", files: list("Role,Object,Read,Write\nA,loans,x,\nB,loans,x,x"), roles: "A|loans|Read; B|loans|Read; B|loans|Write"},
		{name: "two header rows", files: list("Role,loans,,books\n,read,write,read\nA,x,,x\nB,,x,"), roles: "A|loans|read; A|books|read; B|loans|write"},
		{name: "users as rows", files: list("User,loans,books\nann,R,\nbob,RW,R"), users: "ann|loans|read; bob|loans|read; bob|loans|write; bob|books|read"},
		{name: "an area named once", files: list("Area,Action,A\nloans,view,x\n,edit,x"), roles: "A|loans|view; A|loans|edit", warnings: list("1:3: …repeat")},
		{name: "Markdown", files: list("| Permission | A | B |\n|---|:-:|:-:|\n| open | ✓ | |"), roles: "A|open|use"},
		{name: "sums", files: list("Permission,A,B,Total\nopen,1,0,1\nTotal,1,0,1"), roles: "A|open|use", warnings: list("1:1: …“Total”", "1:3: …sums")},
		{name: "ragged rows", files: list("Permission,A,B\nopen,x\nshut,x,x,x"), roles: "A|open|use", warnings: list("1:2: …fewer cells", "1:3: …more cells")},
		{name: "a repeated row", files: list("Permission,A,B\nopen,x,\nopen,,x"), roles: "A|open|use", warnings: list("1:3: …line 2")},
		{name: "a guessed orientation", files: list(",north,south\nview a,x,\nedit a,x,x"), roles: "north|view a|use; north|edit a|use; south|edit a|use", warnings: list("1:1: …--roles-as rows")},
		{name: "an orientation that nothing tells", files: list(bare), refusal: list("1:1: …--roles-as rows")},
		{name: "a corner that names the columns", files: list("Role,Admin,Editor\npublish,x,\n"), roles: "Admin|publish|use", warnings: list("1:1: …taken to be the columns")},
		{name: "a corner that names the permissions across", files: list("Permission,publish\nAdmin,x\nEditor,\n"), roles: "Admin|publish|use", warnings: list("1:1: …taken to be the rows")},
		{name: "a given orientation", files: list(bare), options: formats.Options{RolesAs: "rows"}, roles: "alpha|north|use; beta|north|use; beta|south|use"},
		{name: "assignments beside it", files: list("Permission,A,B\nopen,x,", "user,role\nann,A"), users: "ann|open|use"},
		{name: "permissions at the right", files: list("B,A,Permission\n✓,✓,open\n✓,✗,shut"), roles: "B|open|use; A|open|use; B|shut|use"},
		{name: "roles at the right", files: list("loans,books,role\n,R,A\nRU,CRUD,B"), roles: "A|books|read; B|loans|read; B|loans|update; B|books|create; B|books|read; B|books|update; B|books|delete"},
	})
}

func TestAQualifiedCellIsNeverAGrant(t *testing.T) {
	var cases []importCase
	for _, cell := range list("own", "1 (self only)", "Yes*", "x?", "R (own)", "read own", "read if assigned", "read-own", "not read", "только свои", "да, частично", "2") {
		cases = append(cases, importCase{
			name: cell, files: list("Role,a,b\nA,read,read\nB,read,\"" + cell + `"`),
			roles: "A|a|read; A|b|read; B|a|read", warnings: list("1:3: “" + cell + "”…grants nothing"),
		})
	}
	runImportCases(t, cases)
}
