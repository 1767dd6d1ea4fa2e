package main

import (
	"context"
	"fmt"
	"net/url"

	"rolewright/domain/rbac"
)

// action is one request that the editor's page makes.
type action struct {
	title string
	do    func(context.Context, *client) error
}

const script = "start boris as accountant\ntry boris write ledger expect allowed\nclose boris"

var (
	classActions = []*action{
		view("Open the editor", "", "accountant"),
		view("Show the OOHRU view", "/editor/screen?view=oohru", "accountant"),
		view("Load the permission grid", "/editor/grid?grid=permissions&top=0&left=0&bottom=60&right=60", "ledger"),
		view("Take a step in the simulator", "/editor/screen?view=simulate&step=6&script="+url.QueryEscape(script), "StartSession"),
		{"Save an edit and redraw", addRole},
	}
	hugeEdit = &action{"The same in the huge project", addRole}
)

func view(title, path, text string) *action {
	return &action{title, func(ctx context.Context, c *client) error { return c.ask(ctx, path, nil, text) }}
}

func addedRole(edit int) string { return fmt.Sprint("added-", edit) }

func addRole(ctx context.Context, c *client) error {
	name, base := addedRole(c.edits), 1+c.edits
	err := c.ask(ctx, "/editor/edits?view=roles", map[string]any{"id": name, "base": base, "edits": []rbac.Edit{
		{Op: rbac.OpAdd, Part: rbac.PartRole, Name: name},
		{Op: rbac.OpInherit, Name: name, To: c.role, On: true},
	}}, fmt.Sprintf(`"saved":%d}`, base+1))
	if err == nil {
		c.edits++
	}
	return err
}
