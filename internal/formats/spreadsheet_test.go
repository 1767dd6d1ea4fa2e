package formats_test

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/testkit/policytest"
)

func TestExportsImportBackToTheSameAccess(t *testing.T) {
	for format, parts := range map[string][]rbac.Part{
		"yaml": {rbac.PartRole, rbac.PartUser}, "json": {rbac.PartRole, rbac.PartUser},
		"xlsx": {rbac.PartRole, rbac.PartUser}, "csv": {rbac.PartRole}, "markdown": {rbac.PartRole},
	} {
		t.Run(format, func(t *testing.T) {
			forEachPolicy(t, func(t rapid.TB, p *rbac.Policy) {
				files, _ := exported(t, p, format)
				back := read(t, files)
				if len(triples(back.Evaluator, rbac.PartRole)) == 0 && back.Layout != "" {
					wantRemarks(t, back.Warnings, "nothing is granted")
				} else {
					wantRemarks(t, back.Warnings)
				}
				for _, part := range parts {
					wantLines(t, triples(back.Evaluator, part), triples(evaluator(t, p), part))
					wantLines(t, slices.Collect(back.Result.Policy.Names(part)), slices.Collect(p.Names(part)))
				}
			})
		})
	}
}

func TestEqualPoliciesGiveEqualExports(t *testing.T) {
	for _, target := range formats.PolicyOutputs() {
		p := policytest.Finance()
		if !target.Takes(p) {
			p = read(t, texts(string(policytest.Cluster(5, 30)))).Result.Policy
		}
		first, _ := exported(t, p, target.Name)
		for range 10 {
			again, _ := exported(t, p, target.Name)
			if !slices.EqualFunc(first, again, func(a, b formats.File) bool { return bytes.Equal(a.Data, b.Data) }) {
				t.Fatalf("%s differs between runs", target.Name)
			}
		}
	}
}

func TestTheMatrixTellsInheritedCellsFromDirectOnes(t *testing.T) {
	files, _ := exported(t, longChain(2), "csv")
	if got := string(files[0].Data); got != "object,right,ri,rii\ni,read,x,inherited\nii,read,,x\n" {
		t.Error(got)
	}
}

func TestNoCellOfACSVExportIsAFormula(t *testing.T) {
	for _, format := range []string{"csv", "casbin"} {
		files, _ := exported(t, everyAwkwardName(), format)
		reader := csv.NewReader(bytes.NewReader(files[len(files)-1].Data))
		reader.LazyQuotes, reader.FieldsPerRecord = true, -1
		rows, err := reader.ReadAll()
		if err != nil || len(rows) < len(awkwardNames) {
			t.Fatal(len(rows), err)
		}
		for _, cell := range slices.Concat(rows...) {
			if strings.IndexAny(cell, "=+-@") == 0 {
				t.Errorf("%s has the cell %s", format, cell)
			}
		}
	}
}

func TestEveryNameInAWorkbookIsText(t *testing.T) {
	files, _ := exported(t, everyAwkwardName(), "xlsx")
	book, err := excelize.OpenReader(bytes.NewReader(files[0].Data))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	for i, name := range awkwardNames {
		for _, at := range []struct {
			sheet       string
			column, row int
		}{{"Matrix", 1, i + 2}, {"Matrix", i + 3, 1}, {"Users", 1, i + 2}} {
			cell, _ := excelize.CoordinatesToCellName(at.column, at.row)
			value, _ := book.GetCellValue(at.sheet, cell)
			formula, _ := book.GetCellFormula(at.sheet, cell)
			if kind, _ := book.GetCellType(at.sheet, cell); value != name || formula != "" || kind != excelize.CellTypeInlineString {
				t.Errorf("%s!%s holds %q of type %v with the formula %q, for %q", at.sheet, cell, value, kind, formula, name)
			}
		}
	}
}
