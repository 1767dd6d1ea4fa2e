package formats_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"rolewright/internal/formats"
)

// page writes rows of comma-separated cells as Markdown tables. A line with no comma is prose or a heading.
func page(text string) string {
	var out strings.Builder
	inTable := false
	for line := range strings.SplitSeq(text, "\n") {
		if !strings.Contains(line, ",") {
			out.WriteString(line + "\n")
			inTable = false
			continue
		}
		out.WriteString("| " + strings.ReplaceAll(line, ",", " | ") + " |\n")
		if !inTable {
			out.WriteString(strings.Repeat("|---", strings.Count(line, ",")+1) + "|\n")
		}
		inTable = true
	}
	return out.String()
}

const (
	shopGrants = "role,object,right\nclerk,orders,write\nauditor,ledger,read\n"
	viewOrders = "Permission,Clerk,Manager\nview orders,yes,yes\n"
	bothView   = "Clerk|view orders|use; Manager|view orders|use"
)

func TestSeveralTablesInOneFile(t *testing.T) {
	const byHeading = "Clerk|Orders|view; Manager|Orders|view; Manager|Orders|edit; Manager|Payroll|view"
	runImportCases(t, []importCase{
		{name: "roles in another order", files: list(viewOrders + "Permission,Manager,Clerk\nedit stock,yes,no"), roles: bothView + "; Manager|edit stock|use"},
		{name: "names that may be no roles, after a gap", files: list(viewOrders + "\nStore,north,south,west\ncount stock,no,no,yes\nmove stock,no,no,no"), roles: bothView, warnings: list("1:4: …left out")},
		{name: "other roles with no gap", files: list(viewOrders + "Permission,Picker,Driver\ncount stock,yes,no"), roles: bothView + "; Picker|count stock|use"},
		{name: "a list under a matrix", files: list(viewOrders + "\nUser,Role\nann,Clerk"), users: "ann|view orders|use"},
		{name: "a list under a list", files: list(shopGrants + "\nuser,role\nann,clerk\n\nrole,inherits\nclerk,auditor"), users: "ann|orders|write; ann|ledger|read"},
		{name: "a matrix under a list", files: list("user,role\nann,Clerk\n\n" + viewOrders), users: "ann|view orders|use"},
		{name: "joined lists with their columns in another order", files: list(shopGrants + "object,role,right\nstock,clerk,read"), roles: "clerk|orders|write; auditor|ledger|read; clerk|stock|read"},
		{name: "titles that name the objects", files: list("Orders\nAction,Clerk,Manager\nview,x,x\nedit,,x\n\nPayroll\nAction,Clerk,Manager\nview,,x"), roles: byHeading},
		{name: "corners that name the objects", files: list("Orders,Clerk,Manager\nview,x,x\nedit,,x\nPayroll,Clerk,Manager\nview,,x"), roles: byHeading},
		{name: "headings that name the objects", files: list(page("## 1. Orders\nAction,Clerk,Manager\nview,x,x\nedit,,x\n## 2. Payroll\nAction,Manager,Clerk\nview,x,")), roles: byHeading},
		{name: "headings over rights as columns", files: list(page("## Orders\nRole,view,edit\nClerk,x,\nManager,x,x\n## Payroll\nRole,view,edit\nManager,x,")), roles: byHeading},
		{name: "sheets that name the objects", roles: byHeading, files: list(workbook(t, "Action,Clerk,Manager\nview,x,x\nedit,,x", func(b *excelize.File) error {
			_, err := b.NewSheet("Payroll")
			return errors.Join(err, b.SetSheetName("Sheet1", "Orders"), b.SetSheetRow("Payroll", "A1", &[]any{"Action", "Clerk", "Manager"}), b.SetSheetRow("Payroll", "A2", &[]any{"view", "", "x"}))
		}))},
		{name: "a later table with a role called Admin", files: list(viewOrders + "\nPermission,Admin,Driver\ncount stock,yes,no"), roles: bothView + "; Admin|count stock|use"},
		{
			name: "a table for each role", files: list(page("## Clerk\nResource,read,write\norders,x,\n## Role: Store manager\nResource,read,write\norders,x,x")),
			roles: "Clerk|orders|read; Store manager|orders|read; Store manager|orders|write", warnings: list("1:2: …the role “Clerk”", "1:6: …the role “Store manager”"),
		},
		{
			name: "a glossary of roles has no users", files: list(page("Role key,Name,Duty\nClerk,Front desk,Takes the orders of the day\n\nRole,Typical users\nClerk,Trainees\n\n" + viewOrders)),
			roles: bothView, warnings: list("1:1: …left out", "1:5: …left out"),
		},
		{name: "a legend", files: list("Permission,Clerk,Manager\nview orders,Y,Y\nedit orders,N,N\n\nLegend\nY,Allowed\nN,Denied"), roles: bothView, warnings: list("1:5: …left out")},
		{name: "tables about something else", roles: bothView, warnings: list("1:9: …left out", "1:1: …left out", "1:13: …left out"), files: list(page(
			"Option,Default,Required\nport,80,yes\n\n" + viewOrders + "\nFeature,Free,Pro\nbackups,no,yes\n\nRole,Description\nClerk,Takes orders"))},
		{name: "an access list beside roles", files: list(shopGrants, "user,role\nann,clerk", "user,object,right\nann,safe,open"), users: "ann|orders|write; ann|safe|open"},
		{name: "users against known roles", files: list(shopGrants, "User,clerk,auditor\nann,x,\nbob,,x"), users: "ann|orders|write; bob|ledger|read"},
		{name: "bare pairs with known roles", files: list(shopGrants, "ann,clerk\nbob,auditor"), users: "ann|orders|write; bob|ledger|read", warnings: list("2:1: …user and role")},
	})
}

