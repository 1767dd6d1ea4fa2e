package browsertest

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// console collects the errors of a page.
type console struct {
	mu               sync.Mutex
	errors, expected []string
}

// ExpectError lets console errors that contain any of the texts pass, such as
// "status of 422" or "ERR_CONNECTION_REFUSED".
func (tab *Tab) ExpectError(texts ...string) {
	tab.console.mu.Lock()
	defer tab.console.mu.Unlock()
	tab.console.expected = append(tab.console.expected, texts...)
}

func (c *console) add(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.errors = append(c.errors, fmt.Sprintf(format, args...))
}

func (c *console) unexpected() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(c.errors), func(message string) bool {
		return slices.ContainsFunc(c.expected, func(text string) bool { return strings.Contains(message, text) })
	})
}

// watch records errors, and accepts native dialogs, which would block the page for ever.
func (tab *Tab) watch() {
	tab.t.Helper()
	err := chromedp.Listen(tab.ctx, func(event any) {
		switch e := event.(type) {
		case *runtime.EventConsoleAPICalled:
			if e.Type == "error" || e.Type == "assert" {
				var words []string
				for _, arg := range e.Args {
					words = append(words, string(arg.Value)+arg.Description)
				}
				tab.console.add("%s", strings.Join(words, " "))
			}
		case *runtime.EventExceptionThrown:
			tab.console.add("%v", &chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails})
		case *log.EventEntryAdded:
			// The browser fetches the tab's icon when it likes, even while a test restarts the server.
			isIcon := strings.HasSuffix(e.Entry.URL, "/favicon.ico") || strings.HasSuffix(e.Entry.URL, "/icon.svg") && strings.Contains(e.Entry.Text, "net::ERR_")
			if e.Entry.Level == "error" && !isIcon {
				tab.console.add("%s (%s)", e.Entry.Text, e.Entry.URL)
			}
		case *page.EventJavascriptDialogOpening:
			go func() {
				_, _ = chromedp.Call(tab.ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
			}()
		}
	})
	if err != nil {
		tab.t.Fatal(err)
	}
}
