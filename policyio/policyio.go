// Package policyio reads a policy from files of any format that Rolewright imports, told apart by content.
package policyio

import (
	"context"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/input/source"
)

// File is an input file. Its name is used in messages and never decides its format.
type File struct {
	Name string
	Data []byte
}

// Options correct what would be guessed, as the flags of the command line do. The zero value guesses everything.
type Options struct {
	// Format is one of Formats.
	Format string
	// Encoding is that of files that are not in Unicode, such as "windows-1251".
	Encoding string
	// RolesAs is the side of a matrix that holds the roles: "rows" or "columns".
	RolesAs string
	// Layout is the text of a layout of tables, as GuessLayout gives it and "rolewright layout" prints it.
	Layout string
	// Flatten reads a Casbin policy as the Casbin library's decisions, for deny rules, priorities and cycles.
	Flatten bool
}

// Formats lists the names of the formats that are read.
func Formats() []string { return formats.Inputs().Names() }

// Read makes one valid policy of the files. The warnings name each rule that was narrowed,
// skipped or guessed. If the content is at fault, diag.From gives the error's places and causes.
func Read(ctx context.Context, options Options, files ...File) (policy *rbac.Policy, warnings diag.List, err error) {
	return read(ctx, options, inputsOf(files))
}

// GuessLayout returns the layout by which the tables in the files would be read, as YAML that can be corrected and given in Options.
// Read refuses the files while there are questions; giving the layout, changed or not, answers them.
func GuessLayout(ctx context.Context, options Options, files ...File) (layout string, questions diag.List, err error) {
	return formats.GuessLayout(ctx, inputsOf(files), options.forReading())
}

func inputsOf(files []File) []formats.File {
	inputs := make([]formats.File, len(files))
	for i, file := range files {
		inputs[i] = formats.File{Name: file.Name, Data: file.Data}
	}
	return inputs
}

func (o Options) forReading() formats.Options {
	return formats.Options{From: o.Format, Encoding: o.Encoding, RolesAs: o.RolesAs, Layout: o.Layout, LayoutName: "Options.Layout", Flatten: o.Flatten}
}

func read(ctx context.Context, options Options, inputs []formats.File) (*rbac.Policy, diag.List, error) {
	result, err := formats.ReadContext(ctx, inputs, options.forReading())
	if err != nil {
		return nil, nil, err
	}
	return result.Policy, result.Warnings, nil
}

// Load is Read for files and folders on disk.
func Load(ctx context.Context, options Options, paths ...string) (policy *rbac.Policy, warnings diag.List, err error) {
	var files []formats.File
	for _, path := range paths {
		more, err := source.Open(path)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, more...)
	}
	return read(ctx, options, files)
}
