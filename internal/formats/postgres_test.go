//go:build unix

package formats_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

type database struct {
	rapid.TB
	conn *pgx.Conn
}

func (db database) run(sql string) {
	db.Helper()
	if _, err := db.conn.Exec(context.Background(), sql); err != nil {
		db.Fatalf("%v in:\n%s", err, sql)
	}
}

// prepare empties the cluster, and makes a table or a function for each object.
func (db database) prepare(p *rbac.Policy) {
	db.run("ROLLBACK")
	db.run(`DROP SCHEMA public CASCADE; CREATE SCHEMA public;
		DO $$ DECLARE made name; BEGIN
			FOR made IN SELECT rolname FROM pg_roles WHERE oid >= 16384 LOOP EXECUTE format('DROP ROLE %I', made); END LOOP;
		END $$`)
	for _, object := range p.Objects {
		if name := (pgx.Identifier{"public", object.Name}).Sanitize(); object.Active {
			db.run("CREATE FUNCTION " + name + "() RETURNS int LANGUAGE sql AS 'SELECT 1'")
		} else {
			db.run("CREATE TABLE IF NOT EXISTS " + name + " (id int)")
		}
	}
}

func (db database) privileges(user string, object rbac.Object) (held []string) {
	name := pgx.Identifier{"public", object.Name}.Sanitize()
	query := `SELECT array(SELECT p FROM unnest('{SELECT,INSERT,UPDATE,DELETE,TRUNCATE,REFERENCES,TRIGGER}'::text[]) p WHERE has_table_privilege($1::name, $2::text, p))`
	if object.Active {
		name, query = name+"()", `SELECT array(SELECT 'EXECUTE'::text WHERE has_function_privilege($1::name, $2::text, 'EXECUTE'))`
	}
	if err := db.conn.QueryRow(context.Background(), query, user, name).Scan(&held); err != nil {
		db.Fatal(err)
	}
	return held
}

// accountOf follows the warning that renames a user.
func accountOf(user string, warnings diag.List) string {
	for _, warning := range warnings {
		if strings.HasPrefix(warning.Text.Format, "the user") && warning.Text.Args[0] == user {
			return warning.Text.Args[1].(string)
		}
	}
	return user
}

func (db database) wantSameDecisions(p *rbac.Policy) diag.List {
	meanings := map[bool]map[string][]string{
		false: {"read": {"SELECT"}, "write": {"INSERT", "UPDATE", "DELETE"}, "truncate": {"TRUNCATE"}, "INSERT": {"INSERT"}},
		true:  {"call": {"EXECUTE"}},
	}
	files, warnings := exported(db, p, "postgres")
	db.prepare(p)
	db.run(string(files[0].Data))
	db.run(string(files[0].Data))
	for _, user := range p.Users {
		allowed := allowedTo(db, p, user.Name)
		for _, object := range p.Objects {
			var want []string
			for access := range allowed {
				if access.Object != object.Name {
					continue
				}
				meaning := meanings[object.Active][access.Right]
				reported := func(w *diag.Diagnostic) bool { return w.Code == "skipped" && w.Text.Args[0] == access.Right }
				if want = append(want, meaning...); meaning == nil && !slices.ContainsFunc(warnings, reported) {
					db.Fatalf("%v is lost in silence", access)
				}
			}
			wantLines(db, db.privileges(accountOf(user.Name, warnings), object), want)
		}
	}
	return warnings
}

func TestPostgreSQLDecidesAsWeDo(t *testing.T) {
	conn := startPostgres(t)
	forEachPolicy(t, func(t rapid.TB, p *rbac.Policy) { _ = database{t, conn}.wantSameDecisions(p) })

	t.Run("the deep chain with a right that SQL has", func(t *testing.T) {
		rules := strings.Replace(string(realFiles(t, "awkward/deep-chain.csv")[0].Data), "open", "read", 1)
		db := database{t, conn}
		wantRemarks(t, db.wantSameDecisions(read(t, texts(rules)).Result.Policy))
		wantLines(t, db.privileges("kim", rbac.Object{Name: "vault"}), list("SELECT"))
	})
	t.Run("objects with the names of built-in ones", func(t *testing.T) {
		p := read(t, texts("user,object,right\nann,version,call\nann,pg_authid,read\nbob,name,write")).Result.Policy
		wantRemarks(t, database{t, conn}.wantSameDecisions(p))
	})
	long := strings.Repeat("я", 40)
	t.Run("names that are equal in their first 63 bytes", func(t *testing.T) {
		p := read(t, texts(strings.ReplaceAll("role,object,right\nL1,a,truncate\nL2,Lb,INSERT", "L", long), strings.ReplaceAll("user,role\nL1,L2\nL2,L1", "L", long))).Result.Policy
		wantRemarks(t, database{t, conn}.wantSameDecisions(p), "the user", "the user", "the role", "the role", "the object")
	})
	t.Run("objects that PostgreSQL cannot tell apart", func(t *testing.T) {
		p, db := read(t, texts("user,object,right\nann,"+long+"1,read\nbob,"+long+"2,write")).Result.Policy, database{t, conn}
		files, warnings := exported(t, p, "postgres")
		wantRemarks(t, warnings, "cannot tell", "cannot tell")
		db.prepare(p)
		db.run(string(files[0].Data))
		wantLines(t, db.privileges("ann", p.Objects[1]), nil)
	})
	t.Run("a role with the name of an account undoes the script", func(t *testing.T) {
		p, db := longChain(2), database{t, conn}
		files, _ := exported(t, p, "postgres")
		db.prepare(p)
		db.run("CREATE ROLE rii LOGIN")
		if _, err := conn.Exec(t.Context(), string(files[0].Data)); err == nil || !strings.Contains(err.Error(), "existing user") {
			t.Fatalf("got %v", err)
		}
		db.run("ROLLBACK")
		db.run("CREATE ROLE ri")
	})
}
