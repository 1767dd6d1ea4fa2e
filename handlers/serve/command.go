package serve

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// Command is the command that serves until it is interrupted.
func Command(name string) *cobra.Command {
	var options Options
	command := &cobra.Command{
		Use:   name,
		Short: "Start the editor in the browser",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return run(cmd.Context(), options, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	options.AddFlags(command.Flags())
	return command
}

func run(ctx context.Context, options Options, out, log io.Writer) error {
	ctx, stopWatching := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stopWatching()
	server, err := Start(ctx, options, log)
	if err != nil {
		return err
	}
	go server.site.GuardMemory(ctx)
	fmt.Fprintf(out, "Rolewright is at %s\nProjects are kept in %s\n", server.URL, options.Database)
	if server.SetupURL != "" {
		fmt.Fprintf(out, "Make the first administrator at this link, which works once:\n%s\n", server.SetupURL)
	}
	select {
	case <-ctx.Done():
	case <-server.ended:
	}
	// From here on, a second interrupt ends the program at once.
	stopWatching()
	return server.Stop()
}
