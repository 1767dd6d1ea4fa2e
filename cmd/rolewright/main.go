// Command rolewright checks, derives, verifies and converts role policies, for scripts and CI.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"rolewright/cmd/internal/version"
	"rolewright/handlers/serve"
)

// exitCode ends a command whose result is already printed.
type exitCode int

const (
	exitNo       exitCode = 1
	exitBadInput exitCode = 2
	exitUnknown  exitCode = 3
)

func (c exitCode) Error() string { return fmt.Sprintf("exit status %d", int(c)) }

// commands makes every command of the program. Each has a file of its own.
func commands() []*cobra.Command {
	return []*cobra.Command{
		newCheckCommand(), newCanCommand(), newWhoCommand(), newAccessCommand(), newDiffCommand(), newConvertCommand(),
		newLayoutCommand(), newCompareCommand(), newSuggestCommand(), newMineCommand(), newUpdateCommand(),
		newDeriveCommand(), newVerifyCommand(), newRunCommand(), newLeakCommand(),
		serve.Command("serve"), newAdminCommand(), newBackupCommand(),
	}
}

func main() {
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:           "rolewright",
		Short:         "Design role policies and derive their verified OOHRU models",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(commands()...)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	fmt.Fprintln(stderr, "error:", err)
	return int(exitBadInput)
}
