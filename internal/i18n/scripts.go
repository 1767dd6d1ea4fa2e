package i18n

import (
	"io/fs"
	"regexp"
	"strconv"
	"strings"
)

var scriptCall = regexp.MustCompile(`\bt\(\s*("(?:[^"\\]|\\.)*")`)

// ScriptKeys finds the sentences that the scripts in files pass to t("…").
func ScriptKeys(files fs.FS) ([]string, error) {
	var keys []string
	err := fs.WalkDir(files, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".js") {
			return err
		}
		source, err := fs.ReadFile(files, path)
		if err != nil {
			return err
		}
		for _, call := range scriptCall.FindAllSubmatch(source, -1) {
			key, err := strconv.Unquote(string(call[1]))
			if err != nil {
				return err
			}
			keys = append(keys, key)
		}
		return nil
	})
	return keys, err
}
