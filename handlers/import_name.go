package handlers

import (
	"context"
	"path"
	"slices"
	"strings"
	"unicode"

	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/policy/tables/layout"
	"rolewright/internal/i18n"
)

// importedName is the policy's own name, or else that of its folder or its file. Several files give what their names
// begin with, or else the name of their format.
func importedName(ctx context.Context, files []formats.File, result *formats.Result) string {
	if result != nil && result.Policy != nil && result.Policy.Name != "" {
		return result.Policy.Name
	}
	var stems []string
	for _, file := range files {
		name := strings.TrimSuffix(file.Name, ".gz")
		if folder, _, _ := strings.Cut(name, "/"); file.InFolder {
			return rbac.CleanName(folder)
		}
		// A Casbin model and a layout only go with the policy.
		if len(files) == 1 || path.Ext(name) != ".conf" && !layout.IsText(file.Data) {
			stems = append(stems, rbac.CleanName(strings.TrimSuffix(name, path.Ext(name))))
		}
	}
	if len(stems) == 0 {
		return ""
	}
	if stem := commonStem(stems); len(stems) == 1 || stem != "" && !slices.Contains(kindsOfFile, strings.ToLower(stem)) {
		return stem
	}
	if result != nil && result.Layout == "" {
		if format, err := formats.Inputs().Find(result.Format); err == nil {
			return i18n.Say(ctx, format.Label)
		}
	}
	return stems[0]
}

// kindsOfFile are the stems that say what the files hold, and not whose they are.
var kindsOfFile = []string{"cluster", "cluster-role", "role", "roles", "user", "users"}

// commonStem returns the whole words with which all the names begin.
func commonStem(names []string) string {
	isSign := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for stem := names[0]; stem != ""; stem = strings.TrimRightFunc(stem[:max(0, strings.LastIndexFunc(stem, isSign))], isSign) {
		if !slices.ContainsFunc(names, func(name string) bool {
			rest, begins := strings.CutPrefix(name, stem)
			return !begins || rest != "" && strings.IndexFunc(rest, isSign) != 0
		}) {
			return stem
		}
	}
	return ""
}
