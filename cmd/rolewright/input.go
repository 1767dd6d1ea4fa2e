package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/policy/restate"
	"rolewright/internal/formats/policy/tables/layout"
)

// input reads a command's INPUT files as its import flags say.
type input struct {
	cmd     *cobra.Command
	options formats.Options
	// layout is the path of a saved layout.
	layout string
	// reportsOmissions is set by a command that says by itself what an earlier import left out.
	reportsOmissions bool
}

// addInputFlags gives a command the flags that correct what an import guesses.
func addInputFlags(cmd *cobra.Command) *input {
	in := &input{cmd: cmd}
	flags := cmd.Flags()
	flags.StringVar(&in.options.From, "from", "", "the `format` of the input: "+strings.Join(formats.Inputs().Names(), ", ")+" (default: by content)")
	flags.BoolVar(&in.options.Flatten, "flatten", false, "read a Casbin policy as the Casbin library's decisions, for deny rules, priorities and cycles")
	flags.StringVar(&in.options.RolesAs, "roles-as", "", "the `side` of a matrix that holds the roles: rows or columns (default: by content)")
	flags.StringVar(&in.layout, "layout", "", "a `file` that says what the columns and cells of tables mean, as the command \"layout\" writes it (default: guessed)")
	flags.StringVar(&in.options.Encoding, "encoding", "", "the `encoding` of input that is not Unicode, such as windows-1251 (default: by content)")
	return in
}

// open loads the files, and the saved layout into the options.
func (in *input) open(paths []string) (files []formats.File, err error) {
	if in.layout != "" && in.options.Layout == "" {
		saved, err := readText(in.cmd, in.layout)
		if err != nil {
			return nil, err
		}
		if _, err := layout.Parse(saved); err != nil {
			return nil, err
		}
		in.options.Layout, in.options.LayoutName = string(saved.Data), saved.Name
	}
	for _, path := range paths {
		more, err := readPath(in.cmd, path)
		if err != nil {
			return nil, err
		}
		files = append(files, more...)
	}
	return files, nil
}

// read reads the files as one input, and prints its warnings.
func (in *input) read(paths ...string) (*formats.Result, error) {
	files, err := in.open(paths)
	if err != nil {
		return nil, err
	}
	result, err := formats.ReadContext(in.cmd.Context(), files, in.options)
	if refused := formats.Refused(err); refused != nil && len(refused.Questions) > 0 {
		return nil, fmt.Errorf("%w\n\nThis is the guessed layout. Save it (\"rolewright layout INPUT -o layout.yaml\"), correct it, and give it with --layout:\n\n%s",
			err, strings.TrimSpace(refused.Layout))
	}
	if err != nil {
		return nil, err
	}
	warn(in.cmd, result.Warnings)
	if result.PolicyFile != nil && !in.reportsOmissions {
		warn(in.cmd, restate.Omissions(result.Policy))
	}
	return result, nil
}

// evaluator reads the files as one policy that is ready for questions.
func (in *input) evaluator(paths ...string) (*rbac.Evaluator, error) {
	result, err := in.read(paths...)
	if err != nil {
		return nil, err
	}
	return result.Evaluator, nil
}

// readPath reads a file, a folder, or standard input for "-", within the size limit.
func readPath(cmd *cobra.Command, path string) ([]formats.File, error) {
	if path == "-" {
		file, err := source.Load("<stdin>", cmd.InOrStdin())
		return []formats.File{file}, err
	}
	return source.Open(path)
}

// readText reads the one file that is not an INPUT, in any encoding.
func readText(cmd *cobra.Command, path string) (formats.File, error) {
	files, err := readPath(cmd, path)
	if err != nil {
		return formats.File{}, err
	}
	if files[0].InFolder {
		return formats.File{}, fmt.Errorf("%s: is a directory", path)
	}
	text, err := source.Decode(files[0], "")
	return text.File, err
}

// warn prints warnings on standard error.
func warn(cmd *cobra.Command, warnings diag.List) {
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
}
