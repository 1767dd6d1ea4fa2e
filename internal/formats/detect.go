package formats

import (
	"cmp"
	"regexp"
	"slices"

	"rolewright/domain/diag"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/input/tree"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/formats/policy/tables"
)

// add keeps the piece as one of the first format that recognises it.
func (in *reader) add(p *codec.Piece, recognises func(*codec.Format) bool) bool {
	i := slices.IndexFunc(all, recognises)
	if i >= 0 {
		p.Format, in.Pieces = all[i], append(in.Pieces, p)
	}
	return i >= 0
}

var (
	pageName  = regexp.MustCompile(`(?i)\.(mdx?|markdown)(\.gz)?$`)
	proseName = regexp.MustCompile(`(?i)\.(txt|conf)$`)
)

func (in *reader) addText(file File, oneOfSeveral bool) error {
	isText := func(f *codec.Format) bool {
		return f.IsText != nil && (in.chosen == nil || in.chosen == f) && f.IsText(file.Data, in.chosen == f)
	}
	if in.add(&codec.Piece{File: file}, isText) {
		return nil
	}
	switch {
	case in.isPage(file):
		return in.addPage(file)
	case tree.IsBlank(file.Data) && oneOfSeveral:
		in.Builder.Warn(file.Line(0), diag.New("empty", "the file is empty"))
		return nil
	case tree.IsBlank(file.Data):
		return diag.New("empty", "the file is empty").At(file.Line(0))
	case in.chosen != nil && in.chosen.IsText != nil && in.chosen.IsDocuments == nil && in.chosen.IsTable == nil:
		return diag.New("unknown-format", "this is not %s", in.chosen.Noun).At(file.Line(0))
	case in.chosen != nil && in.chosen.IsTable == nil:
		return in.addDocuments(file, in.chosen)
	case file.InFolder && tree.IsDocumentName(file.Name), in.chosen == nil && tree.IsDocument(file.Data):
		return in.addDocuments(file, nil)
	}
	t := table.FromText(file)
	if !in.addTable(t, file, true) && t.Err() == nil {
		return unrecognised(t.At(0))
	}
	if t.Err() != nil && file.InFolder && proseName.MatchString(file.Name) {
		in.Pieces = slices.DeleteFunc(in.Pieces, func(p *codec.Piece) bool { return p.Table == t })
		return unrecognised(t.At(0))
	}
	return t.Err()
}

// isPage tells a Markdown page from YAML, which front matter resembles and which may quote a table.
func (in *reader) isPage(file File) bool {
	if in.chosen != nil && in.chosen.Family != tables.Family && !file.InFolder || file.InFolder && tree.IsDocumentName(file.Name) {
		return false
	}
	return table.IsMarkdown(file.Data, tree.IsDocument(file.Data) && !pageName.MatchString(file.Name)) || file.InFolder && pageName.MatchString(file.Name)
}

func (in *reader) addPage(file File) error {
	found, warnings, err := table.FromMarkdown(file)
	if err != nil {
		return err
	}
	if len(found) == 0 || in.chosen != nil && in.chosen.Family != tables.Family {
		return unrecognised(file.Line(0))
	}
	for _, warning := range warnings {
		in.Builder.Omit(warning.Position, warning)
	}
	for _, t := range found {
		in.Pieces = append(in.Pieces, &codec.Piece{File: File{Name: file.Name, InFolder: file.InFolder}, Format: tables.Matrix, Table: t, Alone: len(found) == 1})
	}
	return nil
}

// noTable is the refusal of text in which no table was found.
func (in *reader) noTable() error {
	first := in.Pieces[0].Table
	if in.chosen != nil {
		return diag.New("unknown-format", "the columns do not fit the format “%s”", in.chosen.Name).At(first.At(first.Head[0].Line))
	}
	return unrecognised(first.At(first.Head[0].Line))
}

func unrecognised(at diag.Position) error {
	return diag.New("unknown-format", "the format is not recognised: expected %s", Readable()).At(at)
}

// addDocuments takes what no format recognises for a policy file, whose reader says best what is wrong with it.
func (in *reader) addDocuments(file File, chosen *codec.Format) error {
	documents, err := tree.Parse(file)
	if err != nil {
		blameTemplate(err, file)
		return err
	}
	if chosen == nil && in.asked {
		// The user asked for a format of tables.
		return unrecognised(file.Line(0))
	}
	p := &codec.Piece{File: file, Documents: documents, Format: cmp.Or(chosen, policyfile.Format)}
	if chosen == nil && in.add(p, func(f *codec.Format) bool { return f.IsDocuments != nil && f.IsDocuments(documents) }) {
		return nil
	}
	if chosen == nil && file.InFolder && !slices.ContainsFunc(documents, func(n tree.Node) bool { return n.Get("roles") != nil }) {
		return unrecognised(file.Line(0))
	}
	in.Pieces = append(in.Pieces, p)
	return nil
}

func (in *reader) addTable(t *table.Table, file File, alone bool) bool {
	p := &codec.Piece{File: File{Name: t.Name, InFolder: file.InFolder}, Table: t, Alone: alone}
	return len(t.Head) > 0 && in.add(p, func(f *codec.Format) bool { return f.IsTable != nil && f.IsTable(&in.Import, p, alone) })
}