func TestMarkdownPages(t *testing.T) {
	runImportCases(t, []importCase{
		{name: "code and comments", roles: bothView, files: list("```\n" + page("Permission,Clerk\nsteal,yes") + "```\n<!--\n" + page("Permission,Clerk\nrob,yes") + "-->\n" + page(viewOrders))},
		{name: "a comment in the corner", roles: bothView, files: list("<!-- what --> | Clerk | Manager\n--- | --- | ---\n<!-- a | b | c -->\nview orders | ✓ | ✓"), warnings: list("taken to be the columns")},
		{name: "a picture before rights", roles: "Clerk|orders|view; Manager|orders|edit", files: list(page("Module,Clerk,Manager\norders,👁️ View only,✏️ Edit\nstock,❌,⚠️ Edit")), warnings: list("“⚠️ Edit”…grants nothing")},
		{name: "rows under rows", roles: "Clerk|Orders|use; Clerk|Orders/list|use; Manager|Stock/list|use", files: list(page("Feature,Clerk,Manager\n**Orders**,✓,\n- list,✓,\n**Stock**,,\n↳ list,,✓"))},
		{name: "no-break spaces", roles: bothView, files: list(page("Permission,Clerk,Manager\nview\u00a0orders,yes,no\n\nPermission,Manager\nview&nbsp;orders,yes"))},
		{name: "CSV in a code fence", roles: bothView, files: list("```csv\n" + viewOrders + "edit orders,own,\n```\n"), warnings: list("1:4: “own”")},
		{name: "links and tags", roles: bothView, files: list(page("Permission,[Clerk](a.md),<b>_Manager_</b>\n[view<br>orders][1],![yes](y.png),<span title=\"a\">&#10003;</span>"))},
		{name: "no outer bars", roles: bothView, files: list("Permission | Clerk | Manager\n--- | --- | ---\nview orders | ✅ Yes | ✔️")},
		{name: "signs that are text", roles: "Clerk|a|b_c_ *d*|use; Clerk|orders:*|use; Clerk|a:x:b|use", files: list(page("Permission,Clerk\n`a\\|b_c_ *d*`,x\norders:*,x\na:x:b,x"))},
		{name: "a footnote on a name", roles: bothView, warnings: list("1:3: …“view orders”"), files: list(page("Permission,Clerk,Manager\nview orders<sup>2</sup>,yes,yes"))},
		{name: "a footnote on a mark", roles: bothView, warnings: list("1:4: “✓ [1]”…grants nothing"), files: list(page(viewOrders + "edit orders,✓[^1],✗[^2]"))},
		{name: "a struck-out mark", roles: bothView, warnings: list("“~~yes~~”", "“<s>yes</s>”"), files: list(page(viewOrders + "edit orders,~~yes~~,<s>yes</s>"))},
		{name: "a list on several lines", roles: "clerk|view orders|use; clerk|edit orders|use", files: list(page("Role,Permissions\nclerk,- view orders<br>- edit orders"))},
		{name: "a row that fell out", roles: bothView, warnings: list("1:5: …in no table"), files: list(page(viewOrders+"Also:") + "| edit orders | yes | yes |")},
		{name: "HTML", roles: "Clerk|orders|read; Manager|orders|write; Manager|orders|read", files: list(`<table><tr><th rowspan=2>Resource<th colspan=2>Clerk<th colspan=2>Manager
<tr><th>read<th>write<th>read<th>write</tr><tr><td><code>orders</code></td><td>✓</td><td></td><td colspan="2">✓</td></tr></table>`)},
		{name: "a table in a policy's description", roles: "a|b|c", files: list("description: |\n  | a | b |\n  |---|---|\nobjects: {b: {}}\nroles: {a: {grants: {b: [c]}}}")},
	})
}

