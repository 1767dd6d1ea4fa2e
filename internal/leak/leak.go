// Package leak is what the command line and the editor share around the safety
// question: choosing the commands that count, and writing a witness as a scenario.
package leak

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/safety"
	"rolewright/internal/scenario"
)

// Family is the part of a command's name before the first "_", as in AddPermission_read.
func Family(command string) string {
	family, _, _ := strings.Cut(command, "_")
	return family
}

// Choose gives the commands that count: those that only names, or all when it is
// empty, less those that without names. A name is a command's, or else a family's,
// or else the start of some names followed by "*".
func Choose(m *oohru.Model, only, without []string) (counts func(command string) bool, err error) {
	commands := m.CommandNames()
	wanted, err := matching(commands, only)
	if err != nil {
		return nil, err
	}
	unwanted, err := matching(commands, without)
	if err != nil {
		return nil, err
	}
	return func(command string) bool { return (len(only) == 0 || wanted[command]) && !unwanted[command] }, nil
}

func matching(commands, names []string) (map[string]bool, error) {
	found := map[string]bool{}
	for _, name := range names {
		if slices.Contains(commands, name) {
			found[name] = true
			continue
		}
		start, isPattern := strings.CutSuffix(name, "*")
		matched := false
		for _, command := range commands {
			if Family(command) == name || isPattern && strings.HasPrefix(command, start) {
				found[command], matched = true, true
			}
		}
		if !matched {
			known := slices.Clone(commands)
			for _, command := range commands {
				known = append(known, Family(command))
			}
			return nil, diag.New("unknown-command", "there is no command or family of commands “%s”", name).Suggest(name, slices.Values(known))
		}
	}
	return found, nil
}

// Script writes a witness as a scenario that ends by using the right that leaked.
func Script(right string, answer safety.Answer) string {
	var script strings.Builder
	for _, call := range answer.Witness {
		script.WriteString(scenario.Call(call.Command, call.Args...).String() + "\n")
	}
	use := scenario.Try(right, answer.Cell)
	use.Expect = scenario.Allowed
	return script.String() + use.String() + "\n"
}
