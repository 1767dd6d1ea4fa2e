package source

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"rolewright/domain/diag"
)

// maxFolderFiles limits the files that are read from one folder.
const maxFolderFiles = 10_000

// InputPattern matches, in any letter case, the names of the files in a folder that may hold a policy.
const InputPattern = `\.(ya?ml|json|csv|tsv|txt|mdx?|markdown|rmp|conf|xlsx|oohru|gz|zip)$`

var (
	inputName = regexp.MustCompile(`(?i)` + InputPattern)
	proseName = regexp.MustCompile(`(?i)^(readme|licen[cs]e|notice|notes|changelog|contributing)([._-].*)?\.(md|txt)$`)
)

// IsInput reports whether a file of this name is read when it is in a folder.
func IsInput(name string) bool { return inputName.MatchString(name) && !proseName.MatchString(name) }

// Open reads a file from disk, or the files of a folder and its subfolders in the order of their names, within the size limit.
// In a folder it passes over what is hidden, a README and the like, and files of other types.
func Open(path string) ([]File, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		file, err := openFile(path)
		return []File{file}, err
	}
	var files []File
	size := 0
	err := fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		hidden, full := name != "." && strings.HasPrefix(entry.Name(), "."), filepath.Join(path, name)
		switch {
		case err != nil:
			return PathError(full, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || !IsInput(entry.Name()):
			return nil
		}
		if info, err := os.Stat(full); err == nil && !info.Mode().IsRegular() {
			return nil
		}
		file, err := openFile(full)
		file.InFolder, size = true, size+len(file.Data)
		files = append(files, file)
		if size > MaxSize || len(files) > maxFolderFiles {
			return diag.New(diag.CodeLimit, "the folder holds more than the limit of %d files or %d MiB", maxFolderFiles, MaxSize>>20).At(diag.Position{File: path})
		}
		return err
	})
	if err == nil && len(files) == 0 {
		err = diag.New("empty", "the folder has no file of a type that is read, such as .yaml, .json or .csv").At(diag.Position{File: path})
	}
	return files, err
}

func openFile(path string) (File, error) {
	file, err := os.Open(path)
	if err != nil {
		return File{}, PathError(path, err)
	}
	defer file.Close()
	loaded, err := Load(path, file)
	return loaded, PathError(path, err)
}

// PathError names the file that the user gave, and leaves out the system call.
func PathError(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", path, failure.Err)
	}
	return err
}