func TestShapesOfOneTable(t *testing.T) {
	const ann = "ann|orders|write"
	runImportCases(t, []importCase{
		{name: "rights over roles", files: list(",read,,write,\nResource,Clerk,Manager,Clerk,Manager\norders,x,x,,x"), roles: "Clerk|orders|read; Manager|orders|read; Manager|orders|write"},
		{name: "a caption over roles", files: list("Permission,Roles,\n,Clerk,Manager\nview orders,x,x"), roles: bothView},
		{name: "groups over roles", files: list(",Shop,,Office\nPermission,Clerk,Manager,Auditor\nview orders,x,x,"), roles: bothView},
		{name: "letters under roles", files: list(",Clerk,,Manager,\n,R,W,R,W\norders,x,,,x\nstock,,,,"), roles: "Clerk|orders|R; Manager|orders|W", warnings: list("taken to be the columns")},
		{name: "roles called like rights", files: list("Repository action,Read,Write,Admin\nPush code,,X,X"), roles: "Write|Push code|use; Admin|Push code|use"},
		{name: "the same under the title Role", files: list("Role,Read,Write,Admin\nPush code,,X,X\nDelete it,,,X"), roles: "Write|Push code|use; Admin|Push code|use; Admin|Delete it|use", warnings: list("taken to be the columns")},
		{name: "a role called User", files: list("Feature,User,Admin\norders,1,1\nstock,0,1"), roles: "User|orders|use; Admin|orders|use; Admin|stock|use"},
		{name: "sections with notes", files: list("Permission,Clerk,Notes\norders,,the till\nview,x,\nstock,,the store\nview,no,"), roles: "Clerk|orders|view", warnings: list("“Notes”")},
		{name: "two header rows with any corner", files: list(",Clerk,,Manager,\nWhere,read,write,read,write\norders,x,,,x"), roles: "Clerk|orders|read; Manager|orders|write", warnings: list("taken to be the columns")},
		{name: "a permission to deny", files: list("Role,Deny bookings,Take bookings\nClerk,x,"), roles: "Clerk|Deny bookings|use"},
		{name: "scopes", files: list("Role,Scopes\nclerk,\"a:read, a:write\"\nguest,None (for now)"), roles: "clerk|a:read|use; clerk|a:write|use"},
		{name: "the least role", files: list("Permission,Minimum role\nedit,Editor\npay,Admin"), roles: "Editor|edit|use; Admin|pay|use", warnings: list("which roles are above")},
		{name: "a role called User among ones", files: list("Resource,Action,Manager,User\norders,view,1,1\norders,edit,1,0"), roles: "Manager|orders|view; Manager|orders|edit; User|orders|view"},
		{name: "pairs that begin with admin", files: list("admin,page\nadmin,search"), users: "admin|page|use; admin|search|use"},
		{name: "pairs that end with admin", files: list("ann,admin\nbob,admin"), users: "ann|admin|use; bob|admin|use"},
		{name: "permissions called like titles", files: list("Role,Documents,Report\nClerk,✓,\nManager,,✓"), roles: "Clerk|Documents|use; Manager|Report|use"},
		{name: "an action called admin that nobody has", files: list("Resource,Action,Admin,Clerk\nreports,view,x,\nreports,admin,,\nstock,view,,x"), roles: "Admin|reports|view; Clerk|stock|view"},
		{name: "a role that has nothing", files: list("Resource,Action,User,Admin\norders,edit,,x"), roles: "Admin|orders|edit"},
		{name: "a module called admin", files: list("Action,Module,Clerk\nview,admin,x\nedit,admin,"), roles: "Clerk|admin|view"},
		{name: "a section called Admin", files: list("Permission,Clerk\nOrders,\nview,no\nAdmin,\nview,yes"), roles: "Clerk|Admin|view"},
		{name: "owner, group and others", files: list("File,User,Group,Other\na,rw,r,-\nb,rw,-,-"), roles: "User|a|read; User|a|write; Group|a|read; User|b|read; User|b|write", warnings: list("taken to be the columns")},
		{name: "the title Role access", files: list("Path,Method,Role access\n/a,GET,admin\n/b,GET,staff"), roles: "admin|/a|GET; staff|/b|GET"},
		{name: "rights that run on", files: list("role,resource,rights\nclerk,orders,read,write"), roles: "clerk|orders|read; clerk|orders|write"},
		{name: "a folder for nobody", files: list("Folder;User\na;ann\nb;\nc;ann"), users: "ann|a|use; ann|c|use", warnings: list("1:3: …lacks a name")},
		{name: "an empty list repeats nothing", files: list("Privileges,Parent,Role\nsign,clerk,boss\n,,clerk"), roles: "boss|sign|use"},
		{name: "a group of permissions", files: list("Group,Permission,Clerk,Manager\nsales,view,x,x"), roles: "Clerk|sales|view; Manager|sales|view", warnings: list("taken to be the columns")},
		{name: "an unknown column that tells rows apart", files: list("Module,Thing,Action,Clerk\nsales,cart,view,x\nsales,till,view,"), roles: "Clerk|sales/cart|view"},
		{name: "a permission that nobody has", files: list("Permission,Clerk,Manager\nclose books,,\nview orders,x,x"), roles: bothView},
		{name: "a right that nobody has in a section", files: list("Permission,Clerk\norders,\nview,x\npurge,\ndelete,\nedit,x\nstock,\npurge,x"), roles: "Clerk|orders|view; Clerk|orders|edit; Clerk|stock|purge", warnings: list("…sections")},
		{name: "several roles in a row", files: list("Role,Object,Read\n\"Clerk, Manager\",orders,x"), roles: "Clerk|orders|Read; Manager|orders|Read"},
		{name: "full access", files: list("Module,Clerk,Manager\norders,Read only,Full\nstock,No access,Write"), roles: "Clerk|orders|read; Manager|orders|read; Manager|orders|write; Manager|orders|full; Manager|stock|write", warnings: list("“Full”")},
		{name: "a word that is not known", files: list("Module,Clerk,Manager\norders,view,edit\nstock,secret,view"), roles: "Clerk|orders|view; Manager|orders|edit; Manager|stock|view", warnings: list("“secret”…grants nothing")},
		{name: "a rule for no group", files: list("model,group,perm_read\na,clerk,1\nb,,1\nc,clerk,1"), roles: "clerk|a|perm_read; clerk|c|perm_read", warnings: list("1:3: …lacks a name")},
		{name: "levels in a list", files: list("role,resource,access\nclerk,orders,RW\nclerk,payroll,No access"), roles: "clerk|orders|read; clerk|orders|write"},
		{name: "a yes or no in each row", files: list("role,permission,allowed\nclerk,a,true\nclerk,b,false"), roles: "clerk|a|use", warnings: list("1:3: …not in force")},
		{name: "the roles of each permission", files: list("Permission,Roles\nview orders,\"Clerk, Manager\"\nclose books,"), roles: bothView},
		{name: "permissions with spaces between", files: list("role,permissions\nclerk,orders:read orders:write"), roles: "clerk|orders:read|use; clerk|orders:write|use"},
		{name: "commas within names", files: list("role,permissions\nclerk,\"add, edit orders; view stock\""), roles: "clerk|add, edit orders|use; clerk|view stock|use"},
		{name: "a line break in a cell", files: list("role,permissions\nclerk,\"view orders\nview stock\""), roles: "clerk|view orders|use; clerk|view stock|use"},
		{name: "permissions in further cells", files: list("user,permissions\nann,a,b\nbob"), users: "ann|a|use; ann|b|use"},
		{name: "a parent that is not defined", files: list("Role,Parent,Permissions\nboss,staff,sign\nclerk,-,file"), roles: "boss|sign|use; clerk|file|use", warnings: list("1:2: …“staff”")},
		{name: "a parent that is defined later", files: list("Role,Parent,Permissions\nboss,clerk,sign\nclerk,,file"), roles: "boss|sign|use; boss|file|use; clerk|file|use"},
		{name: "a retired role", files: list("Void/Retire,Role name,Privileges\nfalse,a,p;q\ntrue,b,r"), roles: "a|p|use; a|q|use", warnings: list("1:3: …not in force")},
		{name: "numbered roles", files: list(shopGrants, "User,Role 1,Role 2\nann,clerk,\nbob,,auditor"), users: ann + "; bob|ledger|read"},
		{
			name: "a directory", users: ann, warnings: list("“First name”", "“Email”", "“Department”", "“MFA”", "2:3: …“Suspended”…not in force"),
			files: list(shopGrants, "First name,Username,Email,Department,MFA,Status,Groups\nAnn,ann,a@x.org,Sales,true,Active,clerk\nBob,bob,b@x.org,Sales,true,Suspended,clerk"),
		},
		{name: "in Russian", files: list("Название роли;Полномочия;Родительская роль\nкассир;\"касса, отчёт\";\nстарший;возврат;кассир", "ФИО;Роли\nАнна;старший"), users: "Анна|касса|use; Анна|отчёт|use; Анна|возврат|use"},
		{name: "quoted and guarded names", files: list("user,object,right\n\"#42\",a,read\n'=1+1,'-b,read\n#43,a,read"), users: "#42|a|read; =1+1|-b|read"},
		{name: "a user's role beside each access", files: list("user,role,permission\nann,clerk,a\nbob,clerk,b"), users: "ann|a|use; bob|b|use", warnings: list("“role”")},
	})
}

