package examples

import (
	"strings"

	"rolewright/internal/i18n"
)

var modelIDs = []string{"file-sharing", "library"}

// Model is a ready-made model in the .oohru language. Its ID is the same in every language.
type Model struct {
	ID, Title, Summary string
	Source             string
}

// Models returns the example models.
func Models(lang i18n.Language) []Model {
	list := make([]Model, len(modelIDs))
	for i, id := range modelIDs {
		list[i], _ = GetModel(lang, id)
	}
	return list
}

// GetModel returns one example model, or false when there is none with this ID.
func GetModel(lang i18n.Language, id string) (Model, bool) {
	data, err := read(lang, id+".oohru")
	if err != nil {
		return Model{}, false
	}
	// The first two lines are comments: the title and the summary.
	lines := strings.SplitN(string(data), "\n", 3)
	return Model{ID: id, Title: strings.Trim(lines[0], "# \r"), Summary: strings.Trim(lines[1], "# \r"), Source: string(data)}, true
}
