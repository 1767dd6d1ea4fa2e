package main

import (
	"io"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"rolewright/internal/formats/input/table"
)

// addCSVFlags is addOutputFlag for a command that prints CSV.
func addCSVFlags(cmd *cobra.Command) *output {
	out := addOutputFlag(cmd)
	cmd.Flags().BoolVar(&out.forSpreadsheet, "for-spreadsheet", false, "put an apostrophe before each name that a spreadsheet would take for a formula")
	return out
}

// writeCSV writes the header, and each row that rows gives.
func (o *output) writeCSV(header []string, rows func(write func(...string))) error {
	return o.write(func(w io.Writer) error {
		write := func(cells ...string) { _ = o.writeRow(w, cells...) } // the buffer keeps its first error
		write(header...)
		rows(write)
		return nil
	})
}

// writeRow gives the bytes of encoding/csv, which cannot be told to quote a row that would read back as a comment.
func (o *output) writeRow(w io.Writer, cells ...string) (err error) {
	for i, cell := range cells {
		quoted := strings.ContainsAny(cell, ",\"\r\n") || cell == `\.` || strings.TrimLeftFunc(cell, unicode.IsSpace) != cell ||
			i == 0 && (strings.HasPrefix(cell, "#") || strings.HasPrefix(cell, "//"))
		if o.forSpreadsheet {
			// In many countries a spreadsheet begins a new cell at a semicolon.
			cell, quoted = table.Guard(cell), quoted || strings.Contains(cell, ";")
		}
		if quoted {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		end := ","
		if i == len(cells)-1 {
			end = "\n"
		}
		_, _ = io.WriteString(w, cell)
		_, err = io.WriteString(w, end)
	}
	return err
}