func TestAnUnsureGuessAsks(t *testing.T) {
	var cases []importCase
	for text, question := range map[string]string{
		"Permission,A,B\nopen,Y,X\nshut,X,Y":                                                     "what “X” means",
		"Permission,A,B\nopen,●,○\nshut,●,●":                                                     "what “○” means",
		"Module,A,B\norders,1,2\nstock,0,1":                                                      "what “1” means",
		"Task,Clerk,Manager\nplan,R,A\nbuild,R,I\nship,R,R":                                      "what “R” means",
		"Module,Clerk,Manager\norders,lvl1,lvl2":                                                 "most cells are not understood",
		"Permission,A,B\nopen,,❌\nshut,,":                                                        "no cell says yes",
		"Resource,Read,Write\norders,x,":                                                         "--roles-as",
		"Module,Action,Scope,Clerk\norders,view,own,x":                                           "“Scope”…may limit",
		"Role,Read,Org Scope\nClerk,x,Own org only":                                              "“Org Scope”…may limit",
		"Role,Action,Access,Post\nClerk,edit,Own,✓\nBoss,edit,\"Own, Any\",✓":                    "“Access”…may limit",
		"Role,Table,Read,Reach\nClerk,orders,x,own\nBoss,orders,x,all":                           "“Reach”…may limit",
		"Role,Table,Read,Notes\nClerk,orders,x,Own rows only":                                    "“Own rows only” under “Notes”",
		"Path,Method,Guest,Auth,Admin\n/a,GET,no,yes,yes":                                        "“Auth”…may limit",
		"Role,Permissions,Denied permissions\nClerk,edit,pay":                                    "“Denied permissions” may list what is forbidden",
		"Role,Permissions,Removed permissions\nClerk,view,pay":                                   "“Removed permissions” may list",
		"Restricted from,Clerk,Manager\npay,x,":                                                  "“Restricted from” may list",
		"Role,Object,No access,Read\nClerk,orders,x,":                                            "“No access” may list",
		"Role,Cannot delete,Can export\nClerk,x,x":                                               "“Cannot delete” may list",
		page("`X` = no access\n\nPage,Clerk,Manager\npay,X,"):                                    "explains “X” as “no access”",
		page("Page,Clerk,Manager\npay,R,W\n\n- **R**: Restricted to their team"):                 "explains “R” as “Restricted to their team”",
		"Page,Clerk,Manager\npay,x,\nview,x,x\n\nLegend\nx,Denied":                               "explains “x” as “Denied”",
		"Role,Permissions,Read\nClerk,\"a:b, a:c\",x":                                            "under “Permissions” is taken for one name",
		"Permission,Clerk;Manager,Owner\npay,x,x":                                                "“Clerk;Manager” looks like a list",
		page("Role,view,pay\nClerk*,yes,no\n\n*Own shop only"):                                   "the one on “Clerk”",
		page("Action,Clerk¹,Manager\npay,yes,yes"):                                               "the one on “Clerk”",
		page("Action,Guest,User,Admin\nview,✅,✅,✅\npay,401,403,200\nedit,401,403,200"):           "most cells are not understood",
		page(",create,read\ninvoices,x,x\norders,,x\nstock,,x\nrole list,,x"):                    "the roles are taken to be the rows",
		"Role,Read\n\"Owner, Manager\",yes\nAll others,yes":                                      "“All others”",
		"Forbidden action,Clerk,Manager\npay,x,":                                                 "“Forbidden action” may list",
		"Role,Object,Read,Deny\nClerk,orders,x,x":                                                "“Deny” may list",
		page("## Not allowed\nAction,Clerk,Manager\npay,x,"):                                     "“Not allowed” may list",
		"user,path,right,kind\n" + strings.Repeat("ann,a,read,allow\n", 300) + "bob,a,read,Deny": "“kind”…may limit",
		"Role,Module,Read,Own only\nClerk,orders,1,1":                                            "“Own only”…may limit",
		"Role,Permissions\nClerk,\"✅ edit, ❌ pay\"":                                              "“✅ edit, ❌ pay”",
		"user,role,expires\nann,clerk,2020":                                                      "“expires”…may limit",
		"user,role,application\nann,admin,wiki":                                                  "“application”…may limit",
		"role,permission,temporary\nclerk,a,yes":                                                 "“temporary”…may limit",
		"Role,Permissions\nboss,\"Everything except pay\"":                                       "is a sentence",
		"Permission,Roles\nview,Clerk and above":                                                 "several roles",
		"role,object,right\nclerk,a,read\n,b,read":                                               "repeat the name above",
		"First name,Last name,Role\nAnn,Lee,clerk":                                               "two people",
		"Permission,A,B\nopen,x,\nshut,x,x,x\nlock,x,x,x":                                        "2 of the 3 rows",
	} {
		cases = append(cases, importCase{name: question, files: list(text), refusal: list(question)})
	}
	runImportCases(t, cases)
}

