package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"rolewright/handlers/serve"
	"rolewright/internal/storage/accounts"
	"rolewright/internal/storage/store"
)

func newAdminCommand() *cobra.Command {
	var database string
	command := &cobra.Command{
		Use:   "admin NAME",
		Short: "Make an administrator for serve --accounts, or give one a new password",
		Long: "Make NAME an administrator for serve --accounts, with a password that is typed, or read\n" +
			"from standard input. An account that exists keeps its projects and gets the new password.\n" +
			"The first administrator takes over the projects that the database already holds.\n" +
			"A server that runs on the database without --accounts then stops serving.",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			password, err := askPassword(cmd)
			if err != nil {
				return err
			}
			db, err := store.Open(cmd.Context(), database)
			if err != nil {
				return err
			}
			if err := errors.Join(accounts.New(db).Appoint(cmd.Context(), args[0], password), db.Close()); err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "%s is an administrator of %s; serve it with --accounts\n"+
				"A server that runs on it without --accounts stops serving now, until it is started again with that flag\n", args[0], database)
			return nil
		},
	}
	serve.DatabaseFlag(command.Flags(), &database)
	return command
}

func askPassword(cmd *cobra.Command) (string, error) {
	keyboard, ok := cmd.InOrStdin().(*os.File)
	if !ok || !term.IsTerminal(int(keyboard.Fd())) {
		line, err := bufio.NewReader(io.LimitReader(cmd.InOrStdin(), 4096)).ReadString('\n')
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return strings.TrimRight(line, "\r\n"), err
	}
	var typed []string
	for _, prompt := range []string{"Password: ", "The same again: "} {
		fmt.Fprint(cmd.ErrOrStderr(), prompt)
		password, err := term.ReadPassword(int(keyboard.Fd()))
		fmt.Fprintln(cmd.ErrOrStderr())
		if err != nil {
			return "", err
		}
		typed = append(typed, string(password))
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ; nothing was changed")
	}
	return typed[0], nil
}
