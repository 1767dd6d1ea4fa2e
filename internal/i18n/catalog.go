package i18n

import (
	"embed"
	"fmt"
	"io/fs"
	"sync"

	"go.yaml.in/yaml/v4"
	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
	"golang.org/x/text/message/catalog"
)

//go:embed locales/*.yaml
var localeFiles embed.FS

// entry is one message. In a file it is either the Russian sentence, or the
// plural forms of a sentence that counts things:
//
//	"%d roles": {en: "%d role", one: "%d роль", few: "%d роли", many: "%d ролей"}
type entry struct {
	Russian string `yaml:"-"`
	// Arg is the number of the argument that is counted; the first by default.
	Arg        int    `yaml:"arg"`
	EnglishOne string `yaml:"en"`
	One        string `yaml:"one"`
	Few        string `yaml:"few"`
	Many       string `yaml:"many"`
}

func (e *entry) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		e.Russian = node.Value
		return nil
	}
	type forms entry
	return node.Decode((*forms)(e))
}

func (e entry) addTo(builder *catalog.Builder, key string) error {
	if e.Russian != "" {
		return builder.SetString(language.Russian, key, e.Russian)
	}
	arg := max(e.Arg, 1)
	if err := builder.Set(language.English, key, plural.Selectf(arg, "%d", plural.One, e.EnglishOne, plural.Other, key)); err != nil {
		return err
	}
	return builder.Set(language.Russian, key, plural.Selectf(arg, "%d", plural.One, e.One, plural.Few, e.Few, plural.Other, e.Many))
}

type translations struct {
	catalog *catalog.Builder
	entries map[string]entry
}

// messages panics on a broken file: the files are part of the program, and a test loads them.
var messages = sync.OnceValue(func() translations {
	all := translations{catalog.NewBuilder(), map[string]entry{}}
	paths, _ := fs.Glob(localeFiles, "locales/*.yaml")
	for _, path := range paths {
		entries, err := readLocale(path)
		if err != nil {
			panic(fmt.Sprintf("%s: %v", path, err))
		}
		for key, e := range entries {
			all.entries[key] = e
			if err := e.addTo(all.catalog, key); err != nil {
				panic(fmt.Sprintf("%s: %q: %v", path, key, err))
			}
		}
	}
	return all
})

func readLocale(path string) (map[string]entry, error) {
	data, err := localeFiles.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var entries map[string]entry
	err = yaml.Load(data, &entries)
	return entries, err
}

// ForScripts returns those of the keys' sentences that differ from English in lang.
func ForScripts(lang Language, keys []string) map[string]string {
	sentences := map[string]string{}
	if lang == Russian {
		for _, key := range keys {
			if russian := messages().entries[key].Russian; russian != "" {
				sentences[key] = russian
			}
		}
	}
	return sentences
}
