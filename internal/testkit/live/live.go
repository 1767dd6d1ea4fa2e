// Package live listens to a project's live updates, as an open editor does.
package live

import (
	"bufio"
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"strconv"
	"strings"
)

// Listen tells heard each revision of one stream of the project at address, until that ends. token may be empty.
func Listen(ctx context.Context, address, token string, heard func(revision int)) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address+"/editor/events?browser="+rand.Text(), nil)
	if err != nil {
		return err
	}
	request.Close = true
	request.Header.Set("Accept", "text/event-stream")
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("live updates: %s", response.Status)
	}
	for lines := bufio.NewReader(response.Body); ; {
		// A line that was cut off has no end, and is not heard.
		line, err := lines.ReadString('\n')
		if err != nil {
			return nil
		}
		if revision, err := strconv.Atoi(strings.TrimSpace(strings.TrimPrefix(line, "data:"))); err == nil {
			heard(revision)
		}
	}
}
