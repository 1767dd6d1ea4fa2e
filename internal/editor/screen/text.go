package screen

import (
	"context"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/internal/formats"
	"rolewright/internal/formats/model/spec"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

// Text writes a revision as the Text view shows it.
func Text(s *workspace.Snapshot) (string, error) {
	if s.Policy == nil {
		return s.Source, nil
	}
	var text strings.Builder
	err := policyfile.WriteYAML(&text, s.Policy)
	return text.String(), err
}

// ReadText makes a project's content of text. A model is kept with its mistakes, as a program's source would be.
func ReadText(ctx context.Context, kind store.Kind, text string) (content workspace.Content, err error) {
	if kind == store.Model {
		return workspace.Content{Source: text}, nil
	}
	data := []byte(text)
	err = formats.AffordText(data, func(least, most int) error {
		return capacity.Claim(ctx, readingText, capacity.Need{Least: least, Most: most})
	})
	if err != nil {
		return content, err
	}
	content.Policy, err = policyfile.Read("", data)
	return content, err
}

// CheckText lists the mistakes in text that is being typed.
func CheckText(ctx context.Context, kind store.Kind, text string) (mistakes diag.List, err error) {
	if kind == store.Model {
		_, mistakes, err = checkModel(ctx, text)
	} else {
		_, err = ReadText(ctx, kind, text)
	}
	if refused := diag.From(err); refused != nil {
		return refused, nil
	}
	return mistakes, err
}

const (
	bytesOfMember = 10
	// modelPerByte is what reading a model takes for each byte of it.
	modelPerByte = 10
)

func checkModel(ctx context.Context, text string) (*oohru.Model, diag.List, error) {
	members := min(strings.Count(text, "parents")*len(text)/2, oohru.MaxMembers)
	if err := capacity.Claim(ctx, readingText, capacity.UpTo(modelPerByte*len(text)+bytesOfMember*members)); err != nil {
		return nil, nil, err
	}
	return spec.Check("", []byte(text))
}
