//go:build linux && !race

package formats_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/testkit/testenv"
)

// numbered repeats a line after a head, with N standing for its number and M for the next.
func numbered(head, line string, count int) string {
	var text strings.Builder
	text.WriteString(head)
	for i := range count {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(line, "N", strconv.Itoa(i)), "M", strconv.Itoa(i+1)))
	}
	return text.String()
}

// filled repeats a text after a head, nearly up to the size limit.
func filled(head, text string) string {
	return head + strings.Repeat(text, (formats.MaxSize-1000)/len(text))
}

// zipBomb holds 4 GiB of spaces in one entry, and says that they come to the given size.
func zipBomb(name string, size uint64) string {
	var block, packed bytes.Buffer
	deflater, _ := flate.NewWriter(&block, flate.BestCompression)
	_, _ = deflater.Write(bytes.Repeat([]byte{' '}, 1<<20))
	_ = deflater.Flush()
	data := append(bytes.Repeat(block.Bytes(), 4096), 3, 0)
	archive := zip.NewWriter(&packed)
	w, _ := archive.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, CompressedSize64: uint64(len(data)), UncompressedSize64: size})
	_, _ = w.Write(data)
	_ = archive.Close()
	return packed.String()
}

func gzipBomb() string {
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	_, _ = w.Write(bytes.Repeat([]byte{' '}, 1<<20))
	_ = w.Close()
	return strings.Repeat(member.String(), 4096)
}

type oversized struct {
	name, refusal string
	files         func() []string
}

func oversizedInputs(t testing.TB) []oversized {
	one := func(name, refusal string, content func() string) oversized {
		return oversized{name, refusal, func() []string { return list(content()) }}
	}
	lines := func(name, refusal, head, line string, count int) oversized {
		return one(name, refusal, func() string { return numbered(head, line, count) })
	}
	full := func(name, refusal, head, text string) oversized {
		return one(name, refusal, func() string { return filled(head, text) })
	}
	long := strings.Repeat("я", rbac.MaxNameLength+1)
	return []oversized{
		one("a large file", "limit of 64 MiB", func() string { return strings.Repeat("a", formats.MaxSize+1) }),
		{"large files together", "limit of 64 MiB", func() []string { return list(filled("", "a b\n"), numbered("", "a N\n", 1000)) }},
		one("gzip", "limit of 64 MiB", gzipBomb),
		one("zip", "limit of 64 MiB", func() string { return zipBomb("a.csv", 4<<30) }),
		one("zip that hides its size", "damaged", func() string { return zipBomb("a.csv", 1000) }),
		one("workbook", "limit of 64 MiB", func() string { return zipBomb("xl/workbook.xml", 4<<30) }),
		one("a shared string in every cell", "limit of 64 MiB", func() string {
			return rawWorkbook(t, strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 100_000))
		}),
		one("a whole sheet merged", "limit of 64 MiB", func() string {
			return rawWorkbook(t, `<row><c><v>1</v></c></row><mergeCell ref="A1:XFD1048576"/>`)
		}),
		lines("YAML aliases", "aliases expand past the limit", "a0: &a0 [x]\n", "aM: &aM [*aN, *aN, *aN, *aN, *aN, *aN, *aN, *aN, *aN]\n", 30),
		lines("YAML merges", "aliases expand past the limit", "a0: &a0 {x: y}\n", "aM: &aM {<<: [*aN, *aN, *aN, *aN]}\n", 30),
		full("YAML values", "more values than the limit", "roles: [", "a,"),
		full("JSON values", "more values than the limit", `{"roles": [`, "0,"),
		full("JSON nesting", "nested deeper than the limit", `{"roles": `, "["),
		full("cells in a row", "more cells than the limit", "", "a,"),
		full("rules", "than the limit of 2000000", "role,object,right\n", "a,b,c\n"),
		full("entries of an access list", "than the limit of 8000000", "", "a b\n"),

		lines("roles in a policy file", "20000", "roles:\n", "  rN: {}\n", rbac.MaxRoles+1),
		lines("roles in a role list", "20000", "role,object,right\n", "rN,a,read\n", rbac.MaxRoles+1),
		lines("roles in an access list", "20000", "", "uN pN\n", rbac.MaxRoles+1),
		lines("roles in a matrix", "20000", "role,a,b\n", "rN,x,x\n", rbac.MaxRoles+1),
		lines("roles in Casbin", "20000", "", "g, ann, rN\n", rbac.MaxRoles+1),
		lines("roles in Kubernetes", "20000", "", "{kind: ClusterRole, metadata: {name: rN}}\n---\n", rbac.MaxRoles+1),
		lines("objects in a policy file", "200000", "objects:\n", "  oN: {}\n", rbac.MaxObjects+1),
		lines("objects in a list", "200000", "", "ann oN\n", rbac.MaxObjects+1),
		lines("users in a policy file", "limit", "users:\n", "  uN: {}\n", rbac.MaxUsers+1),
		lines("users in a list", "500000", "", "uN doc\n", rbac.MaxUsers+1),
		lines("a chain in a policy file", "1000", "roles:\n  r0: {}\n", "  rM: {inherits: [rN]}\n", rbac.MaxChain+1),
		lines("a chain in Casbin", "1000", "", "g, rM, rN\n", rbac.MaxChain+2),
		one("a name in a policy file", "limit of 512", func() string { return "roles: {" + long + ": {}}" }),
		one("a name in a list", "limit of 512", func() string { return "user,object,right\nann,doc," + long }),

		one("a Kubernetes rule", "than the limit", func() string {
			many := numbered("", "nN, ", 300)
			return "{kind: ClusterRole, metadata: {name: r}, rules: [{apiGroups: [" + many + "], resources: [" + many + "], verbs: [" + many + "]}]}"
		}),
		{"Casbin object groups", "than the limit", func() []string {
			return list(numbered("", "g2, oN, all\np, ann, all, aN\n", 20_000),
				casbinModel("sub, obj, act", "sub, obj, act", "g = _, _\ng2 = _, _", allowSome, "r.sub == p.sub && g2(r.obj, p.obj) && r.act == p.act"))
		}},
	}
}