func TestNoGrantIsNoQuietSuccess(t *testing.T) {
	for _, text := range list("Permission,A,B\nopen,no,no", "object,right,a\nb,,", "role,inherits\na,b\nb,", "role,permissions\na,") {
		result, err := formats.Read(texts(text), formats.Options{})
		if err != nil {
			t.Fatal(text, err)
		}
		wantRemarks(t, result.Warnings, "nothing is granted")
	}
}

func TestWhatAReaderOfThePageWouldNotCount(t *testing.T) {
	runImportCases(t, []importCase{
		{name: "a struck row", files: list(page(viewOrders + "~~pay~~,yes,yes")), roles: bothView, warnings: list("1:4: …struck out")},
		{name: "a legend that agrees", files: list(page("yes = allowed; no = not allowed\n\n" + viewOrders)), roles: bothView},
		{name: "what a row requires", files: list("Permission,Clerk,Manager,Requires MFA\nview orders,x,x,x"), roles: bothView, warnings: list("1:1: …“Requires MFA”")},
		{
			name: "a role called Principal", files: list("Resource,Principal,Teacher\nmarks,RU,RU\nstaff,R,R\nfees,CRUD+A,-"),
			roles: "Principal|marks|read; Principal|marks|update; Principal|staff|read; Teacher|marks|read; Teacher|marks|update; Teacher|staff|read", warnings: list("1:4: …“CRUD+A”"),
		},
		{
			name: "null for an empty list", files: list("role,parents,permissions\nclerk,null,print;queue\nhead,clerk,null"),
			roles: "clerk|print|use; clerk|queue|use; head|print|use; head|queue|use",
		},
		{
			name: "facts about a role beside its permissions", files: list("Slug,Name,Default,Permissions\nclerk,The clerk,yes,\"a:b, a:c\""),
			roles: "clerk|a:b|use; clerk|a:c|use", warnings: list("“Slug” is taken for the roles", "“Name” is not understood", "“Default” is not understood"),
		},
		{name: "roles with a slash between", files: list("Role,orders\nManager / Auditor,x\nClerk,"), roles: "Manager / Auditor|orders|use", warnings: list("1:2: …read as one name")},
		{name: "rights that may be two", files: list("role,right\nclerk,print;queue\nclerk,scan"), roles: "clerk|print;queue|use; clerk|scan|use", warnings: list("1:2: …read as one name")},
		{name: "a name that may be two", files: list("Role,orders\n\"Manager, North\",x"), roles: "Manager, North|orders|use", warnings: list("1:2: …read as one name")},
		{
			name: "roles that another table names", roles: "Manager|Stock|Access; Owner|Orders|Read; Owner|Stock|Access; Partner|Orders|Read; Partner|Stock|Access",
			files: list("## Stock\n| Role | Access |\n|--|--|\n| Owner, Manager, Partner | ✅ |\n## Orders\n| Role | Read |\n|--|--|\n| Owner, Partner | ✅ |\n"),
		},
		{name: "numbered users", files: list("id,admin_access,app_access\nuser1,1,0\nuser2,0,1"), users: "user1|admin_access|use; user2|app_access|use", warnings: list("the rows")},
		{name: "a table of signs", files: list(page("Sign,Meaning\n✅,Full access\n👁,Read only\n\n" + viewOrders)), roles: bothView, warnings: list("1:1: …left out")},
		{
			name: "a role called Member", files: list("Permission,Admin,Member\ninvite,Allow,Deny\nview,Allow,Allow\npay,Deny,On request"),
			roles: "Admin|invite|use; Admin|view|use; Member|view|use", warnings: list("1:4: …“On request”"),
		},
	})
}

func TestAnImportThatGrantsNothingSaysSo(t *testing.T) {
	for _, text := range []string{"g, ann, admin", "user,role\nann,admin", roleManifest, `{"realm": "a", "users": [{"username": "ann", "enabled": true}]}`} {
		warnings := read(t, texts(text)).Warnings
		if len(warnings) == 0 || warnings[len(warnings)-1].Code != formats.CodeNoGrants {
			t.Errorf("%q gives %v", text, warnings)
		}
	}
}
