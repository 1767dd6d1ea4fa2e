package formats

import (
	"context"
	"slices"
	"strings"

	"rolewright/internal/formats/policy/tables/layout"
)

// maxKeptTables bounds the layouts that a project gathers beside those of its last update.
const maxKeptTables = 20

// KeptLayout is a project's layout of tables, set against newer files.
type KeptLayout struct {
	fitting, others []*layout.Found
	// Misfit says that the files are tables, and that it fits none of them.
	Misfit bool
}

// FitLayout finds the part of a kept layout that fits the files. None does if they bring a layout of their own.
func FitLayout(ctx context.Context, files []File, options Options, kept string) (fit KeptLayout) {
	if kept == "" || slices.ContainsFunc(files, func(f File) bool { return layout.IsText(f.Data) }) {
		return fit
	}
	saved, err := layout.Parse(File{Name: "layout", Data: []byte(kept)})
	if err != nil {
		return KeptLayout{Misfit: true}
	}
	options.Layout, options.Corrections, options.Tentative = kept, nil, true
	// Any other error is met again by the reading itself.
	result, err := ReadContext(ctx, files, options)
	if err != nil {
		result = Refused(err)
	}
	if result == nil {
		return fit
	}
	for _, table := range saved {
		if slices.ContainsFunc(result.Tables, func(found *layout.Found) bool { return fits(table, found.Table) }) {
			fit.fitting = append(fit.fitting, &layout.Found{Table: table})
		} else {
			fit.others = append(fit.others, &layout.Found{Table: table})
		}
	}
	fit.Misfit = len(fit.fitting) == 0 && len(result.Tables) > 0
	return fit
}

// fits reports whether a table has every column of names or conditions that a layout has, and most of all its columns.
func fits(saved, found layout.Table) bool {
	titles, shared := map[string]bool{}, 0
	for _, column := range found.Columns {
		titles[strings.ToLower(column.Title)] = true
	}
	for _, column := range saved.Columns {
		if titles[strings.ToLower(column.Title)] {
			shared++
		} else if column.Kind.IsName() || column.Kind == layout.If || column.Kind == layout.Unless {
			return false
		}
	}
	return shared*2 > len(saved.Columns)
}

// Text is the layout to read the files by, or "" if they are to be guessed.
func (k KeptLayout) Text() string {
	if len(k.fitting) == 0 {
		return ""
	}
	return layout.Text(k.fitting)
}

// After is the layout to keep once the files are read. It also has the tables that were not among them this time.
func (k KeptLayout) After(read *Result) string {
	if len(read.Tables) == 0 {
		return ""
	}
	others := slices.DeleteFunc(slices.Clone(k.others), func(other *layout.Found) bool {
		return slices.ContainsFunc(read.Tables, func(found *layout.Found) bool { return found.Name == other.Name })
	})
	var tables []*layout.Found
	for _, found := range read.Tables {
		tables = append(tables, &layout.Found{Table: k.withAbsentValues(found.Table)})
	}
	return layout.Text(append(tables, others[:min(len(others), maxKeptTables)]...))
}

// withAbsentValues remembers what a value means while no cell has it, since the next file may.
func (k KeptLayout) withAbsentValues(table layout.Table) layout.Table {
	i := slices.IndexFunc(k.fitting, func(saved *layout.Found) bool { return saved.Name == table.Name })
	if i < 0 {
		i = slices.IndexFunc(k.fitting, func(saved *layout.Found) bool { return fits(saved.Table, table) })
	}
	if i < 0 {
		return table
	}
	present := map[string]bool{}
	for _, value := range table.Values {
		present[strings.ToLower(value.Text)] = true
	}
	absent := slices.DeleteFunc(slices.Clone(k.fitting[i].Values), func(v layout.Value) bool { return present[strings.ToLower(v.Text)] })
	table.Values = slices.Concat(table.Values, absent)
	return table
}
