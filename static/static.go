// Package static holds the style sheets and scripts that the pages load.
// It is a part of the application and no API.
package static

import "embed"

// Files holds them by their paths under /static/.
//
//go:embed css js icon.svg
var Files embed.FS
