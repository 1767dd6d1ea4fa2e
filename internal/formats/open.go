package formats

import (
	"archive/zip"
	"bytes"
	"cmp"
	"path"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

const maxArchiveEntries = 1_000

// open unpacks and decodes the files, and finds the format of each.
func (in *reader) open(files []File) error {
	var texts []File
	for _, file := range files {
		unpacked, err := in.unpack(file)
		if err != nil {
			return err
		}
		for _, file := range unpacked {
			text, err := in.decode(file)
			if err != nil {
				return err
			}
			if layout.IsText(text.Data) {
				in.takeLayout(text)
			} else {
				texts = append(texts, text)
			}
		}
	}
	for _, f := range all {
		if in.chosen == nil && f.TextDecides && slices.ContainsFunc(texts, func(text File) bool { return f.IsText(text.Data, false) }) {
			in.choose(f)
		}
	}
	for _, text := range texts {
		err := in.addText(text, len(texts) > 1)
		if mistakes := diag.From(err); text.InFolder && len(texts) > 1 && mistakes != nil && mistakes[0].Code == "unknown-format" {
			in.leaveOut(text)
		} else if err != nil {
			return err
		}
	}
	in.sortManifests()
	in.dropStrayTables()
	if len(in.Pieces) == 0 {
		return diag.New("empty", "there is nothing to read")
	}
	return nil
}

// takeLayout uses a layout that came among the files, unless another file is the layout.
func (in *reader) takeLayout(f File) {
	if in.Options.Layout == "" || in.Options.LayoutName == "" {
		in.Options.Layout, in.Options.LayoutName = string(f.Data), cmp.Or(f.Name, "layout")
	} else {
		in.Builder.Warn(f.Line(0), diag.New("skipped", "this layout is left out, since “%s” is used", in.Options.LayoutName))
	}
}

func (in *reader) leaveOut(f File) {
	in.Builder.Warn(f.Line(0), diag.New("skipped", "this file holds no policy that is recognised, and is left out"))
}

// spend keeps many files together within the limit of one.
func (in *reader) spend(size int, f File) error {
	in.room -= size
	if in.room < 0 {
		return diag.New(diag.CodeLimit, "together, the files are larger than the limit of %d MiB", MaxSize>>20).At(f.Line(0))
	}
	return in.afford(readingMemory(MaxSize - in.room))
}

// unpack returns the files in an archive, or the file itself. It adds the sheets of a workbook at once.
func (in *reader) unpack(f File) ([]File, error) {
	if source.IsGzip(f.Data) {
		if err := in.afford(mostForUnpacking); err != nil {
			return nil, err
		}
	}
	f, err := source.Unpack(f)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(f.Data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, unreadableWorkbook(f)
	}
	if !table.IsZip(f.Data) {
		return []File{f}, in.spend(len(f.Data), f)
	}
	archive, err := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if err != nil {
		return nil, source.Damaged(f.Name, err)
	}
	if len(archive.File) > maxArchiveEntries {
		return nil, diag.New(diag.CodeLimit, "the archive holds more files than the limit of %d", maxArchiveEntries).At(f.Line(0))
	}
	// The zip reader refuses an entry that is longer than it says.
	size, names := 0, map[string]bool{}
	for _, entry := range archive.File {
		size += int(min(entry.UncompressedSize64, MaxSize+1))
		if size > MaxSize {
			return nil, source.TooLargeUnpacked(f.Name)
		}
		names[entry.Name] = true
	}
	if err := in.spend(size, f); err != nil {
		return nil, err
	}
	switch {
	case names["xl/workbook.xml"]:
		return nil, in.addWorkbook(f, archive)
	case names["mimetype"] || names["[Content_Types].xml"]:
		return nil, unreadableWorkbook(f)
	}
	return entries(f, archive)
}

func unreadableWorkbook(f File) error {
	return diag.New("unknown-format", "this kind of office document cannot be read: save it as XLSX with no password, or as CSV").At(f.Line(0))
}

func entries(f File, archive *zip.Reader) ([]File, error) {
	var files []File
	for _, entry := range archive.File {
		if entry.FileInfo().IsDir() || strings.HasPrefix(path.Base(entry.Name), ".") {
			continue
		}
		var file File
		content, err := entry.Open()
		if err == nil {
			file, err = source.Load(path.Join(f.Name, strings.ToValidUTF8(entry.Name, "?")), content)
		}
		if err != nil {
			return nil, source.Damaged(f.Name, err)
		}
		files = append(files, file)
	}
	return files, nil
}

func (in *reader) decode(f File) (File, error) {
	text, err := source.Decode(f, in.Options.Encoding)
	if text.Doubt != nil {
		in.Builder.Warn(text.Doubt.Position, text.Doubt)
	}
	if !strings.HasPrefix(text.Encoding, "utf-") {
		in.Result.Encoding = cmp.Or(in.Result.Encoding, text.Encoding)
	}
	if err == nil && in.Options.Afford != nil {
		err = AffordText(text.Data, in.Options.Afford)
	}
	text.InFolder = f.InFolder
	return text.File, err
}

func (in *reader) addWorkbook(f File, archive *zip.Reader) error {
	sheets, warnings, err := table.FromWorkbook(f, archive)
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		in.Builder.Warn(warning.Position, warning)
	}
	for _, sheet := range sheets {
		in.addTable(sheet, f, len(sheets) == 1)
	}
	if len(sheets) == 0 && !f.InFolder {
		return diag.New("unknown-format", "no sheet of the workbook is a matrix or a list").At(f.Line(0))
	}
	return nil
}
