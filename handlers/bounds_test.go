package handlers_test

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/handlers/serve"
	"rolewright/internal/testkit/heavy"
	"rolewright/internal/testkit/servertest"
	"rolewright/internal/testkit/testenv"
)

func upload(c *servertest.Client, file heavy.File) servertest.Response {
	return c.Post("/api/v1/projects?name="+file.Name, string(file.Data))
}

func uploaded(c *servertest.Client, file heavy.File) string {
	var made struct{ ID string }
	upload(c, file).Want(http.StatusCreated).JSON(&made)
	return "/projects/" + made.ID
}

// stalled sends the start of a request, and then neither sends nor reads until the test ends.
func stalled(t *testing.T, s *servertest.Server, start string) net.Conn {
	connection, err := net.Dial("tcp", strings.TrimPrefix(s.URL, "http://"))
	if err == nil {
		t.Cleanup(func() { connection.Close() })
		_, err = connection.Write([]byte(start))
	}
	if err != nil {
		t.Fatal(err)
	}
	return connection
}

func TestUploadsThatStopHalfWayHoldUpNoOther(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	// More than a socket buffers, so the server is reading each when the write returns.
	const half = 12 << 20
	for range 5 {
		stalled(t, s, fmt.Sprintf("POST /api/v1/projects HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s", 2*half, strings.Repeat("#", half)))
	}
	upload(s.Client(t), heavy.File{Name: "p.yaml", Data: []byte("version: 1\nroles: {clerk: {}}\n#" + strings.Repeat("x", 2<<20))}).Want(http.StatusCreated)
}

func TestDownloadsThatAreNotReadHoldUpNoOther(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	s := servertest.Start(t)
	c := s.Client(t)
	export := "/api/v1" + uploaded(c, heavy.Wide(500)) + "/export/json"
	for range 4 {
		if line, err := bufio.NewReader(stalled(t, s, "GET "+export+" HTTP/1.1\r\nHost: localhost\r\n\r\n")).ReadString('\n'); !strings.Contains(line, "200") {
			t.Fatalf("got %q, %v", line, err)
		}
	}
	if size := len(c.Get(export).Want(http.StatusOK).Body); size < 12<<20 {
		t.Errorf("%d bytes could wait in a socket", size)
	}
}

func TestWhatTheBudgetHasNoRoomForIsRefusedAndTheProjectStaysWithinReach(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	c := servertest.StartWith(t, serve.Options{Memory: 256 << 20}).Client(t)
	// The model has just under the ten million cells that can be verified.
	wide := uploaded(c, heavy.Wide(1800))
	c.Get(wide+"/editor/review").Want(http.StatusOK, "Not verified", "--memory", "1,800 resource classes")
	c.Get("/api/v1"+wide+"/export/json").Want(http.StatusUnprocessableEntity, `"code":"memory"`)
	c.Get(wide+"?view=roles&ask=user&who=u0&may=read&on=o7").Want(http.StatusOK, "base")

	upload(c, heavy.Aliases(1500)).Want(http.StatusUnprocessableEntity, `"code":"memory"`)
	upload(c, heavy.Aliases(100)).Want(http.StatusCreated)

	shared := uploaded(c, heavy.Shared(2000))
	c.Get(shared+"/download/cedar").Want(http.StatusUnprocessableEntity, `"code":"memory"`)
	c.Get(shared+"/download/json").Want(http.StatusOK, "r1999")

	tall := uploaded(c, heavy.Tall(4000))
	c.Get(tall+"?view=roles&ask=user&who=u0&may=read&on=o0").Want(http.StatusOK, "--memory")
	c.Get(tall+"/editor/text").Want(http.StatusOK, "x3999")
	c.Get(tall+"/download/yaml").Want(http.StatusOK, "x3999")
}

func TestWhatWouldMultiplyPastTheLimitsIsRefused(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	c := servertest.Start(t).Client(t)
	upload(c, heavy.Wordy(500)).Want(http.StatusUnprocessableEntity, "limit of 64 MiB")
	grouped := uploaded(c, heavy.Grouped(4600))
	c.Get(grouped+"?view=roles").Want(http.StatusOK, "more distinct assignments than the limit")
	c.Get(grouped+"/download/postgres").Want(http.StatusUnprocessableEntity, "written out for each user")
	c.Get(uploaded(c, heavy.Breached(150))+"/editor/review").Want(http.StatusOK, "20,001")

	flat := rbac.Edit{Op: rbac.OpSetHierarchy, To: string(rbac.Flat), On: true}
	c.Post(uploaded(c, heavy.Tall(3000))+"/editor/edits", map[string]any{"base": 1, "edits": []rbac.Edit{flat}}).Want(http.StatusUnprocessableEntity, "would copy more")
}

func TestQuotasBoundAnAccountAndLeaveWhatItHas(t *testing.T) {
	t.Parallel()
	s := servertest.StartWith(t, serve.Options{Accounts: true, MaxProjects: 2, MaxDisk: 1 << 20})
	s.AddAccount("anna", true)
	s.AddAccount("boris", false)
	anna, boris := s.Client(t).SignIn("anna"), s.Client(t).SignIn("boris")
	first, second := uploaded(anna, heavy.Wide(2)), uploaded(anna, heavy.Wide(2))
	upload(anna, heavy.Wide(2)).Want(http.StatusInsufficientStorage, `"code":"quota"`, "(2, with those in the trash)")
	anna.Post(second+"/delete", nil)
	anna.Post(first+"/copy", nil).Want(http.StatusInsufficientStorage, `"code":"quota"`)
	anna.Get("/account").Want(http.StatusOK, "Projects: 2 of 2.", "Disk: 0.0 of 1 MiB.")
	anna.Post(second+"/purge", nil)
	second = uploaded(anna, heavy.Wide(2))

	// Each save takes about 300 KB.
	save := func(c *servertest.Client, project string) servertest.Response {
		return c.Do(http.MethodPut, "/api/v1"+project+"/policy", randomPolicy(480_000), "If-Match", "*")
	}
	for range 3 {
		save(anna, second).Want(http.StatusOK)
	}
	save(anna, first).Want(http.StatusInsufficientStorage, `"code":"quota"`, "quota of 1 MiB")
	anna.Get("/account").Want(http.StatusOK, "Disk: 0.9 of 1 MiB.")
	upload(boris, heavy.File{Name: "large.yaml", Data: []byte(randomPolicy(2_000_000))}).Want(http.StatusInsufficientStorage, "this alone is larger")
	anna.Get("/api/v1"+first+"/policy").Want(http.StatusOK, "base")
	save(boris, uploaded(boris, heavy.Wide(2))).Want(http.StatusOK)

	s.Restart()
	anna = s.Client(t).SignIn("anna")
	save(anna, first).Want(http.StatusInsufficientStorage)
	anna.Post(second+"/delete", nil)
	anna.Post(second+"/purge", nil)
	save(anna, first).Want(http.StatusOK)
}

// randomPolicy does not compress.
func randomPolicy(size int) string {
	var text strings.Builder
	for text.Len() < size {
		text.WriteString(rand.Text())
	}
	return "version: 1\ndescription: " + text.String()
}
