package bench

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"go.yaml.in/yaml/v4"

	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

// parseYAML builds the library's own tree of each document, which is the least that it can do.
func parseYAML(path string) {
	loader := must(yaml.NewLoader(bytes.NewReader(must(os.ReadFile(path)))))
	for {
		if err := loader.Load(new(yaml.Node)); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			panic(err)
		}
	}
}

// withRealRoles puts the same teams in a cluster that has Kubernetes' own roles, where admin is many times as large.
func withRealRoles(b *testing.B) (manifests []byte) {
	for _, path := range must(filepath.Glob(filepath.Join(testenv.Data(b, "kubernetes"), "*.yaml"))) {
		manifests = append(append(manifests, "---\n"...), must(os.ReadFile(path))...)
	}
	return append(manifests, policytest.Tenants(500, 2000)...)
}

func BenchmarkCluster(b *testing.B) {
	for _, name := range []string{"small", "large", "real-roles"} {
		b.Run(name, func(b *testing.B) {
			namespaces := 500
			if name == "small" {
				namespaces = 50
			}
			manifests := policytest.Cluster(namespaces, 4*namespaces)
			if name == "real-roles" {
				manifests = withRealRoles(b)
			}
			path, questions := filepath.Join(b.TempDir(), "cluster.yaml"), policytest.ClusterQuestions(namespaces, 4*namespaces)
			if err := os.WriteFile(path, manifests, 0o600); err != nil {
				b.Fatal(err)
			}
			// The two take turns, since the machine's speed wanders.
			b.Run("rolewright", func(b *testing.B) {
				var parsing, answering time.Duration
				for b.Loop() {
					parsing += timed(func() { parseYAML(path) })
					answering += timed(func() {
						e, allowed := read(path), 0
						for _, q := range questions {
							if e.Allows(q) {
								allowed++
							}
						}
						if allowed == 0 || allowed == len(questions) {
							b.Fatal("every answer is the same")
						}
					})
				}
				b.ReportMetric(float64(answering)/float64(b.N), "ns/op")
				b.ReportMetric(float64(parsing)/float64(b.N), "parsing-ns")
				b.ReportMetric(float64(answering)/float64(parsing), "x-parsing")
			})
			timeJob(b, "verify", "verify", path)
		})
	}
}

// timed starts from a clean heap, so that work pays for no garbage but its own.
func timed(work func()) time.Duration {
	runtime.GC()
	began := time.Now()
	work()
	return time.Since(began)
}