// Each case runs in a process of its own, which the kernel stops past 1 GiB.
func TestInputPastALimitIsRefusedWithin1GiB(t *testing.T) {
	testenv.Slow(t)
	const capped = "ROLEWRIGHT_TEST_CAPPED"
	for _, input := range oversizedInputs(t) {
		t.Run(input.name, func(t *testing.T) {
			if os.Getenv(capped) == "" {
				child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", "^"+strings.ReplaceAll(regexp.QuoteMeta(t.Name()), "/", "$/^")+"$")
				child.Env = append(os.Environ(), capped+"=1", "GOMAXPROCS=2")
				if output, err := child.CombinedOutput(); err != nil || !bytes.Contains(output, []byte("--- PASS: "+t.Name())) {
					t.Fatalf("%v\n%.1000s", err, output)
				}
				return
			}
			if err := syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: 1 << 30, Max: 1 << 30}); err != nil {
				t.Fatal(err)
			}
			_, err := formats.Read(texts(input.files()...), formats.Options{})
			wantRemarks(t, diag.From(err), input.refusal)
		})
	}
}

func TestFlatteningHasALimit(t *testing.T) {
	_, err := formats.Read(texts(numbered("", "p, uN, oN, aN\n", 100)), formats.Options{Flatten: true})
	wantRemarks(t, diag.From(err), "too large to flatten")
}

func BenchmarkRefusal(b *testing.B) {
	for _, input := range oversizedInputs(b) {
		b.Run(input.name, func(b *testing.B) {
			files := texts(input.files()...)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := formats.Read(files, formats.Options{}); err == nil {
					b.Fatal("the input was read")
				}
			}
		})
	}
}
