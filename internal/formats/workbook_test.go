package formats_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

// workbook saves rows of comma-separated cells as a spreadsheet program would, after change has had its turn.
func workbook(t testing.TB, rows string, change func(*excelize.File) error) string {
	book := excelize.NewFile()
	defer book.Close()
	var err error
	for row, line := range strings.Split(rows, "\n") {
		for column, text := range strings.Split(line, ",") {
			cell, _ := excelize.CoordinatesToCellName(column+1, row+1)
			err = errors.Join(err, book.SetCellStr("Sheet1", cell, text))
		}
	}
	if change != nil {
		err = errors.Join(err, change(book))
	}
	var saved bytes.Buffer
	if err := errors.Join(err, book.Write(&saved)); err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

// sheetXML keeps the values under merged ranges, as LibreOffice can.
func sheetXML(rows string, merged ...string) string {
	var xml strings.Builder
	for line := range strings.SplitSeq(rows, "\n") {
		xml.WriteString("<row><c><is><t>" + strings.ReplaceAll(line, ",", "</t></is></c><c><is><t>") + "</t></is></c></row>")
	}
	for _, ref := range merged {
		xml.WriteString(`<mergeCell ref="` + ref + `"/>`)
	}
	return xml.String()
}

// zipped makes an archive of names and contents in turn.
func zipped(t rapid.TB, entries ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(entries); i += 2 {
		w, err := archive.Create(entries[i])
		if err == nil {
			_, err = w.Write([]byte(entries[i+1]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestWorkbooksAndArchives(t *testing.T) {
	const sheet, rows = "Sheet1", "Area,Action,A,B\nloans,view,x,\nloans,edit,,x"
	changed := func(change func(*excelize.File) error) []string { return list(workbook(t, rows, change)) }
	second := func(b *excelize.File, cells ...any) error {
		_, err := b.NewSheet("More")
		return errors.Join(err, b.SetSheetRow("More", "A1", &cells))
	}
	const plain = "A|loans|view; B|loans|edit"
	runImportCases(t, []importCase{
		{name: "plain", files: changed(nil), roles: plain},
		{name: "numbers and booleans", roles: plain, files: changed(func(b *excelize.File) error {
			return errors.Join(b.SetSheetRow(sheet, "C2", &[]any{1, 0}), b.SetSheetRow(sheet, "C3", &[]any{false, true}))
		})},
		{name: "merged cells", roles: plain, files: changed(func(b *excelize.File) error { return b.MergeCell(sheet, "A2", "A3") })},
		{name: "a value that merging hides", roles: "B|loans|edit", files: list(rawWorkbook(t, sheetXML("Area,Action,A,B\nloans,view,,\nloans,edit,x,x", "C2:C3")))},
		{name: "a value under a merged no", roles: "A|loans|view", files: list(rawWorkbook(t, sheetXML("Area,Action,A,B\nloans,view,yes,no\nloans,edit,no,yes", "D2:D3")))},
		{name: "a label that merging hides", roles: plain, files: list(rawWorkbook(t, sheetXML("Area,Action,A,B\nloans,view,x,\npayroll,edit,,x", "A2:A3")))},
		{name: "merged headers", roles: "Clerk|a|read; Manager|a|read; Manager|a|write", files: list(rawWorkbook(t, sheetXML("Resource,Clerk,Owner,Manager,\n,read,write,read,write\na,x,,x,x", "A1:A2", "B1:C1", "D1:E1")))},
		{name: "a merged mark", roles: "A|loans|view; B|loans|view", files: list(rawWorkbook(t, sheetXML("Area,Action,A,B\nloans,view,x,no", "C2:D2")))},
		{name: "a merged title", roles: plain, files: list(workbook(t, "Who may do what\n\n"+rows, func(b *excelize.File) error { return b.MergeCell(sheet, "A1", "D1") }))},
		{name: "text in several fonts", roles: plain, files: changed(func(b *excelize.File) error {
			return b.SetCellRichText(sheet, "A2", []excelize.RichTextRun{{Text: "lo", Font: &excelize.Font{Bold: true}}, {Text: "ans"}})
		})},
		{name: "a formula that was never calculated", roles: plain, warnings: list("1[Sheet1]:2: “=C2”…grants nothing"), files: changed(func(b *excelize.File) error {
			return errors.Join(b.SetCellValue(sheet, "D2", nil), b.SetCellFormula(sheet, "D2", "C2"))
		})},
		{name: "a sheet of prose", roles: plain, warnings: list("1[More]:1: …left out"), files: changed(func(b *excelize.File) error { return second(b, "Ask first") })},
		{name: "a hidden sheet", roles: plain, warnings: list("1[More]: …hidden"), files: changed(func(b *excelize.File) error {
			return errors.Join(second(b, "role", "object", "right"), b.SetSheetVisible("More", false))
		})},
		{name: "a zip of files", users: "ann|doc|read", files: list(zipped(t, "x/model.conf", modelMatching(plainMatcher), "x/policy.csv", "p, ann, doc, read", "x/.DS_Store", "\x00"))},

		{name: "cut short", files: list(changed(nil)[0][:2000]), refusal: list("1: …damaged")},
		{name: "the old Excel format", files: list("\xd0\xcf\x11\xe0\xa1\xb1"), refusal: list("1: …save it as XLSX")},
		{name: "OpenDocument", files: list(zipped(t, "mimetype", "application/vnd.oasis.opendocument.spreadsheet")), refusal: list("1: …save it as XLSX")},
	})
}

// rawWorkbook has one sheet with the given XML, and one shared string of 30,000 letters.
func rawWorkbook(t rapid.TB, sheet string) string {
	return zipped(t,
		"xl/workbook.xml", `<workbook><sheet name="S" id="s"/></workbook>`,
		"xl/_rels/workbook.xml.rels", `<r><Relationship Id="s" Target="s.xml"/><Relationship Id="t" Type="/sharedStrings" Target="t.xml"/></r>`,
		"xl/t.xml", "<sst><si><t>"+strings.Repeat("a", 30_000)+"</t></si></sst>",
		"xl/s.xml", "<worksheet>"+sheet+"</worksheet>")
}
