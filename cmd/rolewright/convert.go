package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/source"
)

func newConvertCommand() *cobra.Command {
	names := formats.PolicyOutputs().Names()
	cmd := &cobra.Command{
		Use:   "convert INPUT... --to FORMAT",
		Short: "Write a policy in another format",
		Example: `  rolewright convert policy.csv model.conf --to yaml
  rolewright convert finance.yaml --to cedar -o cedar/
  rolewright convert policy.yaml --to casbin --keep-names -o casbin/`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addOutputFlag(cmd)
	in.reportsOmissions = true
	to := cmd.Flags().String("to", "", "the `format` to write: "+strings.Join(names, ", "))
	keepNames := cmd.Flags().Bool("keep-names", false, "with --to casbin, keep the names of roles and the original model, so that the result can replace the original")
	_ = cmd.MarkFlagRequired("to")
	_ = cmd.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		target, err := formats.PolicyOutputs().Find(*to)
		if err == nil && *keepNames {
			target, err = target.WithNamesKept()
		}
		if err != nil {
			return err
		}
		if err := out.checkFor(target); err != nil {
			return err
		}
		evaluator, err := in.evaluator(paths...)
		if err != nil {
			return err
		}
		return exportPolicy(cmd, out, target, evaluator)
	}
	return cmd
}

// checkFor refuses, before any work is done, an output that cannot take the target.
func (o *output) checkFor(target codec.PolicyOutput) error {
	if target.Folder && o.isStandard() {
		return fmt.Errorf("%s is written as a folder: name it with -o", target.Name)
	}
	return nil
}

func exportPolicy(cmd *cobra.Command, out *output, target codec.PolicyOutput, e *rbac.Evaluator) error {
	export, err := target.Export(e)
	if err != nil {
		return err
	}
	warn(cmd, export.Warnings)
	if target.Folder {
		return writeFolder(out.path, export.Parts)
	}
	return out.write(export.Parts[0].Write)
}

func writeFolder(folder string, parts []codec.Part) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return source.PathError(folder, err)
	}
	for _, part := range parts {
		if err := writeFile(filepath.Join(folder, part.Name), part.Write); err != nil {
			return err
		}
	}
	return nil
}
