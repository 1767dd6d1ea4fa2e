package main

import "testing"

func TestRequirementsAreNoPartOfManifests(t *testing.T) {
	const required = "requirements:\n  - {only: {users: [\"group:audit\"]}, can: get, object: unlisted@nowhere}\n"
	want, got := rolewright(t, team, "convert", "-", "--to", "kubernetes"), rolewright(t, team+required, "convert", "-", "--to", "kubernetes")
	if got.code != 0 || got != want {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}
