package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/internal/formats"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/i18n"
)

func newDeriveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "derive INPUT...",
		Short: "Write the OOHRU model of a policy",
		Long: `Write the OOHRU model of a policy: as text, as JSON, as a picture of its classes, or as a report.

If INPUT is a model already, it is written as it is in the chosen format.`,
		Example: `  rolewright derive finance.yaml
  rolewright derive clinic.yaml --full --format svg -o classes.svg
  rolewright derive library.oohru --format json`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out, options := addInputFlags(cmd), addOutputFlag(cmd), addFullFlag(cmd)
	names := formats.ModelOutputs().Names()
	name := cmd.Flags().String("format", names[0], "the `format` to write: "+strings.Join(names, ", "))
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	language := cmd.Flags().String("lang", string(i18n.English), "the `language` of a report: en or ru")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		format, err := formats.ModelOutputs().Find(*name)
		if err != nil {
			return err
		}
		lang, err := languageNamed(*language)
		if err != nil {
			return err
		}
		subject, err := readSubject(in, paths, *options)
		if err != nil {
			return err
		}
		return out.write(func(w io.Writer) error {
			var written source.Beginning
			if format.CheckLimits != nil {
				w = io.MultiWriter(w, &written)
			}
			if err := format.Write(i18n.With(cmd.Context(), lang), w, subject); err != nil || format.CheckLimits == nil {
				return err
			}
			if err := format.CheckLimits(source.File{Data: written}); err != nil {
				warn(cmd, diag.List{codec.Unreadable(err)})
			}
			return nil
		})
	}
	return cmd
}

func addFullFlag(cmd *cobra.Command) *derive.Options {
	options := &derive.Options{}
	cmd.Flags().BoolVar(&options.Full, "full", false, "give a flat policy a class for every set of roles")
	return options
}

// readSubject reads a model as it is, or derives a policy's.
func readSubject(in *input, paths []string, options derive.Options) (codec.Subject, error) {
	in.options.KeepModel = !options.Full
	result, err := in.read(paths...)
	if err != nil {
		return codec.Subject{}, err
	}
	if result.Policy == nil {
		return codec.WrittenModel("", result.Model), nil
	}
	evaluator := result.Evaluator
	derivation, err := derive.FromEvaluator(evaluator, options)
	if err != nil {
		return codec.Subject{}, err
	}
	return codec.DerivedModel(evaluator, derivation), nil
}

// languageNamed reads the flag --lang.
func languageNamed(name string) (i18n.Language, error) {
	lang := i18n.Language(name)
	if lang != i18n.English && lang != i18n.Russian {
		return "", fmt.Errorf("“%s” is not one of the languages: en, ru", lang)
	}
	return lang, nil
}
