package main

import (
	"encoding/csv"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestANameThatBeginsWithAHashReadsBack(t *testing.T) {
	const want = "user,object,right\n\"#42\",orders,read\n=1+1,orders,read\nann,orders,read\n"
	listed := succeed(t, "access", "testdata/hash-name.yaml")
	if again := rolewright(t, listed, "access", "-"); listed != want || again != (outcome{stdout: want}) {
		t.Errorf("listed %q, and then %+v", listed, again)
	}
}

func TestRowsAreThoseOfTheStandardWriter(t *testing.T) {
	cell := rapid.StringOf(rapid.SampledFrom([]rune("a=#;,\"' \u00a0\n\r\\.")))
	rapid.Check(t, func(t *rapid.T) {
		row := []string{"a" + cell.Draw(t, "first"), cell.Draw(t, "second"), cell.Draw(t, "third")}
		var got, want strings.Builder
		_ = (&output{}).writeRow(&got, row...)
		_ = csv.NewWriter(&want).WriteAll([][]string{row})
		if got.String() != want.String() {
			t.Fatalf("got %q, want %q", got.String(), want.String())
		}
	})
}

func TestForASpreadsheetNoCellIsAFormula(t *testing.T) {
	root := folder(t, "empty.yaml", "roles: {}", "asked.csv", "user,object,right\n'=1+1,@o,-r\n", "p.yaml", `
objects: {"@o": {}}
roles: {"+r": {grants: {"@o": ["-r"]}}, none: {}}
users: {"=1+1": {roles: ["+r"]}, "'=2": {roles: ["+r"]}, "#3": {roles: ["+r"]}, "//4": {roles: ["+r"]}, "a;=5": {roles: ["+r"]}}`)
	policy := filepath.Join(root, "p.yaml")
	for command, want := range map[string]string{
		"access DIR/p.yaml":                        "'=1+1,'@o,'-r\n",
		"diff DIR/empty.yaml DIR/p.yaml":           "gains,\"a;=5\",'@o,'-r\n",
		"who DIR/p.yaml --right=-r --object @o":    "''=2,'+r,'@o\n",
		"can DIR/p.yaml --batch DIR/asked.csv":     "'=1+1,'@o,'-r,allow\n",
		"compare DIR/p.yaml --role +r --role none": "first,'@o,'-r\n",
		"suggest DIR/p.yaml --need=-r:@o":          "'+r,0,false\n",
	} {
		args := strings.Fields(command + " --for-spreadsheet")
		for i := range args {
			args[i] = strings.Replace(args[i], "DIR", root, 1)
		}
		if got := rolewright(t, "", args...); !strings.Contains(got.stdout, want) {
			t.Errorf("%s: got %+v, want %q", command, got, want)
		}
	}
	if got := rolewright(t, succeed(t, "access", policy, "--for-spreadsheet"), "diff", policy, "-"); got.code != 0 {
		t.Errorf("the safe form reads back as other names: %+v", got)
	}
}
