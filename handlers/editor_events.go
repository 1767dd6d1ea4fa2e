package handlers

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
)

const (
	eventsRoute = "/projects/:id/editor/events"
	// streamLifetime ends a stream before a timeout of the server or of a proxy does. The browser then opens another.
	streamLifetime = 50 * time.Second
	// reconnectAfter is also how often a tab asks when it gets no stream.
	reconnectAfter = 600 * time.Millisecond
	// streamsPerBrowser leaves most of a browser's six connections to the pages.
	streamsPerBrowser = 2
	maxStreams        = 1000
)

// streams counts the open streams of events.
type streams struct {
	mutex     sync.Mutex
	open      int
	byBrowser map[string]int
	// ending is closed, by end, when the server stops.
	ending chan struct{}
	end    func()
}

func newStreams() *streams {
	ending := make(chan struct{})
	return &streams{byBrowser: map[string]int{}, ending: ending, end: sync.OnceFunc(func() { close(ending) })}
}

func (s *streams) enter(browser string) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.open == maxStreams || s.byBrowser[browser] == streamsPerBrowser {
		return false
	}
	s.open++
	s.byBrowser[browser]++
	return true
}

func (s *streams) leave(browser string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.open--
	s.byBrowser[browser]--
	if s.byBrowser[browser] == 0 {
		delete(s.byBrowser, browser)
	}
}

// EndStreams ends the streams of events, which a graceful stop would otherwise wait for.
func (s *Server) EndStreams() { s.streams.end() }

// editorEvents sends the number of the newest revision, now and after each save, as server-sent events.
// Past a bound on streams it sends the first alone, so that the browser's reconnecting becomes polling.
func (s *Server) editorEvents(c echo.Context) error {
	saved, stop := s.workspace.Watch(c.Param("id"))
	defer stop()
	browser, w := c.QueryParam("browser"), c.Response()
	streaming := strings.Contains(c.Request().Header.Get("Accept"), "text/event-stream") && s.streams.enter(browser)
	if streaming {
		defer s.streams.leave(browser)
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	over := time.After(streamLifetime)
	for {
		// Looked up anew each time: a link may have been revoked, or the first save have come before Watch.
		var v visitor
		if s.identify(c, &v) != nil || s.findProject(c, &v, false) != nil || !v.mayView {
			break
		}
		if _, err := fmt.Fprintf(w, "retry: %d\ndata: %d\n\n", reconnectAfter.Milliseconds(), v.project.Revision); err != nil || !streaming {
			break
		}
		if http.NewResponseController(w.Writer).Flush() != nil {
			break
		}
		select {
		case <-saved:
			continue
		case <-over:
		case <-s.streams.ending:
		case <-contextOf(c).Done():
		}
		break
	}
	// Whatever ended the stream, the next request is told.
	return nil
}
